"""The list of conflicts, with a sentence on the one selected."""

from bisect import bisect_left

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from stringline.model.clock import format_clock
from stringline.rules import Conflict, describe, place_name
from stringline_gui import plain
from stringline_gui.document import Document
from stringline_gui.panels.table import Column, Role, Table


class ConflictList(QWidget):
    counted = Signal(int)

    def __init__(self, document: Document, above: QWidget) -> None:
        super().__init__()
        self._document = document
        #: What the rows were found in; a drag may have moved on by the time they are painted.
        self._project = document.project
        columns = (
            Column(self.tr("When"), self._when, width=9, roles={Role.ToolTipRole: self._describe}),
            Column(self.tr("Trains"), self._who, roles={Role.ToolTipRole: self._describe}),
        )
        self.table = Table(document, columns, lines=2)
        self.table.empty_text = self.tr("No conflicts")
        self.table.horizontalHeader().hide()
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.sentence = plain.label(wrap=True)
        self.sentence.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 2, 2, 0)
        layout.setSpacing(3)
        layout.addWidget(above)
        layout.addWidget(self.table)
        layout.addWidget(self.sentence)

        self.table.picked.connect(self._pick)
        document.changed.connect(self._refresh)
        # The charts follow a drag with every frame, and the list as fast as it can be read.
        self._pace = QTimer(self, singleShot=True, interval=200)
        self._pace.timeout.connect(self._refresh)
        document.previewChanged.connect(self._follow_preview)
        document.selectionChanged.connect(self._show_selection)

    def step(self, by: int) -> None:
        """Select the next conflict, or with -1 the one before."""
        conflicts, row = self.table.records, self._selected_row()
        if conflicts:
            target = min(by, 0) if row is None else row + by
            self._document.select_conflict(conflicts[target % len(conflicts)])

    def _follow_preview(self) -> None:
        if not self._document.previewing:
            self._pace.stop()
            self._refresh()
        elif not self._pace.isActive():
            self._pace.start()

    def _refresh(self) -> None:
        shown = self._document.shown
        self._project = shown.project
        self.table.show_records(shown.conflicts, range(len(shown.conflicts)))
        self._show_selection()
        self.counted.emit(len(shown.conflicts))

    def _selected_row(self) -> int | None:
        conflicts, conflict = self.table.records, self._document.selected_conflict
        if conflict is None:
            return None
        first = bisect_left(conflicts, conflict.start, key=lambda each: each.start)
        return next((r for r in range(first, len(conflicts)) if conflicts[r] == conflict), None)

    def _show_selection(self) -> None:
        row = self._selected_row()
        self.table.select_rows([] if row is None else [row])
        self.sentence.setText("" if row is None else self._describe(self.table.records[row]))
        self.sentence.setVisible(row is not None)

    def _pick(self, conflicts: list[Conflict]) -> None:
        self._document.select_conflict(conflicts[0] if conflicts else None)

    def _when(self, conflict: Conflict) -> str:
        kind = conflict.kind.value.replace("-", " ")
        return f"{format_clock(conflict.start // 60 * 60)}\n{kind}"

    def _who(self, conflict: Conflict) -> str:
        names = ", ".join(self._project.train_by_id[train].name for train in conflict.trains[:4])
        return f"{names or self.tr('All trains')}\n{place_name(self._project, conflict)}"

    def _describe(self, conflict: Conflict) -> str:
        return describe(self._project, conflict)
