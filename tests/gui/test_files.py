"""Opening, saving and exporting from the window."""

import threading

import pytest
from gui_planner import LEFT, button, press_return
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QListWidget, QMessageBox

import stringline
from stringline import formats
from stringline.samples import demo_path
from stringline_gui.files.source import Source
from stringline_gui.notices import Topic

Button = QMessageBox.StandardButton
TIMETABLE = "train,station,arrival,departure\nT1,Ash,,07:00\nT1,Elm,07:10,\n"
LINE = "station,km,tracks,section_tracks,headway\nAsh,0,3,1,150\nElm,12,2,,\n"


@pytest.fixture
def edited(planner):
    planner.load(demo_path())
    planner.press("Ctrl+3")
    planner.click_row(planner.panels.trains.table, 0)
    planner.press("L")
    assert planner.window.isWindowModified()
    return planner.document.project


@pytest.fixture
def endless_load(monkeypatch):
    """A file that is read until the reading is cancelled."""

    def load(_path, *, progress, **_):
        while True:
            progress(0.5, "Reading")
            threading.Event().wait(0.01)

    return lambda: monkeypatch.setattr(formats, "load", load)


def test_a_sample_opens_from_the_start_page_as_it_is_and_is_never_saved_over(planner):
    samples = planner.window.start_page.samples
    QTest.mouseClick(samples.viewport(), LEFT, pos=samples.visualItemRect(samples.item(0)).center())
    planner.wait()
    assert planner.document.project == stringline.load(demo_path())
    assert planner.graph.isVisible()
    assert planner.document.path is None


@pytest.mark.parametrize("content", [None, b"", b'{"format": "stri', b"\x89PNG\r\n\x1a\n\0\0"])
def test_a_bad_file_gets_a_sentence_and_leaves_the_project(planner, edited, tmp_path, content):
    path = tmp_path / "bad.stringline"
    if content is not None:
        path.write_bytes(content)
    planner.will_choose(path)
    with planner.answering(button(Button.Discard)):
        planner.press("Ctrl+O")
    planner.wait()
    assert planner.banner(Topic.ERROR).label.text().startswith(str(path))
    assert planner.document.project is edited
    assert planner.window.isWindowModified()


def test_cancel_keeps_the_window_open_on_unsaved_work(planner, edited):
    for keys in ("Ctrl+N", "Ctrl+Q"):
        with planner.answering(button(Button.Cancel)):
            planner.press(keys)
    assert planner.window.isVisible()
    assert planner.document.project is edited


def test_closing_can_save_first(planner, edited, tmp_path):
    planner.will_choose(tmp_path / "kept")
    with planner.answering(button(Button.Save)):
        planner.press("Ctrl+Q")
    planner.qtbot.waitUntil(planner.window.isHidden)
    assert stringline.load(tmp_path / "kept.stringline") == edited
    assert planner.window.files.recent.paths == [tmp_path / "kept.stringline"]


def test_a_failed_save_keeps_the_window_open(planner, edited, tmp_path):
    (tmp_path / "file").touch()
    planner.will_choose(tmp_path / "file" / "kept.stringline")
    with planner.answering(button(Button.Save)):
        planner.press("Ctrl+Q")
    planner.wait()
    assert "kept.stringline" in planner.banner(Topic.ERROR).label.text()
    assert planner.window.isVisible()
    assert planner.window.isWindowModified()


def test_a_load_can_be_cancelled(planner, endless_load, tmp_path):
    planner.load(demo_path())
    before = planner.document.project
    endless_load()
    planner.window.files.open(Source(tmp_path))
    planner.qtbot.waitUntil(lambda: planner.window.status.progress.value() == 50)
    planner.click(planner.window.status.cancel)
    assert planner.window.status.progress.isHidden()
    assert planner.document.project is before


def test_closing_during_a_load_ends_it(planner, endless_load, tmp_path):
    endless_load()
    planner.window.files.open(Source(tmp_path))
    planner.press("Ctrl+Q")
    assert planner.window.isHidden()
    planner.qtbot.waitUntil(lambda: "stringline-files" not in str(threading.enumerate()))


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_a_timetable_is_dropped_with_its_line_table(planner, tmp_path):
    (tmp_path / "trains.csv").write_text(TIMETABLE)
    (tmp_path / "tracks.csv").write_text(LINE)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in ("tracks.csv", "trains.csv")])
    details = QPoint(5, 5), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier
    with planner.qtbot.waitSignal(planner.document.opened):
        QApplication.sendEvent(planner.window, QDragEnterEvent(*details))
        QApplication.sendEvent(planner.window, QDropEvent(*details))
    assert planner.document.project.network.sections[0].headway == 150
    assert planner.document.path is None


def test_assumptions_are_shown_and_a_line_table_replaces_them(planner, tmp_path):
    (tmp_path / "trains.csv").write_text(TIMETABLE)
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "tracks.csv").write_text(LINE)
    planner.load(tmp_path / "trains.csv")
    planner.take_offer(Topic.IMPORT, "Show Assumptions")
    assert planner.document.project.warnings[0] in planner.panels.assumptions.text.toPlainText()
    planner.will_choose(tmp_path / "elsewhere" / "tracks.csv")
    planner.take_offer(Topic.IMPORT, "Line Table…")
    planner.wait()
    assert planner.document.project.network.sections[0].length == 12


def test_another_service_day_is_chosen_from_the_calendar(planner, public_data):
    def three_days_on(dialog):
        for _ in range(3):
            QTest.keyClick(dialog.findChild(QListWidget), Qt.Key.Key_Down)
        press_return(dialog)

    planner.load(public_data / "gtfs" / "caltrain-2026" / "feed", date="2026-02-04")
    with planner.answering(three_days_on):
        planner.take_offer(Topic.IMPORT, "Another Day…")
        planner.wait()
    assert planner.document.project.date == "2026-02-07"


def test_the_plan_is_exported_as_a_table_and_stays_unsaved(planner, edited, tmp_path):
    planner.will_choose(tmp_path / "plan.csv")
    planner.press("Ctrl+Shift+E")
    planner.wait()
    assert edited.trains[0].name in (tmp_path / "plan.csv").read_text(encoding="utf-8-sig")
    assert planner.window.isWindowModified()
