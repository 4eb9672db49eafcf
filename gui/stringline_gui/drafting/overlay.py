"""A clear sheet over a chart, on which a tool draws what it is about to do."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.chart_widget import ChartWidget


class Overlay(QWidget):
    """Hidden while there is nothing on it, so that it costs the chart no time."""

    def __init__(self, chart: ChartWidget) -> None:
        super().__init__(chart)
        self._chart = chart
        self._draw: Callable[[Canvas], None] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def show_drawing(self, draw: Callable[[Canvas], None] | None) -> None:
        self._draw = draw
        self.setGeometry(self._chart.rect())
        self.setVisible(draw is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._draw is not None:
            with QPainter(self) as painter:
                self._draw(Canvas(painter, self._chart.theme))
