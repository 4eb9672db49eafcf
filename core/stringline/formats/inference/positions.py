"""Map positions for stations whose own are missing or shared."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from stringline.formats.inference.course import Ends, Place, Point, either_way

#: Kilometres between two stations on one spot.
TWIN_DISTANCE = 0.05


def known_positions(places: Sequence[Place], links: Iterable[Ends]) -> dict[str, Point]:
    """A position for every station, or for none if the file places too few.

    A station without one is put among those to which trains run from it.
    """
    positions = {place.id: place.position for place in places if place.position}
    if len(set(positions.values())) < max(2, 0.7 * len(places)):
        return {}
    linked = defaultdict(list)
    for a, b in links:
        linked[a].append(b)
        linked[b].append(a)
    missing = [place.id for place in places if place.position is None]
    centre = _mean(list(positions.values()))
    positions |= dict.fromkeys(missing, centre)
    for _ in range(50):
        for station in missing:
            positions[station] = _mean([positions[other] for other in linked[station]] or [centre])
    return positions


def _mean(points: list[Point]) -> Point:
    return fmean(x for x, _ in points), fmean(y for _, y in points)


def drawn_positions(lines: Sequence[Sequence[str]], km: Mapping[Ends, float]) -> dict[str, Point]:
    """A schematic map: the first line runs east, and each further one branches off at a slant."""
    positions: dict[str, Point] = {}
    waiting = list(lines)
    step = max(km.values(), default=1.0)
    for number in range(len(lines)):
        line = next((line for line in waiting if positions.keys() & set(line)), waiting[0])
        waiting.remove(line)
        slant = 0.0
        if positions.keys() & set(line):
            slant = (-1) ** number * math.radians(20 + 15 * (number // 2 % 4))
        else:
            positions[line[0]] = 0.0, min((y - step for _, y in positions.values()), default=0.0)
        joint = next(index for index, station in enumerate(line) if station in positions)
        for sign, part in ((1, line[joint:]), (-1, line[joint::-1])):
            for a, b in pairwise(part):
                (x, y), length = positions[a], km[either_way(a, b)]
                east, north = sign * length * math.cos(slant), length * math.sin(slant)
                positions.setdefault(b, (x + east, y + north))
    return positions


class Twins:
    """Stations on one spot count as one site while lines are found, then stand in a row."""

    def __init__(self, places: Sequence[Place]) -> None:
        self.site = {place.id: place.twin_of or place.id for place in places}
        self._row: dict[str, list[str]] = defaultdict(list)
        for place in places:
            self._row[self.site[place.id]].append(place.id)
        self._front: dict[str, Point] = {}

    def stations_along(
        self, start: str, end: str, sites: Sequence[str], positions: Mapping[str, Point]
    ) -> list[str]:
        """The stations from `start` to `end` on a way over these sites."""
        stations = []
        for index, site in enumerate(sites):
            row = self._row[site]
            if len(row) == 1:
                stations.append(site)
                continue
            entry = self._facing(site, sites[index - 1], positions) if index else row.index(start)
            last = index == len(sites) - 1
            leave = row.index(end) if last else self._facing(site, sites[index + 1], positions)
            stations += row[entry : leave + 1] if entry <= leave else row[leave : entry + 1][::-1]
        return stations

    def _facing(self, site: str, neighbour: str, positions: Mapping[str, Point]) -> int:
        """The index of the station at the end of the row that faces a neighbour."""
        (x, y), (to_x, to_y) = (positions.get(name, (0.0, 0.0)) for name in (site, neighbour))
        east, north = self._front.setdefault(site, (to_x - x, to_y - y))
        return 0 if east * (to_x - x) + north * (to_y - y) >= 0 else len(self._row[site]) - 1
