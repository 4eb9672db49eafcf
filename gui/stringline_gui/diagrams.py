"""The three charts: the time-distance diagram above the Gantt chart, and the network."""

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QSplitter

from stringline_gui.appearance import Appearance
from stringline_gui.charts import GanttView, GraphView, NetworkView, TimeAxis
from stringline_gui.document import Document


class Diagrams(QSplitter):
    """Holds the two charts that share the time axis. The network view goes into a dock."""

    menuRequested = Signal(QPoint, object)

    def __init__(self, document: Document, appearance: Appearance) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._appearance = appearance
        self.swapped = self.even = False
        self.time_axis = TimeAxis(self)
        self.graph = GraphView(document, self.time_axis)
        self.gantt = GanttView(document, self.time_axis)
        self.network = NetworkView(document)
        self._views = self.graph, self.gantt, self.network
        self.addWidget(self.graph)
        self.addWidget(self.gantt)
        self.setCollapsible(0, False)
        self.setSizes([7000, 3000])
        for view in self._views:
            view.menuRequested.connect(self.menuRequested)
        appearance.changed.connect(self._restyle)
        self._restyle()

    def fit(self) -> None:
        for view in reversed(self._views):
            view.fit()

    def set_drawing(self, *, swapped: bool, even: bool, requested: bool) -> None:
        if swapped != self.swapped:
            self.graph.set_swapped(swapped)
        if even != self.even:
            self.graph.set_even_spacing(even)
        self.swapped, self.even = swapped, even
        self.graph.set_show_requested(requested)

    def _restyle(self) -> None:
        for view in self._views:
            view.set_theme(self._appearance.theme)
