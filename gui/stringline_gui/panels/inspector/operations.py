"""The operations of the selected train of a dispatching problem."""

from typing import NamedTuple

from stringline.model.operations import Operation
from stringline_gui.document import Document
from stringline_gui.panels.notation import TIME, translate
from stringline_gui.panels.table import Column, Table


class Row(NamedTuple):
    number: int
    operation: Operation
    start: int | None


class OperationTable(Table):
    """Those that its plan takes, or all while it has no plan."""

    def __init__(self, document: Document) -> None:
        columns = (
            Column(translate("OperationTable", "No."), lambda row: row.number, width=3),
            Column(
                translate("OperationTable", "Resources"),
                lambda row: ", ".join(use.resource for use in row.operation.uses),
            ),
            Column(translate("OperationTable", "Start"), lambda row: row.start, TIME.optional(), 8),
            Column(
                translate("OperationTable", "Least"),
                lambda row: f"{row.operation.min_duration} s",
                width=6,
            ),
        )
        super().__init__(document, columns)
        document.changed.connect(self._refresh)
        document.selectionChanged.connect(self._refresh)

    def _refresh(self) -> None:
        rows: list[Row] = []
        for train in self._document.selected_trains[:1]:
            rows = [Row(s.operation, train.operations[s.operation], s.time) for s in train.starts]
            rows = rows or [Row(number, each, None) for number, each in enumerate(train.operations)]
        self.show_records(rows, [row.number for row in rows])
