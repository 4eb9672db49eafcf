"""What surrounds a chart on paper: the title, the date, the legend and the page number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from stringline_gui.charts.canvas import RIGHT, Canvas, Face, pen
from stringline_gui.charts.translation import tr
from stringline_gui.theme import Theme

_MARGIN, _HEAD = 36, 50
_SAMPLE, _LEGEND_LINE, _MOST_LEGEND_LINES = 24, 17, 4
_IMPRINT = 130


class Key(NamedTuple):
    """An entry of the legend: its name, and how to draw its sample in a box."""

    name: str
    draw: Callable[[Canvas, QRectF], None]


@dataclass(frozen=True)
class Page:
    size: QSizeF
    title: str
    subtitle: str
    #: The day and the hours that the page covers.
    date: str
    hours: str
    legend: list[Key]
    #: Draws the chart with its margins within bounds.
    draw: Callable[[Canvas, QRectF], None]
    theme: Theme


def _flow(legend: list[Key], size: QSizeF) -> list[tuple[float, int]]:
    """Where each key starts, across and by line, as far as there is room."""
    face, width = Face(10), size.width() - 2 * _MARGIN - _IMPRINT
    places, x, line = [], 0.0, 0
    for key in legend:
        needed = _SAMPLE + 6 + face.width(key.name)
        if x and x + needed > width:
            x, line = 0.0, line + 1
        if line < _MOST_LEGEND_LINES:
            places.append((x, line))
        x += needed + 18
    return places


def chart_bounds(size: QSizeF, legend: list[Key]) -> QRectF:
    lines = max((line + 1 for _, line in _flow(legend, size)), default=1)
    foot = lines * _LEGEND_LINE + 10
    return QRectF(QPointF(), size).adjusted(_MARGIN, _MARGIN + _HEAD, -_MARGIN, -_MARGIN - foot)


def draw_footnote(canvas: Canvas, bounds: QRectF, text: str) -> None:
    """Between the chart and the legend."""
    colour = canvas.theme.muted_text
    canvas.text(bounds.right(), bounds.bottom() + 8, text, canvas.tiny, colour, RIGHT)


def draw_page(painter: QPainter, pages: Sequence[Page], index: int) -> None:
    page, count = pages[index], len(pages)
    canvas = Canvas(painter, page.theme, paper=True)
    theme, bounds = canvas.theme, chart_bounds(page.size, page.legend)
    left, right = bounds.left(), bounds.right()
    canvas.painter.fillRect(QRectF(QPointF(), page.size), theme.background)
    page.draw(canvas, bounds)
    for y, text, aside, face, aside_face, colour in (
        (8, page.title, page.date, Face(19, bold=True), Face(13, bold=True), theme.text),
        (29, page.subtitle, page.hours, Face(12), Face(12), theme.muted_text),
    ):
        room = bounds.width() - aside_face.width(aside) - 24
        canvas.text(left, _MARGIN + y, face.elided(text, room), face, colour)
        canvas.text(right, _MARGIN + y, aside, aside_face, colour, RIGHT)
    canvas.painter.setPen(pen(theme.text, 0.8))
    canvas.painter.drawLine(QPointF(left, bounds.top() - 7), QPointF(right, bounds.top() - 7))
    foot = bounds.bottom() + 20
    for key, (x, line) in zip(page.legend, _flow(page.legend, page.size), strict=False):
        box = QRectF(left + x, foot + line * _LEGEND_LINE - 5, _SAMPLE, 10)
        key.draw(canvas, box)
        name = canvas.small.elided(key.name, right - _IMPRINT - box.right() - 5)
        canvas.text(box.right() + 6, box.center().y(), name, canvas.small, theme.text)
    imprint = tr("Stringline · page {0} of {1}")
    imprint = imprint.format(index + 1, count) if count > 1 else "Stringline"
    canvas.text(right, foot, imprint, canvas.tiny, theme.muted_text, RIGHT)
