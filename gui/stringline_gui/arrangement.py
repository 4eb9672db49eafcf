"""Remembers the window's size and the places of its panels from one start to the next."""

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSplitter

from stringline_gui.panels.docks import Panels

#: Raise this when the docks change, and stored arrangements are passed over.
VERSION = 1
USUAL_SIZE = QSize(1600, 900)


class Arrangement:
    """The panels stay hidden behind the start page, so their state is restored apart."""

    def __init__(self, window: QMainWindow, panels: Panels, splitter: QSplitter) -> None:
        self._window = window
        self._panels = panels
        self._splitter = splitter
        self._panels_shown = False
        for dock in panels.docks.values():
            dock.hide()
        if not window.restoreGeometry(_stored("geometry")):
            room = window.screen().availableGeometry().size()
            window.resize(room.boundedTo(USUAL_SIZE))
            if window.size() != USUAL_SIZE and QGuiApplication.platformName() != "offscreen":
                window.setWindowState(Qt.WindowState.WindowMaximized)

    def show_panels(self) -> None:
        if not self._panels_shown:
            self._panels_shown = True
            self._panels.arrange()
            self._window.restoreState(_stored("docks"), VERSION)
            self._splitter.restoreState(_stored("diagrams"))

    def store(self) -> None:
        settings = QSettings()
        settings.setValue("window/geometry", self._window.saveGeometry())
        if self._panels_shown:
            settings.setValue("window/docks", self._window.saveState(VERSION))
            settings.setValue("window/diagrams", self._splitter.saveState())
        settings.sync()


def _stored(name: str) -> QByteArray:
    value = QSettings().value(f"window/{name}")
    return value if isinstance(value, QByteArray) else QByteArray()
