"""The steps of a chain: one train, or several that turn into each other.

A turnaround keeps one track from an arrival to a departure, so it is one step, and the trains on
both sides of it are one train to the solver.
"""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model import Call, Event, Project, Track, Train, Window
from stringline.solver.itinerary import Itinerary, ItineraryBuilder, Term, stamp_of
from stringline.solver.problem import FOREVER, NONE
from stringline.solver.translation.resources import Resources


class Meaning(NamedTuple):
    """What it says of the plan that a step is used."""

    leg: int
    call: int
    #: The step starts with the departure from the call, or else with the arrival.
    departs: bool
    track: str


def _least(*bounds: int | None) -> int:
    return min((bound for bound in bounds if bound is not None), default=FOREVER)


class Chain:
    """The itinerary of a chain, and how to read its trains back from a path."""

    def __init__(
        self, project: Project, trains: Sequence[Train], resources: Resources, deadline: int
    ) -> None:
        self.trains = tuple(trains)
        writer = _Writer(project, self.trains, resources, deadline)
        self.itinerary = writer.write()
        self._events, self._meanings = writer.events, writer.meanings

    def event_of(self, event: Event) -> int:
        """An origin has only a departure, and a destination only an arrival."""
        exact = self._events.get((event.train, event.call, event.departure))
        return (
            self._events[event.train, event.call, not event.departure] if exact is None else exact
        )

    def replanned(self, steps: list[int], times: list[int]) -> list[Train]:
        """The trains with the plan of a path, whose steps are numbered from the chain's first."""
        plans = [list(train.plan) for train in self.trains]
        for step, time in zip(steps, times, strict=True):
            leg, call, departs, track = self._meanings[step]
            timing = plans[leg][call]
            if not departs:
                timing = replace(timing, arrival=time, departure=time, track=track)
            elif call == 0:
                standing = plans[leg - 1][-1].track if leg else timing.track
                timing = replace(timing, arrival=time, track=standing)
            plans[leg][call] = (
                replace(timing, departure=time, section_track=track) if departs else timing
            )
        return [
            train if tuple(plan) == train.plan else replace(train, plan=tuple(plan))
            for train, plan in zip(self.trains, plans, strict=True)
        ]


class _Writer:
    def __init__(
        self, project: Project, trains: Sequence[Train], resources: Resources, deadline: int
    ) -> None:
        #: By train id, call, and whether it is the departure.
        self.events: dict[tuple[str, int, bool], int] = {}
        #: By step.
        self.meanings: list[Meaning] = []
        self._project, self._trains, self._resources = project, trains, resources
        self._deadline = deadline
        self._builder = ItineraryBuilder()
        self._event = 0
        self._in_force: list[tuple[int, int]] = []
        #: The steps written last, by whether the train makes an unrequested stop at this call.
        self._last: dict[bool, list[int]] = {False: []}

    def write(self) -> Itinerary:
        for leg, train in enumerate(self._trains):
            self._builder.begin_leg(_least(train.max_wait, self._project.bounds.train_wait))
            for call in range(len(train.calls)):
                if call or not leg:
                    self._stand(leg, call)
                if call < len(train.calls) - 1:
                    self._run(leg, call)
        if len(self._in_force) == self._event:
            self._builder.set_in_force(self._in_force)
        return self._builder.finish()

    def _ways_to_call(self, train: Train, call: int) -> tuple[bool, ...]:
        """Passing and being held are separate steps only where stopping takes extra time."""
        category = self._project.category_by_id[train.category]
        costly = category.braking or category.starting
        passes = not train.calls[call].stop and 0 < call < len(train.calls) - 1
        return (False, True) if passes and costly else (False,)

    def _is_held(self, train: Train, call: int) -> bool:
        timing = train.plan[call]
        return timing.departure > timing.arrival and len(self._ways_to_call(train, call)) == 2

    def _stand(self, leg: int, index: int) -> None:
        project, trains = self._project, self._trains
        train = trains[leg]
        call, timing = train.calls[index], train.plan[index]
        ends = index == len(train.calls) - 1
        successor = trains[leg + 1] if ends and leg + 1 < len(trains) else None
        earliest, latest = _allowed(train, call.arrival, timing.arrival, call.arrival_window)
        terms = []
        if ends:
            earliest, latest = _narrowed(
                earliest, min(latest, self._deadline), call.departure_window
            )
            terms = [Term(call.arrival, train.priority)]

        direction = project.direction_at(train, index)
        station = project.network.station_by_id[call.station]
        tracks = [track for track in station.tracks if track.serves(direction)]
        tracks = _kept(tracks, train, timing.track)
        planned = timing.track
        if successor is not None:
            tracks = _kept(tracks, successor, successor.plan[0].track)
            planned = planned if planned == successor.plan[0].track else ""
        stays = successor is not None or not ends

        written: dict[bool, list[int]] = {}
        for held in self._ways_to_call(train, index):
            shortest, longest, free = self._dwell(train, index, held, successor is not None)
            written[held] = []
            for track in tracks if shortest <= longest else ():
                step = self._builder.add_step(
                    self._event,
                    self._last[held],
                    self._resources.station_track(call.station, track.name, stays),
                    earliest=earliest,
                    latest=latest,
                    min_duration=shortest,
                    max_duration=longest,
                    free_duration=free,
                    reference=timing.arrival,
                    reluctance=track.name != timing.track,
                    terms=terms,
                    is_exit=not stays,
                )
                written[held].append(step)
                self.meanings.append(Meaning(leg, index, False, track.name))
                if track.name == planned and held == self._is_held(train, index):
                    self._in_force.append((step, stamp_of(timing.arrival)))
        self._close_event(train, index, False, written)

    def _dwell(self, train: Train, index: int, held: bool, turns: bool) -> tuple[int, int, int]:
        """The least and the greatest stay at a call, and how much of it is not waiting."""
        if turns:
            link = self._project.turns_into[train.id]
            return max(link.least, 0), _least(link.most), NONE
        if index in (0, len(train.calls) - 1):
            return 0, 0, NONE
        call = train.calls[index]
        if not held and len(self._ways_to_call(train, index)) == 2:
            return 0, 0, 0
        least = call.least_dwell
        return least + held, least + self._max_wait(train.calls[index - 1], call), least

    def _max_wait(self, previous: Call, call: Call) -> int:
        bounds, share = self._project.bounds, self._project.bounds.stop_wait_share
        return _least(
            call.max_wait,
            self._project.network.station_by_id[call.station].max_wait,
            bounds.stop_wait,
            None if share is None else int(share * (call.arrival - previous.departure)),
        )

    def _run(self, leg: int, index: int) -> None:
        train = self._trains[leg]
        call, timing = train.calls[index], train.plan[index]
        section = self._project.section_after(train, index)
        category = self._project.category_by_id[train.category]
        direction, headway = (
            section.direction_from(call.station),
            section.headway_behind(category.id),
        )
        tracks = [track for track in section.tracks if track.serves(direction)]
        earliest, latest = _allowed(train, call.departure, timing.departure, call.departure_window)
        if index == 0:
            earliest, latest = _narrowed(earliest, latest, call.arrival_window)
        running = train.calls[index + 1].arrival - call.departure
        as_planned = self._is_held(train, index), self._is_held(train, index + 1)

        written: dict[bool, list[int]] = {way: [] for way in self._ways_to_call(train, index + 1)}
        for starts, after in self._last.items():
            for brakes, steps in written.items() if after else ():
                duration = running + starts * category.starting + brakes * category.braking
                for track in _kept(tracks, train, timing.section_track):
                    step = self._builder.add_step(
                        self._event,
                        after,
                        self._resources.section_track(
                            section, track.name, direction, duration, headway
                        ),
                        earliest=earliest,
                        latest=latest,
                        min_duration=duration,
                        max_duration=duration,
                        free_duration=duration,
                        reference=timing.departure,
                        reluctance=track.name != timing.section_track,
                    )
                    steps.append(step)
                    self.meanings.append(Meaning(leg, index, True, track.name))
                    if track.name == timing.section_track and (starts, brakes) == as_planned:
                        self._in_force.append((step, stamp_of(timing.departure)))
        self._close_event(train, index, True, written)

    def _close_event(
        self, train: Train, call: int, departs: bool, steps: dict[bool, list[int]]
    ) -> None:
        if not any(steps.values()):
            raise NoTrack(train, call, departs)
        self.events[train.id, call, departs] = self._event
        self._event += 1
        self._last = steps


class NoTrack(Exception):
    """A train has no track that it may use at a call, or on the run that leaves it."""

    def __init__(self, train: Train, call: int, departs: bool) -> None:
        self.train, self.call, self.departs = train, call, departs


def _allowed(train: Train, requested: int, planned: int, window: Window | None) -> tuple[int, int]:
    earliest, latest = (
        (max(requested, planned), planned) if train.times_locked else (requested, FOREVER)
    )
    return _narrowed(earliest, latest, window)


def _narrowed(earliest: int, latest: int, window: Window | None) -> tuple[int, int]:
    if window is None:
        return earliest, latest
    return max(earliest, window.earliest or 0), _least(latest, window.latest)


def _kept(tracks: list[Track], train: Train, planned: str) -> list[Track]:
    return [track for track in tracks if track.name == planned] if train.route_locked else tracks
