"""The Gantt chart as a widget."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QScrollBar, QToolButton, QWidget

from stringline.model import Corridor
from stringline.model.corridors import corridor_of
from stringline.rules import Conflict
from stringline_gui.charts import time_layers
from stringline_gui.charts.canvas import Face
from stringline_gui.charts.chart_widget import ZOOM_STEP
from stringline_gui.charts.drags import Drag, Retrack
from stringline_gui.charts.gantt import Gantt
from stringline_gui.charts.gestures import EditableChart, Modifier
from stringline_gui.charts.picking import PickedCall, PickedHandle, PickedRun, PickedTrain
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.time_axis import TimeAxis
from stringline_gui.charts.track_bars import TrackBars
from stringline_gui.document import Document

#: Row heights in pixels.
_USUAL_ROW, _LOWEST_ROW, _HIGHEST_ROW = 15.0, 2.0, 40.0
_SCROLL_BAR = 13


class GanttView(EditableChart):
    def __init__(
        self, document: Document, time_axis: TimeAxis, parent: QWidget | None = None
    ) -> None:
        super().__init__(document, time_axis, parent)
        self.setAccessibleName(self.tr("Gantt chart"))
        self._top, self._row_height = 0.0, _USUAL_ROW
        self._gantt: Gantt | None = None
        self._source = TrackBars(document.project.network, document.corridor)
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.valueChanged.connect(self._scrolled)
        self._follow = QToolButton(self)
        self._follow.setCheckable(True)
        self._follow.setText(self.tr("Follow train"))
        self._follow.setToolTip(self.tr("Order the rows along the selected train's route (R)"))
        self._follow.setFont(Face(11).font)
        self._follow.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._follow.setGeometry(3, 2, self._follow.sizeHint().width(), time_layers.RULER - 4)
        self._follow.toggled.connect(self.refresh)

    def set_follow_train(self, follow: bool) -> None:
        """Order the rows along the selected train's route instead of the corridor."""
        self._follow.setChecked(follow)

    def point_of(self, element: PickedRun | PickedCall) -> QPoint:
        """The middle of the bar of a run or a call."""
        gantt = self.gantt
        bars = gantt.bars.where(gantt.scene.mask([element.train])[gantt.bars.train])
        for row, call, begin, end in zip(bars.row, bars.call, bars.begin, bars.end, strict=True):
            if gantt.source.picked(row, element.train, call) == element:
                return self.frame().point((begin + end) / 2, row + 0.5).toPoint()
        raise ValueError(f"{element} has no bar")

    @property
    def gantt(self) -> Gantt:
        drawing = self.drawing
        assert isinstance(drawing, Gantt)
        return drawing

    def refresh(self) -> None:
        network, route = self.document.project.network, self._route()
        # Rows never change under a pressed mouse.
        reorder = route != self._source.corridor and not self.pressed
        if reorder or network is not self._source.network:
            self._source = TrackBars(network, route)
        if reorder:
            self._top = 0.0
        super().refresh()
        self._scroll_to(self._top)

    def make_drawing(self, scene: Scene, live: frozenset[str]) -> Gantt:
        old = self._gantt
        same = old and old.source is self._source and old.scene.checker is scene.checker
        self._gantt = Gantt(scene, self._source, live=live, bars=old.bars if old and same else None)
        return self._gantt

    def frame(self) -> Frame:
        plot = self.plot_area()
        rows = Span(self._top, self._top + plot.height() / self._row_height)
        return Frame.over(plot, self.time_axis.span, rows)

    def set_places(self, places: Span) -> None:
        self._scroll_to(places.low)

    def zoom_places(self, factor: float, anchor: float) -> None:
        height = min(max(self._row_height * factor, _LOWEST_ROW), _HIGHEST_ROW)
        above = (anchor - self._top) * self._row_height
        self._row_height = height
        self._scroll_to(anchor - above / height)

    def places_of(self, target: str | Conflict) -> Span | None:
        return self.gantt.rows_of(target, self.document.selected_call)

    def fit(self) -> None:
        filling = self.plot_area().height() // max(len(self._source.rows), 1)
        self._row_height = min(max(filling, _USUAL_ROW), _USUAL_ROW * 1.6)
        self._scroll_to(0)
        self.time_axis.fit(self.gantt.time_span())

    def begin_drag(self, element: PickedTrain, travel: QPointF) -> Drag:
        """The way in which the mouse sets off decides: along time, or to another track."""
        if abs(travel.y()) > abs(travel.x()) and not isinstance(element, PickedHandle):
            retrack = Retrack(self.document, element)
            if retrack.has_choice:
                return retrack
        return super().begin_drag(element, travel)

    def wheel_turned(self, steps: float, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """Rows keep their height unless Shift is held; over the margins the wheel scrolls."""
        frame = self.frame()
        if modifiers & (Modifier.ShiftModifier | Modifier.ControlModifier):
            super().wheel_turned(steps, point, modifiers)
        elif frame.plot.left() <= point.x() <= frame.plot.right():
            self.time_axis.zoom(ZOOM_STEP**steps, frame.values_at(point)[0])
        else:
            self.pan(0, steps * 3 * _USUAL_ROW)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_R and not event.modifiers() and not self.pressed:
            self._follow.toggle()
        else:
            super().keyPressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self._route() != self._source.corridor:
            self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        plot = self.plot_area().toRect()
        self.scroll_bar.setGeometry(
            self.width() - _SCROLL_BAR, plot.top(), _SCROLL_BAR, plot.height()
        )
        self._scroll_to(self._top)

    def _route(self) -> Corridor | None:
        document = self.document
        if self._follow.isChecked() and document.selection:
            return corridor_of(document.project, document.selected_trains[0])
        return document.corridor

    def _scroll_to(self, top: float) -> None:
        page = self.plot_area().height()
        hidden = max(round(len(self._source.rows) * self._row_height - page), 0)
        offset = min(max(round(top * self._row_height), 0), hidden)
        self._top = offset / self._row_height
        bar = self.scroll_bar
        bar.blockSignals(True)
        bar.setRange(0, hidden)
        bar.setPageStep(int(page))
        bar.setSingleStep(int(_USUAL_ROW))
        bar.setValue(offset)
        bar.blockSignals(False)
        bar.setVisible(hidden > 0)
        self.update()

    def _scrolled(self, offset: int) -> None:
        self._scroll_to(offset / self._row_height)
