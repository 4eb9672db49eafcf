"""The roster chart as a widget, with the gestures of the other charts."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollBar

from stringline.model import Project, Train
from stringline.rules import Conflict, editing
from stringline_gui.charts import TimeAxis, time_layers
from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.chart_widget import ZOOM_STEP
from stringline_gui.charts.gestures import EditableChart, Modifier
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.document import Document
from stringline_gui.roster.drawing import RosterDrawing, unit_rows

#: In pixels.
_USUAL_ROW, _LOWEST_ROW, _HIGHEST_ROW, _SCROLL_BAR = 28.0, 3.0, 60.0, 13


class RosterView(EditableChart):
    def __init__(self, document: Document, time_axis: TimeAxis) -> None:
        super().__init__(document, time_axis)
        self.setAccessibleName(self.tr("Roster chart"))
        self._row_height = _USUAL_ROW
        self._rows: tuple[Project, list[list[Train]]] | None = None
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.valueChanged.connect(self._scrolled)

    @property
    def rows(self) -> list[list[Train]]:
        project = self.document.project
        if self._rows is None or self._rows[0] is not project:
            self._rows = project, unit_rows(editing.rosters(project))
        return self._rows[1]

    @property
    def roster(self) -> RosterDrawing:
        drawing = self.drawing
        assert isinstance(drawing, RosterDrawing)
        return drawing

    def point_of(self, train_id: str) -> QPoint:
        """The middle of a train's bar."""
        roster = self.roster
        bar = roster.bar_of(train_id)
        assert bar is not None
        time = (roster.begin[bar] + roster.end[bar]) / 2
        return self.frame().point(time, roster.row[bar] + 0.5).toPoint()

    def make_drawing(self, scene: Scene, live: frozenset[str]) -> RosterDrawing:
        # An edit of one train may move any later one to another row.
        self._picture.discard()
        return RosterDrawing(scene, self.rows, live)

    def frame(self) -> Frame:
        plot, top = self.plot_area(), self.scroll_bar.value() / self._row_height
        rows = Span(top, top + plot.height() / self._row_height)
        return Frame.over(plot, self.time_axis.span, rows)

    def set_places(self, places: Span) -> None:
        self.scroll_bar.setValue(round(places.low * self._row_height))

    def zoom_places(self, factor: float, anchor: float) -> None:
        above = anchor * self._row_height - self.scroll_bar.value()
        self._row_height = min(max(self._row_height * factor, _LOWEST_ROW), _HIGHEST_ROW)
        self.fit_scroll_bar()
        self.scroll_bar.setValue(round(anchor * self._row_height - above))

    def places_of(self, target: str | Conflict) -> Span | None:
        trains = (target,) if isinstance(target, str) else target.trains
        bar = self.roster.bar_of(trains[0]) if trains and self.isVisible() else None
        return None if bar is None else Span(*[self.roster.row[bar] + 0.5] * 2)

    def fit(self) -> None:
        """Out of sight it leaves the shared time axis to the diagram."""
        self._row_height = _USUAL_ROW
        if self.isVisible():
            begin, end = self.roster.begin, self.roster.end
            self.time_axis.fit(Span(begin.min(), end.max()) if len(begin) else None)
            self.fit_scroll_bar()

    def fit_scroll_bar(self) -> None:
        plot, bar = self.plot_area().toRect(), self.scroll_bar
        bar.setGeometry(self.width() - _SCROLL_BAR, plot.top(), _SCROLL_BAR, plot.height())
        bar.setRange(0, max(round(len(self.rows) * self._row_height - plot.height()), 0))
        bar.setPageStep(plot.height())
        bar.setSingleStep(int(_USUAL_ROW))
        bar.setVisible(bar.maximum() > 0)
        self.update()

    def wheel_turned(self, steps: float, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        frame = self.frame()
        if modifiers & (Modifier.ShiftModifier | Modifier.ControlModifier):
            super().wheel_turned(steps, point, modifiers)
        elif frame.plot.left() <= point.x() <= frame.plot.right():
            self.time_axis.zoom(ZOOM_STEP**steps, frame.values_at(point)[0])
        else:
            self.pan(0, steps * 3 * _USUAL_ROW)

    def draw_above(self, canvas: Canvas, frame: Frame) -> None:
        if not self.rows:
            time_layers.draw_notice(canvas, frame.plot, self.tr("There are no trains."))
        super().draw_above(canvas, frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_scroll_bar()

    def _scrolled(self) -> None:
        self.update()
