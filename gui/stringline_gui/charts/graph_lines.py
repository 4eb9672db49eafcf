"""The trains' lines in the time-distance diagram, with less detail the more there are."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from stringline.model import LineStyle
from stringline_gui.charts.canvas import Canvas, faded, halo, pen
from stringline_gui.charts.scales import Frame
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Dwells, Strings
from stringline_gui.theme import category_colour

#: Runs in view up to which lines are wide and their ends marked, and up to which they are smooth.
_FULL_DETAIL, _SMOOTH = 3000, 9000
DETAIL_STEPS = _FULL_DETAIL // 3, _FULL_DETAIL, _SMOOTH
#: Pixels of ink and of gap in turn.
_DASHES = {
    LineStyle.DASHED: (9.0, 4.0),
    LineStyle.DOTTED: (2.0, 3.0),
    LineStyle.DASH_DOT: (10.0, 3.0, 2.0, 3.0),
}


def styled(stroke: QPen, style: LineStyle) -> QPen:
    if style in _DASHES:
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
        stroke.setDashPattern([length / max(stroke.widthF(), 1) for length in _DASHES[style]])
    return stroke


def draw_dashed(
    canvas: Canvas, frame: Frame, scene: Scene, strings: Strings, width: float, opacity: float
) -> None:
    for colour, _, own in _by_colour(canvas, scene, strings):
        stroke = pen(faded(colour, opacity), width, dashed=len(strings.runs) < _FULL_DETAIL)
        canvas.lines(own.ends(frame), stroke, smooth=len(strings.runs) < _SMOOTH)


def _by_colour(
    canvas: Canvas, scene: Scene, strings: Strings
) -> Iterator[tuple[QColor, LineStyle, Strings]]:
    if not (len(strings.runs) or len(strings.dwells)):
        return
    runs, dwells = scene.category[strings.runs.train], scene.category[strings.dwells.train]
    for index in np.flatnonzero(np.bincount(np.append(runs, dwells))):
        colour = category_colour(scene.project, scene.project.categories[index].id, canvas.theme)
        yield (
            colour,
            scene.project.categories[index].line_style,
            Strings(strings.runs.where(runs == index), strings.dwells.where(dwells == index)),
        )


def draw_trains(canvas: Canvas, frame: Frame, scene: Scene, seen: Strings, load: int) -> None:
    """Halo, lines, waiting and ends. `load`, the number of runs in view, decides the detail."""
    theme, detailed = canvas.theme, load <= _FULL_DETAIL
    selected = seen.only(scene.selected)
    bold = len(selected.runs) <= _FULL_DETAIL // 3
    if bold and (len(selected.runs) or len(selected.dwells)):
        stroke = pen(halo(theme), 7, round_ends=not canvas.hurried)
        canvas.lines(selected.ends(frame), stroke, smooth=not canvas.hurried)
    elif not bold:
        canvas.lines(selected.ends(frame), pen(theme.selection, 3), smooth=False)
    width = 1.5 if load <= _FULL_DETAIL // 3 else 1.2 if detailed else 1 / canvas.ratio
    for colour, style, own in _by_colour(
        canvas, scene, seen.only(~scene.selected) if bold else seen
    ):
        stroke = pen(colour, width * (0.8 if canvas.paper else 1), round_ends=width == 1.5)
        stroke = styled(stroke, style) if detailed or canvas.paper else stroke
        if canvas.paper and style in _DASHES:
            _draw_unbroken(canvas, frame, own, stroke)
        else:
            canvas.lines(own.ends(frame), stroke, smooth=load <= _SMOOTH)
        if detailed or canvas.paper:
            _draw_ends(canvas, frame, own.dwells, colour)
    for colour, style, own in _by_colour(canvas, scene, selected) if bold else ():
        canvas.lines(
            own.ends(frame), styled(pen(colour, 2.2, round_ends=not canvas.hurried), style)
        )
        _draw_ends(canvas, frame, own.dwells, colour)
    if len(waits := seen.dwells.where(seen.dwells.waiting > 0)):
        begin = frame.xy(waits.departure - waits.waiting, waits.place)
        stroke = pen(theme.waiting, 3.5 if detailed else 1)
        canvas.lines((*begin, *frame.xy(waits.departure, waits.place)), stroke, smooth=detailed)


def _draw_unbroken(canvas: Canvas, frame: Frame, strings: Strings, stroke: QPen) -> None:
    """As one path for a train: dashes that began anew on each short run would look solid."""
    runs, dwells = strings.runs, strings.dwells
    keys = np.append(2 * runs.call + 1, 2 * dwells.call), np.append(runs.train, dwells.train)
    order = np.lexsort(keys)
    pairs = zip(runs.ends(frame), dwells.ends(frame), strict=True)
    path = QPainterPath()
    for x0, y0, x1, y1 in zip(*(np.append(*pair)[order].tolist() for pair in pairs), strict=True):
        if path.currentPosition() != QPointF(x0, y0):
            path.moveTo(x0, y0)
        path.lineTo(x1, y1)
    canvas.painter.strokePath(path, stroke)


def _draw_ends(canvas: Canvas, frame: Frame, dwells: Dwells, colour: QColor) -> None:
    """A dot where a train starts or ends, a ring where it joins or leaves the corridor."""
    if not len(dwells := dwells.where(dwells.terminal | dwells.junction)):
        return
    turns = dwells.where(dwells.held_until > dwells.departure)
    held = (*frame.xy(turns.departure, turns.place), *frame.xy(turns.held_until, turns.place))
    canvas.lines(held, pen(colour, dashed=True))
    ends = dwells.where(dwells.terminal & ~dwells.junction)
    canvas.dots(frame.xy(ends.departure, ends.place), 2, colour)
    joins = dwells.where(dwells.junction)
    canvas.dots(frame.xy(joins.departure, joins.place), 2.2, canvas.theme.background, pen(colour))
