"""The tools on the network map: add and move stations, join them, split and delete."""

from enum import Enum, auto

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from stringline.model import EditError, Project
from stringline.rules import editing
from stringline_gui.charts import NetworkView
from stringline_gui.charts.canvas import Canvas, pen
from stringline_gui.charts.chart_widget import ARROWS, DRAG_DISTANCE
from stringline_gui.charts.picking import PickedSection, PickedStation
from stringline_gui.drafting.desk import Desk
from stringline_gui.drafting.network_forms import (
    DeleteForm,
    RenameForm,
    SectionForm,
    SplitForm,
    StationForm,
)
from stringline_gui.drafting.overlay import Overlay

Type = QEvent.Type
_NUDGE_PIXELS = 8


class MapTool(Enum):
    CORRIDOR = auto()
    STATION = auto()
    SECTION = auto()
    MOVE = auto()
    DELETE = auto()


class MapTools(QObject):
    toolChanged = Signal()

    def __init__(self, desk: Desk, view: NetworkView) -> None:
        super().__init__(view)
        self._desk, self._view = desk, view
        self._overlay = Overlay(view)
        self.tool = MapTool.CORRIDOR
        #: The station that is being dragged, and where the mouse went down and is now.
        self._station: str | None = None
        self._start: QPointF | None = None
        self._now = QPointF()
        view.installEventFilter(self)
        desk.document.revised.connect(self._cancel)
        desk.document.opened.connect(self.put_down)

    def take(self, tool: MapTool) -> None:
        self.tool = tool
        self._cancel()
        self._view.set_tool_hint(
            {
                MapTool.STATION: self.tr("Click to add a station; on a section, to split it"),
                MapTool.SECTION: self.tr("Drag from one station to another"),
                MapTool.MOVE: self.tr("Drag a station, or press Shift and an arrow"),
                MapTool.DELETE: self.tr("Click a station or a section"),
            }.get(tool, "")
        )
        self.toolChanged.emit()

    def put_down(self) -> None:
        self.take(MapTool.CORRIDOR)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        try:
            if isinstance(event, QMouseEvent):
                return self._mouse(event)
            if isinstance(event, QKeyEvent) and event.type() == Type.KeyPress:
                return self._key(event)
        except EditError as error:
            self._desk.document.refused.emit(str(error))
            return True
        return False

    def _mouse(self, event: QMouseEvent) -> bool:
        kind, point = event.type(), event.position()
        if kind == Type.MouseMove:
            if self._station is not None:
                self._now = point
                self._overlay.show_drawing(self._draw)
            return self._station is not None
        if event.button() != Qt.MouseButton.LeftButton:
            return False
        hit = self._view.pick(point)
        station = hit.station if isinstance(hit, PickedStation) else None
        if kind == Type.MouseButtonDblClick and station:
            RenameForm(self._desk, station).run()
            return True
        if kind != Type.MouseButtonRelease:
            self._start = point
            self._station = station if self.tool in (MapTool.MOVE, MapTool.SECTION) else None
            return self._station is not None
        start, dragged = self._start, self._station
        self._cancel()
        if self.tool is MapTool.CORRIDOR:
            return False
        self._view.let_go()
        moved = start is not None and (point - start).manhattanLength() >= DRAG_DISTANCE
        if dragged and moved and self.tool is MapTool.MOVE:
            self._move(dragged, point)
        elif dragged and self.tool is MapTool.SECTION:
            SectionForm(self._desk, dragged, station if station != dragged else None).run()
        elif start is not None and not moved:
            self._click(hit if isinstance(hit, PickedStation | PickedSection) else None, point)
        return True

    def _click(self, hit: PickedStation | PickedSection | None, point: QPointF) -> None:
        desk, view = self._desk, self._view
        if self.tool is MapTool.DELETE and hit is not None:
            DeleteForm(desk, hit).run()
        elif self.tool is not MapTool.STATION:
            return
        elif isinstance(hit, PickedSection):
            section = desk.document.project.network.section_by_id[hit.section]
            a, b = (QPointF(view.point_of(end)) for end in (section.start, section.end))
            share = QPointF.dotProduct(point - a, b - a) / max(QPointF.dotProduct(b - a, b - a), 1)
            km = min(max(round(share * section.length, 1), 0.0), section.length)
            SplitForm(desk, section.id, km).run()
        elif hit is not None:
            StationForm(desk, hit.station).run()
        else:
            stations, drawn = desk.document.project.network.stations, view.map
            x, y = view.frame().xy(drawn.east, drawn.south)
            near = (
                stations[np.hypot(x - point.x(), y - point.y()).argmin()].id if stations else None
            )
            # Where the file gives no positions, the map's own would be lost to a single real one.
            StationForm(desk, near, None if drawn.improvised else self._position(point)).run()

    def _key(self, event: QKeyEvent) -> bool:
        key, focus = event.key(), self._view.keyboard_element()
        station = focus.station if isinstance(focus, PickedStation) else None
        if key == Qt.Key.Key_Escape and self._station is not None:
            self._cancel()
        elif key == Qt.Key.Key_Escape and self.tool is not MapTool.CORRIDOR:
            self.put_down()
        elif station and key in ARROWS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            here = self._view.map.point(self._view.frame(), station)
            self._move(station, here + QPointF(*ARROWS[key]) * _NUDGE_PIXELS)
        else:
            return False
        return True

    def _position(self, point: QPointF) -> tuple[float, float]:
        east, south = self._view.frame().values_at(point)
        return round(east, 3), round(-south, 3)

    def _move(self, station: str, point: QPointF) -> None:
        project = editing.move_station(self._placed(), station, *self._position(point))
        self._desk.make(self.tr("Move Station"), project, solve=False)

    def _placed(self) -> Project:
        """The project with its stations where the map has put them, for want of positions."""
        project, drawn = self._desk.document.project, self._view.map
        for station, index in drawn.index_of.items() if drawn.improvised else ():
            project = editing.move_station(project, station, drawn.east[index], -drawn.south[index])
        return project

    def _cancel(self) -> None:
        self._station = self._start = None
        self._overlay.show_drawing(None)

    def _draw(self, canvas: Canvas) -> None:
        if (station := self._station) is None:
            return
        anchors, ink = [station], canvas.theme.cursor
        if self.tool is MapTool.MOVE:
            sections = self._view.map.network.sections_at.get(station, ())
            anchors = [section.other_end(station) for section in sections]
        canvas.painter.setPen(pen(ink, 1.5, dashed=True))
        for anchor in anchors:
            canvas.painter.drawLine(QPointF(self._view.point_of(anchor)), self._now)
        here = np.array([self._now.x()]), np.array([self._now.y()])
        canvas.dots(here, 4, canvas.theme.selection, pen(ink, 1.5))
