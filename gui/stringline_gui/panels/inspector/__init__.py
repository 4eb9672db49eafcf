"""The inspector: the selected train, and the stations, sections and categories."""

from PySide6.QtWidgets import QFrame, QScrollArea, QTabWidget, QWidget

from stringline_gui.appearance import Appearance
from stringline_gui.document import Document
from stringline_gui.panels.inspector.categories import CategoryPage
from stringline_gui.panels.inspector.places import SectionPage, StationPage
from stringline_gui.panels.inspector.train import TrainPage


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(widget)
    return area


class Inspector(QTabWidget):
    def __init__(self, document: Document, appearance: Appearance) -> None:
        super().__init__()
        self._document = document
        self.train = TrainPage(document)
        self.stations = StationPage(document)
        self.sections = SectionPage(document)
        self.categories = CategoryPage(document, appearance)
        self.setDocumentMode(True)
        self.addTab(scrolling(self.train), self.tr("Train"))
        self.addTab(self.stations, self.tr("Stations"))
        self.addTab(self.sections, self.tr("Sections"))
        self.addTab(self.categories, self.tr("Categories"))
        document.selectionChanged.connect(self._follow_selection)

    def rename_train(self) -> None:
        self.setCurrentIndex(0)
        self.train.name.setFocus()
        self.train.name.selectAll()

    def show_station(self, station: str | None = None) -> None:
        self.setCurrentWidget(self.stations)
        self.stations.table.select_keys([station])
        self.stations.table.setFocus()

    def show_section(self, section: str | None = None) -> None:
        self.setCurrentWidget(self.sections)
        self.sections.select(section)
        self.sections.table.setFocus()

    def _follow_selection(self) -> None:
        if self._document.selection:
            self.setCurrentIndex(0)
