"""Works the drawing tools and their dialogs with mouse and keyboard events."""

from gui_planner import LEFT
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QDialogButtonBox, QPlainTextEdit

from stringline.model.clock import parse_time

LINE = "Ashby 0\nBrook Halt 9,5\nCarlow; 21; 3\nDunmore\t30\nElm 42"
NO_KEY = Qt.KeyboardModifier.NoModifier


def fill(form, **values):
    for name, value in values.items():
        field = getattr(form, name)
        if isinstance(field, QCheckBox):
            if field.isChecked() != value:
                QTest.keyClick(field, Qt.Key.Key_Space)
        elif isinstance(field, QPlainTextEdit):
            QApplication.clipboard().setText(value)
            QTest.keyClick(field, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        elif isinstance(field, QComboBox) and not field.isEditable():
            QTest.keyClick(field, Qt.Key.Key_Home)
            for _ in range(field.findText(value, Qt.MatchFlag.MatchStartsWith)):
                QTest.keyClick(field, Qt.Key.Key_Down)
            assert field.currentText().startswith(value)
        else:
            line = field.lineEdit() if isinstance(field, QComboBox) else field
            line.selectAll()
            QTest.keyClick(field, Qt.Key.Key_Backspace)
            QTest.keyClicks(field, value)


def tick(ticks, text):
    ticks.setCurrentItem(ticks.findItems(text, Qt.MatchFlag.MatchStartsWith)[0])
    QTest.keyClick(ticks, Qt.Key.Key_Space)


def press_ok(form):
    QTest.mouseClick(form.buttons.button(QDialogButtonBox.StandardButton.Ok), LEFT)


class Builder:
    def __init__(self, planner):
        self.planner, self.window, self.document = planner, planner.window, planner.document
        self.graph, self.gantt = planner.graph, planner.window.diagrams.gantt
        self.trains, self.network = self.window.commands.trains, self.window.commands.network

    @property
    def project(self):
        return self.document.project

    def train(self, name):
        return next(train for train in self.project.trains if train.name == name)

    def filling(self, before=None, **values):
        """Fill in the dialog that opens, and press OK, which must close it."""

        def answer(form):
            fill(form, **values)
            if before:
                before(form)
            press_ok(form)
            assert not form.isVisible(), form.verdict.text()

        return self.planner.answering(answer)

    def refusal(self, act, **values):
        """What the dialog says when it stays open, and changes nothing, at OK."""
        said, project = [], self.project

        def answer(form):
            fill(form, **values)
            press_ok(form)
            assert form.isVisible()
            said.append(form.verdict.text())

        with self.planner.answering(answer):
            act()
        assert self.project is project
        return said[0]

    def click(self, action):
        self.planner.click(self.window.tools.widgetForAction(action))

    def take(self, tool):
        self.click(self.trains.tools[tool])

    def at(self, time, station, towards=None):
        """A point of the diagram at a station, or halfway to another."""
        axis = self.graph.graph.axis
        places = [axis.places[axis.stops_at[each][0]] for each in (station, towards or station)]
        return self.graph.frame().point(parse_time(time), sum(places) / 2).toPoint()

    def drag(self, start, end, chart=None, modifier=NO_KEY, midway=None):
        chart = chart or self.graph
        QTest.mousePress(chart, LEFT, modifier, start)
        QTest.mouseMove(chart, (start + end) / 2)
        QTest.mouseMove(chart, end)
        if midway:
            midway()
        QTest.mouseRelease(chart, LEFT, modifier, end)

    def on(self, name, call=0, along=0.5):
        return self.graph.point_of(self.train(name).id, call, along)

    def on_link(self, link):
        layer = self.graph.graph.links
        rows, x, y = layer.bows(self.graph.frame(), self.document.checker.traffic)
        row, middle = rows.tolist().index(layer.links.index(link)), x.shape[1] // 2
        return QPointF(x[row, middle], y[row, middle]).toPoint()

    def right_click(self, chart, point):
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, chart.mapToGlobal(point))
        QApplication.sendEvent(chart, event)

    def choose(self, text):
        """From the menu that is open."""
        menu = QApplication.activePopupWidget()
        action = next(each for each in menu.actions() if each.text().startswith(text))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def start_with_line(self, text=LINE, **values):
        self.planner.click(self.window.start_page.new)
        QApplication.processEvents()
        with self.filling(stations=text, **values):
            self.planner.click(self.network.invitation)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
