"""How the Gantt chart's rows, bars and conflicts look."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor

from stringline_gui.charts.bars import Bars, Clashes, Part, Row
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.geometry import merged
from stringline_gui.charts.label_space import LabelSpace
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.time_layers import crisp

Box = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]

#: Bars in view beyond which neighbours of one colour are joined and outlines left out.
CROWD = 2500
_MOST_NAMES = 400
_LEAST_WIDTH = 2.0
LEAST_ROW_FOR_TEXT = 11
_OPACITY = {Part.RELEASE: 0.13, Part.RUNNING: 0.3, Part.RESERVED: 0.6}


def boxes_of(frame: Frame, row: np.ndarray, begin: np.ndarray, end: np.ndarray) -> Box:
    """Left, top, right and bottom in whole pixels; even an instant has some width."""
    limits = frame.time.pixels.padded(20)
    left = np.rint(np.clip(frame.time.to_pixel(begin), *limits))
    right = np.maximum(np.rint(np.clip(frame.time.to_pixel(end), *limits)), left + _LEAST_WIDTH)
    inset = round(frame.place.per_unit / 8)
    top = np.floor(frame.place.to_pixel(row)) + inset
    return left, top, right, top + max(int(frame.place.per_unit) - 2 * inset, 1)


def grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def draw_bars(canvas: Canvas, frame: Frame, scene: Scene, bars: Bars, crowded: bool) -> None:
    selected = bars.where(scene.selected[bars.train] & (bars.part != Part.RELEASE))
    around = boxes_of(frame, selected.row, selected.begin, selected.end)
    canvas.boxes(
        grown(around, 2), canvas.theme.text if canvas.theme.dark else canvas.theme.selection
    )
    canvas.boxes(around, canvas.theme.background)
    for part in map(Part, np.flatnonzero(np.bincount(bars.part))):
        own = bars.where(bars.part == part)
        for colour, rows in scene.by_colour(own.train, canvas.theme):
            extent = own.row[rows], own.begin[rows], own.end[rows]
            if crowded:
                pixel = 1 / frame.time.per_unit
                extent = merged(*extent, frame.time.values.padded(9 * pixel), pixel)
            draw_part(canvas, part, boxes_of(frame, *extent), colour, crowded)


def draw_part(canvas: Canvas, part: Part, box: Box, colour: QColor, plain: bool = False) -> None:
    left, top, right, bottom = box
    middle, quarter = (top + bottom) / 2, (bottom - top) / 4
    fill = faded(colour, _OPACITY.get(part, 1.0))
    inside = left + 0.5, top + 0.5, right - 0.5, bottom - 0.5
    outline = pen(colour, 0.6 if canvas.paper else 1)
    if part is Part.WAITING:
        canvas.boxes((left, middle - quarter, right, middle + quarter), canvas.theme.waiting)
    elif part is Part.PASS and plain:
        canvas.boxes((left, middle - quarter, right - 1, middle + quarter), fill)
    elif part is Part.PASS:
        half = np.minimum(quarter * 1.2, 4)
        x = np.stack([left - half, left, left + half, left], 1)
        canvas.polygons(
            x, np.stack([middle, middle - half * 1.3, middle, middle + half * 1.3], 1), fill
        )
    elif plain:
        canvas.boxes(box, faded(colour, 0.45) if part is Part.RUNNING else fill)
    elif part is Part.RESERVED:
        canvas.boxes(inside, QBrush(fill, Qt.BrushStyle.BDiagPattern), outline)
    elif part is Part.RUNNING:
        canvas.boxes(inside, fill, outline)
    else:
        canvas.boxes(box, fill)


def draw_outlines(canvas: Canvas, frame: Frame, bars: Bars, colour: QColor) -> None:
    """Ghosts: where bars were, or are proposed to be."""
    bars = bars.where(bars.part != Part.RELEASE)
    box = grown(boxes_of(frame, bars.row, bars.begin, bars.end), -0.5)
    canvas.boxes(box, faded(colour, 0), pen(colour, dashed=len(bars) < CROWD))


def draw_clashes(canvas: Canvas, frame: Frame, clashes: Clashes) -> None:
    clashes = clashes.where(
        frame.time.values.meets(clashes.begin, clashes.end)
        & frame.place.values.meets(clashes.row, clashes.row + 1)
    )
    box = boxes_of(frame, clashes.row, clashes.begin, clashes.end)
    canvas.boxes(grown(box, 1), faded(canvas.theme.conflict, 0.78))


def draw_names(canvas: Canvas, frame: Frame, scene: Scene, bars: Bars, trains: np.ndarray) -> None:
    """A masked train's name stands in its bar where it fits before the next bar begins."""
    if frame.place.per_unit < LEAST_ROW_FOR_TEXT:
        return
    bars = bars.where((bars.part == Part.RUNNING) | (bars.part == Part.STANDING))
    bars = bars.rows(np.lexsort((bars.begin, bars.row)))
    left, top, right, bottom = boxes_of(frame, bars.row, bars.begin, bars.end)
    left = np.maximum(left, frame.time.pixels.low)
    same_row = bars.row[:-1] == bars.row[1:]
    right[:-1] = np.where(same_row, np.minimum(right[:-1], left[1:]), right[:-1])
    theme, face, space = canvas.theme, canvas.tiny, LabelSpace(frame.plot)
    for index in np.flatnonzero((right - left >= 14) & trains[bars.train])[:_MOST_NAMES].tolist():
        train = scene.project.trains[bars.train[index]]
        padlock = 10 if scene.locked[bars.train[index]] else 0
        room, width = right[index] - left[index] - 4 - padlock, face.width(train.name)
        name = train.name
        if width > room:
            # Of "IC 521" the number alone still tells the train.
            name = name.rpartition(" ")[2]
            width = face.width(name)
            name = name if width <= room and name.isdigit() else ""
        x, y = left[index] + 3, (top[index] + bottom[index]) / 2
        box = QRectF(x, y - 3, padlock + (width if name else 0), 6)
        if (name or padlock) and space.claim(box):
            colour = theme.background if bars.part[index] == Part.STANDING else theme.text
            canvas.text(x + padlock, y, name, face, colour)
            if padlock:
                canvas.padlock(QPointF(x + 4, y + 0.5), colour, solid=train.times_locked)


def rows_in(span: Span, rows: Sequence[Row]) -> range:
    return range(max(int(span.low), 0), min(int(span.high) + 1, len(rows)))


def draw_row_ground(canvas: Canvas, frame: Frame, rows: Sequence[Row], reach: Span) -> None:
    """A band behind the rows where trains stand, and a line between groups."""
    seen = rows_in(frame.place.values, rows)
    bands = np.array([row for row in seen if rows[row].standing], float)
    top, bottom = (np.floor(frame.place.to_pixel(edge)) for edge in (bands, bands + 1))
    left, right = np.full(len(bands), reach.low), np.full(len(bands), reach.high)
    canvas.boxes((left, top, right, bottom), faded(canvas.theme.muted_text, 0.08))
    ends = [
        row + 1 for row in seen if row + 1 == len(rows) or rows[row].group != rows[row + 1].group
    ]
    y = crisp(frame.place.to_pixel(np.array(ends, float)), canvas.ratio)
    lines = np.full(len(y), reach.low), y, np.full(len(y), reach.high), y
    canvas.lines(lines, pen(canvas.theme.grid, 0.6 if canvas.paper else 1 / canvas.ratio))
