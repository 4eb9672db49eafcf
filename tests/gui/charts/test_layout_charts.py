"""Blocking times in the Gantt chart and the diagram, on layouts worked out on paper."""

import numpy as np
import pytest
from msgspec.structs import replace
from paper_layouts import EAST, ONE, TWO, WEST, passing_loop, plain_track, with_train
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

import stringline
from stringline.model import Corridor, FileError, edits
from stringline.samples import demo_path
from stringline_gui.charts.bars import Part
from stringline_gui.charts.picking import PickedCall, PickedRun
from stringline_gui.charts.row_orders import RowKind
from stringline_gui.export import export

SEVEN = 7 * 3600
MORNING = 6.9, 7.3


def titles(desk):
    return [row.title for row in desk.gantt.gantt.source.rows]


def parts(desk, row):
    """Seconds after seven."""
    bars = desk.gantt.gantt.bars
    bars = bars.where(bars.row == row)
    times = zip(bars.begin - SEVEN, bars.end - SEVEN, strict=True)
    return dict(zip(bars.part.tolist(), times, strict=True))


def held(project, seconds):
    """Its first train waits at the second signal."""
    train = project.trains[0]
    first, last = train.plan
    late = replace(last, arrival=last.arrival + seconds, departure=last.departure + seconds)
    plan = replace(first, holds=(0, seconds, 0, 0)), late
    return replace(project, trains=(replace(train, plan=plan),))


@pytest.fixture
def one_train():
    return with_train(plain_track(), "1", [WEST, EAST], SEVEN)


@pytest.fixture
def stopping():
    return with_train(passing_loop(), "1", [WEST, ONE, EAST], SEVEN, dwell=120)


def test_a_blocking_time_has_its_parts_and_a_wait_at_a_signal(open_desk, one_train):
    desk = open_desk(held(one_train, 90), MORNING)
    assert titles(desk) == ["c0", "c1", "c2", "c3", "c4"]
    # Set and sighted 20 s before the block before; cleared in 10 s and released in 5.
    assert parts(desk, 1) == {
        Part.BLOCKED: (-20, 205),
        Part.AHEAD: (-20, 50),
        Part.OCCUPIED: (50, 100),
        Part.HELD: (100, 190),
    }
    tip = desk.gantt.tooltip_at(desk.gantt.frame().point(SEVEN + 60, 1.5))
    assert "Holds c1 from 06:59:40 to 07:03:25" in tip


def test_selecting_a_train_in_the_diagram_shows_its_stairs(open_desk):
    desk = open_desk(with_train(passing_loop(), "1", [EAST, TWO, WEST], SEVEN), MORNING)
    assert desk.gantt.kind is RowKind.PLATFORMS
    desk.click(desk.graph, desk.graph.point_of("1", 0))
    assert titles(desk) == ["e-line", "e-switch", "track2 · P", "w-switch", "w-line"]
    ends = [parts(desk, row)[Part.BLOCKED][1] for row in range(5)]
    assert ends == sorted(ends)
    QTest.keyClick(desk.graph, Qt.Key.Key_Escape)
    assert titles(desk) == ["P", "P"]


def test_rows_stay_for_a_click_on_a_bar_and_follow_a_double_click(open_desk, stopping):
    desk = open_desk(stopping, MORNING)
    point = desk.gantt.point_of(PickedCall("1", 1))
    desk.click(desk.gantt, point)
    assert (desk.document.selection, desk.gantt.kind) == (("1",), RowKind.PLATFORMS)
    QTest.mouseDClick(desk.gantt, Qt.MouseButton.LeftButton, pos=point)
    desk.release(desk.gantt)
    assert desk.gantt.kind is RowKind.ROUTE


def test_the_chooser_keeps_its_rows_whatever_is_selected(open_desk, stopping):
    desk = open_desk(stopping, MORNING)
    QTest.keyClick(desk.gantt.chooser, Qt.Key.Key_End)
    desk.document.select(["1"])
    assert desk.gantt.kind is RowKind.CIRCUITS
    assert len(titles(desk)) == 6


def test_a_bar_dragged_to_another_platform_takes_its_routes_along(open_desk, stopping):
    desk = open_desk(stopping, MORNING)
    down = QPoint(0, round(desk.gantt.frame().place.per_unit))
    desk.drag(desk.gantt, desk.gantt.point_of(PickedCall("1", 1)), down)
    assert [timing.route for timing in desk.train("1").plan] == ["w-2", "2-e", ""]
    assert desk.edits[-1].rerouted == ("1",)
    assert Part.STANDING in parts(desk, 1)
    desk.document.undo()
    assert desk.document.project is stopping


def test_a_platform_that_is_too_short_is_refused(open_desk, stopping):
    long = replace(stopping, trains=(replace(stopping.trains[0], length=300.0),))
    desk = open_desk(long, MORNING)
    desk.drag(desk.gantt, desk.gantt.point_of(PickedCall("1", 1)), QPoint(0, 24))
    assert desk.document.project is long
    assert desk.refusals[-1] == "1 is 300 m long, too long for track 2 of P."


def test_a_turnaround_changes_platform_together_unless_the_other_route_is_locked(open_desk):
    terminus = stringline.load(demo_path().with_name("terminus.stringline"))
    turn = next(iter(terminus.turns_into.values()))
    first, second = turn.first.train, turn.second.train
    for locked in (True, False):
        desk = open_desk(edits.lock_route(terminus, [second], locked))
        step = QPoint(0, -round(desk.gantt.frame().place.per_unit))
        desk.drag(desk.gantt, desk.gantt.point_of(PickedCall(first, turn.first.call)), step)
        track = desk.train(first).plan[-1].track
        assert track == desk.train(second).plan[0].track
        assert (track == terminus.train_by_id[first].plan[-1].track) == locked


def test_conflicts_are_red_on_each_circuit_for_just_the_overlap(open_desk, one_train):
    desk = open_desk(with_train(one_train, "2", [WEST, EAST], SEVEN + 100), MORNING)
    gantt = desk.gantt.gantt
    clashes = gantt.source.clashes(gantt.scene, desk.document.checker.conflicts)
    # The least headway is 135 s.
    assert sorted(clashes.row) == [0, 1, 2, 3, 4]
    assert set(clashes.end - clashes.begin) == {35}
    red = desk.red(desk.gantt)
    on, off = (desk.gantt.frame().point(SEVEN + at, 2.5).toPoint() for at in (150, 100))
    assert (red[on.y(), on.x()], red[off.y(), off.x()]) == (True, False)
    assert len(desk.graph.graph.shapes_of(desk.document.checker.conflicts).circuits.time) == 5


def test_the_diagram_draws_a_wait_at_its_signal_and_no_headway(open_desk, one_train):
    desk = open_desk(held(one_train, 90), MORNING)
    desk.document.set_corridor(Corridor("Line", ("W", "E")))
    runs, dwells = desk.graph.graph.strings.runs, desk.graph.graph.strings.dwells
    assert list(zip(runs.departure - SEVEN, runs.arrival - SEVEN, runs.end, strict=True)) == [
        (0, 100, 0.4),
        (190, 340, 1.0),
    ]
    assert not runs.headway.any()
    assert dwells.place[dwells.waiting == 90].tolist() == [0.4]
    desk.drag(desk.graph, desk.graph.point_of("1", 0), desk.pixels(120))
    assert desk.times("1") == [(SEVEN + 120,) * 2, (SEVEN + 460,) * 2]


@pytest.mark.parametrize("stations", [("W", "P", "E"), ("W", "E")])
def test_stopping_and_through_trains_share_a_corridor(open_desk, stopping, stations):
    desk = open_desk(with_train(stopping, "2", [EAST, WEST], SEVEN + 600), MORNING)
    desk.document.set_corridor(Corridor("Line", stations))
    runs = desk.graph.graph.strings.runs
    assert list(zip(runs.start, runs.end, strict=True))[2:] == [(1.0, 0.0)]
    assert desk.graph.pick(QPointF(desk.graph.point_of("2", 0, 0.3))) == PickedRun("2", 0)


def test_the_diagram_shows_the_blocking_times_of_the_selection_or_of_all(open_desk, one_train):
    desk = open_desk(one_train, MORNING)
    desk.document.set_corridor(Corridor("Line", ("W", "E")))
    ahead = desk.graph.frame().point(SEVEN + 45, 0.5).toPoint()

    def tinted():
        return np.ptp(desk.picture(desk.graph)[ahead.y(), ahead.x()]) > 20

    assert not tinted()
    desk.document.select(["1"])
    assert tinted()
    desk.document.select([])
    assert not tinted()
    desk.graph.set_show_blocking(True)
    assert tinted()


def test_a_dispatching_problem_is_dragged_and_locked_on_its_resources(open_desk, public_data):
    problem = stringline.load(public_data / "displib" / "problems" / "nor1_critical_0.json")
    desk = open_desk(problem)
    assert sorted(titles(desk)) == sorted(desk.document.checker.traffic.resources)
    bars = desk.gantt.gantt.bars.outer()
    for index in range(len(problem.trains)):
        steps = np.diff(bars.row[bars.train == index])
        assert max((steps > 0).mean(), (steps < 0).mean()) > 0.85
    bar = np.argmax(np.where(bars.row < 20, bars.end - bars.begin, 0))
    train = problem.trains[bars.train[bar]]
    point = (
        desk.gantt.frame().point((bars.begin + bars.end)[bar] / 2, bars.row[bar] + 0.5).toPoint()
    )
    desk.drag(desk.gantt, point, desk.pixels(600))
    assert desk.times(train.id)[-1][0] - train.plan[-1].arrival == pytest.approx(600, abs=120)
    locked = edits.lock_times(desk.document.project, [train.id], True)
    desk.document.apply("Lock", locked)
    desk.drag(desk.gantt, point + desk.pixels(600), desk.pixels(600))
    assert desk.document.project is locked
    assert "locked" in desk.refusals[-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, ["Platform occupation"]),
        ({"train": "1"}, ["Along the route of 1", "w-switch", "Reserved ahead"]),
        ({"rows": "circuits"}, ["Track circuits", "track2 · P"]),
    ],
)
def test_an_export_has_the_rows_asked_for(qapp, stopping, tmp_path, options, words):
    (path,) = export(stopping, tmp_path / "chart.svg", view="gantt", **options)
    assert [word for word in words if word not in path.read_text(encoding="utf-8")] == []


def test_an_export_along_a_route_needs_a_train(qapp, stopping, tmp_path):
    with pytest.raises(FileError, match="one of the project's trains"):
        export(stopping, tmp_path / "chart.svg", view="gantt", rows="route")
