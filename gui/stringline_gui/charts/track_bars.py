"""The Gantt chart's rows and bars for the tracks of the stations and sections of a corridor."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from stringline.model import Corridor, Direction, Network, Track
from stringline.rules import Conflict
from stringline_gui.charts.bars import Bars, Clashes, Part, Row
from stringline_gui.charts.distance_axis import DistanceAxis, find, lookup_tables
from stringline_gui.charts.picking import PickedCall, PickedRun, PickedSection, PickedStation
from stringline_gui.charts.scene import Scene


class TrackBars:
    """Stations and sections alternate, each with a row for every track."""

    def __init__(self, network: Network, corridor: Corridor | None) -> None:
        self.network, self.corridor = network, corridor
        axis = DistanceAxis(network, corridor)
        rows: list[Row] = []
        #: The first row of each station and section, once for each time the corridor passes it.
        self._stations: dict[str, list[int]] = defaultdict(list)
        self._sections: dict[str, list[int]] = defaultdict(list)
        for position, station in enumerate(axis.stations):
            self._stations[station.id].append(len(rows))
            element = PickedStation(station.id)
            rows += [Row(2 * position, station.name, t.name, True, element) for t in station.tracks]
            if position < len(axis.sections):
                section = axis.sections[position]
                self._sections[section.id].append(len(rows))
                for track in section.tracks:
                    title = _arrow(track, bool(axis.down[position]))
                    rows.append(
                        Row(2 * position + 1, title, track.name, False, PickedSection(section.id))
                    )
        self.rows: Sequence[Row] = rows
        self.places = axis.ids
        self._station_tables = lookup_tables([s.id for s in network.stations], self._stations)
        self._section_tables = lookup_tables([s.id for s in network.sections], self._sections)

    def bars(self, scene: Scene, trains: np.ndarray) -> Bars:
        runs, stays = scene.checker.traffic.runs, scene.checker.traffic.stays
        wanted = np.flatnonzero(trains[runs.train])
        found, first_row = find(runs.section[wanted], self._section_tables)
        at = wanted[found]
        owner = first_row + runs.track[at], runs.train[at], runs.call[at]
        arrival = runs.arrival[at]
        tables = [
            _part(Part.RUNNING, owner, runs.departure[at], arrival),
            _part(Part.RELEASE, owner, arrival, arrival + runs.headway[at]),
        ]
        wanted = np.flatnonzero(trains[stays.train])
        found, first_row = find(stays.station[wanted], self._station_tables)
        at = wanted[found]
        owner = first_row + stays.track[at], stays.train[at], stays.call[at]
        arrival, departure, held = stays.arrival[at], stays.departure[at], stays.until[at]
        ready = departure - stays.waiting[at]
        passes = ~stays.stop[at] & (arrival == departure)
        tables += [
            _part(Part.PASS, owner, arrival, departure).where(passes),
            _part(Part.STANDING, owner, arrival, ready).where(~passes),
            _part(Part.WAITING, owner, ready, departure).where(ready < departure),
            _part(Part.RESERVED, owner, departure, held).where(held > departure),
        ]
        return Bars.joined(*tables)

    def clashes(self, scene: Scene, conflicts: Sequence[Conflict]) -> Clashes:
        found = []
        for index, conflict in enumerate(conflicts):
            if not conflict.calls:
                continue
            timing = scene.project.train_by_id[conflict.trains[0]].plan[conflict.calls[0]]
            if conflict.section in self._sections:
                firsts, name = self._sections[conflict.section], timing.section_track
                tracks = self.network.section_by_id[conflict.section].tracks
            elif conflict.station in self._stations:
                firsts, name = self._stations[conflict.station], timing.track
                tracks = self.network.station_by_id[conflict.station].tracks
            else:
                continue
            track = next((number for number, t in enumerate(tracks) if t.name == name), 0)
            found += [(index, first + track, conflict.start, conflict.end) for first in firsts]
        return Clashes(*np.array(found, np.int64).reshape(-1, 4).T)

    def picked(self, row: int, train: str, call: int) -> PickedRun | PickedCall:
        return PickedCall(train, call) if self.rows[row].standing else PickedRun(train, call)


def _part(
    part: Part, owner: tuple[np.ndarray, np.ndarray, np.ndarray], begin: np.ndarray, end: np.ndarray
) -> Bars:
    return Bars(*owner, begin, end, np.full(len(begin), part, np.int8))


def _arrow(track: Track, corridor_runs_down: bool) -> str:
    """The way in which trains on a track move through the rows."""
    if track.direction is Direction.BOTH:
        return "↕"
    return "↓" if (track.direction is Direction.DOWN) == corridor_runs_down else "↑"
