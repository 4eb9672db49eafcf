"""Works the window as a planner does, with mouse and keyboard events."""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from stringline_gui.files.source import Source
from stringline_gui.window import Window

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 30_000


class Planner:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch = qtbot, monkeypatch
        self.window = Window()
        self.document, self.panels = self.window.document, self.window.panels
        self.graph = self.window.diagrams.graph
        self.window.resize(1600, 900)
        self.window.show()
        self.activate()

    def leave(self):
        self.document.mark_saved(self.document.project, self.document.path)
        self.window.close()
        self.window.deleteLater()

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def show(self, project):
        self.document.open(project)
        QApplication.processEvents()

    def load(self, path, **options):
        self.window.files.open(Source(path, **options))
        self.wait()

    def wait(self):
        """Until no work is left in the background."""
        window = self.window
        self.qtbot.waitUntil(
            lambda: window.files.tasks.current is None and not window.solver.busy, timeout=PATIENCE
        )
        QApplication.processEvents()

    def press(self, keys):
        self.activate()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def type(self, field, text):
        self.activate()
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def type_in_cell(self, table, row, column, text):
        self.click_row(table, row, column)
        QTest.mouseDClick(table.viewport(), LEFT, pos=self._centre(table, row, column))
        self.type(QApplication.focusWidget(), text)
        QApplication.processEvents()

    def click(self, widget):
        assert widget.isVisible()
        QTest.mouseClick(widget, LEFT)

    def click_row(self, table, row, column=0, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(table.viewport(), LEFT, modifier, self._centre(table, row, column))

    def click_train(self, train, call=0):
        QTest.mouseClick(self.graph, LEFT, pos=self.graph.point_of(train, call))
        assert self.document.selection == (train,)

    def hold_train(self, train, seconds, call=0):
        """Drag a train, and keep the button down. Returns where the mouse is."""
        start = self.graph.point_of(train, call)
        end = start + QPoint(round(seconds / self.graph.frame().time.values.size * self._width), 0)
        QTest.mousePress(self.graph, LEFT, pos=start)
        QTest.mouseMove(self.graph, (start + end) / 2)
        QTest.mouseMove(self.graph, end)
        return end

    def let_go(self, point):
        QTest.mouseRelease(self.graph, LEFT, pos=point)

    def drag_train(self, train, seconds, call=0):
        self.let_go(self.hold_train(train, seconds, call))

    def banner(self, topic):
        return self.window.banners.by_topic[topic]

    def take_offer(self, topic, text):
        QApplication.processEvents()
        self.click(next(b for b in self.banner(topic).buttons if b.text() == text))

    def will_choose(self, path):
        """What the system's file dialogs answer from now on."""
        self.monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        self.monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        paths = [str(path)] if path else []
        self.monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (paths, ""))
        self.monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))

    @contextmanager
    def answering(self, answer, *, required=True):
        """Hand each dialog that opens meanwhile to `answer`, which must close it."""
        seen, timer = [], QTimer()

        def look():
            if dialog := QApplication.activeModalWidget():
                seen.append(dialog)
                try:
                    answer(dialog)
                finally:
                    if dialog.isVisible():
                        dialog.reject()

        timer.timeout.connect(look)
        timer.start(5)
        try:
            yield
        finally:
            timer.stop()
        assert seen or not required, "no dialog opened"

    @property
    def _width(self):
        return self.graph.plot_area().width()

    def _centre(self, table, row, column):
        index = table.model().index(row, column)
        table.scrollTo(index)
        return table.visualRect(index).center()


def cells(table, column):
    model = table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def press_return(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Return)


def button(which):
    return lambda box: QTest.mouseClick(box.button(which), LEFT)
