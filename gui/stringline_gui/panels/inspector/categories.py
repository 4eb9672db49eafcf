"""The inspector's page on the categories of train."""

from functools import partial

from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QColorDialog, QPushButton, QVBoxLayout, QWidget

from stringline.model import Category, EditError, edits
from stringline.rules import routing
from stringline_gui.appearance import Appearance
from stringline_gui.document import Document
from stringline_gui.panels.fields import Field, pairs, refuse
from stringline_gui.panels.notation import ACCELERATION, COLOUR, DURATION, METRES, SPEED, TEXT
from stringline_gui.panels.table import Column, Role, Table
from stringline_gui.panels.trains import swatch
from stringline_gui.theme import category_colour


class CategoryPage(QWidget):
    def __init__(self, document: Document, appearance: Appearance) -> None:
        super().__init__()
        self._document = document
        self._appearance = appearance
        columns = (
            Column(self.tr("Category"), lambda c: c.name, roles={Role.DecorationRole: self._mark}),
            Column(self.tr("Speed"), lambda category: category.speed, SPEED.optional(), 9),
        )
        self.table = Table(document, columns)
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.fields = {
            name: Field(document, notation, partial(self._update, name), empty)
            for name, notation, empty in (
                ("name", TEXT, ""),
                ("speed", SPEED.optional(), self.tr("unknown")),
                ("colour", COLOUR.optional(), self.tr("automatic")),
                ("braking", DURATION, ""),
                ("starting", DURATION, ""),
                ("length", METRES, ""),
                ("acceleration", ACCELERATION, ""),
                ("deceleration", ACCELERATION, ""),
            )
        }
        for name in ("braking", "starting"):
            self.fields[name].setToolTip(self.tr("Added to the run when a pass becomes a stop"))
        pick = QPushButton(self.tr("Pick a Colour…"))
        pick.clicked.connect(self._pick_colour)
        titles = (
            self.tr("Name"),
            self.tr("Top speed"),
            self.tr("Colour"),
            self.tr("Braking supplement"),
            self.tr("Starting supplement"),
            self.tr("Train length"),
            self.tr("Acceleration"),
            self.tr("Deceleration"),
        )
        grid = pairs(*((pair,) for pair in zip(titles, self.fields.values(), strict=True)))
        grid.addWidget(pick, len(titles), 1)
        self._form = QWidget()
        self._form.setLayout(grid)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.addWidget(self.table)
        layout.addWidget(self._form)
        self.table.picked.connect(self._show_category)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        categories = self._document.project.categories
        self.table.show_records(categories, [category.id for category in categories])
        if categories and not self.table.selected:
            self.table.select_rows([0])
        self._show_category()

    def _show_category(self) -> None:
        selected = self.table.selected
        self._form.setEnabled(bool(selected))
        for name, field in self.fields.items():
            field.show_value(getattr(selected[0], name) if selected else None)

    def _mark(self, category: Category) -> QPixmap:
        return swatch(category_colour(self._document.project, category.id, self._appearance.theme))

    def _update(self, name: str, value: object) -> None:
        category = self.table.selected[0]
        project = edits.update_category(self._document.project, category.id, **{name: value})
        runs = name not in ("name", "colour")
        project = routing.refitted(project) if runs else project
        self._document.apply(self.tr("Edit Category"), project, solve=runs)

    def _pick_colour(self) -> None:
        category = self.table.selected[0]
        now = category_colour(self._document.project, category.id, self._appearance.theme)
        colour = QColorDialog.getColor(now, self)
        if colour.isValid():
            try:
                self._update("colour", COLOUR.read(colour.name()))
            except EditError as error:
                refuse(self._document, self.fields["colour"], error)
