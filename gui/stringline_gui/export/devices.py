"""Paper sizes, and the three kinds of file that pages are drawn into."""

import math
import re
from collections.abc import Callable, Sequence
from xml.sax.saxutils import quoteattr

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QFont, QFontInfo, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from stringline_gui.charts.canvas import Canvas, printable
from stringline_gui.export.sheet import Page, draw_page
from stringline_gui.theme import PAPER

PAPERS = ("A5", "A4", "A3", "A2", "A1", "A0", "Letter", "Legal", "Tabloid")
#: Pages are laid out in the screen's pixels, at so many to the inch.
_DPI = 96
_PDF_SCALE = 10
_PNG_SCALE, _MOST_PNG_PIXELS = 2.0, 40e6

#: Told the index of each page before it is drawn.
Report = Callable[[int], None]


def paper_size(paper: str) -> QSizeF:
    """In landscape."""
    return (_page_size(paper).size(QPageSize.Unit.Inch) * _DPI).transposed()


def _page_size(paper: str) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId[paper])


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _pdf(pages: Sequence[Page], paper: str, report: Report) -> bytes:
    buffer = _buffer()
    writer = QPdfWriter(buffer)
    writer.setTitle(printable(pages[0].title))
    writer.setCreator("Stringline")
    writer.setResolution(_DPI * _PDF_SCALE)
    writer.setPageLayout(
        QPageLayout(_page_size(paper), QPageLayout.Orientation.Landscape, QMarginsF())
    )
    with QPainter(writer) as painter:
        painter.scale(_PDF_SCALE, _PDF_SCALE)
        for index, page in enumerate(pages):
            report(index)
            if index:
                writer.newPage()
            draw_page(Canvas(painter, PAPER, paper=True), page, index, len(pages))
    return bytes(buffer.data().data())


def _svg(pages: Sequence[Page], paper: str, report: Report) -> bytes:
    (page,), buffer = pages, _buffer()
    report(0)
    # Version 1.1 has clipping, without which lines would run out of the plot.
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(_DPI)
    generator.setSize(page.size.toSize())
    generator.setViewBox(QRectF(0, 0, page.size.width(), page.size.height()))
    generator.setTitle(printable(page.title))
    generator.setDescription(printable(page.subtitle))
    with QPainter(generator) as painter:
        draw_page(Canvas(painter, PAPER, paper=True), page, 0, 1)
    # Qt names the font by an alias that browsers do not know, and they would fall back to a serif.
    family = f"font-family={quoteattr(f'{QFontInfo(QFont()).family()}, sans-serif')}".encode()
    return re.sub(rb'font-family="[^"]*"', lambda _: family, bytes(buffer.data().data()))


def _png(pages: Sequence[Page], paper: str, report: Report) -> bytes:
    (page,), buffer = pages, _buffer()
    report(0)
    scale = min(_PNG_SCALE, math.sqrt(_MOST_PNG_PIXELS / page.size.width() / page.size.height()))
    image = QImage((page.size * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(PAPER.background)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        draw_page(Canvas(painter, PAPER, paper=True), page, 0, 1)
    dots_per_metre = round(_DPI * scale / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


WRITERS = {".svg": _svg, ".pdf": _pdf, ".png": _png}
