"""A list of sentences and options. Resting on one lights it; a click shows or takes it."""

import re
from collections.abc import Sequence

from PySide6.QtCore import (
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSize,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFocusEvent, QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QListView, QStyledItemDelegate, QStyleOptionViewItem

from stringline.rules.explaining import Remark
from stringline.solver.explaining.option import Option
from stringline_gui.appearance import Appearance
from stringline_gui.charts.canvas import faded, printable
from stringline_gui.explaining.spotlight import Spotlight

#: A plain string is a note, which points at nothing.
Card = str | Remark | Option
Index = QModelIndex | QPersistentModelIndex

_PAD, _INDENT, _DEEPEST = 5, 12, 3
_WRAP = Qt.TextFlag.TextWordWrap.value
#: The spaces in "IC 105" and "3 min", at which no line should end.
_TIGHT = re.compile(r"(?<=[A-Z]) (?=[0-9])|(?<=[0-9]) (?=(?:h|min|s)\b)")
_ARROWS = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_End


def text_of(card: Card) -> str:
    if isinstance(card, Option):
        return f"{card.remark.text}\n{card.cost}"
    return card if isinstance(card, str) else card.text


class Cards(QListView):
    taken = Signal(object)

    def __init__(self, spotlight: Spotlight, appearance: Appearance) -> None:
        super().__init__()
        self.cards: Sequence[Card] = ()
        #: The row that is lit.
        self.lit: int | None = None
        self._spotlight = spotlight
        self._texts = QStringListModel(self)
        self.setModel(self._texts)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setItemDelegate(_Painter(self, appearance))
        self.setMouseTracking(True)
        self.setWordWrap(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._activate)
        spotlight.interrupted.connect(self._dim)

    def show_cards(self, cards: Sequence[Card]) -> None:
        self._light(None)
        self.cards = cards
        self._texts.setStringList([text_of(card) for card in cards])

    def sizeHint(self) -> QSize:
        return QSize(200, 120)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._light(self.indexAt(event.position().toPoint()).row())

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Leave, QEvent.Type.Hide):
            self._light(None)
        return super().viewportEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._light(None)
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._activate(self.currentIndex())
        elif event.key() in _ARROWS:
            super().keyPressEvent(event)
            self._light(self.currentIndex().row())
        else:
            self._light(None)
            event.ignore()

    def _dim(self) -> None:
        self._light(None)

    def _light(self, row: int | None) -> None:
        card = None if row is None or row < 0 else self.cards[row]
        row = row if isinstance(card, Remark | Option) else None
        if row == self.lit:
            return
        self.lit = row
        if isinstance(card, Option):
            self._spotlight.light(card.remark, card.checker)
        else:
            self._spotlight.light(card if isinstance(card, Remark) else None)
        self.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if row is None else Qt.CursorShape.PointingHandCursor
        )
        self.viewport().update()

    def _activate(self, index: QModelIndex) -> None:
        card = self.cards[index.row()] if index.isValid() else None
        if isinstance(card, Option):
            self._light(None)
            self.taken.emit(card)
        elif isinstance(card, Remark):
            self._spotlight.point_at(card)


class _Painter(QStyledItemDelegate):
    def __init__(self, cards: Cards, appearance: Appearance) -> None:
        super().__init__(cards)
        self._list, self._appearance = cards, appearance

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        box = self._paragraphs(index.row())[-1][0]
        return QSize(1, box.bottom() + _PAD)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, row, cards = self._appearance.theme, index.row(), self._list
        card, area = cards.cards[row], cards.visualRect(index)
        area.setWidth(cards.viewport().width())
        painter.save()
        if row == cards.lit:
            painter.fillRect(area, faded(theme.selection, 0.12 if theme.dark else 0.22))
        painter.setPen(theme.grid)
        if row and not (isinstance(card, Remark) and card.depth):
            painter.drawLine(area.topLeft(), area.topRight())
        for box, text, font, colour in self._paragraphs(row):
            box.translate(0, area.top())
            if isinstance(card, Remark) and card.depth:
                painter.fillRect(box.left() - 6, box.top(), 2, box.height(), theme.strong_grid)
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(box, _WRAP, text)
        painter.restore()

    def _paragraphs(self, row: int) -> list[tuple[QRect, str, QFont, QColor]]:
        theme, card, font = self._appearance.theme, self._list.cards[row], self._list.font()
        left, top = _PAD, _PAD - 1
        if isinstance(card, Option):
            parts = [(card.remark.text, theme.categories[0]), (card.cost, theme.muted_text)]
        elif isinstance(card, Remark):
            parts = [(card.text, theme.text)]
            left += _INDENT * min(card.depth, _DEEPEST)
        else:
            parts = [(card, theme.muted_text)]
        paragraphs, width = [], self._list.viewport().width() - left - _PAD
        for text, colour in parts:
            text = _TIGHT.sub("\N{NO-BREAK SPACE}", printable(text))
            height = QFontMetrics(font).boundingRect(0, 0, width, 0, _WRAP, text).height()
            paragraphs.append((QRect(left, top, width, height), text, font, colour))
            top += height
        return paragraphs
