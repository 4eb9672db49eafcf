"""The track plans that give a plain station a layout: lines, two ladders a side, and platforms."""

from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from stringline.model.layout import Berth, Layout
from stringline.model.layouts.sketch import BOTH_WAYS, LEFT, RIGHT, Sketch, Spot


class Template(StrEnum):
    #: Between two lines, with at least one track more than they have.
    PASSING_LOOP = "passing-loop"
    #: Between two lines, with the tracks that the station has.
    THROUGH_STATION = "through-station"
    #: All lines on one side, and buffer stops on the other.
    TERMINUS = "terminus"
    #: Three or more lines, on both sides.
    JUNCTION = "junction"


class Approach(NamedTuple):
    """One track of a line: its berth, the way it is used (RIGHT, LEFT or BOTH_WAYS), and km/h."""

    berth: Berth
    way: int
    speed: float


#: Squares: of the approach up to the home signal, and of a platform.
_APPROACH, _PLATFORM = 6, 8
#: Metres: for each square of a throat, and the shortest approach.
_THROAT_SCALE, _LEAST_APPROACH = 15, 100
_LADDER_SPEED = 60.0


class _Side(NamedTuple):
    """The lines on one side, from top to bottom. Its columns count from their ends inwards."""

    approaches: Sequence[Approach]
    platforms: int

    @property
    def rows(self) -> range:
        """The platforms are rows 0, 1 and so on, and the lines lie in the middle of them."""
        first = (self.platforms - len(self.approaches)) // 2
        return range(first, first + len(self.approaches))

    @property
    def ladders(self) -> list[dict[int, int]]:
        """The column of each ladder by row: down from the top line, and up from the bottom one."""
        top, bottom, start = self.rows[0], self.rows[-1], _APPROACH + 2
        down = {row: start + 2 * (row - top) for row in range(top, self.platforms)}
        start += 2 * len(self.rows)
        up = {row: start + 2 * (bottom - row) for row in range(bottom, -1, -1)}
        return [ladder for ladder in (down, up) if len(ladder) > 1]

    @property
    def width(self) -> int:
        if not self.approaches:
            return 0
        return max((max(each.values()) for each in self.ladders), default=_APPROACH) + 2


def template_layout(
    layout_id: str,
    name: str,
    berths: Sequence[Berth],
    platform_length: float,
    sides: tuple[Sequence[Approach], Sequence[Approach]],
    reach: tuple[float, float],
) -> Layout:
    """A layout in which every line reaches every platform.

    `sides` are the lines on the left and on the right; without any on the right it is a terminus.
    Their ends lie `reach` metres from the middle of the platforms, or as near as they can.
    """
    left, right = (_Side(approaches, len(berths)) for approaches in sides)
    begin, end = left.width, left.width + _PLATFORM
    width = end + right.width
    top = min(0, left.rows.start, right.rows.start)
    sketch = Sketch()
    speeds = _draw_side(sketch, left, 0, RIGHT, top)
    if right.approaches:
        beyond = _draw_side(sketch, right, width, LEFT, top)
        speeds = {row: max(speed, beyond[row]) for row, speed in speeds.items()}
    for row, berth in enumerate(berths):
        y = 2 * (row - top)
        sketch.track((begin, y), (end, y), speed=speeds[row])
        sketch.platform(berth, (begin, y), (end, y), platform_length)

    def metres_of(side: _Side, far: float) -> list[float]:
        throat = _THROAT_SCALE * (side.width - _APPROACH)
        approach = max(far - platform_length / 2 - throat, _LEAST_APPROACH)
        squares = [approach / _APPROACH] * _APPROACH + [_THROAT_SCALE] * (side.width - _APPROACH)
        return squares if side.approaches else []

    metres = metres_of(left, reach[0]) + [1.0] * _PLATFORM + metres_of(right, reach[1])[::-1]
    return sketch.layout(layout_id, name, lambda x: round(sum(metres[:x])))


def _draw_side(sketch: Sketch, side: _Side, edge: int, inwards: int, top: int) -> dict[int, float]:
    """Draw the track from the line ends to the platforms; gives the speed of each row."""

    def spot(column: int, row: int) -> Spot:
        return edge + inwards * column, 2 * (row - top)

    def track(a: Spot, b: Spot, speed: float, way: int = BOTH_WAYS) -> None:
        sketch.track(min(a, b), max(a, b), speed=speed, way=way)

    slow = min(_LADDER_SPEED, *(approach.speed for approach in side.approaches))
    lines = dict(zip(side.rows, side.approaches, strict=True))
    speeds = {row: lines[row].speed if row in lines else slow for row in range(side.platforms)}
    for row in sorted({*lines, *speeds}):
        met = [ladder[row] for ladder in side.ladders if row in ladder]
        first = _APPROACH if row in lines else min(met)
        last = side.width if row in speeds else max(met)
        track(spot(first, row), spot(last, row), lines[row].speed if row in lines else slow)
        if row in speeds:
            sketch.signal(spot(side.width, row), -inwards)
    for row, line in lines.items():
        track(spot(0, row), spot(_APPROACH, row), line.speed, line.way)
        sketch.line_end(line.berth, spot(0, row))
        sketch.signal(spot(_APPROACH, row), *(() if line.way == -inwards else (inwards,)))
    for ladder in side.ladders:
        for row, then in pairwise(ladder):
            track(spot(ladder[row], row), spot(ladder[then], then), slow)
    return speeds
