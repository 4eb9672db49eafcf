"""Lets heavy views repaint one after another, with the planner's input heard in between."""

from collections import deque
from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QWidget

#: How long an edit that the solver is to answer may go unpainted.
_HOLD_MS = 50


class TurnTaking(QObject):
    """Qt would paint all that an edit has changed in one go, and hear nothing meanwhile."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.views: Sequence[QWidget] = ()
        self._waiting: deque[QWidget] = deque()
        self._held = False
        self._timer = QTimer(self)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._next)

    def begin(self) -> None:
        """Views that already wait keep their places, so a stream of edits starves none."""
        for view in self.views:
            if view not in self._waiting:
                view.setUpdatesEnabled(False)
                self._waiting.append(view)
        if self._held or not self._timer.isActive():
            self._timer.start(1)

    def hold(self) -> None:
        """Wait a little for the next change, which painting now would only delay. Once a round."""
        if self._waiting and not self._held:
            self._held = True
            self._timer.start(_HOLD_MS)

    def _next(self) -> None:
        view = self._waiting.popleft()
        view.setUpdatesEnabled(True)
        if self._waiting:
            self._timer.start(1)
        else:
            self._held = False
