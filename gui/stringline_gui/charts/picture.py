"""The still part of a chart, kept as a picture between frames."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.scales import Frame

#: Draws an area of a frame. Labels need the whole plot, so a lesser area gets none.
Draw = Callable[[Canvas, Frame, QRectF], None]


class Picture:
    """A drag reuses it as it is. A pan scrolls it and draws only the strips that come into view."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._frame: Frame | None = None
        #: True after scrolling, until it is drawn afresh with labels placed for the new view.
        self.patched = False

    def discard(self) -> None:
        self._frame = None

    def paint(self, canvas: Canvas, frame: Frame, draw: Draw) -> None:
        ratio, plot = canvas.ratio, frame.plot
        # Whole device pixels, so that the picture is copied and never resampled.
        origin = QPointF(int(plot.left() * ratio) / ratio, int(plot.top() * ratio) / ratio)
        areas = self._scroll(frame, ratio, origin)
        if areas is None:
            width, height = math.ceil(plot.width() * ratio), math.ceil(plot.height() * ratio)
            if (self._pixmap.width(), self._pixmap.height()) != (width, height):
                self._pixmap = QPixmap(width, height)
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(QColor(canvas.theme.background))
            self._frame, self.patched, areas = frame, False, [plot]
        if areas and self._frame:
            with QPainter(self._pixmap) as painter:
                painter.translate(-origin)
                own = Canvas(painter, canvas.theme)
                for area in areas:
                    with own.clipped(area):
                        painter.fillRect(area, QColor(canvas.theme.background))
                        draw(own, self._frame, area)
        canvas.painter.drawPixmap(origin, self._pixmap)

    def _scroll(self, frame: Frame, ratio: float, origin: QPointF) -> list[QRectF] | None:
        """Move the picture to a frame and return what is left to draw; None if that is all."""
        old = self._frame
        if old is None or self._pixmap.devicePixelRatio() != ratio or not _same_zoom(old, frame):
            return None
        moved = frame.point(old.time.values.low, old.place.values.low) - frame.plot.topLeft()
        dx, dy = round(moved.x() * ratio), round(moved.y() * ratio)
        width, height = self._pixmap.width(), self._pixmap.height()
        if abs(dx) > width / 2 or abs(dy) > height / 2:
            return None
        strips = []
        if dx:
            strips.append((0 if dx > 0 else width + dx, 0, abs(dx), height))
        if dy:
            strips.append((0, 0 if dy > 0 else height + dy, width, abs(dy)))
        if strips:
            self._pixmap.scroll(dx, dy, self._pixmap.rect())
            self._frame, self.patched = old.panned(dx / ratio, dy / ratio), True
        return [QRectF(*(side / ratio for side in strip)).translated(origin) for strip in strips]


class Backdrop:
    """A whole widget's worth of drawing that is done again only when its key changes."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._key: object = None

    def paint(
        self, canvas: Canvas, size: QSize, key: object, draw: Callable[[Canvas], None]
    ) -> None:
        key = key, size, canvas.ratio
        if key != self._key:
            if self._pixmap.size() != size * canvas.ratio:
                self._pixmap = QPixmap(size * canvas.ratio)
            self._pixmap.setDevicePixelRatio(canvas.ratio)
            self._pixmap.fill(canvas.theme.panel)
            with QPainter(self._pixmap) as painter:
                draw(Canvas(painter, canvas.theme))
            self._key = key
        canvas.painter.drawPixmap(0, 0, self._pixmap)


def _same_zoom(one: Frame, other: Frame) -> bool:
    return (
        one.swapped == other.swapped
        and one.plot == other.plot
        and math.isclose(one.time.per_unit, other.time.per_unit, rel_tol=1e-7)
        and math.isclose(one.place.per_unit, other.place.per_unit, rel_tol=1e-7)
    )
