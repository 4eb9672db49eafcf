"""Chooses platforms and routes in layouts for a plan whose times stay as they are."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from stringline.model import EditError, Project, Train
from stringline.model.edits.parts import with_trains
from stringline.rules.journeys import route_fault
from stringline.rules.occupation import clashing_stays
from stringline.rules.places import NO_LAYOUT, Mask
from stringline.rules.read_blocks import read_blocks
from stringline.rules.read_calls import read_calls
from stringline.rules.rerouting import rerouted
from stringline.rules.routing import set_platform
from stringline.rules.tables import take
from stringline.rules.traffic import Traffic

#: So many free platforms are compared for one train, few enough for a mouse move.
_CHOICES = 3


class _Move(NamedTuple):
    project: Project
    #: The indexes of the trains that differ in it: one, and those of its turnarounds.
    trains: list[int]


def choose_berths(traffic: Traffic, free: Mask) -> Project:
    """Give these trains routes that agree with their tracks, and move them off taken platforms."""
    traffic = traffic.updated(with_trains(traffic.project, _with_routes(traffic, free)))
    stays, stations = traffic.stays, traffic.stations
    movable = free[stays.train] & (stations.layout[stays.station] != NO_LAYOUT)
    movable &= ~stations.boundary[stays.station]
    a, b = clashing_stays(traffic, stations.resource(stays.station, stays.track), movable)
    troubled = np.union1d(a, b)
    troubled = troubled[movable[troubled]]
    choices = _CHOICES if free.sum() == 1 else 1
    project = traffic.project
    for row in troubled[np.argsort(-stays.arrival[troubled], kind="stable")].tolist():
        traffic = traffic.updated(project)
        others = list(islice(_elsewhere(traffic, row), choices))
        if len(others) > 1:
            others.sort(key=partial(_circuit_clashes, traffic))
        project = others[0].project if others else project
    return project


def _circuit_clashes(traffic: Traffic, move: _Move) -> int:
    """Reads only the trains that have moved, which is much quicker than updating the traffic."""
    _, stays = read_calls(move.project, traffic.stations, traffic.sections, move.trains)
    new = read_blocks(move.project, traffic.stations, traffic.resources, stays)
    old = traffic.blocks
    near = (old.released > new.reserved.min()) & (old.reserved < new.released.max())
    old = take(old, np.flatnonzero(near))
    clash = (old.resource == new.resource[:, None]) & (old.reserved < new.released[:, None])
    clash &= old.released > new.reserved[:, None]
    return int((clash & (traffic.chain[old.train] != traffic.chain[move.trains[0]])).sum())


def _with_routes(traffic: Traffic, free: Mask) -> Iterator[Train]:
    project, runs = traffic.project, traffic.runs
    rows = free[runs.train] & (runs.layout != NO_LAYOUT)
    for index, call in zip(runs.train[rows].tolist(), runs.call[rows].tolist(), strict=True):
        train = project.trains[index]
        if route_fault(project, train, call):
            mended = rerouted(project, train, {}, {})
            if mended and _on_time(train, mended):
                yield mended


def _elsewhere(traffic: Traffic, row: int) -> Iterator[_Move]:
    """The project with a stay on each free platform, the nearest first; none if its own is free."""
    project, stays = traffic.project, traffic.stays
    train, call = project.trains[stays.train[row]], int(stays.call[row])
    turn = project.turns_from.get(train.id) if call == 0 else None
    since = project.time_of(turn.first) if turn else stays.arrival[row]
    there = (stays.station == stays.station[row]) & (stays.until >= since)
    there &= stays.arrival <= stays.until[row]
    there &= traffic.chain[stays.train] != traffic.chain[stays.train[row]]
    taken, now = set(stays.track[there].tolist()), int(stays.track[row])
    if now not in taken:
        return
    tracks = project.network.stations[stays.station[row]].tracks
    serving = traffic.stations.tracks_for(int(stays.station[row]), int(stays.way[row]))
    for track in sorted(set(serving) - taken, key=lambda track: (abs(track - now), track)):
        try:
            moved = set_platform(project, train.id, call, tracks[track].name)
        except EditError:
            continue
        old, new = project.trains, moved.trains
        chain = np.flatnonzero(traffic.chain == traffic.chain[stays.train[row]]).tolist()
        changed = [index for index in chain if old[index] is not new[index]]
        if all(not old[i].keeps_a_track and _on_time(old[i], new[i]) for i in changed):
            yield _Move(moved, changed)


def _on_time(old: Train, new: Train) -> bool:
    pairs = zip(old.plan, new.plan, strict=True)
    return all((a.arrival, a.departure) == (b.arrival, b.departure) for a, b in pairs)
