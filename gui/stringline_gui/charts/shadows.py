"""The rhomboids: behind each run in time, a shadow as wide as its headway."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage

from stringline_gui.charts.canvas import Canvas, faded
from stringline_gui.charts.geometry import ragged_range
from stringline_gui.charts.scales import Frame
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Runs

BODY_OPACITY, TAIL_OPACITY = 0.17, 0.07
#: Beyond so many runs the screen gets a picture worked out with numpy instead of polygons.
MOST_POLYGONS = 900
#: The most lines of pixels that such a picture is worked out from; beyond it, it gets coarser.
_MOST_SPANS = 160_000
#: A pixel sums the codes of the shadows on it. Any two codes add up to more than the greatest.
_COLOURS = 32
_TAIL, _BODY, _SEVERAL = 2 * _COLOURS, 3 * _COLOURS, 4 * _COLOURS


def corners(runs: Runs) -> tuple[tuple[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]:
    """Times and places of the corners of each body, and of each tail on single track.

    The tail is the part after the arrival, which does not count against opposing trains.
    """
    leaves, arrives, headway = runs.departure, runs.arrival, runs.headway
    cut = np.where(runs.single, arrives, arrives + headway)
    behind = np.minimum(leaves + headway, cut)
    along = np.where(runs.single, (cut - behind) / np.maximum(arrives - leaves, 1), 1.0)
    bend = runs.start + (runs.end - runs.start) * along
    body = (
        np.stack([leaves, arrives, cut, cut, behind], 1),
        np.stack([runs.start, runs.end, runs.end, bend, runs.start], 1),
    )
    tail = (
        np.stack([arrives, arrives + headway, leaves + headway, behind, arrives], 1)[runs.single],
        np.stack([runs.end, runs.end, runs.start, runs.start, bend], 1)[runs.single],
    )
    # Where the headway is shorter than the run, the tail is a triangle that ends at the bend.
    short = (leaves + headway < arrives)[runs.single]
    for column in tail:
        column[short, 2:4] = column[short, 4:]
    return body, tail


def draw_shadows(
    canvas: Canvas, frame: Frame, area: QRectF, scene: Scene, runs: Runs, load: int
) -> None:
    """`load` is the number of runs in the whole plot, of which the area may be a part."""
    # A shadow of a few pixels needs more colour to be seen beside its line.
    widest = scene.longest_headway * frame.time.per_unit
    if widest < 1 and not canvas.paper:
        return
    runs = runs.where(runs.headway > 0)
    if not len(runs):
        return
    strength = float(np.interp(widest, (4, 12), (1.8, 1.0)))
    if load > MOST_POLYGONS and not canvas.paper:
        _draw_picture(canvas, frame, area, scene, runs, strength)
        return
    for colour, rows in scene.by_colour(runs.train, canvas.theme):
        body, tail = corners(runs.where(rows))
        canvas.polygons(*frame.xy(*body), faded(colour, BODY_OPACITY * strength))
        if len(tail[0]):
            canvas.polygons(*frame.xy(*tail), faded(colour, TAIL_OPACITY * strength))


def _draw_picture(
    canvas: Canvas, frame: Frame, area: QRectF, scene: Scene, runs: Runs, strength: float
) -> None:
    """Each line of pixels across a shadow is one span, marked at both ends and summed along."""
    first_time, first_place = frame.orient(area.left(), area.top())
    length, depth = frame.orient(area.width(), area.height())
    start = frame.place.to_pixel(runs.start) - first_place
    end = frame.place.to_pixel(runs.end) - first_place
    near, far = np.clip(np.minimum(start, end), 0, depth), np.clip(np.maximum(start, end), 0, depth)
    pitch = max(1.0, float((far - near).sum()) / _MOST_SPANS)
    width, height = int(length) + 2, int(depth / pitch) + 2
    first_line = np.rint(near / pitch).astype(np.intp)
    counts = np.rint(far / pitch).astype(np.intp) - first_line
    _, step = ragged_range(counts)

    def spread(column: np.ndarray) -> np.ndarray:
        return np.repeat(column.astype(np.float32), counts)

    leaves = frame.time.to_pixel(runs.departure) - first_time + 0.5
    arrives = frame.time.to_pixel(runs.arrival) - first_time + 0.5
    slope = (arrives - leaves) / (end - start)
    begin = spread(leaves + slope * ((first_line + 0.5) * pitch - start))
    begin += spread(slope * pitch) * step.astype(np.float32)
    finish = begin + spread(runs.headway * frame.time.per_unit)
    line = (np.repeat(first_line, counts) + step) * width
    colour = np.repeat((scene.category[runs.train] % _COLOURS).astype(np.int16), counts)
    marks = np.zeros(width * height, np.int16)

    def mark(time: np.ndarray, code: np.ndarray | np.int16, rows: np.ndarray | slice) -> None:
        np.add.at(marks, line[rows] + np.clip(time[rows], 0, width - 1).astype(np.intp), code)

    mark(begin, _BODY + colour, slice(None))
    mark(finish, -_BODY - colour, slice(None))
    if runs.single.any():
        single = np.repeat(runs.single, counts)
        mark(np.clip(spread(arrives), begin, finish), np.int16(_TAIL - _BODY), single)
        mark(finish, np.int16(_BODY - _TAIL), single)
    sums = np.cumsum(marks, dtype=np.int16).view(np.uint16).reshape(height, width)
    pixels = _palette(canvas, scene, strength).take(sums.T if frame.swapped else sums, mode="clip")
    pixels = np.ascontiguousarray(pixels)
    rows, columns = pixels.shape
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
    target = QRectF(0, 0, *frame.orient(float(width), height * pitch))
    canvas.painter.drawImage(target.translated(QPointF(area.topLeft())), image)


def _palette(canvas: Canvas, scene: Scene, strength: float) -> np.ndarray:
    """Premultiplied pixels by the sum of codes."""
    palette = np.zeros(_SEVERAL + 1, np.uint32)
    tones = {_SEVERAL: (canvas.theme.muted_text, BODY_OPACITY * 1.3)}
    for index, colour in enumerate(scene.colours(canvas.theme)[:_COLOURS]):
        tones[_BODY + index] = colour, BODY_OPACITY
        tones[_TAIL + index] = colour, TAIL_OPACITY
    for code, (colour, opacity) in tones.items():
        parts = 255, colour.red(), colour.green(), colour.blue()
        palette[code] = int.from_bytes(
            bytes(round(part * opacity * strength) for part in parts), "big"
        )
    return palette
