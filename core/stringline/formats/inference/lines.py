"""The shape of the network: its chains of sections, which way is down, and its corridors."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from stringline.formats.inference.course import Course, Ends, Point, either_way

#: Station ids in order along the rails.
Line = tuple[str, ...]

#: Traffic that changes by this factor at a station suggests that the railway changes there too.
_TRAFFIC_STEP = 1.6


class Lines:
    """The sections that the courses use, in chains from junction to junction."""

    def __init__(self, courses: Sequence[Course], positions: Mapping[str, Point]) -> None:
        patterns = Counter(tuple(course.stations) for course in courses)
        #: The trains' lists of stations, those with most runs first.
        self.patterns = sorted(patterns, key=lambda line: -patterns[line] * len(line))
        #: Runs over each section, both ways together.
        self.traffic: Counter[Ends] = Counter()
        for line, trains in patterns.items():
            for ends in pairwise(line):
                self.traffic[either_way(*ends)] += trains
        self.neighbours: dict[str, list[str]] = defaultdict(list)
        for a, b in self.traffic:
            self.neighbours[a].append(b)
            self.neighbours[b].append(a)
        #: Each runs down, and every section is in exactly one.
        self.chains: list[Line] = []
        #: The sections as (start, end).
        self.down: set[Ends] = set()
        for line in self.patterns:
            self._orient(line, positions)

    def _orient(self, line: Line, positions: Mapping[str, Point]) -> None:
        """Let the chains of a line run down the same way as those of it that already do."""
        runs = list(pairwise(line))
        known = (run in self.down for run in runs if run in self.down or run[::-1] in self.down)
        down = next(known, _runs_south_or_east(line, positions))
        for index, (a, b) in enumerate(runs):
            if index and line[index - 1] == b:
                down = not down
            if (a, b) not in self.down and (b, a) not in self.down:
                chain = self._extended((a, b) if down else (b, a))
                self.chains.append(chain)
                self.down.update(pairwise(chain))
            down = (a, b) in self.down

    def _extended(self, line: Line, rings: bool = True) -> Line:
        """The line carried on at both ends as far as a junction or a terminus."""
        stations = list(line)
        for _ in range(2):
            while len(self.neighbours[stations[-1]]) == 2 and stations[-1] != stations[0]:
                a, b = self.neighbours[stations[-1]]
                beyond = b if a == stations[-2] else a
                if not rings and beyond in stations:
                    break
                stations.append(beyond)
            stations.reverse()
        return tuple(stations)

    def stretches(self) -> Iterator[list[Ends]]:
        """Sections in a row with about the same traffic, which are taken to be built alike."""
        for chain in self.chains:
            stretch: list[Ends] = []
            for ends in pairwise(chain):
                if stretch:
                    low, high = sorted(self.traffic[either_way(*e)] for e in (stretch[-1], ends))
                    if high > _TRAFFIC_STEP * low:
                        yield stretch
                        stretch = []
                stretch.append(ends)
            yield stretch

    def corridors(self) -> list[Line]:
        """Ways that trains take, the busiest first, until every section is in one."""
        parts = (part for line in self.patterns for part in _without_repeats(line))
        candidates = dict.fromkeys(self._downwards(self._extended(part, False)) for part in parts)
        uncovered = dict(self.traffic)

        def merit(line: Line) -> float:
            runs = sum(uncovered.get(either_way(*ends), 0) for ends in pairwise(line))
            # Between the total, which favours a night train's route, and the mean, which
            # favours one section.
            return float(runs / len(line) ** 0.6)

        queue = [(-merit(line), line) for line in candidates]
        heapq.heapify(queue)
        chosen = []
        while uncovered and queue:
            promised, line = heapq.heappop(queue)
            if (left := merit(line)) == -promised:
                chosen.append(line)
                for ends in pairwise(line):
                    uncovered.pop(either_way(*ends), None)
            elif left:
                heapq.heappush(queue, (-left, line))
        return chosen

    def _downwards(self, line: Line) -> Line:
        down = sum(ends in self.down for ends in pairwise(line))
        return line if 2 * down >= len(line) - 1 else line[::-1]


def _runs_south_or_east(line: Line, positions: Mapping[str, Point]) -> bool:
    """Down is as a map is read, so that north or west comes at the top of a diagram."""
    if not positions:
        return True
    (x, y), (to_x, to_y) = positions[line[0]], positions[line[-1]]
    return to_x - x >= to_y - y


def _without_repeats(line: Line) -> Iterator[Line]:
    """The line in pieces, cut wherever it would come to a station again."""
    start = 0
    seen: set[str] = set()
    for index, station in enumerate(line):
        if station in seen:
            yield line[start:index]
            start, seen = index - 1, {line[index - 1]}
        seen.add(station)
    yield line[start:]
