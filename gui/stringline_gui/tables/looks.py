"""What a cell of times shows, and how it is painted."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QStaticText

from stringline.model.clock import format_clock
from stringline.rules import Checker, Conflict, describe
from stringline.rules.editing import Cell, cell_text
from stringline_gui.charts.canvas import faded, printable
from stringline_gui.panels.notation import translate
from stringline_gui.theme import Theme

_MOST_TEXTS = 8000


class Look(NamedTuple):
    text: str = ""
    #: A time is set so that hours and minutes line up, with its seconds and its day smaller.
    time: bool = False
    #: A pass, or a mark that is no time.
    faint: bool = False
    conflict: bool = False
    #: The colour of a mark before the text.
    swatch: QColor | None = None


class Times:
    """The cells of one plan."""

    def __init__(self, checker: Checker) -> None:
        self.checker, self.project = checker, checker.project

    def look(self, cell: Cell | None) -> Look:
        if cell is None or not (text := cell_text(self.project, cell)):
            return Look()
        passes = not self.project.train_by_id[cell.train].calls[cell.call].stop
        return Look(text, True, passes, bool(self.conflicts_at(cell)))

    def conflicts_at(self, cell: Cell) -> list[Conflict]:
        return [
            conflict
            for conflict in self._by_train.get(cell.train, ())
            if cell in self._cells_of(conflict, cell.train)
        ]

    def explain(self, cell: Cell | None) -> str:
        """The request where the plan differs from it, and the conflicts."""
        if cell is None:
            return ""
        train = self.project.train_by_id[cell.train]
        call, timing = train.calls[cell.call], train.plan[cell.call]
        wanted, planned = (t.departure if cell.departure else t.arrival for t in (call, timing))
        lines = [describe(self.project, conflict) for conflict in self.conflicts_at(cell)[:5]]
        if wanted != planned:
            lines.append(translate("Times", "Requested for {0}.").format(format_clock(wanted)))
        if call.estimated:
            lines.append(translate("Times", "Estimated: the file gives no time here."))
        return "\n".join(lines)

    @cached_property
    def _by_train(self) -> dict[str, list[Conflict]]:
        found = defaultdict(list)
        for conflict in self.checker.conflicts:
            for train in set(conflict.trains):
                found[train].append(conflict)
        return found

    def _cells_of(self, conflict: Conflict, train: str) -> list[Cell]:
        """A link's events, the two ends of a run, or the two times of a call."""
        if link := conflict.link:
            return [
                Cell(each.train, each.call, each.departure) for each in (link.first, link.second)
            ]
        on_run = conflict.section is not None or conflict.station is None
        calls = (c for t, c in zip(conflict.trains, conflict.calls, strict=False) if t == train)
        return [
            cell
            for call in calls
            for cell in (Cell(train, call, True), Cell(train, call + on_run, False))
        ]


class Type:
    """A font that lays each text out once, which makes drawing it several times as quick."""

    def __init__(self, font: QFont) -> None:
        self.font, self.metrics = font, QFontMetrics(font)
        self._ascent = self.metrics.ascent()
        self._texts: dict[tuple[str, int | None], QStaticText] = {}

    def write(
        self, painter: QPainter, x: int, base: int, text: str, room: int | None = None
    ) -> None:
        if (laid := self._texts.get((text, room))) is None:
            if len(self._texts) > _MOST_TEXTS:
                self._texts.clear()
            shown = text
            if room is not None:
                # The end of a name tells a train from its neighbours.
                shown = self.metrics.elidedText(printable(text), Qt.TextElideMode.ElideMiddle, room)
            laid = self._texts[text, room] = QStaticText(shown)
            laid.setTextFormat(Qt.TextFormat.PlainText)
        painter.setFont(self.font)
        painter.drawStaticText(x, base - self._ascent, laid)


class Brush:
    """Paints looks. Qt's own delegate asks the model seven questions for each cell."""

    def __init__(self, font: QFont, theme: Theme) -> None:
        self.theme = theme
        italic, bold, small = QFont(font), QFont(font), QFont(font)
        italic.setItalic(True)
        bold.setBold(True)
        small.setPixelSize(max(round(QFontMetrics(font).height() * 0.62), 8))
        self._upright, self._italic, self._bold, self._small = map(
            Type, (font, italic, bold, small)
        )
        metrics, tiny = self._upright.metrics, self._small.metrics
        self._clock = metrics.horizontalAdvance("00:00")
        self._seconds = tiny.horizontalAdvance(":00") + 1
        self._bar = (self._clock - metrics.horizontalAdvance("|")) // 2
        self._capitals = metrics.capHeight()
        self._alarm = faded(theme.conflict, 0.2)
        #: What the longest time needs.
        self.width = self._clock + self._seconds + tiny.horizontalAdvance("+0") + 12

    def paint(self, painter: QPainter, x: int, y: int, width: int, height: int, look: Look) -> None:
        theme, base = self.theme, y + (height + self._capitals) // 2
        if look.conflict:
            painter.fillRect(x, y, width - 1, height, self._alarm)
            painter.fillRect(x, y, 2, height, theme.conflict)
        painter.setPen(theme.muted_text if look.faint else theme.text)
        if not look.time:
            if look.swatch is not None:
                painter.fillRect(x + 5, y + 4, 5, height - 8, look.swatch)
                x, width = x + 10, width - 10
            self._upright.write(painter, x + 6, base, look.text, width - 10)
            return
        clock, _, day = look.text.partition(" ")
        mark = len(clock) == 1
        face = self._italic if look.faint and not mark else self._upright
        face.write(painter, x + 6 + mark * self._bar, base, clock[:5])
        x += 7 + self._clock
        if len(clock) > 5:
            self._small.write(painter, x, base, clock[5:])
            x += self._seconds
        if day:
            self._small.write(painter, x, base - 4, day)

    def heading(self, painter: QPainter, box: QRect, text: str, bold: bool = False) -> None:
        painter.setPen(self.theme.text)
        base = box.top() + (box.height() + self._capitals) // 2
        (self._bold if bold else self._upright).write(painter, box.left(), base, text, box.width())
