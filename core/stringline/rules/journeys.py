"""The rules that each train keeps by itself. Each takes the runs and stays of whole trains."""

from collections.abc import Iterator

import numpy as np

from stringline.model import Project, Window
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.places import Ints, Mask
from stringline.rules.traffic import Runs, Stays, Traffic


def running_times(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A run takes exactly its running time."""
    wrong = runs.arrival - runs.departure != runs.running_time
    return _on_runs(ConflictKind.RUNNING_TIME, traffic.project, runs, wrong)


def dwells(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train stands for its least dwell or longer; at either end, for an instant."""
    dwell = stays.departure - stays.arrival
    wrong = np.where(stays.terminal, dwell != 0, dwell < stays.least_dwell)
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
    """A train uses only tracks that serve its direction."""
    serves = traffic.sections.serves(runs.section, runs.track, np.where(runs.down, 1, -1))
    yield from _on_runs(ConflictKind.DIRECTION, traffic.project, runs, ~serves)
    serves = traffic.stations.serves(stays.station, stays.track, stays.way)
    yield from _on_stays(ConflictKind.DIRECTION, traffic.project, stays, ~serves)


def stop_waiting(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """Waiting at a call keeps the bounds of the call, the station and the project."""
    bounds = traffic.project.bounds
    over = stays.waiting > stays.max_wait
    if bounds.stop_wait is not None:
        over |= stays.waiting > bounds.stop_wait
    if bounds.stop_wait_share is not None:
        over |= stays.waiting > np.floor(bounds.stop_wait_share * stays.approach)
    return _on_stays(ConflictKind.STOP_WAIT, traffic.project, stays, over)


def train_waiting(traffic: Traffic, runs: Runs, stays: Stays) -> Iterator[Conflict]:
    """A train's waiting keeps its own bound and the project's. It is marked at its longest wait."""
    project = traffic.project
    totals = np.bincount(stays.train, weights=stays.waiting)
    longest = []
    for index in np.flatnonzero(totals).tolist():
        bounds = project.bounds.train_wait, project.trains[index].max_wait
        if any(bound is not None and totals[index] > bound for bound in bounds):
            first, last = np.searchsorted(stays.train, (index, index + 1))
            longest.append(first + stays.waiting[first:last].argmax())
    return _on_stays(ConflictKind.TRAIN_WAIT, project, stays, np.array(longest, np.int64))


def _on_runs(kind: ConflictKind, project: Project, runs: Runs, rows: Mask) -> Iterator[Conflict]:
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
