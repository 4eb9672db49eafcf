from itertools import pairwise

from gui_builder import Builder

import stringline
from stringline.model import LinkKind
from stringline.model.clock import HOUR
from stringline.rules import editing, find_conflicts
from stringline_gui.drafting.desk import Tool


def test_a_line_an_hourly_service_and_a_freight_path_from_nothing(planner, compiled, tmp_path):
    builder, window = Builder(planner), planner.window
    window.resize(1366, 768)
    builder.start_with_line()
    assert [s.length for s in builder.project.network.sections] == [9.5, 11.5, 9, 12]
    assert "Drag from a station" in window.tools.hint.text()

    with builder.filling(departure="630"):
        builder.drag(builder.at("6:30", "Ashby"), builder.at("7:00", "Elm"))
    planner.wait()
    assert "Repeat" in window.tools.hint.text()
    with builder.filling(every="60", until="21:30"):
        builder.click(builder.trains.repeat)
    planner.wait()
    assert "Return" in window.tools.hint.text()
    with builder.filling(departure="7:20"):
        builder.click(builder.trains.back)
    planner.wait()
    builder.take(Tool.LINK)
    with builder.filling(least="8"):
        builder.drag(builder.on("R 102", 3), builder.on("R 105", 0))
    planner.wait()
    builder.take(Tool.TRAIN)
    with builder.filling(category="Freight"):
        builder.drag(builder.at("8:25", "Ashby"), builder.at("9:00", "Elm"))
    planner.wait()
    planner.will_choose(tmp_path / "line.stringline")
    planner.press("Ctrl+S")
    planner.wait()

    saved = stringline.load(tmp_path / "line.stringline")
    assert saved == builder.project
    assert not find_conflicts(saved)
    assert len(saved.trains) == 16 + 16 + 1
    for members in saved.members.values():
        leaving = [train.plan[0].departure for train in members.values()]
        assert {later - sooner for sooner, later in pairwise(leaving)} == {HOUR}
    assert sum(link.kind is LinkKind.TURNAROUND for link in saved.links) == 16 + 14
    assert len(editing.rosters(saved)) == 2 + 1
    assert [call.stop for call in builder.train("F 101").calls] == [True, False, False, False, True]
    planner.load(tmp_path / "line.stringline")
    assert builder.project == saved
    assert not planner.document.checker.conflicts


def test_every_command_is_harmless_in_an_empty_project_and_with_one_train(planner):
    builder = Builder(planner)
    planner.click(planner.window.start_page.new)
    actions = [*builder.trains.menu.actions(), *builder.network.menu.actions()]
    actions += builder.trains.tools.values()
    with planner.answering(lambda dialog: dialog.accept()):
        for action in actions:
            action.trigger()
    assert not planner.document.history.past
    with builder.filling(stations="A 0\nB 5"):
        builder.click(builder.network.line)
    with builder.filling():
        builder.trains.new.trigger()
    with planner.answering(lambda dialog: dialog.reject()):
        for action in actions:
            action.trigger()
    assert [step.text for step in planner.document.history.past][2:] == ["Remove Corridor"]
