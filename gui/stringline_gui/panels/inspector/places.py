"""The tables of stations and sections: brief in the inspector, and whole on their own page."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from stringline.model import Category, Section, Station, edits
from stringline.rules import editing
from stringline_gui import plain
from stringline_gui.document import Document
from stringline_gui.panels.changes import change
from stringline_gui.panels.notation import COUNT, DURATION, KILOMETRES, POSITION, SPEED, translate
from stringline_gui.panels.table import Column, Table

#: How many of a table's columns fit the inspector.
_BRIEF = 3


def station_columns(document: Document) -> tuple[Column, ...]:
    def update(name: str, stations: list[Station], value: Any) -> None:
        project = document.project
        for station in stations:
            if name == "name":
                project = editing.rename_station(project, station.id, value)
            elif name in ("x", "y"):
                at = {"x": station.x, "y": station.y, name: value}
                project = editing.move_station(project, station.id, **at)
            else:
                project = edits.update_station(project, station.id, **{name: value})
        text = translate("Places", "Edit Station")
        change(document, text, project, solve=name in ("tracks", "max_wait"))

    tr, edit = partial(translate, "Places"), partial(partial, update)
    return (
        Column(tr("Station"), lambda s: s.name, commit=edit("name")),
        Column(tr("Tracks"), lambda s: len(s.tracks), COUNT, 6, edit("tracks")),
        Column(tr("Max. wait"), lambda s: s.max_wait, DURATION.optional(), 9, edit("max_wait")),
        Column(tr("East"), lambda s: s.x, POSITION, 8, edit("x")),
        Column(tr("North"), lambda s: s.y, POSITION, 8, edit("y")),
    )


def section_columns(document: Document) -> tuple[Column, ...]:
    def update(name: str, sections: list[Section], value: Any) -> None:
        project = document.project
        for section in sections:
            project = editing.change_section(project, section.id, **{name: value})
        change(document, translate("Places", "Edit Section"), project)

    tr, edit = partial(translate, "Places"), partial(partial, update)
    return (
        Column(tr("Section"), lambda s: document.project.network.section_name(s)),
        Column(tr("Tracks"), lambda s: len(s.tracks), COUNT, 5, edit("tracks")),
        Column(tr("Headway"), lambda s: s.headway, DURATION, 9, edit("headway")),
        Column(tr("Length"), lambda s: s.length, KILOMETRES, 8, edit("length")),
        Column(tr("Speed"), lambda s: s.speed, SPEED.optional(), 8, edit("speed")),
    )


class Headways(Table):
    """Behind each category, on the sections that are selected in another table."""

    def __init__(self, document: Document, sections: Table) -> None:
        tr = partial(translate, "Places")
        columns = (
            Column(tr("Behind a train of category"), lambda category: category.name),
            Column(tr("Headway"), self._headway, DURATION.optional(), 9, self._set_headways),
        )
        super().__init__(document, columns)
        self._sections = sections
        self.empty_text = self.tr("Select a section")
        sections.picked.connect(self.refresh)

    def refresh(self) -> None:
        categories = self._document.project.categories if self._sections.selected else ()
        self.show_records(categories, [category.id for category in categories])

    def _headway(self, category: Category) -> int | None:
        return next((each.headway_behind(category.id) for each in self._sections.selected), None)

    def _set_headways(self, categories: list[Category], headway: int | None) -> None:
        """An empty entry gives a category the section's own headway again."""
        project, changed = self._document.project, [category.id for category in categories]
        for section in self._sections.selected:
            headways = {key: kept for key, kept in section.headways.items() if key not in changed}
            if headway is not None:
                headways |= dict.fromkeys(changed, headway)
            project = edits.update_section(project, section.id, headways=headways)
        change(self._document, self.tr("Edit Section"), project)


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
        self.table = Table(document, station_columns(document)[:_BRIEF])
        self._layout.addWidget(self.table)
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        stations = self._document.project.network.stations
        self.table.show_records(stations, [station.id for station in stations])


class SectionPage(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = Table(document, section_columns(document)[:_BRIEF])
        self.headways = Headways(document, self.table)
        self._layout.addWidget(self.table, 3)
        self._layout.addWidget(self.headways, 1)
        document.changed.connect(self._refresh)

    def select(self, section: str | None) -> None:
        self.table.select_keys([section])
        self.headways.refresh()

    def _refresh(self) -> None:
        sections = self._document.project.network.sections
        self.table.show_records(sections, [section.id for section in sections])
        self.headways.refresh()
