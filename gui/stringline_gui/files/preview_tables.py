"""The two tables of the import preview: the trains as they were read, and the file's own cells."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from stringline.formats.headings import PASS
from stringline.formats.inference import Halt
from stringline.formats.sheets import Rows, column_name
from stringline.formats.spreadsheet.reading import Part
from stringline.model.clock import format_clock

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
Role = Qt.ItemDataRole


class _TextModel(QAbstractTableModel):
    def __init__(self, rows: list[str], columns: list[str], parent: QObject) -> None:
        super().__init__(parent)
        self._rows, self._columns = rows, columns

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        return self.text(index.row(), index.column()) if role == Role.DisplayRole else None

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        labels = self._columns if side == Qt.Orientation.Horizontal else self._rows
        return labels[section][:60] if role == Role.DisplayRole and section < len(labels) else None


class CellsModel(_TextModel):
    def __init__(self, cells: Rows, parent: QObject) -> None:
        columns = [column_name(column) for column in range(len(cells[0]) if cells else 0)]
        super().__init__([str(row + 1) for row in range(len(cells))], columns, parent)
        self._cells = cells

    def text(self, row: int, column: int) -> str:
        return self._cells[row][column][:60]


class TrainsModel(_TextModel):
    """Stations down and trains across, whatever the shape of the sheet."""

    def __init__(self, part: Part, parent: QObject) -> None:
        self._listings = part.listings
        self._km = [station.x for station in part.line.network.stations] if part.line else []
        names = [station.name for station in part.line.network.stations] if part.line else []
        names += [stop.name for order in part.orders for stop in order]
        longest_first = sorted(part.listings, key=lambda listing: -len(listing.halts))
        names += [halt.station for listing in longest_first for halt in listing.halts]
        columns = ["km"] if part.line else [listing.name for listing in part.listings]
        super().__init__(list(dict.fromkeys(names)), columns, parent)

    def text(self, row: int, column: int) -> str:
        if self._km:
            return f"{self._km[row]:g}"
        halts = self._listings[column].halts
        return ", ".join(_times(halt) for halt in halts if halt.station == self._rows[row])


def _times(halt: Halt) -> str:
    if halt.arrival is None or halt.departure is None:
        return PASS
    return " – ".join(dict.fromkeys(map(format_clock, (halt.arrival, halt.departure))))
