"""A planner's whole round: open, drag, lock, bound, undo, save and export."""

import pytest
from gui_planner import LEFT, cells, press_return
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import stringline
from stringline.rules import find_conflicts
from stringline.samples import demo_path
from stringline_gui.notices import Topic

pytestmark = pytest.mark.usefixtures("compiled")


def red_pixels(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    data = bytes(image.constBits())
    rows = (data[y * image.bytesPerLine() :][: 3 * image.width()] for y in range(image.height()))
    return sum(
        r > 200 and g < 110 and b < 110 and abs(g - b) < 30
        for row in rows
        for r, g, b in zip(row[::3], row[1::3], row[2::3], strict=True)
    )


def express_and_local(project, express_category):
    """An express of the morning, and the seconds to just behind the local that leaves next."""
    express = next(
        train
        for train in sorted(project.trains, key=lambda train: train.plan[0].departure)
        if express_category in project.category_by_id[train.category].name
        and train.plan[0].departure > 7 * 3600
    )
    way, leaves = [call.station for call in express.calls[:2]], express.plan[0].departure
    local = min(
        train.plan[0].departure
        for train in project.trains
        if [call.station for call in train.calls[:2]] == way
        and train.category != express.category
        and train.plan[0].departure > leaves
    )
    return express, local + 60 - leaves


def work_a_round(planner, folder):
    document = planner.document
    opened = document.project
    express, seconds = express_and_local(opened, "Express")
    leaves = express.plan[0].departure
    planner.window.diagrams.time_axis.set_range(leaves - 1800, leaves + 2 * 3600)
    assert red_pixels(planner.graph) == 0

    point = planner.hold_train(express.id, seconds)
    assert document.selection == (express.id,)
    assert document.project is opened
    planner.qtbot.waitUntil(lambda: bool(planner.panels.conflicts.table.records))
    assert express.name in cells(planner.panels.conflicts.table, 1)[0]
    assert red_pixels(planner.graph) > 0
    dragged = document.shown.project.train_by_id[express.id]
    times = [(timing.arrival, timing.departure) for timing in dragged.plan]
    assert abs(dragged.plan[0].departure - leaves - seconds) <= 60

    planner.let_go(point)
    planner.wait()
    fitted = document.project
    assert find_conflicts(fitted) == []
    assert cells(planner.panels.conflicts.table, 0) == []
    assert [(t.arrival, t.departure) for t in fitted.train_by_id[express.id].plan] == times
    assert any(t != opened.train_by_id[t.id] for t in fitted.trains if t.id != express.id)
    assert "Total delay" in planner.window.status.figures.text()

    planner.press("L")
    planner.wait()
    locked = document.project
    assert locked.train_by_id[express.id].times_locked

    slider = planner.window.toolbar.waiting.slider
    middle = slider.height() // 2
    QTest.mousePress(slider, LEFT, pos=QPoint(slider.width() - 6, middle))
    for x in (slider.width() // 2, slider.width() // 4, 0):
        QTest.mouseMove(slider, QPoint(x, middle))
    QTest.mouseRelease(slider, LEFT, pos=QPoint(0, middle))
    planner.wait()
    assert planner.banner(Topic.CLASH).isHidden()
    assert document.project.bounds.plan_wait == 0
    assert find_conflicts(document.project) == []
    assert sum(train.waiting for train in document.project.trains) == 0
    assert [(t.arrival, t.departure) for t in document.selected_trains[0].plan] == times

    planner.press("Ctrl+Z")
    assert document.project is locked
    assert not planner.window.solver.busy

    planner.will_choose(folder / "mine.stringline")
    planner.press("Ctrl+S")
    planner.wait()
    assert stringline.load(folder / "mine.stringline") == locked
    assert not planner.window.isWindowModified()

    planner.will_choose(folder / "wall.pdf")
    with planner.answering(press_return):
        planner.press("Ctrl+E")
    planner.wait()
    assert (folder / "wall.pdf").read_bytes().startswith(b"%PDF")

    planner.press("Ctrl+Z")
    assert document.project is fitted
    planner.press("Ctrl+Z")
    assert document.project is opened


def test_a_round_on_caltrain(planner, public_data, tmp_path):
    planner.load(public_data / "gtfs" / "caltrain-2026" / "feed", date="2026-02-04")
    assert len(cells(planner.panels.trains.table, 0)) == 112
    work_a_round(planner, tmp_path)


def test_a_round_on_the_demo(planner, tmp_path):
    planner.load(demo_path())
    assert planner.document.checker.conflicts
    planner.press("F5")
    planner.qtbot.waitUntil(lambda: not planner.document.checker.conflicts, timeout=20_000)
    planner.press("Shift+F5")
    planner.wait()
    assert [step.text for step in planner.document.history.past] == ["Solve"]
    work_a_round(planner, tmp_path)
