"""Works the real window with mouse events, and times what it does."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from stringline_gui.window import Window

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
TICK_MILLISECONDS = 2
HOLD_SECONDS = 0.08


@dataclass(frozen=True)
class Watched:
    #: Until the work was done, and the longest time between two ticks of a timer meanwhile.
    milliseconds: float
    stall: float


class Hand(QObject):
    """Points are in the time-distance diagram; the events enter through the window system."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.window, self.graph = window, window.diagrams.graph
        #: The charts that do not show the document's plan yet.
        self.unpainted: set[QObject] = set()
        self._charts = self.graph, window.diagrams.gantt
        self._checked: float | None = None
        for chart in self._charts:
            chart.installEventFilter(self)
        window.document.changed.connect(self._note_change)
        window.document.selectionChanged.connect(self._note_change)
        window.document.previewChanged.connect(self._note_check)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.unpainted.discard(watched)
        return False

    def press(self, point: QPoint, button: Qt.MouseButton = LEFT) -> None:
        QTest.mousePress(self.window.windowHandle(), button, NO_KEYS, self._in_window(point))

    def release(self, point: QPoint, button: Qt.MouseButton = LEFT) -> None:
        QTest.mouseRelease(self.window.windowHandle(), button, NO_KEYS, self._in_window(point))

    def escape(self) -> None:
        QTest.keyClick(self.graph, Qt.Key.Key_Escape)

    def wheel(self, point: QPoint, notches: int) -> None:
        at, turn = QPointF(self._in_window(point)), QPoint(0, 120 * notches)
        keys = Qt.KeyboardModifier.ControlModifier
        QTest.wheelEvent(self.window.windowHandle(), at, turn, QPoint(), keys)

    def move(self, point: QPoint) -> tuple[float | None, float]:
        """Milliseconds until new conflicts are known, if the plan changed, and until painted."""
        self._checked, began = None, time.perf_counter()
        QTest.mouseMove(self.window.windowHandle(), self._in_window(point))
        QApplication.processEvents()
        checked = self._checked and 1000 * (self._checked - began)
        return checked, 1000 * (time.perf_counter() - began)

    def watch(self, begin: Callable[[], object], done: Callable[[], bool]) -> Watched:
        """Run the event loop from `begin()` until `done()`."""
        loop, timer, ticks = QEventLoop(), QTimer(), []

        def tick() -> None:
            ticks.append(time.perf_counter())
            if len(ticks) == 1:
                begin()
            elif done():
                timer.stop()
                loop.quit()

        timer.setTimerType(Qt.TimerType.PreciseTimer)
        timer.timeout.connect(tick)
        timer.start(TICK_MILLISECONDS)
        loop.exec()
        stall = max(later - earlier for earlier, later in pairwise(ticks))
        return Watched(1000 * (ticks[-1] - ticks[0]), 1000 * stall)

    def settle(self, begin: Callable[[], object] = lambda: None, seconds: float = 0.01) -> Watched:
        """The same, for so long at least, and until the solver and the charts have come to rest."""
        end = time.perf_counter() + seconds

        def at_rest() -> bool:
            busy = self.window.solver.busy or self.unpainted
            drawn = all(chart.at_rest for chart in self._charts)
            return time.perf_counter() > end and drawn and not busy

        return self.watch(begin, at_rest)

    def take_hold(self, point: QPoint) -> Watched:
        """Press the button, and hold still for no longer than a hand would."""
        end = time.perf_counter() + HOLD_SECONDS
        return self.watch(
            partial(self.press, point), lambda: time.perf_counter() > end and not self.unpainted
        )

    def _in_window(self, point: QPoint) -> QPoint:
        return self.graph.mapTo(self.window, point)

    def _note_change(self) -> None:
        self.unpainted = {chart for chart in self._charts if chart.isVisible()}

    def _note_check(self) -> None:
        self._checked = time.perf_counter()
