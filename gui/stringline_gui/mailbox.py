"""Carries calls from a background thread to the window's."""

import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal


class Mailbox(QObject):
    """Once closed it drops everything, so a thread may outlive the window that started it."""

    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._lock = threading.Lock()
        self._open = True
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, function: Callable[..., object], *arguments: object) -> None:
        with self._lock:
            if self._open:
                self._posted.emit(partial(function, *arguments))

    def close(self) -> None:
        with self._lock:
            self._open = False

    def _deliver(self, call: Callable[[], object]) -> None:
        if self._open:
            call()
