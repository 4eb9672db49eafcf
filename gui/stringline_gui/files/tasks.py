"""Runs work on files in the background, one piece after another, with progress and Cancel."""

import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Signal

from stringline.model import Cancelled, StringlineError
from stringline_gui.mailbox import Mailbox
from stringline_gui.notices import Notices, Topic

Progress = Callable[[float, str], None]
_REPORT_SECONDS = 0.05


@dataclass(frozen=True, eq=False)
class Task:
    title: str
    work: Callable[[Progress], Any]
    #: Gets what the work returned, on the window's thread.
    then: Callable[[Any], None]
    #: A write is let finish, or reach its next report of progress, before anything else starts.
    writes: bool = False
    #: Buttons to go beside the sentence on a failure.
    remedies: tuple[tuple[str, Callable[[], object]], ...] = ()
    cancelled: threading.Event = field(default_factory=threading.Event)


class Tasks(QObject):
    """Shows a failure as a notice. A cancelled read is abandoned at once."""

    changed = Signal()

    def __init__(self, notices: Notices, parent: QObject) -> None:
        super().__init__(parent)
        self.current: Task | None = None
        self.fraction: float | None = None
        self.detail = ""
        self._notices = notices
        self._queue: deque[Task] = deque()
        self._thread: threading.Thread | None = None
        self._mailbox = Mailbox(self)

    def run(self, task: Task) -> None:
        self._notices.withdraw(Topic.ERROR)
        self._queue.append(task)
        if self.current is None:
            self._start_next()

    def cancel(self) -> None:
        if self.current is not None:
            self.current.cancelled.set()
            if not self.current.writes:
                self._start_next()

    def cancel_reads(self) -> None:
        self._queue = deque(task for task in self._queue if task.writes)
        if self.current is not None and not self.current.writes:
            self.cancel()

    def close(self) -> None:
        self._mailbox.close()
        if self.current is not None and self._thread is not None:
            self.current.cancelled.set()
            self._thread.join(None if self.current.writes else 0.2)

    def _start_next(self) -> None:
        self.current = self._queue.popleft() if self._queue else None
        self.fraction, self.detail = None, ""
        if self.current is not None:
            self._thread = threading.Thread(
                target=self._work, args=(self.current,), name="stringline-files", daemon=True
            )
            self._thread.start()
        self.changed.emit()

    def _work(self, task: Task) -> None:
        reported = 0.0

        def progress(fraction: float, detail: str = "") -> None:
            nonlocal reported
            if task.cancelled.is_set():
                raise Cancelled
            if time.monotonic() - reported > _REPORT_SECONDS:
                reported = time.monotonic()
                self._mailbox.post(self._advance, task, fraction, detail)

        try:
            self._mailbox.post(self._finish, task, task.work(progress), None)
        except Exception as error:
            self._mailbox.post(self._finish, task, None, error)

    def _advance(self, task: Task, fraction: float, detail: str) -> None:
        if task is self.current:
            self.fraction, self.detail = fraction, detail
            self.changed.emit()

    def _finish(self, task: Task, outcome: object, error: Exception | None) -> None:
        if task is not self.current:
            return
        self._start_next()
        if error is None:
            task.then(outcome)
        elif isinstance(error, StringlineError):
            self._notices.post(Topic.ERROR, str(error), *task.remedies)
        elif not isinstance(error, Cancelled):
            self._notices.fault(error)
