"""The track plan of an invented terminus, for any number of lines.

From left to right: the lines, crossovers between pairs of them, a stretch on which trains can be
held, two sets of parallel ladders, and a fan that leads each track to two platforms.
"""

from collections.abc import Sequence
from itertools import count, cycle
from typing import NamedTuple

import numpy as np

from stringline.model.layout import Berth, Layout
from stringline.model.layouts.sketch import LEFT, RIGHT, Sketch


class Line(NamedTuple):
    """A line by its boundary station. Of two tracks, 1 leads out and 2 leads in."""

    boundary: str
    tracks: int


#: Columns of the grid.
_OUTER_SIGNAL, _JUNCTION, _MIDDLE, _HOME, _FAN = 4, 8, 18, 26, 44
_LADDERS_DOWN, _LADDERS_UP = 28, 36
#: Tracks that a ladder crosses. Ladders lie side by side, so a line reaches only some platforms.
_REACH = 3
_PLATFORM_LENGTHS = (170, 230, 230, 320, 400, 400, 320, 260, 260, 320, 400, 400, 320, 260, 230, 170)
_METRES_PER_SQUARE_OF_PLATFORM = 35


def terminus_layout(station: str, lines: Sequence[Line]) -> Layout:
    tracks = sum(line.tracks for line in lines)
    # The fan doubles the height, so the approach tracks begin a quarter of the way down.
    spread = tracks - 1 + (tracks + 1) % 2
    rows = [spread + 2 * track for track in range(tracks)]
    platforms_at = _FAN + spread + 2
    sketch = Sketch()
    _approaches(sketch, lines, rows)
    _ladders(sketch, rows)
    _platforms(sketch, station, rows, platforms_at)
    columns = (0, _JUNCTION, _MIDDLE, _HOME, _FAN, platforms_at)
    distances = (0, 1400, 1750, 2950, 3490, 3700)
    return sketch.layout(station, station, lambda x: round(float(np.interp(x, columns, distances))))


def _approaches(sketch: Sketch, lines: Sequence[Line], rows: list[int]) -> None:
    ends = [(line, track) for line in lines for track in range(1, line.tracks + 1)]
    for y, (line, track) in zip(rows, ends, strict=True):
        ways = (LEFT, RIGHT) if line.tracks == 1 else ((LEFT, RIGHT)[track - 1],)
        sketch.track((0, y), (_JUNCTION, y), speed=70, way=sum(ways))
        sketch.track((_JUNCTION, y), (_HOME, y), speed=40)
        sketch.track((_HOME, y), (_FAN, y), speed=30)
        sketch.line_end(Berth(line.boundary, str(track)), (0, y))
        for x in (2, 6, _JUNCTION, _MIDDLE + 2, _HOME - 2):
            sketch.boundary((x, y))
        sketch.signal((_OUTER_SIGNAL, y), *ways)
        if RIGHT in ways:
            sketch.signal((_JUNCTION, y), RIGHT)
        sketch.signal((_MIDDLE, y), LEFT)
        sketch.signal((_MIDDLE + 4, y), LEFT, RIGHT)
        sketch.signal((_HOME, y), RIGHT)
    paired = [y for y in rows if 2 * y != rows[0] + rows[-1]]
    for y in paired[::2]:
        sketch.track((_JUNCTION + 2, y + 2), (_JUNCTION + 4, y), speed=40)
        sketch.track((_JUNCTION + 6, y), (_JUNCTION + 8, y + 2), speed=40)


def _ladders(sketch: Sketch, rows: list[int]) -> None:
    for track in range(0, len(rows) - 1, 2):
        rise = 2 * min(_REACH, len(rows) - 1 - track)
        down, up = rows[track], rows[-1 - track]
        sketch.track((_LADDERS_DOWN, down), (_LADDERS_DOWN + rise, down + rise), speed=30)
        sketch.track((_LADDERS_UP, up), (_LADDERS_UP + rise, up - rise), speed=30)


def _platforms(sketch: Sketch, station: str, rows: list[int], left: int) -> None:
    middle = (rows[0] + rows[-1]) // 2
    numbers, lengths = count(1), cycle(_PLATFORM_LENGTHS)
    for y in rows:
        side = (y > middle) - (y < middle)
        outer = 2 * y - middle + side * ((len(rows) + 1) % 2)
        for row in sorted({outer, outer - 2 * side}):
            length = next(lengths)
            right = left + round(length / _METRES_PER_SQUARE_OF_PLATFORM)
            sketch.track((_FAN, y), (_FAN + abs(row - y), row), (right, row), speed=30)
            sketch.platform(Berth(station, str(next(numbers))), (left, row), (right, row), length)
            sketch.signal((left, row), LEFT)
