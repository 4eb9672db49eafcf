"""Sharing out the trains among timetable sheets, each with rows that all its trains fit."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from stringline.model import Project, Train

#: Far fewer than a sheet has columns, and still more than anyone reads across.
_MOST_TRAINS = 2000


class Page(NamedTuple):
    #: Station ids from top to bottom. One that a train visits twice has two rows.
    stations: list[str]
    trains: list[Train]


def pages(project: Project, trains: Sequence[Train]) -> Iterator[Page]:
    """Each train is listed once and whole, with the corridor and direction it follows most."""
    ways = [way for c in project.network.corridors for way in (c.stations, c.stations[::-1])]
    ways_over = defaultdict(list)
    for index, way in enumerate(ways):
        for ends in pairwise(way):
            ways_over[ends].append(index)
    by_route = defaultdict(list)
    for train in trains:
        by_route[tuple(call.station for call in train.calls)].append(train)
    routes_of = defaultdict(list)
    for route in by_route:
        shared = Counter(way for ends in pairwise(route) for way in ways_over.get(ends, ()))
        down = project.direction_at(by_route[route][0], 1) == "down"
        routes_of[max(sorted(shared), key=shared.__getitem__, default=len(ways) + down)].append(
            route
        )
    for _, routes in sorted(routes_of.items()):
        stations: list[str] = []
        for route in sorted(routes, key=len, reverse=True):
            stations = _merged(stations, route)
        listed = [train for route in routes for train in by_route[route]]
        listed.sort(key=lambda train: train.plan[0].departure)
        for start in range(0, len(listed), _MOST_TRAINS):
            yield Page(stations, listed[start : start + _MOST_TRAINS])


def rows_of(route: Sequence[str], stations: list[str]) -> list[int] | None:
    """The row of each call, as close together as they come; None if the rows lack one."""
    try:
        row = -1
        for station in route:
            row = stations.index(station, row + 1)
    except ValueError:
        return None
    rows = []
    for station in reversed(route):
        while stations[row] != station:
            row -= 1
        rows.append(row)
        row -= 1
    return rows[::-1]


def _merged(stations: list[str], route: Sequence[str]) -> list[str]:
    if rows_of(route, stations) is not None:
        return stations
    merged: list[str] = []
    for kind, a, b, c, d in SequenceMatcher(None, stations, route, autojunk=False).get_opcodes():
        merged += stations[a:b] if kind == "equal" else [*stations[a:b], *route[c:d]]
    # Two rows in a row for one station would be read as its arrival and its departure.
    return [station for before, station in pairwise(["", *merged]) if station != before]
