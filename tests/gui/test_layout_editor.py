"""The layout editor, worked with the mouse and the keys."""

from gui_planner import LEFT, button, cells, press_return
from paper_layouts import EAST, ONE, WEST, drawn_loop, with_train
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from stringline import formats
from stringline.model import Project
from stringline.model.layout import NodeKind
from stringline.samples import demo_path
from stringline_gui.charts.picking import PickedStation
from stringline_gui.layouts.parts import NodePart, PlatformPart, SignalPart, TrackPart
from stringline_gui.layouts.schematic import qpoint


class Draughtsman:
    """Works the editor by squares of its grid."""

    def __init__(self, planner):
        self.planner, self.pane = planner, planner.window.diagrams.layout_pane
        self.editor = self.pane.editor

    @property
    def layout(self):
        return self.pane.bench.layout

    def at(self, square):
        return qpoint(self.editor.view.pixel(square)).toPoint()

    def drag(self, tool, start, end):
        self.planner.press(tool)
        QTest.mousePress(self.editor, LEFT, pos=self.at(start))
        QTest.mouseMove(self.editor, self.at(end))
        self.editor.repaint()
        QTest.mouseRelease(self.editor, LEFT, pos=self.at(end))

    def click(self, tool, square):
        self.drag(tool, square, square)

    def select(self, part):
        QTest.mouseClick(self.editor, LEFT, pos=self.editor.point_of(part))
        assert self.pane.bench.part == part


def on_empty_grid(planner):
    planner.show(Project())
    planner.window.commands.layout.new.trigger()
    QApplication.processEvents()
    return Draughtsman(planner)


def on_loop(planner):
    planner.show(with_train(drawn_loop(), "A", (WEST, ONE, EAST), 3600))
    planner.press("Ctrl+3")
    planner.press("F4")
    QApplication.processEvents()
    return Draughtsman(planner)


def choose(menu, text):
    action = next(each for each in menu.actions() if each.text() == text)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    return action.menu()


def test_a_passing_loop_is_drawn_run_saved_and_undone(planner, compiled, tmp_path):
    draw, document = on_empty_grid(planner), planner.document
    draw.drag("2", 2 + 3j, 26 + 3j)
    assert (
        cells(draw.pane.faults, 0)
        == ["The track ends here without a buffer stop or a line end."] * 2
    )
    planner.click_row(draw.pane.faults, 1)
    assert isinstance(draw.pane.bench.part, NodePart)
    for start, end in ((7 + 3j, 9 + 5j), (9 + 5j, 19 + 5j), (19 + 5j, 21 + 3j)):
        draw.drag("2", start, end)
    for square in (2 + 3j, 26 + 3j):
        draw.click("7", square)
    for row in (3j, 5j):
        draw.drag("3", 18 + row, 20 + row)
        draw.drag("3", 10 + row, 8 + row)
        draw.click("5", 14 + row)
    draw.click("4", 5 + 3j)
    layout = draw.layout
    assert [node.kind for node in layout.nodes].count(NodeKind.SWITCH) == 2
    assert [platform.berth.track for platform in layout.platforms] == ["1", "2"]
    # The first signal parted a ring, which takes two boundaries.
    assert (len(layout.signals), len(layout.circuits), len(layout.line_ends)) == (4, 6, 2)
    assert cells(draw.pane.faults, 0) == []

    with planner.answering(press_return):
        planner.press("Ctrl+Shift+T")
    planner.wait()
    drawn = document.project
    assert len(drawn.trains[0].calls) == 3
    assert document.checker.conflicts == []
    planner.will_choose(tmp_path / "loop.stringline")
    planner.press("Ctrl+S")
    planner.wait()
    assert formats.load(tmp_path / "loop.stringline") == drawn
    while document.history.past:
        planner.press("Ctrl+Z")
        QApplication.processEvents()
    assert document.project == Project()
    with planner.answering(button(QMessageBox.StandardButton.Discard)):
        planner.load(tmp_path / "loop.stringline")
    assert draw.layout == drawn.network.layouts[0]
    assert draw.pane.view.isVisible()


def test_parts_are_moved_and_erased_without_the_view_jumping(planner):
    draw = on_empty_grid(planner)
    draw.drag("2", 2 + 3j, 12 + 3j)
    view = draw.editor.view
    draw.click("6", 12 + 3j)
    draw.drag("3", 6 + 3j, 8 + 3j)
    draw.drag("1", 12 + 3j, 15 + 4j)
    stop = next(node for node in draw.layout.nodes if node.kind is NodeKind.BUFFER_STOP)
    assert (stop.x, stop.y) == (15, 4)
    draw.select(SignalPart("S1"))
    planner.press("Shift+Right")
    assert draw.layout.node_by_id[draw.layout.signals[0].node].x == 7
    planner.press("Del")
    assert draw.layout.signals == ()
    draw.click("8", 4 + 3j)
    assert len(draw.layout.segments) == 1
    assert draw.editor.view == view


def test_track_is_drawn_with_the_keys_alone(planner):
    draw = on_empty_grid(planner)
    for key in ("Right", "Return", "Right", "Right", "Right", "Down", "Return"):
        planner.press(key)
    start, end = draw.layout.nodes
    assert (end.x - start.x, end.y - start.y) == (3, 1)


def test_escape_cancels_a_drag_and_a_miss_is_refused(planner):
    draw = on_empty_grid(planner)
    QTest.mousePress(draw.editor, LEFT, pos=draw.at(2 + 3j))
    QTest.mouseMove(draw.editor, draw.at(9 + 3j))
    planner.press("Esc")
    QTest.mouseRelease(draw.editor, LEFT, pos=draw.at(9 + 3j))
    draw.click("3", 5 + 3j)
    assert draw.layout.segments == ()
    assert planner.window.status.currentMessage() == "There is no track here."


def test_properties_change_the_running_times(planner):
    draw, document, page = on_loop(planner), planner.document, planner.panels.inspector.layout_page
    segment = draw.layout.platform_at[ONE].segments[0]
    arrival = document.project.trains[0].plan[1].arrival
    draw.select(TrackPart(segment))
    planner.type(page.part.speed, "10")
    assert draw.layout.segment_by_id[segment].speed == 10
    assert document.project.trains[0].plan[1].arrival > arrival
    planner.type(page.part.length, "0")
    assert "above 0" in planner.window.status.currentMessage()
    planner.type(page.times["setting_time"], "25 s")
    assert draw.layout.setting_time == 25

    route = document.project.trains[0].plan[0].route
    planner.type_in_cell(
        page.routes, [each.id for each in page.routes.records].index(route), 2, "900 s"
    )
    assert document.project.trains[0].plan[1].arrival == 3600 + 900

    signal = draw.layout.signals[0].id
    draw.select(SignalPart(signal))
    planner.type(page.part.aspects, "4")
    assert draw.layout.signals[0].aspects == 4
    draw.select(PlatformPart(ONE))
    planner.type(page.part.platform_length, "150")
    assert document.project.trains[0].plan[1].track == "2"
    assert document.checker.conflicts == []


def test_an_edit_that_strands_a_train_is_refused(planner):
    draw = on_loop(planner)
    before = planner.document.project
    planner.document.select(["A"])
    draw.select(TrackPart(draw.layout.routes[0].segments[0]))
    planner.press("Del")
    assert planner.document.project is before
    assert "A" in planner.window.status.currentMessage()


def test_a_template_gives_a_station_a_layout_in_one_step(planner, qtbot):
    planner.load(demo_path())
    planner.press("Ctrl+3")
    window, before = planner.window, planner.document.project
    pane, station = window.diagrams.layout_pane, before.network.corridors[0].stations[4]
    assert not pane.chooser.isVisible()
    window.context_menus.show(QPoint(200, 200), PickedStation(station))
    templates = choose(window.context_menus.menu, "Give It a Layout")
    qtbot.waitUntil(templates.isVisible)
    choose(templates, "Through Station")
    QApplication.processEvents()
    assert pane.bench.layout.id == planner.document.project.network.station_by_id[station].layout
    assert pane.chooser.isVisible()
    assert pane.chooser.count() == 2
    planner.press("Ctrl+Z")
    assert planner.document.project is before
    assert pane.bench.layout is before.network.layouts[0]
    window.commands.layout.templates.aboutToShow.emit()
    listed = [action.text() for action in window.commands.layout.templates.actions()]
    assert before.network.station_by_id[station].name in listed
