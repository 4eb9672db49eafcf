"""The sections found so far, and searches for the way that a train takes over them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from stringline.formats.inference.course import Ends, Point, either_way

#: A turn is sharp where the cosine of the angle between its two sections is above this.
_SHARP = 0.35


class Graph:
    """Stations joined by sections. Without positions, lengths only stand for running times."""

    def __init__(self, positions: Mapping[str, Point], speed: float) -> None:
        self.positions = positions
        #: Kilometres a second of a typical train, to weigh time against distance.
        self.speed = speed
        self.neighbours: dict[str, list[str]] = defaultdict(list)
        self.km: dict[Ends, float] = {}
        #: The quickest time in which a train is known to run each section.
        self.seconds: dict[Ends, float] = {}
        #: For each station, the pairs of neighbours between which trains run through it.
        self.turns: dict[str, set[Ends]] = defaultdict(set)

    def join(self, a: str, b: str, km: float, seconds: float | None) -> None:
        if (a, b) in self.km:
            return
        self.neighbours[a].append(b)
        self.neighbours[b].append(a)
        self.km[a, b] = self.km[b, a] = km
        self.seconds[a, b] = self.seconds[b, a] = km / self.speed if seconds is None else seconds

    def straight(self, a: str, b: str) -> float:
        return math.dist(self.positions[a], self.positions[b]) if self.positions else 0.0

    def length(self, way: Sequence[str]) -> float:
        return sum(self.km.get(ends) or self.straight(*ends) for ends in pairwise(way))

    def time(self, way: Sequence[str]) -> float:
        return sum(self.seconds.get(ends, 0.0) for ends in pairwise(way))

    def doubles_back(self, before: str, station: str, after: str) -> bool:
        """Whether this is a sharp turn that no train is known to make."""
        if not self.positions or either_way(before, after) in self.turns[station]:
            return False
        a, b = self.straight(before, station), self.straight(station, after)
        return a * a + b * b - self.straight(before, after) ** 2 > 2 * a * b * _SHARP

    def same_side(self, before: str, station: str, after: str) -> bool:
        """Whether the two are branches that trains from a third neighbour choose between."""
        turns = self.turns[station]
        return either_way(before, after) not in turns and any(
            either_way(before, trunk) in turns and either_way(after, trunk) in turns
            for trunk in self.neighbours[station]
        )

    def best_way(self, start: str, end: str, longest: float) -> list[str] | None:
        """The shortest and quickest way of at most `longest` km, which avoids sharp turns."""
        reversal = self.straight(start, end) / 2
        came_from: dict[str, str] = {}
        queue = [(0.0, 0.0, 0.0, start, start)]
        while queue:
            _, cost, km, station, before = heapq.heappop(queue)
            if station in came_from:
                continue
            came_from[station] = before
            if station == end:
                return _traced(came_from, end)[::-1]
            for after in self.neighbours[station]:
                if after in came_from:
                    continue
                step, rest = self.km[station, after], self.straight(after, end)
                if km + step + rest > longest:
                    continue
                total = cost + step + self.seconds[station, after] * self.speed
                if station != start and self.doubles_back(before, station, after):
                    total += reversal
                heapq.heappush(queue, (total + rest, total, km + step, after, station))
        return None

    def way_with_one_gap(self, start: str, end: str, longest: float) -> list[str] | None:
        """A way of at most `longest` km in which one section, as short as can be, is missing."""
        out, km_out = self._towards(start, end, longest)
        back, km_back = self._towards(end, start, longest)
        gaps = sorted(
            (gap, a, b)
            for a in out
            for b in back
            if km_out[a] + (gap := self.straight(a, b)) + km_back[b] <= longest and a != b
        )
        for _, a, b in gaps:
            way = _traced(out, a)[::-1] + _traced(back, b)
            turns = zip(way, way[1:], way[2:], strict=False)
            if len(set(way)) == len(way) and not any(self.doubles_back(*turn) for turn in turns):
                return way
        return None

    def _towards(
        self, start: str, end: str, longest: float
    ) -> tuple[dict[str, str], dict[str, float]]:
        """The stations from which `end` is still in reach: the one before each, and their km."""
        came_from: dict[str, str] = {}
        reached: dict[str, float] = {}
        queue = [(0.0, start, start)]
        while queue:
            km, station, before = heapq.heappop(queue)
            if station not in reached and km + self.straight(station, end) <= longest:
                came_from[station], reached[station] = before, km
                for after in self.neighbours[station]:
                    heapq.heappush(queue, (km + self.km[station, after], after, station))
        return came_from, reached


def _traced(came_from: Mapping[str, str], station: str) -> list[str]:
    way = [station]
    while came_from[way[-1]] != way[-1]:
        way.append(came_from[way[-1]])
    return way
