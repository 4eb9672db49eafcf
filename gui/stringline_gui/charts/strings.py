"""The trains on a corridor as lines in time and place."""

from dataclasses import dataclass, replace

import numpy as np

from stringline.rules import Traffic
from stringline_gui.charts.columns import Columns
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.scales import Frame, Span

Ends = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Runs(Columns):
    train: np.ndarray
    call: np.ndarray
    departure: np.ndarray
    arrival: np.ndarray
    #: The places that it leaves and reaches.
    start: np.ndarray
    end: np.ndarray
    headway: np.ndarray
    #: On a track that opposing trains use too.
    single: np.ndarray

    def ends(self, frame: Frame) -> Ends:
        return (*frame.xy(self.departure, self.start), *frame.xy(self.arrival, self.end))


@dataclass(frozen=True, eq=False)
class Dwells(Columns):
    """Every call on the corridor, passes included."""

    train: np.ndarray
    call: np.ndarray
    arrival: np.ndarray
    departure: np.ndarray
    place: np.ndarray
    waiting: np.ndarray
    stop: np.ndarray
    #: Later than the departure where the train keeps the track to turn into another.
    held_until: np.ndarray
    #: The train's origin or destination.
    terminal: np.ndarray
    #: The train joins or leaves the corridor here.
    junction: np.ndarray

    def ends(self, frame: Frame) -> Ends:
        return (*frame.xy(self.arrival, self.place), *frame.xy(self.departure, self.place))


@dataclass(frozen=True, eq=False)
class Strings:
    runs: Runs
    dwells: Dwells

    @classmethod
    def of(
        cls, traffic: Traffic, axis: DistanceAxis, trains: np.ndarray | None = None
    ) -> "Strings":
        """`trains` masks the trains that are wanted."""
        runs, stays = traffic.runs, traffic.stays
        wanted = (
            np.arange(len(runs.train)) if trains is None else np.flatnonzero(trains[runs.train])
        )
        found, leg = axis.find_sections(runs.section[wanted])
        rows = wanted[found]
        along = runs.down[rows] == axis.down[leg]
        drawn = Runs(
            train=runs.train[rows],
            call=runs.call[rows],
            departure=runs.departure[rows],
            arrival=runs.arrival[rows],
            start=axis.places[leg + ~along],
            end=axis.places[leg + along],
            headway=runs.headway[rows],
            single=axis.both_ways[leg, runs.track[rows]],
        )
        # Both tables are in the order of trains and calls, and a train has one run less than stays.
        leaves, arrives = np.zeros((2, len(stays.train)), bool)
        leaves[rows + drawn.train] = arrives[rows + drawn.train + 1] = True
        wanted = np.arange(len(leaves)) if trains is None else np.flatnonzero(trains[stays.train])
        found, position = axis.find_stations(stays.station[wanted])
        if len(axis.stops_at) < len(axis.stations):
            # Where the corridor passes a station twice, a call belongs where its runs are drawn.
            count, leaving = len(axis.stations), rows + drawn.train
            touched = np.append(leaving * count + leg + ~along, (leaving + 1) * count + leg + along)
            kept = np.isin(wanted[found] * count + position, touched)
            kept |= ~(arrives | leaves)[wanted[found]]
            found, position = found[kept], position[kept]
        rows = wanted[found]
        dwells = Dwells(
            train=stays.train[rows],
            call=stays.call[rows],
            arrival=stays.arrival[rows],
            departure=stays.departure[rows],
            place=axis.places[position],
            waiting=stays.waiting[rows],
            stop=stays.stop[rows],
            held_until=stays.until[rows],
            terminal=stays.terminal[rows],
            junction=np.sum([arrives[rows], leaves[rows], stays.terminal[rows]], axis=0) < 2,
        )
        return cls(drawn, dwells)

    def within(self, time: Span, place: Span, trains: np.ndarray | None = None) -> "Strings":
        runs, dwells = self.runs, self.dwells
        runs = runs.where(time.meets(runs.departure, runs.arrival + runs.headway))
        dwells = dwells.where(time.meets(dwells.arrival, dwells.held_until))
        nearest, farthest = np.minimum(runs.start, runs.end), np.maximum(runs.start, runs.end)
        seen = Strings(
            runs.where(place.meets(nearest, farthest)),
            dwells.where(place.meets(dwells.place, dwells.place)),
        )
        return seen if trains is None else seen.only(trains)

    def only(self, trains: np.ndarray) -> "Strings":
        runs, dwells = self.runs, self.dwells
        return Strings(runs.where(trains[runs.train]), dwells.where(trains[dwells.train]))

    def ends(self, frame: Frame) -> Ends:
        """The lines of runs and of dwells that are long enough to be seen."""
        standing = (self.dwells.departure - self.dwells.arrival) * frame.time.per_unit > 0.6
        pairs = zip(self.runs.ends(frame), self.dwells.ends(frame), strict=True)
        x0, y0, x1, y1 = (np.concatenate([run, dwell[standing]]) for run, dwell in pairs)
        return x0, y0, x1, y1

    def time_span(self) -> Span | None:
        if not len(self.runs):
            return None
        return Span(float(self.runs.departure.min()), float(self.runs.arrival.max()))

    def as_requested(self, traffic: Traffic, trains: np.ndarray) -> "Strings":
        """Those of the masked trains that have been moved, at their requested times."""
        stays = traffic.stays
        arrival, departure = stays.requested_arrival, stays.requested_departure
        moved = np.zeros_like(trains)
        moved[stays.train[(stays.arrival != arrival) | (stays.departure != departure)]] = True
        planned = self.only(moved & trains)
        origin = np.flatnonzero(stays.call == 0)
        leaves = origin[planned.runs.train] + planned.runs.call
        at = origin[planned.dwells.train] + planned.dwells.call
        return Strings(
            replace(planned.runs, departure=departure[leaves], arrival=arrival[leaves + 1]),
            replace(
                planned.dwells,
                arrival=arrival[at],
                departure=departure[at],
                held_until=departure[at],
            ),
        )
