"""The files of other tools, from the window."""

from pathlib import Path

import pytest
from gui_planner import LEFT, press_return
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from stringline import formats
from stringline_gui.notices import Topic

BRANCH = Path(__file__).parents[1] / "formats" / "tools" / "branch.fpl"


def choose(planner, text):
    menus = planner.window.findChildren(QMenu)
    menu, action = next(
        (m, a) for m in menus for a in m.actions() if a.text().replace("&", "") == text
    )
    menu.popup(planner.window.pos())
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    planner.wait()


@pytest.mark.parametrize("name", ["out.railml", "out.zip", "out.fpl"])
def test_the_plan_is_written_and_a_banner_says_what_is_not(planner, tmp_path, name):
    planner.load(BRANCH)
    planner.will_choose(tmp_path / name)
    choose(planner, "Export for Another Tool…")
    assert {train.name for train in formats.load(tmp_path / name).trains} == {"R 1", "R 2", "N 4"}
    if name != "out.railml":
        assert "turnaround times" in planner.banner(Topic.EXPORT).label.text()


def test_one_weekday_of_a_file_without_dates_can_be_chosen(planner):
    planner.load(BRANCH)
    with planner.answering(press_return):
        choose(planner, "Service Day…")
    assert [train.name for train in planner.document.project.trains] == ["R 1", "R 2"]
