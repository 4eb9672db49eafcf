"""The rules that each train keeps by itself. Each takes the runs and stays of whole trains."""

from collections.abc import Iterator

import numpy as np

from stringline.model import Project, Train, Window
from stringline.model.closures import open_tracks
from stringline.model.layout import Berth
from stringline.rules.blocking import known_passage, length_of, takes
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.places import NO_LAYOUT, Ints, Mask, ints
from stringline.rules.tables import Runs, Stays, take
from stringline.rules.traffic import Traffic


def running_times(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A run takes exactly its running time."""
    wrong = runs.arrival - runs.departure != runs.running_time
    return _on_runs(ConflictKind.RUNNING_TIME, traffic.project, runs, wrong)


def dwells(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train stands for its least dwell or longer; at either end and at an exit, not at all."""
    dwell = stays.departure - stays.arrival
    wrong = np.where(stays.terminal | stays.exit, dwell != 0, dwell < stays.least_dwell)
    return _on_stays(ConflictKind.DWELL, traffic.project, stays, wrong)


def not_early(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """No time is earlier than requested. A train is reported once, where it first is."""
    early = np.flatnonzero(
        (stays.arrival < stays.requested_arrival) | (stays.departure < stays.requested_departure)
    )
    _, first = np.unique(stays.train[early], return_index=True)
    return _on_stays(ConflictKind.EARLY, traffic.project, stays, early[first])


def windows(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """Arrivals and departures lie within their windows."""
    origins = np.flatnonzero(stays.call == 0)
    trains = [traffic.project.trains[index] for index in stays.train[origins].tolist()]
    outside = [
        origin + index
        for origin, train in zip(origins.tolist(), trains, strict=True)
        for index, call in enumerate(train.calls)
        if (call.arrival_window and misses(call.arrival_window, train.plan[index].arrival))
        or (call.departure_window and misses(call.departure_window, train.plan[index].departure))
    ]
    return _on_stays(ConflictKind.WINDOW, traffic.project, stays, np.array(outside, np.int64))


def misses(window: Window, time: int) -> bool:
    return (window.earliest is not None and time < window.earliest) or (
        window.latest is not None and time > window.latest
    )


def directions(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train uses only tracks that serve its direction, unless all those are closed."""
    serves = traffic.sections.serves(runs.section, runs.track, np.where(runs.down, 1, -1))
    yield from _on_runs(
        ConflictKind.DIRECTION, traffic.project, runs, _undiverted(traffic.project, runs, ~serves)
    )
    serves = traffic.stations.serves(stays.station, stays.track, stays.way)
    yield from _on_stays(
        ConflictKind.DIRECTION, traffic.project, stays, _undiverted(traffic.project, stays, ~serves)
    )


def _undiverted(project: Project, table: Runs | Stays, wrong: Mask) -> Mask:
    """Of these rows on a track of the other direction, those that no possession sends there."""
    runs = isinstance(table, Runs)
    for row in np.flatnonzero(wrong).tolist() if project.possessions else ():
        train, call = project.trains[table.train[row]], int(table.call[row])
        track = train.plan[call].section_track if runs else train.plan[call].track
        wrong[row] = all(each.name != track for each in open_tracks(project, train, call, runs))
    return wrong


def stop_waiting(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """Waiting at a call keeps the bounds of the call, the station and the project.

    A hold at a signal keeps the project's bound in seconds.
    """
    bounds = traffic.project.bounds
    over = stays.waiting > stays.max_wait
    if bounds.stop_wait is not None:
        over |= stays.waiting > bounds.stop_wait
        held = runs.longest_hold > bounds.stop_wait
        yield from _on_runs(ConflictKind.STOP_WAIT, traffic.project, runs, held)
    if bounds.stop_wait_share is not None:
        over |= stays.waiting > np.floor(bounds.stop_wait_share * stays.approach)
    yield from _on_stays(ConflictKind.STOP_WAIT, traffic.project, stays, over)


def train_waiting(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train's waiting keeps its own bound and the project's. It is marked at its longest wait."""
    project = traffic.project
    totals = np.bincount(
        np.concatenate((stays.train, runs.train)), np.concatenate((stays.waiting, runs.waiting))
    )
    for index in np.flatnonzero(totals).tolist():
        bounds = project.bounds.train_wait, project.trains[index].max_wait
        if any(bound is not None and totals[index] > bound for bound in bounds):
            its_runs = take(runs, slice(*np.searchsorted(runs.train, (index, index + 1))))
            its_stays = take(stays, slice(*np.searchsorted(stays.train, (index, index + 1))))
            yield at_longest_wait(ConflictKind.TRAIN_WAIT, project, its_runs, its_stays)


def at_longest_wait(kind: ConflictKind, project: Project, runs: Runs, stays: Stays) -> Conflict:
    if runs.longest_hold.max() > stays.waiting.max():
        return next(_on_runs(kind, project, runs, ints([runs.longest_hold.argmax()])))
    return next(_on_stays(kind, project, stays, ints([stays.waiting.argmax()])))


def routes(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A run in a layout has a route between its two berths, and is held only at its signals."""
    project, inside = traffic.project, np.flatnonzero(runs.layout != NO_LAYOUT)
    columns = inside.tolist(), runs.train[inside].tolist(), runs.call[inside].tolist()
    wrong = [
        row
        for row, train, call in zip(*columns, strict=True)
        if route_fault(project, project.trains[train], call)
    ]
    return _on_runs(ConflictKind.ROUTE, project, runs, ints(wrong))


def route_fault(project: Project, train: Train, call: int) -> str | None:
    """What is wrong with the route of a run in a layout, as the end of a sentence."""
    run, holds = known_passage(project, train, call), train.plan[call].holds
    if run is None:
        return "has no route"
    for index, berth, verb in (
        (call, run.route.start, "starts"),
        (call + 1, run.route.end, "ends"),
    ):
        station, track = train.calls[index].station, train.plan[index].track
        if (berth.station, berth.track) != (station, track):
            name = project.network.station_by_id[station].name
            return f"uses track {track} of {name}, but its route {verb} elsewhere"
    if holds and (len(holds) != len(run.course.signals) or min(holds) < 0):
        return "is held at signals that are not those of its route"
    return None


def platform_lengths(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train is no longer than its platform."""
    project, stations = traffic.project, traffic.stations
    layout = stations.layout[stays.station]
    rows = np.flatnonzero((layout != NO_LAYOUT) & ~stations.boundary[stays.station])
    columns = (column[rows].tolist() for column in (stays.train, stays.call, layout))
    short = []
    for row, index, call, number in zip(rows.tolist(), *columns, strict=True):
        train = project.trains[index]
        berth = Berth(train.calls[call].station, train.plan[call].track)
        if not takes(project.network.layouts[number], berth, length_of(project, train)):
            short.append(row)
    return _on_stays(ConflictKind.PLATFORM_LENGTH, project, stays, ints(short))


def _on_runs(
    kind: ConflictKind, project: Project, runs: Runs, rows: Mask | Ints
) -> Iterator[Conflict]:
    columns = runs.train, runs.call, runs.section, runs.departure, runs.arrival
    for train, call, section, *times in zip(*(c[rows].tolist() for c in columns), strict=True):
        place = project.network.sections[section].id
        yield Conflict(
            kind, (project.trains[train].id,), (call,), None, place, min(times), max(times)
        )


def _on_stays(
    kind: ConflictKind, project: Project, stays: Stays, rows: Mask | Ints
) -> Iterator[Conflict]:
    columns = stays.train, stays.call, stays.station, stays.arrival, stays.departure
    for train, call, station, *times in zip(*(c[rows].tolist() for c in columns), strict=True):
        place = project.network.stations[station].id
        yield Conflict(
            kind, (project.trains[train].id,), (call,), place, None, min(times), max(times)
        )
