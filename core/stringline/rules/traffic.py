"""The plan as named numpy columns, for the rules and the charts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from stringline.model import Project
from stringline.rules.places import Ints, Mask, Places, ints

#: Stands for a waiting bound that is not set.
UNBOUNDED = 2**62


class Runs(NamedTuple):
    """One row for each run from a station to the next, ordered by train and call."""

    #: Index into `project.trains`.
    train: Ints
    #: The call that the run leaves.
    call: Ints
    #: Index into `network.sections`, and into the tracks of that section.
    section: Ints
    track: Ints
    down: Mask
    departure: Ints
    arrival: Ints
    #: What a follower keeps behind this run.
    headway: Ints
    #: What the run must take: the requested time and any supplements.
    running_time: Ints


class Stays(NamedTuple):
    """One row for each call, ordered by train and call."""

    #: Index into `project.trains`.
    train: Ints
    call: Ints
    #: Index into `network.stations`, and into the tracks of that station.
    station: Ints
    track: Ints
    arrival: Ints
    departure: Ints
    #: Seconds beyond the least dwell.
    waiting: Ints
    #: True for a requested stop, and for a pass where the train is held.
    stop: Mask
    #: The last instant on the track: the departure, or that of the train it turns into.
    until: Ints
    #: The direction that the track must serve, as in `places.WAY`.
    way: Ints
    #: True at an origin or a destination.
    terminal: Mask
    requested_arrival: Ints
    requested_departure: Ints
    least_dwell: Ints
    #: The requested running time of the run that ends here.
    approach: Ints
    #: The tighter of the bounds of the call and of the station, or `UNBOUNDED`.
    max_wait: Ints


Table = TypeVar("Table", Runs, Stays)


def take(table: Table, rows: Ints | Mask | slice) -> Table:
    """The given rows of every column."""
    columns: list[np.ndarray] = [column[rows] for column in table]
    return type(table)(*columns)


def rows_of(table: Table, trains: Ints) -> Ints:
    """The rows of the trains with these indexes."""
    first = np.searchsorted(table.train, trains)
    return spans(first, np.searchsorted(table.train, trains, side="right") - first)


def spans(first: Ints, count: Ints) -> Ints:
    """`range(first[i], first[i] + count[i])` for every i, end to end."""
    return np.repeat(first - (np.cumsum(count) - count), count) + np.arange(count.sum())


@dataclass(frozen=True, eq=False)
class Traffic:
    """The runs and stays of a project. Columns are shared between versions: never write to one."""

    project: Project
    runs: Runs
    stays: Stays
    stations: Places
    sections: Places
    #: The index of each train, by its id.
    train_index: dict[str, int]
    #: By train: a number that it shares with the trains in its chain of turnarounds.
    chain: Ints

    @classmethod
    def of(cls, project: Project) -> "Traffic":
        stations, sections = Places(project.network.stations), Places(project.network.sections)
        index = {train.id: index for index, train in enumerate(project.trains)}
        runs, stays = _read(project, stations, sections, range(len(project.trains)))
        return cls(project, runs, stays, stations, sections, index, _chains(project, index))

    def updated(self, project: Project) -> "Traffic":
        """The traffic of another version of the project, reading only the trains that differ."""
        if project is self.project:
            return self
        changed = self.changed_trains(project)
        if changed is None:
            return Traffic.of(project)
        runs, stays = _read(project, self.stations, self.sections, changed)
        before, after = self.project.trains, project.trains
        if len(before) == len(after) and all(
            before[i].id == after[i].id and len(before[i].calls) == len(after[i].calls)
            for i in changed
        ):
            runs, stays = _patched(self.runs, runs), _patched(self.stays, stays)
            return replace(self, project=project, runs=runs, stays=stays)
        index = {train.id: index for index, train in enumerate(after)}
        kept = index.keys() - {after[i].id for i in changed}
        new_index = ints([index[train.id] if train.id in kept else -1 for train in before])
        runs, stays = _merged(self.runs, new_index, runs), _merged(self.stays, new_index, stays)
        chain = _chains(project, index)
        return Traffic(project, runs, stays, self.stations, self.sections, index, chain)

    def changed_trains(self, project: Project) -> list[int] | None:
        """Indexes of the trains of `project` whose rows are not those here; None if any may be."""
        old = self.project
        if (
            project.network != old.network
            or project.categories != old.categories
            or (project.links is not old.links and project.turns_into != old.turns_into)
        ):
            return None
        if len(old.trains) == len(project.trains):
            pairs = enumerate(zip(old.trains, project.trains, strict=True))
            changed = [index for index, (before, after) in pairs if before is not after]
        else:
            known = old.train_by_id
            changed = [
                i for i, train in enumerate(project.trains) if known.get(train.id) is not train
            ]
        # A train holds its last track until the one that it turns into leaves.
        turns = (old.turns_from.get(project.trains[index].id) for index in changed)
        arriving = {turn.first.train for turn in turns if turn}
        if arriving:
            also = (index for index, train in enumerate(project.trains) if train.id in arriving)
            return sorted({*changed, *also})
        return changed


def _read(
    project: Project, stations: Places, sections: Places, indexes: Sequence[int]
) -> tuple[Runs, Stays]:
    """The rows of the trains with these indexes, which must ascend."""
    trains = [project.trains[index] for index in indexes]
    calls = [call for train in trains for call in train.calls]
    plan = [timing for train in trains for timing in train.plan]
    count = ints([len(train.calls) for train in trains])
    destination = np.cumsum(count) - 1
    origin = destination - count + 1
    owner = np.repeat(np.arange(len(trains)), count)
    terminal = np.zeros(len(calls), dtype=np.bool_)
    terminal[origin] = terminal[destination] = True
    leaves = np.delete(np.arange(len(calls)), destination)
    reaches = leaves + 1

    train, call = ints(indexes)[owner], np.arange(len(calls)) - origin[owner]
    arrival, departure = ints([t.arrival for t in plan]), ints([t.departure for t in plan])
    requested_arrival = ints([c.arrival for c in calls])
    requested_departure = ints([c.departure for c in calls])
    least_dwell = ints([c.least_dwell for c in calls])
    requested_stop = np.array([c.stop for c in calls], dtype=np.bool_)
    held = ~requested_stop & (departure > arrival)
    approach = np.zeros_like(arrival)
    approach[reaches] = requested_arrival[reaches] - requested_departure[leaves]

    between, rows = project.network.section_between, leaves.tolist()
    used = [between[calls[row].station, calls[row + 1].station] for row in rows]
    section = [sections.index[s.id] for s in used]
    categories = [project.category_by_id[train.category] for train in trains]
    runner = owner[leaves]
    runs = Runs(
        train=train[leaves],
        call=call[leaves],
        section=ints(section),
        track=_tracks(sections, section, (plan[row].section_track for row in rows)),
        down=np.array(
            [s.start == calls[row].station for s, row in zip(used, rows, strict=True)], np.bool_
        ),
        departure=departure[leaves],
        arrival=arrival[reaches],
        headway=ints(
            [s.headway_behind(categories[i].id) for s, i in zip(used, runner.tolist(), strict=True)]
        ),
        running_time=approach[reaches]
        + held[leaves] * ints([category.starting for category in categories])[runner]
        + held[reaches] * ints([category.braking for category in categories])[runner],
    )

    way = np.zeros_like(arrival)
    way[reaches] = np.where(runs.down, 1, -1)
    way[origin] = way[origin + 1]
    until = np.maximum(arrival, departure)
    for each, first, last in zip(trains, origin, destination, strict=True):
        if each.id in project.turns_from:
            way[first] = 0
        if turn := project.turns_into.get(each.id):
            until[last] = max(until[last], project.time_of(turn.second))
    station = [stations.index[c.station] for c in calls]
    stays = Stays(
        train=train,
        call=call,
        station=ints(station),
        track=_tracks(stations, station, (timing.track for timing in plan)),
        arrival=arrival,
        departure=departure,
        waiting=np.where(terminal, 0, np.maximum(departure - arrival - least_dwell, 0)),
        stop=requested_stop | held,
        until=until,
        way=way,
        terminal=terminal,
        requested_arrival=requested_arrival,
        requested_departure=requested_departure,
        least_dwell=least_dwell,
        approach=approach,
        max_wait=np.minimum(
            _limits(c.max_wait for c in calls),
            _limits(project.network.stations[index].max_wait for index in station),
        ),
    )
    return runs, stays


def _tracks(places: Places, indexes: list[int], names: Iterable[str]) -> Ints:
    return ints([places.track_index[i][name] for i, name in zip(indexes, names, strict=True)])


def _limits(bounds: Iterable[int | None]) -> Ints:
    return ints([UNBOUNDED if bound is None else bound for bound in bounds])


def _patched(table: Table, new: Table) -> Table:
    """`table` with the rows of some trains overwritten, copying only the columns that differ."""
    rows = rows_of(table, new.train[new.call == 0])
    columns: list[np.ndarray] = []
    for column, values in zip(table, new, strict=True):
        if not np.array_equal(column[rows], values):
            column = column.copy()
            column[rows] = values
        columns.append(column)
    return type(table)(*columns)


def _merged(table: Table, new_index: Ints, new: Table) -> Table:
    """The rows of `new`, and those of `table` whose train has a new index that is not negative."""
    train = new_index[table.train]
    kept = take(table._replace(train=train), train >= 0)
    both = type(table)(*(np.concatenate(pair) for pair in zip(kept, new, strict=True)))
    return take(both, np.argsort(both.train, kind="stable"))


def _chains(project: Project, index: dict[str, int]) -> Ints:
    chain = np.arange(len(project.trains))
    for head in project.turns_into.keys() - project.turns_from.keys():
        train = head
        while turn := project.turns_into.get(train):
            train = turn.second.train
            chain[index[train]] = index[head]
    return chain
