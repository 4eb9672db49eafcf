"""The three charts on one document, worked with real mouse and key events."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPolygonF, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from stringline_gui.charts import GanttView, GraphView, NetworkView, TimeAxis
from stringline_gui.charts.canvas import Canvas
from stringline_gui.document import Document

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Desk(QWidget):
    def __init__(self):
        super().__init__()
        self.document, self.axis = Document(self), TimeAxis(self)
        self.graph = GraphView(self.document, self.axis)
        self.gantt = GanttView(self.document, self.axis)
        self.network = NetworkView(self.document)
        self.network.setFixedWidth(300)
        self.refusals, self.edits = [], []
        self.document.refused.connect(self.refusals.append)
        self.document.revised.connect(self.edits.append)
        layout = QGridLayout(self)
        layout.addWidget(self.graph, 0, 0)
        layout.addWidget(self.gantt, 1, 0)
        layout.addWidget(self.network, 0, 1, 2, 1)
        self.resize(1300, 760)

    def train(self, name):
        return self.document.project.train_by_id[name]

    def times(self, name):
        return [(timing.arrival, timing.departure) for timing in self.train(name).plan]

    def pixels(self, seconds):
        """A step along the time axis."""
        frame = self.graph.frame()
        return QPointF(*frame.orient(seconds * frame.time.per_unit, 0.0)).toPoint()

    @staticmethod
    def move(view, point, modifiers=NONE):
        place = QPointF(point), QPointF(view.mapToGlobal(point))
        event = QMouseEvent(
            QMouseEvent.Type.MouseMove, *place, Qt.MouseButton.NoButton, LEFT, modifiers
        )
        QApplication.sendEvent(view, event)
        QApplication.processEvents()

    def hold(self, view, start, step, modifiers=NONE):
        QTest.mousePress(view, LEFT, NONE, start)
        self.move(view, start + step / 2, modifiers)
        self.move(view, start + step, modifiers)

    @staticmethod
    def release(view):
        QTest.mouseRelease(view, LEFT)

    def drag(self, view, start, step, modifiers=NONE):
        self.hold(view, start, step, modifiers)
        self.release(view)

    @staticmethod
    def click(view, point, modifiers=NONE):
        QTest.mouseClick(view, LEFT, modifiers, point)

    @staticmethod
    def wheel(view, point, notches, modifiers=NONE):
        place = QPointF(point), QPointF(view.mapToGlobal(point))
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(
            *place, QPoint(), turn, Qt.MouseButton.NoButton, modifiers, phase, False
        )
        QApplication.sendEvent(view, event)

    @staticmethod
    def picture(view):
        """Red, green and blue by row and column."""
        image = view.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        pixels = np.array(image.constBits()).reshape(image.height(), image.width(), 4)
        return pixels[..., :3].astype(int)

    def red(self, view):
        """Which pixels have the colour of a conflict."""
        red, green, blue = np.moveaxis(self.picture(view), 2, 0)
        return (red > 190) & (green < 110) & (blue < 110) & (abs(green - blue) < 45)


@pytest.fixture
def open_desk(qtbot):
    def open_desk(project, span=None):
        desk = Desk()
        qtbot.addWidget(desk)
        desk.show()
        desk.document.open(project)
        if span:
            desk.axis.set_range(*(hours * 3600 for hours in span))
        QApplication.processEvents()
        desks.append(desk)
        return desk

    desks = []
    yield open_desk
    for desk in desks:
        desk.hide()


@pytest.fixture
def written(monkeypatch):
    """Call with a view for the texts that it draws afresh, each with the outline of its letters."""
    plot = QRectF()
    texts, text, label = [], Canvas.text, Canvas.label

    def note(canvas, words, face, left, y):
        box = QRectF(left, y - face.cap_height / 2, face.width(words), face.cap_height)
        outline = canvas.painter.worldTransform().map(QPolygonF(box))
        # The still picture is drawn with the plot's corner at its origin.
        if canvas.painter.device().width() == plot.width():
            outline.translate(plot.topLeft())
        texts.append((words, outline))

    def noting_text(canvas, x, y, words, face, colour, align=0.0):
        note(canvas, words, face, x - face.width(words) * align, y)
        text(canvas, x, y, words, face, colour, align)

    def noting_label(canvas, centre, words, face, colour, angle=0.0):
        if angle:
            with canvas._turned(centre, angle):
                note(canvas, words, face, -face.width(words) / 2, 0)
        label(canvas, centre, words, face, colour, angle)

    def written(view):
        monkeypatch.setattr(Canvas, "text", noting_text)
        monkeypatch.setattr(Canvas, "label", noting_label)
        texts.clear()
        plot.setCoords(*view.frame().plot.getCoords())
        # A theme that is equal in all but a shade makes the view draw everything again.
        view.set_theme(replace(view.theme, panel=view.theme.panel.darker(101)))
        view.grab()
        return list(texts)

    return written
