"""Says beside a cell why its entry was refused."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame, QLabel

from stringline.model import EditError
from stringline_gui.document import Document

_WIDEST = 340


class Reason(QLabel):
    """It stays until the next key or click in its table."""

    def __init__(self, document: Document, table: QAbstractItemView) -> None:
        super().__init__(table.viewport())
        self._document = document
        self._table = table
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMargin(5)
        self.setFrameShape(QFrame.Shape.Box)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.palette().ColorRole.Button)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        table.pressed.connect(self.hide)
        document.revised.connect(self.hide)

    def give(self, index: QModelIndex, error: EditError) -> None:
        self._document.refused.emit(str(error))
        self.setText(str(error))
        cell, room = self._table.visualRect(index), self._table.viewport().rect()
        width = min(self.fontMetrics().horizontalAdvance(self.text()) + 16, _WIDEST, room.width())
        height = self.heightForWidth(width)
        below = cell.bottom() + 2 + height <= room.height()
        top = cell.bottom() + 2 if below else cell.top() - 1 - height
        self.setGeometry(max(min(cell.left(), room.width() - width), 0), max(top, 0), width, height)
        self.show()
        self._table.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.KeyPress, QEvent.Type.Hide):
            watched.removeEventFilter(self)
            self.hide()
        return False
