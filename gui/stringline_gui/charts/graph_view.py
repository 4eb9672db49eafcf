"""The time-distance diagram as a widget."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QRectF
from PySide6.QtWidgets import QWidget

from stringline.rules import Conflict
from stringline_gui.charts import time_layers
from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.gestures import EditableChart
from stringline_gui.charts.graph import Graph, padded_places, swapped_plot
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Strings
from stringline_gui.charts.time_axis import TimeAxis
from stringline_gui.document import Document

_WHOLE = Span(0.0, 1.0)
_LEAST_PLACES = 1 / 500


class GraphView(EditableChart):
    def __init__(
        self, document: Document, time_axis: TimeAxis, parent: QWidget | None = None
    ) -> None:
        super().__init__(document, time_axis, parent)
        self.setAccessibleName(self.tr("Time-distance diagram"))
        self.swapped = self.even_spacing = self.show_requested = self.show_blocking = False
        #: Each draws on top of the trains.
        self.overlays: list[Callable[[Canvas, Frame], None]] = []
        self._places = _WHOLE
        self._graph: Graph | None = None
        document.corridorChanged.connect(self._show_whole_corridor)
        if document.project.trains:
            self.fit()

    def set_swapped(self, swapped: bool) -> None:
        """Let time run down and the stations across."""
        self.swapped = swapped
        self.refresh()

    def set_even_spacing(self, even: bool) -> None:
        self.even_spacing = even
        self.refresh()

    def set_show_requested(self, show: bool) -> None:
        """Show where every moved train was requested, and not only the selected ones."""
        self.show_requested = show
        self.refresh()

    def set_show_blocking(self, show: bool) -> None:
        """Show the blocking times of every train in a layout, and not only of the selected ones."""
        self.show_blocking = show
        self.refresh()

    def point_of(self, train_id: str, call: int, along: float = 0.5) -> QPoint:
        """A point on the run that leaves a call: 0 is its departure and 1 its arrival."""
        runs = self._strings_of(train_id).runs
        row = runs.call.tolist().index(call)
        time = runs.departure[row] + (runs.arrival[row] - runs.departure[row]) * along
        place = runs.start[row] + (runs.end[row] - runs.start[row]) * along
        return self.frame().point(time, place).toPoint()

    @property
    def graph(self) -> Graph:
        drawing = self.drawing
        assert isinstance(drawing, Graph)
        return drawing

    def make_drawing(self, scene: Scene, live: frozenset[str]) -> Graph:
        network, corridor, old = scene.project.network, self.document.corridor, self._graph
        strings: Strings | None = None
        wanted = corridor, self.even_spacing
        if old and old.axis.network is network and (old.axis.corridor, old.axis.even) == wanted:
            axis = old.axis
            strings = old.strings if old.scene.checker is scene.checker else None
        else:
            axis = DistanceAxis(network, *wanted)
        self._graph = Graph(
            scene,
            axis,
            live=live,
            show_requested=self.show_requested,
            show_blocking=self.show_blocking,
            strings=strings,
        )
        return self._graph

    def frame(self) -> Frame:
        plot = self.plot_area()
        if self.swapped:
            plot = swapped_plot(QRectF(self.rect()), self.graph.axis, min(160, self.height() // 3))
        places = padded_places(self._places, plot, self.swapped)
        return Frame.over(plot, self.time_axis.span, places, self.swapped)

    def set_places(self, places: Span) -> None:
        """`places` includes the padding of the frame, which is not kept."""
        padding = (self.frame().place.values.size - self._places.size) / 2
        self._places = places.padded(-padding).kept_within(_WHOLE)
        self.update()

    def zoom_places(self, factor: float, anchor: float) -> None:
        self._places = self._places.zoomed(factor, anchor, _LEAST_PLACES, 1).kept_within(_WHOLE)
        self.update()

    def places_of(self, target: str | Conflict) -> Span | None:
        if isinstance(target, Conflict):
            extent = self.graph.shapes_of([target]).extent(target)
            return extent[1] if extent else None
        places = self._strings_of(target).dwells.place
        return Span(places.min(), places.max()) if len(places) else None

    def fit(self) -> None:
        self._show_whole_corridor()
        self.time_axis.fit(self.graph.strings.time_span())

    def draw_above(self, canvas: Canvas, frame: Frame) -> None:
        if not self.graph.axis.sections:
            # The button that adds a line stands in the middle.
            text = self.tr("A timetable starts with a line: its stations and their kilometres.")
            time_layers.draw_notice(canvas, frame.plot.translated(0, -54), text)
        elif not len(self.graph.strings.runs):
            time_layers.draw_notice(canvas, frame.plot, self.tr("No train runs on this corridor."))
        for overlay in self.overlays:
            overlay(canvas, frame)
        super().draw_above(canvas, frame)

    def _strings_of(self, train_id: str) -> Strings:
        return self.graph.strings.only(self.graph.scene.mask([train_id]))

    def _show_whole_corridor(self) -> None:
        self._places = _WHOLE
        self.update()
