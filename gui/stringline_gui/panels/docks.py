"""The panels, each in its dock, and where they stand at first."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from stringline_gui.appearance import Appearance
from stringline_gui.document import Document
from stringline_gui.panels.assumptions import Assumptions
from stringline_gui.panels.bounds import BoundsPanel
from stringline_gui.panels.conflicts import ConflictList
from stringline_gui.panels.inspector import Inspector, scrolling
from stringline_gui.panels.trains import TrainList

LEFT, RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
LISTS_WIDTH, INSPECTOR_WIDTH = 230, 310


class Panels(QObject):
    def __init__(
        self, document: Document, appearance: Appearance, network: QWidget, window: QMainWindow
    ) -> None:
        super().__init__(window)
        self._window = window
        self.trains = TrainList(document, appearance)
        self.conflicts = ConflictList(document)
        self.inspector = Inspector(document, appearance)
        self.bounds = BoundsPanel(document)
        self.assumptions = Assumptions(document)
        self.docks = {
            name: self._dock(name, title, widget)
            for name, title, widget in (
                ("trains", self.tr("Trains"), self.trains),
                ("conflicts", self.tr("Conflicts"), self.conflicts),
                ("network", self.tr("Network"), network),
                ("inspector", self.tr("Inspector"), self.inspector),
                ("bounds", self.tr("Bounds"), scrolling(self.bounds)),
                ("assumptions", self.tr("Assumptions"), self.assumptions),
            )
        }
        window.setTabPosition(LEFT | RIGHT, QTabWidget.TabPosition.North)
        self.conflicts.counted.connect(self._count_conflicts)
        self.assumptions.edit_stations.clicked.connect(lambda: self.edit_station(None))
        self.assumptions.edit_sections.clicked.connect(lambda: self.edit_section(None))

    @property
    def toggles(self) -> list[QAction]:
        return [dock.toggleViewAction() for dock in self.docks.values()]

    def arrange(self) -> None:
        window = self._window
        trains, conflicts, network, inspector, bounds, assumptions = self.docks.values()
        for dock in self.docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        for dock in (trains, conflicts, network):
            window.addDockWidget(LEFT, dock)
        window.addDockWidget(RIGHT, inspector)
        window.tabifyDockWidget(inspector, bounds)
        window.tabifyDockWidget(bounds, assumptions)
        for dock in self.docks.values():
            dock.show()
        inspector.raise_()
        window.resizeDocks([trains, conflicts, network], [380, 320, 300], Qt.Orientation.Vertical)
        widths = [LISTS_WIDTH, INSPECTOR_WIDTH]
        window.resizeDocks([trains, inspector], widths, Qt.Orientation.Horizontal)

    def bring_up(self, name: str) -> None:
        self.docks[name].show()
        self.docks[name].raise_()

    def show_assumptions(self) -> None:
        self.bring_up("assumptions")

    def find_train(self) -> None:
        self.bring_up("trains")
        self.trains.search.setFocus()
        self.trains.search.selectAll()

    def rename_train(self) -> None:
        self.bring_up("inspector")
        self.inspector.rename_train()

    def edit_station(self, station: str | None) -> None:
        self.bring_up("inspector")
        self.inspector.show_station(station)

    def edit_section(self, section: str | None) -> None:
        self.bring_up("inspector")
        self.inspector.show_section(section)

    def _dock(self, name: str, title: str, widget: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(name)
        dock.setWidget(widget)
        return dock

    def _count_conflicts(self, count: int) -> None:
        title = self.tr("Conflicts ({0})").format(count) if count else self.tr("Conflicts")
        self.docks["conflicts"].setWindowTitle(title)
