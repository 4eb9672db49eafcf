"""One page of an export at a time, drawn in the background by the code that writes the file."""

from concurrent.futures import ThreadPoolExecutor

from PySide6.QtCore import QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from stringline.rules import Checker
from stringline_gui import interpreter, plain
from stringline_gui.export import lay_out
from stringline_gui.export.devices import picture
from stringline_gui.export.options import MILLIMETRE, Options, Unfit
from stringline_gui.mailbox import Mailbox

_PAUSE_MILLISECONDS = 120
_BORDER = 12
#: Drawn larger and then reduced, small text keeps its true width.
_OVERSAMPLING = 2


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(320, 240)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#6f7680"))
            if not self.image.isNull():
                room = QSizeF(self.width() - 2 * _BORDER, self.height() - 2 * _BORDER)
                place = QRectF()
                place.setSize(
                    self.image.size().toSizeF().scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
                )
                place.moveCenter(QRectF(self.rect()).center())
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(place, self.image)


class Preview(QWidget):
    def __init__(self, checker: Checker) -> None:
        super().__init__()
        self.sheet = _Sheet()
        self.page = QSpinBox(prefix=self.tr("Page "), minimum=1, maximum=1)
        self.page.setAccessibleName(self.tr("Page"))
        self.summary = plain.label(wrap=True)
        #: Whether the picture is behind the choices.
        self.busy = False
        self._checker = checker
        self._wanted: tuple[Options, bool] | None = None
        self._ticket = 0
        self._painter = ThreadPoolExecutor(1, "stringline-preview", interpreter.give_way)
        self._mailbox = Mailbox(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._start)
        self.page.valueChanged.connect(self._renew)
        row = QHBoxLayout()
        row.addWidget(self.page)
        row.addWidget(self.summary, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.sheet, 1)
        column.addLayout(row)

    def show_pages(self, options: Options, *, paged: bool) -> None:
        self._wanted = options, paged
        self._renew()

    def refuse(self, sentence: str) -> None:
        self._wanted = None
        self._renew()
        self._show(self._ticket, QImage(), 1, sentence)

    def stop(self) -> None:
        self._wanted = None
        self._renew()
        self._mailbox.close()
        self._painter.shutdown(wait=False, cancel_futures=True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._renew()

    def _renew(self) -> None:
        self._ticket += 1
        self.busy = self._wanted is not None
        self._pause.start()

    def _start(self) -> None:
        if self._wanted is not None:
            room = self.sheet.size().toSizeF() * max(self.devicePixelRatioF(), _OVERSAMPLING)
            texts = self.tr("of {0}, {1} × {2} mm"), self.tr("This cannot be drawn: {0}.")
            page = self.page.value() - 1
            self._painter.submit(self._draw, self._ticket, *self._wanted, page, room, *texts)

    def _draw(
        self, ticket: int, options: Options, paged: bool, index: int, room: QSizeF, *texts: str
    ) -> None:
        if ticket != self._ticket:
            return
        try:
            pages = lay_out(self._checker, options, paged=paged)
            index = min(index, len(pages) - 1)
            size = pages[index].size
            scale = min(room.width() / size.width(), room.height() / size.height())
            sides = (round(side / MILLIMETRE) for side in (size.width(), size.height()))
            text = texts[0].format(len(pages), *sides)
            self._mailbox.post(self._show, ticket, picture(pages, index, scale), len(pages), text)
        except Unfit as error:
            self._mailbox.post(self._show, ticket, QImage(), 1, texts[1].format(error))
        except Exception as error:
            self._mailbox.post(_raise, error)

    def _show(self, ticket: int, image: QImage, count: int, text: str) -> None:
        if ticket == self._ticket:
            self.busy = False
            self.sheet.image = image
            self.sheet.update()
            self.page.setMaximum(count)
            self.page.setVisible(not image.isNull())
            self.summary.setText(text)


def _raise(error: Exception) -> None:
    """On the window's thread, where faults are met. The pool would keep it to itself."""
    raise error
