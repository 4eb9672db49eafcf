"""Work outlasts a crash, a fault, and a file that changes under the window."""

import faulthandler
import os
import signal
import subprocess
import sys
import threading

import pytest
from gui_planner import Planner, button
from msgspec.structs import replace
from paper import line, project, train
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

import stringline
from stringline import formats
from stringline_gui.files.source import Source
from stringline_gui.notices import Topic
from stringline_gui.recovery.copies import abandoned, own_folder
from stringline_gui.recovery.faults import log_path

Button = QMessageBox.StandardButton
PLAN = project(line(), train("Lark", "A 6:00, B 6:20 6:22, C 6:40"))

#: The real program, which renames the project and is then sent a signal.
ENDING = """
import os, sys
from pathlib import Path
from msgspec.structs import replace
from PySide6.QtCore import QSettings, QTimer
from stringline_gui import application

settings, file, number, copy_first = sys.argv[1:]
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
window = application.show_window()
application.show_window = lambda: window
window.solver.close()

def edit():
    window.document.apply("Rename", replace(window.document.project, name="New"), solve=False)
    if copy_first:
        window.autosave.write_and_wait()
    os.kill(os.getpid(), int(number))

window.document.opened.connect(lambda: QTimer.singleShot(0, edit))
application.run_window(Path(file))
"""


@pytest.fixture
def file(tmp_path):
    return stringline.save(PLAN, tmp_path / "plan.stringline")[0]


@pytest.fixture
def edited(planner, file):
    planner.load(file)
    planner.press("Ctrl+3")
    planner.click_row(planner.panels.trains.table, 0)
    planner.press("L")
    assert planner.document.modified
    return planner.document.project


@pytest.fixture
def another(qtbot, monkeypatch):
    """Opens a further window."""
    opened = []
    yield lambda: opened.append(Planner(qtbot, monkeypatch)) or opened[-1]
    for each in opened:
        each.leave()


def copies():
    return list((own_folder() / "recovery").glob("*.stringline"))


def says(planner, topic, words):
    notices = planner.window.notices.current
    planner.qtbot.waitUntil(lambda: topic in notices and words in notices[topic].text)


def crash(planner):
    """Leave the copy as a killed process would."""
    autosave = planner.window.autosave
    autosave.write_and_wait()
    autosave.copy.release()


def test_unsaved_work_is_copied_off_the_windows_thread_until_it_is_saved(
    planner, edited, file, monkeypatch
):
    threads, save = [], formats.save
    monkeypatch.setattr(
        formats, "save", lambda *given: threads.append(threading.current_thread()) or save(*given)
    )
    assert planner.window.autosave.timer.isActive()
    planner.window.autosave.timer.start(1)
    planner.qtbot.waitUntil(lambda: bool(copies()))
    assert (stringline.load(copies()[0]), stringline.load(file)) == (edited, PLAN)
    assert threading.main_thread() not in threads
    planner.press("Ctrl+S")
    planner.qtbot.waitUntil(lambda: not list((own_folder() / "recovery").iterdir()))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(("name", "copy_first"), [("SIGKILL", "yes"), ("SIGTERM", "")])
def test_the_next_window_recovers_the_work_of_one_that_was_ended(another, file, name, copy_first):
    arguments = own_folder().parent, file, str(int(getattr(signal, name))), copy_first
    done = subprocess.run([sys.executable, "-c", ENDING, *arguments], timeout=120)
    assert done.returncode in (-signal.SIGKILL, 128 + signal.SIGTERM)
    planner = another()
    says(planner, Topic.RECOVERY, "plan.stringline")
    planner.take_offer(Topic.RECOVERY, "Recover")
    planner.wait()
    assert planner.window.isWindowModified() and len(copies()) == 1
    assert planner.banner(Topic.RECOVERY).isHidden()
    planner.press("Ctrl+S")
    planner.qtbot.waitUntil(lambda: not copies())
    assert stringline.load(file) == replace(PLAN, name="New")


def test_a_second_window_leaves_the_first_ones_copy_alone(planner, edited, another):
    planner.window.autosave.write_and_wait()
    second = another()
    assert second.banner(Topic.RECOVERY).isHidden()
    second.document.apply("Rename", replace(PLAN, name="Other"), solve=False)
    second.window.autosave.write_and_wait()
    assert len(copies()) == 2
    with second.answering(button(Button.Discard)):
        second.press("Ctrl+Q")
    assert [stringline.load(path) for path in copies()] == [edited]


def test_only_one_of_two_windows_recovers_a_copy(planner, edited, another):
    crash(planner)
    first, second = another(), another()
    for each in (first, second):
        each.take_offer(Topic.RECOVERY, "Recover")
        each.wait()
    assert (first.document.project, second.document.project.trains) == (edited, ())
    says(second, Topic.ERROR, "Another window")


def test_a_copy_stays_until_it_is_discarded_in_so_many_words(planner, edited, another):
    crash(planner)
    another().press("Ctrl+Q")
    later = another()
    for answer, left in ((Button.No, 1), (Button.Yes, 0)):
        with later.answering(button(answer)):
            later.take_offer(Topic.RECOVERY, "Discard")
        assert len(abandoned()) == left


def test_recovered_work_does_not_silently_replace_a_later_save(planner, edited, file, another):
    crash(planner)
    stringline.save(replace(PLAN, name="Later"), file)
    later = another()
    later.take_offer(Topic.RECOVERY, "Recover")
    says(later, Topic.DISK, "has changed on the disk")


def test_the_planner_is_told_when_no_copy_can_be_kept(planner, edited):
    own_folder().mkdir(exist_ok=True)
    (own_folder() / "recovery").touch()
    planner.window.autosave.write_and_wait()
    says(planner, Topic.AUTOSAVE, "the folder cannot be made")


@pytest.mark.parametrize("thread", ["window", "other"])
def test_a_fault_on_any_thread_leaves_a_copy_a_log_and_the_window(
    planner, edited, monkeypatch, thread
):
    def fail():
        raise ZeroDivisionError("<b>no trains</b>")

    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr(faulthandler, "enable", lambda log: log.close())
    planner.window.faults.catch_all()
    for _ in range(3):
        QTimer.singleShot(0, fail) if thread == "window" else threading.Thread(target=fail).start()
    says(planner, Topic.ERROR, "A recovery copy is saved")
    assert [stringline.load(path) for path in copies()] == [edited]
    assert log_path().read_text().count("ZeroDivisionError: <b>no trains</b>") == 1
    assert planner.window.isVisible() and planner.document.project is edited


def test_a_file_changed_by_another_program_can_be_reloaded(planner, file):
    planner.load(file)
    for name in ("Theirs", "Theirs again"):
        stringline.save(replace(PLAN, name=name), file)
        says(planner, Topic.DISK, "“plan.stringline” has changed on the disk")
        planner.take_offer(Topic.DISK, "Reload")
        planner.wait()
        assert planner.document.project.name == name
        assert planner.banner(Topic.DISK).isHidden()


@pytest.mark.parametrize("answer", [Button.Cancel, Button.Yes, Button.Save])
def test_saving_over_someone_elses_changes_asks_first(planner, edited, file, answer):
    theirs, mine = replace(PLAN, name="Theirs"), file.with_name("mine.stringline")
    stringline.save(theirs, file)
    planner.will_choose(mine)
    with planner.answering(button(answer)):
        planner.press("Ctrl+S")
        planner.wait()
    planner.wait()
    assert stringline.load(file) == (edited if answer == Button.Yes else theirs)
    assert mine.exists() == (answer == Button.Save)
    assert planner.document.modified == (answer == Button.Cancel)


def test_the_windows_own_saves_raise_no_alarm(planner, edited):
    with planner.answering(pytest.fail, required=False):
        planner.window.files.save()
        planner.window.files.save()
        with planner.qtbot.waitSignal(planner.window.files.watch.stirred):
            planner.wait()
    assert not planner.document.modified and planner.banner(Topic.DISK).isHidden()


def test_work_whose_file_is_deleted_counts_as_unsaved(planner, file):
    planner.load(file)
    file.unlink()
    says(planner, Topic.DISK, "no longer on the disk")
    assert planner.window.isWindowModified()
    planner.take_offer(Topic.DISK, "Save")
    planner.wait()
    assert stringline.load(file) == PLAN


@pytest.mark.parametrize("way", ["new", "open", "recent", "sample", "reload", "recover", "close"])
def test_every_way_of_dropping_unsaved_work_asks_first(planner, edited, file, way):
    window, menu = planner.window, planner.window.commands.file.menu
    planner.will_choose(file)
    lists = [action.menu() for action in menu.actions() if action.menu()]
    with planner.answering(button(Button.Cancel)):
        if way in ("recent", "sample"):
            listed = lists[way == "sample"]
            listed.aboutToShow.emit()
            listed.actions()[0].trigger()
        elif way == "reload":
            stringline.save(replace(PLAN, name="Theirs"), file)
            says(planner, Topic.DISK, "changed")
            planner.take_offer(Topic.DISK, "Reload")
        elif way == "recover":
            crash(planner)
            window.autosave.offer()
            planner.take_offer(Topic.RECOVERY, "Recover")
        else:
            planner.press({"new": "Ctrl+N", "open": "Ctrl+O", "close": "Ctrl+Q"}[way])
        planner.wait()
    assert planner.document.project is edited and window.isVisible()


def test_a_plan_that_arrives_during_a_load_is_asked_about(planner, file):
    planner.load(file)
    document = planner.document
    planner.window.files.open(Source(file))
    document.take_plan(document.checker.updated(replace(PLAN, name="Solved")), "Solve")
    with planner.answering(button(Button.Cancel)):
        planner.wait()
    assert document.project.name == "Solved"


def test_a_value_that_is_typed_but_not_entered_is_saved(planner, edited, file):
    planner.press("F2")
    QTest.keyClicks(QApplication.focusWidget(), "Wren")
    planner.press("Ctrl+S")
    planner.wait()
    assert stringline.load(file).trains[0].name == "Wren"


def test_a_file_of_a_newer_version_is_refused_by_name(planner, file):
    file.write_text(file.read_text().replace('"version": 1', '"version": 9'))
    planner.load(file)
    says(planner, Topic.ERROR, "plan.stringline: a newer Stringline saved this in format version 9")
