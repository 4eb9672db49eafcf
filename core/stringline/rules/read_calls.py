"""Reads the runs and stays of trains into their tables."""

from collections.abc import Iterable, Sequence

import numpy as np

from stringline.model import Project
from stringline.model.closures import time_lost
from stringline.rules.blocking import known_passage
from stringline.rules.places import NO_LAYOUT, Ints, Places, ints
from stringline.rules.tables import UNBOUNDED, Runs, Stays


def read_calls(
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
    station = [stations.index[c.station] for c in calls]
    pays = held & (stations.layout[station] == NO_LAYOUT)
    nominal = np.array([bool(train.operations) for train in trains], dtype=np.bool_)[owner]
    approach = np.zeros_like(arrival)
    approach[reaches] = requested_arrival[reaches] - requested_departure[leaves]

    between, rows = project.network.section_between, leaves.tolist()
    used = [between[calls[row].station, calls[row + 1].station] for row in rows]
    section = [sections.index[s.id] for s in used]
    categories = [project.category_by_id[train.category] for train in trains]
    runner, layout = owner[leaves], sections.layout[section]
    open_line = (layout == NO_LAYOUT) & ~nominal[leaves]
    running_time = (
        approach[reaches]
        + pays[leaves] * ints([category.starting for category in categories])[runner]
        + pays[reaches] * ints([category.braking for category in categories])[runner]
    )
    if slow := [sections.index[each.section] for each in project.speed_restrictions]:
        for run in np.flatnonzero(np.isin(section, slow) & open_line).tolist():
            leaving, requested = plan[rows[run]].departure, int(approach[rows[run] + 1])
            running_time[run] += time_lost(project, used[run], leaving, requested)
    waiting, longest_hold = np.zeros_like(running_time), np.zeros_like(running_time)
    for run in np.flatnonzero(layout != NO_LAYOUT).tolist():
        holds = plan[rows[run]].holds
        waiting[run], longest_hold[run] = sum(holds), max(holds, default=0)
        if way_through := known_passage(project, trains[runner[run]], int(call[rows[run]])):
            running_time[run] = way_through.running_time + sum(holds)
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
        headway=open_line
        * ints(
            [s.headway_behind(categories[i].id) for s, i in zip(used, runner.tolist(), strict=True)]
        ),
        running_time=running_time,
        layout=layout,
        open_line=open_line,
        waiting=waiting,
        longest_hold=longest_hold,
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
    leaves_layout = np.zeros_like(terminal)
    leaves_layout[reaches] = (layout != NO_LAYOUT) & stations.boundary[station][reaches]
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
        exit=leaves_layout,
        nominal=nominal,
    )
    return runs, stays


def _tracks(places: Places, indexes: list[int], names: Iterable[str]) -> Ints:
    return ints([places.track_index[i][name] for i, name in zip(indexes, names, strict=True)])


def _limits(bounds: Iterable[int | None]) -> Ints:
    return ints([UNBOUNDED if bound is None else bound for bound in bounds])
