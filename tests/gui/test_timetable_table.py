"""The timetable table and the station sheet, worked with keys and the mouse."""

import os
import time

import pytest
from gui_planner import LEFT, cells
from paper import line, project, train
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import stringline
from stringline.model.clock import DAY, parse_time
from stringline.rules import Checker, editing
from stringline_gui.tables.sheet import ARRIVAL, DEPARTURE, TRACK
from stringline_gui.tables.timetable import ELSEWHERE

ONE = train("One", "A 7:00, B 7:10 7:11, C 7:20")
TWO = train("Two", "A 8:00, B 8:10, C 8:20")
BACK = train("Back", "C 9:00, B 9:10 9:11, A 9:20")


def open_page(planner, *trains, name="timetable", network=None, whole=None):
    planner.show(whole or project(network or line(), *trains))
    planner.press("Ctrl+3")
    planner.press("Alt+2" if name == "timetable" else "Alt+3")
    page = planner.window.centre.page(name)
    assert page.isVisible()
    return page


def enter(planner, table, row, column, text):
    """Click a cell and start typing, as in a spreadsheet."""
    planner.activate()
    planner.click_row(table, row, column)
    for key in text:
        QTest.keyClick(QApplication.focusWidget(), key)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()


def paste(planner, text):
    QGuiApplication.clipboard().setText(text)
    planner.press("Ctrl+V")


def in_conflict(page):
    model = page.table.model()
    places = ((r, c) for r in range(model.rowCount()) for c in range(model.columnCount()))
    return {place for place in places if page.look(*place).conflict}


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("705", "07:05"),
        ("7.05", "07:05"),
        ("7:05:30", "07:05:30"),
        ("+2", "07:02"),
        ("-5", "06:55"),
    ],
)
def test_a_first_departure_moves_the_train_and_keeps_its_running_times(planner, text, first):
    page = open_page(planner, ONE, TWO)
    before = planner.document.project
    enter(planner, page.table, 0, 0, text)
    plan = planner.document.project.train_by_id["One"].plan
    assert cells(page.table, 0)[0] == first
    assert [timing.arrival - plan[0].departure for timing in plan] == [0, 600, 1200]
    assert page.table.currentIndex().row() == 1
    planner.press("Ctrl+Z")
    assert planner.document.project is before
    assert cells(page.table, 0) == ["07:00", "07:10", "07:11", "07:20"]


@pytest.mark.parametrize(
    ("row", "text", "why"),
    [
        (0, "60", "not a time"),
        (0, "-5", "before the first day"),
        (0, "", "Type a time"),
        (0, "7:60", "not a time"),
        (2, "-5", "before the time above it"),
    ],
)
def test_a_refused_entry_keeps_the_time_and_says_why_at_its_cell(planner, row, text, why):
    page = open_page(planner, train("Early", "A 0:00, B 0:10 0:11, C 0:20"))
    before, table = planner.document.project, page.table
    planner.type_in_cell(table, row, 0, text)
    assert planner.document.project is before
    assert table.reason.isVisible()
    assert why in table.reason.text()
    assert table.currentIndex().row() == row
    assert 0 < table.reason.y() - table.visualRect(table.currentIndex()).bottom() < 5
    planner.press("Down")
    assert not table.reason.isVisible()


def test_delete_removes_a_train_only_when_it_is_marked_by_its_heading(planner):
    page = open_page(planner, ONE, TWO)
    planner.click_row(page.table, 1, 0)
    planner.press("Del")
    assert len(planner.document.project.trains) == 2
    assert page.table.reason.isVisible()
    QTest.mouseClick(page.table.horizontalHeader().viewport(), LEFT, pos=QPoint(10, 10))
    planner.press("Del")
    assert cells(page.table, 0) == ["08:00", "|", "08:10", "08:20"]
    planner.press("Ctrl+Z")
    assert page.heading(0, True) == "One"


@pytest.fixture(params=["UTC", "Pacific/Kiritimati"])
def time_zone(request, monkeypatch):
    if os.name == "posix":
        monkeypatch.setenv("TZ", request.param)
        time.tzset()
    yield
    monkeypatch.undo()
    if os.name == "posix":
        time.tzset()


def test_a_dwell_over_midnight_has_its_mark_on_the_departure(planner, time_zone):
    page = open_page(planner, train("Night", "A 23:48, B 23:58 23:59, C 24:08"))
    enter(planner, page.table, 2, 0, "002")
    assert cells(page.table, 0) == ["23:48", "23:58", "00:02 +1", "00:11 +1"]
    assert planner.document.project.trains[0].plan[1].departure == DAY + 120


def test_an_arrival_makes_a_stop_and_a_bar_makes_a_pass(planner):
    page = open_page(planner, ONE, TWO)
    enter(planner, page.table, 1, 0, "|")
    enter(planner, page.table, 1, 1, "811")
    assert [each.calls[1].stop for each in planner.document.project.trains] == [False, True]
    assert cells(page.table, 1)[1:3] == ["08:11", "08:12"]


def test_a_conflict_is_on_the_times_of_its_run_and_follows_every_edit(planner):
    page = open_page(planner, ONE, train("Against", "B 8:00, A 8:10", track="2"))
    assert not in_conflict(page)
    enter(planner, page.table, 0, 0, "755")
    assert in_conflict(page) == {(0, 0), (1, 0)}
    assert "Against" in page.explain(0, 0)
    assert planner.panels.conflicts.table.records == Checker(planner.document.project).conflicts
    cell = page.table.visualRect(page.table.model().index(0, 0))
    red = page.table.viewport().grab().toImage().pixelColor(cell.left(), cell.center().y())
    assert red == planner.window.appearance.theme.conflict
    planner.press("Ctrl+Z")
    assert not in_conflict(page)


def test_the_table_and_the_other_views_share_one_selection(planner):
    page = open_page(planner, ONE, TWO, BACK)
    planner.click_row(page.table, 2, 1)
    assert (planner.document.selection, planner.document.selected_call) == (("Two",), 1)
    planner.click_row(page.table, 2, 0, Qt.KeyboardModifier.ShiftModifier)
    assert set(planner.document.selection) == {"One", "Two"}
    planner.click_row(planner.panels.trains.table, 2)
    assert page.direction.currentText() == "Towards A"
    assert page.table.currentIndex().data() == "09:00"


def test_the_cursor_stays_with_a_train_that_changes_its_place(planner):
    page = open_page(planner, ONE, TWO)
    enter(planner, page.table, 0, 0, "830")
    assert [page.heading(column, True) for column in (0, 1)] == ["Two", "One"]
    assert page.table.currentIndex().data() == "08:40"
    assert planner.document.selection == ("One",)


def test_an_entry_survives_an_answer_of_the_solver_that_reorders_the_trains(planner):
    page, document = open_page(planner, ONE, TWO), planner.document
    planner.click_row(page.table, 2, 0)
    QTest.keyClick(page.table, "+")
    document.take_plan(Checker(editing.shift_trains(document.project, ["Two"], -7200)))
    QTest.keyClick(QApplication.focusWidget(), "2")
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()
    assert cells(page.table, 1) == ["07:00", "07:10", "07:13", "07:22"]


def test_the_solver_fits_the_others_around_a_typed_time(planner, compiled):
    page = open_page(planner, ONE, TWO)
    planner.press("Ctrl+1")
    enter(planner, page.table, 0, 0, "759")
    planner.wait()
    assert planner.document.checker.conflicts == []
    assert cells(page.table, 0)[0] == "07:59"
    assert cells(page.table, 1)[0] > "08:00"


def test_a_hidden_table_does_no_work_and_is_fresh_when_shown(planner, monkeypatch):
    page = open_page(planner, ONE, TWO)
    planner.press("Alt+1")
    with monkeypatch.context() as patch:
        patch.setattr(editing, "timetable_grid", None)
        planner.drag_train("One", 600)
        planner.press("Ctrl+D")
    planner.press("Alt+2")
    assert sorted(cells(page.table, column)[0] for column in range(3)) == [
        "07:10",
        "08:00",
        "08:10",
    ]


def test_a_train_that_comes_by_twice_has_each_call_in_its_own_cell(planner):
    twice = train("Twice", "A 7:00, B 7:10 7:11, C 7:20 7:25, B 7:35 7:36, C 7:45")
    page = open_page(planner, twice)
    assert cells(page.table, 0) == ["07:00", "07:10", "07:11", "07:20", "07:25"]
    assert cells(page.table, 1) == ["", "07:35", "07:36", "07:45", ""]
    enter(planner, page.table, 2, 1, "+2")
    assert [cells(page.table, column)[2] for column in (0, 1)] == ["07:11", "07:38"]
    assert not in_conflict(page)


def test_a_train_that_leaves_the_corridor_has_no_times_where_it_is_not(planner):
    whole, _ = editing.add_station(project(line()), "Loop", at=(10, 5))
    for end in "AC":
        whole, _ = editing.add_section(whole, end, "Loop")
    page = open_page(planner, whole=whole)
    paste(planner, "\tRound\nA\t7:00\nLoop\t7:10\nC\t7:20\n")
    assert cells(page.table, 0) == ["07:00", ELSEWHERE, ELSEWHERE, "07:20"]
    assert not len(planner.graph.graph.strings.runs)


def test_cells_go_to_a_spreadsheet_and_come_back_in_one_step(planner):
    page = open_page(planner, ONE, TWO)
    planner.click_row(page.table, 2, 0)
    planner.click_row(page.table, 3, 1, Qt.KeyboardModifier.ShiftModifier)
    planner.press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "07:11\t08:10\n07:20\t08:20\n"
    before = planner.document.project
    paste(planner, "7:13\t8:11\r\n7:25\tsoon\r\n")
    assert planner.document.project is before
    assert "row 2, column 2" in page.table.reason.text()
    paste(planner, "7:13\t8:11\r\n7:25\t8:22\r\n")
    assert [cells(page.table, c)[2:] for c in (0, 1)] == [["07:13", "07:25"], ["08:11", "08:22"]]
    planner.press("Ctrl+Z")
    assert planner.document.project is before


def test_a_whole_table_pasted_into_an_empty_one_gives_the_same_trains(planner, tmp_path):
    night = train("=Night", "A 23:48, B 23:58 24:02, C 24:12")
    page = open_page(planner, ONE, TWO, night)
    planner.press("Ctrl+A")
    planner.press("Ctrl+C")
    text = QGuiApplication.clipboard().text()
    assert "\t'=Night" in text
    open_page(planner)
    paste(planner, text)
    pasted = planner.document.project
    assert [(t.name, t.calls) for t in pasted.trains] == [
        (t.name, t.calls) for t in (ONE, TWO, night)
    ]
    assert len(planner.document.selection) == page.table.model().columnCount() == 3
    stringline.save(pasted, tmp_path / "pasted.stringline")
    assert stringline.load(tmp_path / "pasted.stringline") == pasted


def test_a_pasted_train_may_turn_back_and_pass_two_stations_at_one_kilometre(planner):
    page = open_page(planner, whole=editing.change_section(project(line()), "B-C", length=0))
    paste(planner, "\tOut\nA\t0:00\nB\t0:10\nC\t0:11\nB\t0:20\nA\t0:30\n")
    assert [call.station for call in planner.document.project.trains[0].calls] == list("ABCBA")
    assert planner.document.checker.conflicts == []
    assert cells(page.table, 0)[:4] == ["00:00", "00:10", "00:10", "00:11"]
    enter(planner, page.table, 0, 0, "-5")
    assert planner.document.project.trains[0].plan[0].departure == 0


def test_a_typed_time_goes_to_the_whole_pattern(planner):
    whole, _ = editing.repeat_train(project(line(), ONE), "One", 3600, parse_time("9:00"))
    page = open_page(planner, whole=whole)
    enter(planner, page.table, 2, 1, "+2")
    assert [cells(page.table, column)[2] for column in range(3)] == ["07:13", "08:13", "09:13"]


def test_the_sheet_edits_times_and_tracks_and_shows_a_clash_on_its_row(planner):
    page = open_page(planner, ONE, train("Meet", "C 7:00, B 7:10 7:12, A 7:22"), name="sheet")
    page.chooser.setFocus()
    planner.press("Down")
    assert cells(page.table, 0) == ["Meet", "One"]
    assert {(0, ARRIVAL), (1, ARRIVAL)} <= in_conflict(page)
    enter(planner, page.table, 0, TRACK, "9")
    assert page.table.reason.isVisible()
    enter(planner, page.table, 0, TRACK, "2")
    assert cells(page.table, TRACK) == ["2", "1"]
    assert not in_conflict(page)
    enter(planner, page.table, 1, DEPARTURE, "+2")
    assert cells(page.table, DEPARTURE) == ["07:12", "07:13"]
    assert (planner.document.selection, planner.document.selected_call) == (("One",), 1)
    planner.click_row(page.table, 0, DEPARTURE)
    paste(planner, "715\n716\n")
    planner.click(page.bar.buttons["Copy All"])
    assert QGuiApplication.clipboard().text().splitlines()[1:] == [
        "Meet\tC\t07:10\t07:15\tA\t2",
        "One\tA\t07:10\t07:16\tC\t1",
    ]


def test_the_sheet_goes_to_a_station_of_the_selected_train(planner):
    page = open_page(planner, ONE, train("Short", "B 8:00, C 8:10"), name="sheet")
    planner.click_row(planner.panels.trains.table, 1)
    assert page.chooser.currentText() == "B"
    assert page.table.currentIndex().data() == "08:00"
