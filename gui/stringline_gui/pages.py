"""The pages beside the diagram. Each is imported and made only when it is first shown."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from stringline_gui.appearance import Appearance
from stringline_gui.centre import Centre
from stringline_gui.diagrams import Diagrams
from stringline_gui.document import Document

translate = QCoreApplication.translate


def add_pages(
    centre: Centre, document: Document, appearance: Appearance, diagrams: Diagrams
) -> None:
    def make(module: str, name: str) -> QWidget:
        page: Callable[..., QWidget] = getattr(import_module(f"stringline_gui.{module}"), name)
        return page(document, appearance, diagrams)

    for name, title, module, page in (
        ("timetable", translate("Pages", "Timetable"), "tables.timetable", "TimetablePage"),
        ("sheet", translate("Pages", "Station Sheet"), "tables.sheet", "SheetPage"),
        ("network", translate("Pages", "Stations and Sections"), "tables.network", "NetworkPage"),
        ("categories", translate("Pages", "Categories"), "tables.categories", "CategoriesPage"),
        ("roster", translate("Pages", "Rosters"), "roster.page", "RosterPage"),
        ("scenarios", translate("Pages", "Scenarios"), "scenarios.page", "ScenarioPage"),
    ):
        centre.add_page(name, title, partial(make, module, page))
