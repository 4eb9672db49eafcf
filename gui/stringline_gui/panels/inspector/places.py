"""The inspector's pages on stations and sections: their tracks and headways."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from stringline.model import Category, Section, Station, edits
from stringline_gui import plain
from stringline_gui.document import Document
from stringline_gui.panels.notation import COUNT, DURATION
from stringline_gui.panels.table import Column, Table


class TablePage(QWidget):
    """A table whose cells are edited in place, with a line on how."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(4, 4, 4, 2)
        hint = self.tr("Double-click a value to change it in all selected rows.")
        self._layout.addWidget(plain.label(hint, wrap=True, muted=True))


class StationPage(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        update = self._update
        columns = (
            Column(self.tr("Station"), lambda s: s.name, commit=partial(update, "name")),
            Column(self.tr("Tracks"), lambda s: len(s.tracks), COUNT, 6, partial(update, "tracks")),
            Column(
                self.tr("Max. wait"),
                lambda station: station.max_wait,
                DURATION.optional(),
                9,
                partial(update, "max_wait"),
            ),
        )
        self.table = Table(document, columns)
        self._layout.addWidget(self.table)
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        stations = self._document.project.network.stations
        self.table.show_records(stations, [station.id for station in stations])

    def _update(self, name: str, stations: list[Station], value: Any) -> None:
        project = self._document.project
        for station in stations:
            project = edits.update_station(project, station.id, **{name: value})
        self._document.apply(self.tr("Edit Station"), project, solve=name != "name")


class SectionPage(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        update = self._update
        columns = (
            Column(self.tr("Section"), lambda s: document.project.network.section_name(s)),
            Column(self.tr("Tracks"), lambda s: len(s.tracks), COUNT, 5, partial(update, "tracks")),
            Column(
                self.tr("Headway"), lambda s: s.headway, DURATION, 9, partial(update, "headway")
            ),
        )
        self.table = Table(document, columns)
        behind = (
            Column(self.tr("Behind a train of category"), lambda category: category.name),
            Column(self.tr("Headway"), self._headway, DURATION.optional(), 9, self._set_headways),
        )
        self.headways = Table(document, behind)
        self.headways.empty_text = self.tr("Select a section")
        self._layout.addWidget(self.table, 3)
        self._layout.addWidget(self.headways, 1)
        self.table.picked.connect(self._show_headways)
        document.changed.connect(self._refresh)

    def select(self, section: str | None) -> None:
        self.table.select_keys([section])
        self._show_headways()

    def _refresh(self) -> None:
        sections = self._document.project.network.sections
        self.table.show_records(sections, [section.id for section in sections])
        self._show_headways()

    def _show_headways(self) -> None:
        categories = self._document.project.categories if self.table.selected else ()
        self.headways.show_records(categories, [category.id for category in categories])

    def _headway(self, category: Category) -> int | None:
        return next((each.headway_behind(category.id) for each in self.table.selected), None)

    def _update(self, name: str, sections: list[Section], value: Any) -> None:
        project = self._document.project
        for section in sections:
            project = edits.update_section(project, section.id, **{name: value})
        self._document.apply(self.tr("Edit Section"), project)

    def _set_headways(self, categories: list[Category], headway: int | None) -> None:
        """An empty entry gives a category the section's own headway again."""
        project, changed = self._document.project, [category.id for category in categories]
        for section in self.table.selected:
            headways = {key: kept for key, kept in section.headways.items() if key not in changed}
            if headway is not None:
                headways |= dict.fromkeys(changed, headway)
            project = edits.update_section(project, section.id, headways=headways)
        self._document.apply(self.tr("Edit Section"), project)
