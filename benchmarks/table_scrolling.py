"""Times the scrolling of the timetable table and the station sheet, for `interaction.py`."""

import time
from random import Random

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from stringline_gui.centre import DIAGRAM
from stringline_gui.window import Window


def background_rests() -> bool:
    """Whether no other thread has worked for a moment."""
    before = time.process_time() - time.thread_time()
    time.sleep(0.2)
    return time.process_time() - time.thread_time() - before < 0.002


def scroll_frames(window: Window, random: Random, frames: int) -> dict[str, list[float]]:
    """Milliseconds for each turn of a page, from anywhere in the first third of the table."""
    times: dict[str, list[float]] = {}
    for name in ("timetable", "sheet"):
        window.centre.show_page(name)
        QTest.qWait(200)
        table = window.centre.page(name).findChild(QTableView)
        assert table is not None
        bar = table.horizontalScrollBar() if name == "timetable" else table.verticalScrollBar()
        trough = bar.mapTo(window, bar.rect().center())
        times[f"{name}_ms"] = []
        for _ in range(frames):
            start = random.randrange(bar.maximum() // 3)
            bar.setValue(start)
            QApplication.processEvents()
            began = time.perf_counter()
            QTest.mouseClick(window.windowHandle(), Qt.MouseButton.LeftButton, pos=trough)
            QApplication.processEvents()
            times[f"{name}_ms"].append(1000 * (time.perf_counter() - began))
            assert bar.value() == start + bar.pageStep()
    window.centre.show_page(DIAGRAM)
    return times
