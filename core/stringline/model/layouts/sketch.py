"""Makes a whole layout from lines on the grid."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model.layout import (
    Berth,
    Layout,
    LineEnd,
    Node,
    NodeKind,
    Platform,
    Segment,
    Signal,
)
from stringline.model.layouts.circuits import derive_circuits
from stringline.model.layouts.junctions import heading, junction
from stringline.model.layouts.routes import derive_routes

Spot = tuple[int, int]
#: Directions of travel, as the sign of the change in x.
RIGHT, LEFT, BOTH_WAYS = 1, -1, 0
#: Metres by which the track at a platform is longer than the longest train that it takes.
_OVERRUN = 10.0


class _Step(NamedTuple):
    speed: float
    way: int


class Sketch:
    """Horizontal and diagonal tracks, which are joined wherever they meet at a grid point.

    Tracks that cross make a double slip. Every switch and slip gets a circuit of its own where
    there is a grid point between it and the next. A free end is a buffer stop.
    """

    def __init__(self) -> None:
        self._next: dict[Spot, dict[Spot, _Step]] = {}
        self._boundaries: set[Spot] = set()
        self._signals: list[tuple[Spot, int]] = []
        self._platforms: list[tuple[Berth, Spot, Spot, float]] = []
        self._line_ends: dict[Spot, Berth] = {}

    def track(self, *corners: Spot, speed: float, way: int = BOTH_WAYS) -> None:
        """Lay track from left to right, in place of any that is there."""
        for (x, y), (right, end) in pairwise(corners):
            slope = (end > y) - (end < y)
            for a, b in pairwise((x + step, y + slope * step) for step in range(right - x + 1)):
                self._next.setdefault(a, {})[b] = _Step(speed, way)
                self._next.setdefault(b, {})[a] = _Step(speed, way)

    def boundary(self, spot: Spot) -> None:
        self._boundaries.add(spot)

    def signal(self, spot: Spot, *ways: int) -> None:
        """A circuit boundary with a signal for each of these directions."""
        self.boundary(spot)
        self._signals += [(spot, way) for way in ways]

    def platform(self, berth: Berth, left: Spot, right: Spot, length: float) -> None:
        self._boundaries |= {left, right}
        self._platforms.append((berth, left, right, length))

    def line_end(self, berth: Berth, spot: Spot) -> None:
        self._line_ends[spot] = berth

    def layout(self, layout_id: str, name: str, metres: Callable[[int], float]) -> Layout:
        """The layout with its routes. `metres` gives the distance along the line for an x."""
        boundaries = self._boundaries | self._between_junctions()
        steps = {spot: set(around.values()) for spot, around in self._next.items()}
        spots = (
            s for s in steps if s in boundaries or len(self._next[s]) != 2 or len(steps[s]) > 1
        )
        ids = {spot: f"n{number}" for number, spot in enumerate(sorted(spots), 1)}
        legs: dict[Spot, dict[Spot, str]] = {spot: {} for spot in ids}
        segments: dict[str, Segment] = {}
        for number, line in enumerate(self._lines(set(ids)), 1):
            step, segment = self._next[line[0]][line[1]], f"s{number}"
            length = round(metres(line[-1][0]) - metres(line[0][0]), 1)
            line = line[::-1] if step.way == LEFT else line
            legs[line[0]][line[1]] = legs[line[-1]][line[-2]] = segment
            ends, one_way = (ids[line[0]], ids[line[-1]]), step.way != BOTH_WAYS
            segments[segment] = Segment(
                segment, *ends, float(length), float(step.speed), "", one_way, _bends(line)
            )
        platforms = []
        for berth, (x, y), _, length in self._platforms:
            at, length = segments[legs[x, y][x + 1, y]], float(length)
            segments[at.id] = replace(at, length=length + _OVERRUN, circuit=f"P{berth.track}")
            platforms.append(Platform(berth, (at.id,), length))
        signals = (
            Signal(f"S{number}", ids[spot], leg)
            for number, (spot, way) in enumerate(sorted(self._signals), 1)
            for (x, _), leg in legs[spot].items()
            if x == spot[0] - way
        )
        layout = Layout(
            layout_id,
            name,
            tuple(self._node(ids[spot], spot, legs[spot]) for spot in ids),
            tuple(segments.values()),
            tuple(signals),
            tuple(platforms),
            tuple(LineEnd(berth, ids[spot]) for spot, berth in self._line_ends.items()),
        )
        return derive_routes(derive_circuits(layout, {ids[spot] for spot in boundaries}))

    def _lines(self, stops: set[Spot]) -> Iterator[list[Spot]]:
        """The track from each of these points to the next of them on its right."""
        for start in sorted(stops):
            for spot in sorted(spot for spot in self._next[start] if spot > start):
                line = [start, spot]
                while line[-1] not in stops:
                    line.append(max(self._next[line[-1]]))
                yield line

    def _between_junctions(self) -> set[Spot]:
        junctions = {spot for spot, around in self._next.items() if len(around) > 2}
        ends = {spot for spot, around in self._next.items() if len(around) == 1}
        return {
            line[len(line) // 2]
            for line in self._lines(junctions | ends | self._boundaries)
            if len(line) > 2 and {line[0], line[-1]} <= junctions
        }

    def _node(self, node: str, spot: Spot, legs: dict[Spot, str]) -> Node:
        plain = Node(node, x=float(spot[0]), y=float(spot[1]))
        if len(legs) > 2:
            kind, ways = junction({leg: heading(spot, near) for near, leg in legs.items()})
            return replace(plain, kind=kind, ways=ways)
        if len(legs) == 2:
            return plain
        is_line = spot in self._line_ends
        return replace(plain, kind=NodeKind.LINE_END if is_line else NodeKind.BUFFER_STOP)


def _bends(line: list[Spot]) -> tuple[tuple[float, float], ...]:
    corners = zip(line, line[1:], line[2:], strict=False)
    return tuple((float(b[0]), float(b[1])) for a, b, c in corners if b[1] - a[1] != c[1] - b[1])
