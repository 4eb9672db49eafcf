"""A table on paper, over as many pages as it needs, with its headings on each."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF

from stringline_gui.charts.canvas import LEFT, Canvas, Face
from stringline_gui.export.sheet import Page, chart_bounds

_LINE, _GAP, _PAD = 15, 4, 6
_MOST_LINES = 8


class Column(NamedTuple):
    heading: str
    #: Of the table's width.
    share: float
    align: float = LEFT


#: The lines of each cell.
_Row = list[list[str]]


def wrapped(text: str, face: Face, width: float) -> list[str]:
    """Broken at spaces, or anywhere in a word too long for a line, as Japanese has them."""
    lines = [""]
    for word in text.split():
        if face.width(joined := f"{lines[-1]} {word}".lstrip()) <= width:
            lines[-1] = joined
            continue
        lines += [""] if lines[-1] else []
        for letter in [word] if face.width(word) <= width else word:
            lines += [""] if lines[-1] and face.width(lines[-1] + letter) > width else []
            lines[-1] += letter
        if len(lines) > _MOST_LINES:
            break
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def _height(row: _Row) -> float:
    return max(map(len, row)) * _LINE + _GAP


def table_pages(
    blank: Page, lead: str, columns: Sequence[Column], cells: Iterable[Sequence[str]]
) -> list[Page]:
    """`lead` is a sentence or two above the table on its first page."""
    bounds, face = chart_bounds(blank.size, []), Face(11)
    widths = [column.share * bounds.width() - 2 * _PAD for column in columns]
    above = wrapped(lead, Face(11, bold=True), bounds.width() - 2 * _PAD)
    room = bounds.height() - _LINE - _GAP
    parts: list[list[_Row]] = [[]]
    free = room - _height([above]) - _LINE
    for texts in cells:
        row = [wrapped(text, face, width) for text, width in zip(texts, widths, strict=True)]
        if _height(row) > free:
            parts.append([])
            free = room
        parts[-1].append(row)
        free -= _height(row)
    return [
        replace(blank, draw=partial(_draw, [] if index else above, columns, rows))
        for index, rows in enumerate(parts)
    ]


def _draw(
    lead: list[str], columns: Sequence[Column], rows: list[_Row], canvas: Canvas, bounds: QRectF
) -> None:
    theme, top = canvas.theme, bounds.top()

    def write(row: _Row, columns: Sequence[Column], face: Face) -> None:
        left = bounds.left()
        for lines, column in zip(row, columns, strict=True):
            width = column.share * bounds.width()
            x = left + _PAD + (width - 2 * _PAD) * column.align
            for number, line in enumerate(lines):
                y = top + _GAP / 2 + (number + 0.5) * _LINE
                canvas.text(x, y, line, face, theme.text, column.align)
            left += width

    if lead:
        write([lead], [Column("", 1)], canvas.bold)
        top += _height([lead]) + _LINE
    headings = [[column.heading] for column in columns]
    for number, row in enumerate([headings, *rows] if rows else []):
        if number % 2 == 0:
            band = QRectF(bounds.left(), top, bounds.width(), _height(row))
            canvas.painter.fillRect(band, theme.panel if number else theme.grid)
        write(row, columns, canvas.normal if number else canvas.bold)
        top += _height(row)
