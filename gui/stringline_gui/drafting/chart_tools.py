"""Hands the mouse on a chart to the tool in hand, and lets links and works be picked there."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip

from stringline.model import EditError, Link
from stringline.rules.editing import fellow_links
from stringline_gui import plain
from stringline_gui.charts import GraphView
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.chart_widget import DRAG_DISTANCE
from stringline_gui.charts.picking import PickedTrain
from stringline_gui.charts.works import WorkBox, work_at
from stringline_gui.drafting.desk import Desk, Mark, Tool
from stringline_gui.drafting.overlay import Overlay
from stringline_gui.drafting.register import describe_mark, edit_mark
from stringline_gui.drafting.strokes import BandStroke, Chart, LinkStroke, Stroke, TrainStroke
from stringline_gui.drafting.work_strokes import WorkStroke

Type, Modifier, LEFT = QEvent.Type, Qt.KeyboardModifier, Qt.MouseButton.LeftButton
_AnyStroke = Stroke[Chart] | Stroke[GraphView]


class ChartTools(QObject):
    def __init__(self, desk: Desk, chart: Chart) -> None:
        super().__init__(chart)
        self._desk, self._chart = desk, chart
        self._overlay = Overlay(chart)
        self.menu = QMenu(chart)
        self._stroke: _AnyStroke | None = None
        #: Whether the pressed button is ours, and where a press that the chart took was.
        self._held = False
        self._pressed_at: QPointF | None = None
        chart.installEventFilter(self)
        desk.toolChanged.connect(self._change_tool)
        desk.markChanged.connect(self._redraw)
        desk.document.revised.connect(self._cancel)
        desk.document.corridorChanged.connect(self._cancel)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        try:
            if isinstance(event, QMouseEvent):
                return self._mouse(event)
            if isinstance(event, QKeyEvent):
                return self._key(event)
        except EditError as error:
            self._desk.document.refused.emit(str(error))
            return True
        if isinstance(event, QContextMenuEvent):
            return self._held or self._offer_menu(event)
        if kind == Type.ToolTip and isinstance(event, QHelpEvent):
            return self._held or self._explain(event)
        if kind == Type.FocusOut:
            self._cancel()
            self._held = False
        elif kind == Type.Resize:
            self._redraw()
        return False

    def mark_at(self, point: QPointF) -> Mark | None:
        """A train goes before works. A link goes before both, but not at its ends."""
        chart, frame = self._chart, self._chart.frame()
        if not frame.plot.contains(point) or isinstance(hit := chart.pick(point), PickedTrain):
            return None
        if isinstance(chart, GraphView) and (
            link := chart.graph.links.pick(frame, chart.document.checker.traffic, point)
        ):
            return link
        return None if hit else work_at(frame, self._works, point)

    @property
    def _works(self) -> list[WorkBox]:
        chart = self._chart
        return chart.graph.works if isinstance(chart, GraphView) else chart.gantt.works

    def _mouse(self, event: QMouseEvent) -> bool:
        kind, point, stroke = event.type(), event.position(), self._stroke
        if kind == Type.MouseMove:
            if stroke is not None:
                stroke.move_to(point)
                self._redraw()
            elif self._desk.tool is not Tool.MOVE and not event.buttons():
                self._chart.setCursor(Qt.CursorShape.CrossCursor)
                return True
            return self._held
        if event.button() != LEFT:
            self._cancel()
            return self._held
        if kind == Type.MouseButtonRelease:
            return self._release(point)
        if kind == Type.MouseButtonDblClick and (mark := self.mark_at(point)):
            edit_mark(self._desk, mark)
            return True
        return self._press(point, event.modifiers())

    def _press(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> bool:
        desk, chart, tool = self._desk, self._chart, self._desk.tool
        self._held, self._pressed_at = False, None
        if not chart.frame().plot.contains(point):
            return False
        if tool is Tool.MOVE and modifiers & Modifier.ShiftModifier and not chart.pick(point):
            tool = Tool.BAND
        if tool is Tool.MOVE:
            self._pressed_at = point
            return False
        self._held = True
        if tool is Tool.BAND:
            adding = bool(modifiers & Modifier.ControlModifier)
            self._stroke = BandStroke(desk, chart, point, adding)
        elif tool is Tool.LINK:
            self._stroke = LinkStroke(desk, chart, point)
        elif tool is not Tool.TRAIN:
            self._stroke = WorkStroke(desk, chart, point, closing=tool is Tool.CLOSE)
        elif isinstance(chart, GraphView):
            self._stroke = TrainStroke(desk, chart, point)
        else:
            raise EditError(self.tr("Trains are drawn in the time-distance diagram."))
        self._redraw()
        return True

    def _release(self, point: QPointF) -> bool:
        stroke, held, start = self._stroke, self._held, self._pressed_at
        self._held, self._pressed_at = False, None
        self._cancel()
        if stroke is not None:
            stroke.move_to(point)
            stroke.finish()
        elif start is not None and (point - start).manhattanLength() < DRAG_DISTANCE:
            if mark := self.mark_at(point):
                self._desk.document.select([])
            self._desk.set_mark(mark)
        return held

    def _key(self, event: QKeyEvent) -> bool:
        desk, key = self._desk, event.key()
        if event.type() == Type.ShortcutOverride and self._stroke is not None:
            event.accept()
            return True
        if event.type() != Type.KeyPress:
            return False
        if self._stroke is not None:
            if key == Qt.Key.Key_Escape:
                self._cancel()
        elif key == Qt.Key.Key_Escape and desk.tool is not Tool.MOVE:
            desk.put_down()
        elif desk.mark is None:
            return False
        elif key == Qt.Key.Key_Escape:
            desk.set_mark(None)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            desk.remove(desk.mark)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            edit_mark(desk, desk.mark)
        else:
            return False
        return True

    def _offer_menu(self, event: QContextMenuEvent) -> bool:
        desk, by_key = self._desk, event.reason() == QContextMenuEvent.Reason.Keyboard
        mark = desk.mark if by_key else self.mark_at(QPointF(event.pos()))
        if mark is None or desk.document.previewing:
            return False
        desk.document.select([])
        desk.set_mark(mark)
        self.menu.clear()
        self.menu.addAction(self.tr("Edit…"), partial(edit_mark, desk, mark))
        self.menu.addAction(self.tr("Remove"), partial(desk.remove, mark, False))
        if isinstance(mark, Link) and (count := len(fellow_links(desk.document.project, mark))) > 1:
            text = self.tr("Remove All {0} Between These Patterns").format(count)
            self.menu.addAction(text, partial(desk.remove, mark, True))
        self.menu.popup(event.globalPos())
        return True

    def _explain(self, event: QHelpEvent) -> bool:
        if (mark := self.mark_at(QPointF(event.pos()))) is None:
            return False
        lines = *describe_mark(self._desk.document.project, mark), self.tr("Double-click to edit.")
        QToolTip.showText(event.globalPos(), plain.tip("\n".join(lines)), self._chart)
        return True

    def _change_tool(self) -> None:
        self._cancel()
        if self._desk.tool is Tool.MOVE:
            self._chart.unsetCursor()
        else:
            self._chart.setCursor(Qt.CursorShape.CrossCursor)

    def _cancel(self) -> None:
        if self._stroke is not None:
            self._stroke = None
            self._redraw()

    def _redraw(self) -> None:
        marking = self._draw_mark if self._desk.mark else None
        self._overlay.show_drawing(self._stroke.draw if self._stroke else marking)

    def _draw_mark(self, canvas: Canvas) -> None:
        chart, frame, mark = self._chart, self._chart.frame(), self._desk.mark
        halo = faded(canvas.theme.selection, 0.75)
        with canvas.clipped(frame.plot):
            for box in (box for box in self._works if box.work == mark):
                canvas.rounded(box.rectangle(frame), faded(halo, 0), pen(halo, 4))
            if isinstance(chart, GraphView) and mark in (layer := chart.graph.links).links:
                rows, x, y = layer.bows(frame, chart.document.checker.traffic)
                for row in np.flatnonzero(rows == layer.links.index(mark)):
                    ends = x[row, :-1], y[row, :-1], x[row, 1:], y[row, 1:]
                    canvas.lines(ends, pen(halo, 4, round_ends=True))
