"""The groups of trains that platforming could not serve. Picking one selects its trains."""

from typing import NamedTuple

from PySide6.QtCore import Signal

from stringline_gui.document import Document
from stringline_gui.panels.table import Column, Table
from stringline_gui.solving.control import SolverControl


class Unserved(NamedTuple):
    trains: tuple[str, ...]
    sentence: str


class GroupList(Table):
    """Hidden while there are none."""

    appeared = Signal()

    def __init__(self, document: Document, solver: SolverControl) -> None:
        column = Column(solver.tr("Cannot be platformed"), lambda group: group.sentence)
        super().__init__(document, [column], lines=2)
        self._solver = solver
        self.setWordWrap(True)
        self.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.hide()
        self.picked.connect(self._pick)
        solver.stateChanged.connect(self._refresh)

    def _refresh(self) -> None:
        result, was_hidden = self._solver.result, self.isHidden()
        groups = list(map(Unserved, result.groups, result.reasons)) if result else []
        self.show_records(groups, groups)
        self.setVisible(bool(groups))
        if groups and was_hidden:
            self.appeared.emit()

    def _pick(self, groups: list[Unserved]) -> None:
        for group in groups:
            self._document.select(group.trains)
            self._document.reveal(group.trains[0])
