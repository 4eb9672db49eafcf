"""Keeps the interpreter's lock and its garbage collector from holding up the window."""

import gc
import sys

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

#: One repaint takes the interpreter's lock hundreds of times, and waits this long for a busy
#: background thread each time.
SWITCH_SECONDS = 0.00005
COLLECT_MILLISECONDS = 100


def share_interpreter() -> None:
    sys.setswitchinterval(SWITCH_SECONDS)


class Collector(QObject):
    """Collects garbage on the window's thread, where Qt objects may die, and a little at a time.

    A full collection walks every object of the compiler and the project, so it waits until the
    planner has turned to another program.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        gc.freeze()
        timer = QTimer(self)
        timer.timeout.connect(self._collect_young)
        timer.start(COLLECT_MILLISECONDS)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.applicationStateChanged.connect(self._collect_all)

    def _collect_young(self) -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)

    def _collect_all(self, state: Qt.ApplicationState) -> None:
        if state != Qt.ApplicationState.ApplicationActive:
            gc.collect()
