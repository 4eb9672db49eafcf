from gui_planner import LEFT
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from stringline_gui.drafting.map_tools import MapTool


def take(builder, tool):
    builder.planner.click(builder.network.bar.widgetForAction(builder.network.tools[tool]))
    return builder.window.diagrams.network


def corridors(builder):
    chooser = builder.window.toolbar.corridor
    return [chooser.itemText(row) for row in range(chooser.count() - 1)]


def test_a_click_beside_the_line_adds_a_station_and_a_drag_joins_it(builder):
    view = take(builder, MapTool.STATION)
    with builder.filling(name="Fenby", length="7"):
        QTest.mouseClick(view, LEFT, pos=view.point_of("Carlow") + QPoint(-30, 0))
    assert builder.project.network.section_between["Carlow", "Fenby"].length == 7
    take(builder, MapTool.SECTION)
    with builder.filling(length="20", tracks="Double"):
        builder.drag(view.point_of("Fenby"), view.point_of("Elm"), view)
    assert len(builder.project.network.section_between["Fenby", "Elm"].tracks) == 2


def test_a_click_on_a_section_splits_it_there_and_the_trains_pass(hourly):
    view, arrives = take(hourly, MapTool.STATION), hourly.train("R 103").plan[-1].arrival
    with hourly.filling(name="Mill"):
        QTest.mouseClick(view, LEFT, pos=(view.point_of("Dunmore") + view.point_of("Elm")) / 2)
    assert abs(hourly.project.network.section_between["Dunmore", "Mill"].length - 6) < 0.4
    train = hourly.train("R 103")
    assert (train.calls[4].station, train.calls[4].stop) == ("Mill", False)
    assert train.plan[-1].arrival == arrives
    assert "Mill" in hourly.document.corridor.stations
    assert "station Mill" in hourly.window.status.currentMessage()


def test_moving_a_station_leaves_lengths_and_times_alone(hourly):
    view, before = take(hourly, MapTool.MOVE), hourly.project
    hourly.drag(view.point_of("Carlow"), view.point_of("Carlow") + QPoint(40, 0), view)
    assert hourly.project.network.station_by_id["Carlow"].y != 0
    assert view.frame().swapped
    assert hourly.project.network.sections == before.network.sections
    assert hourly.project.trains == before.trains
    hourly.planner.press("Ctrl+Z")
    assert hourly.project is before


def test_deleting_a_station_says_first_what_it_touches(hourly):
    view, said = take(hourly, MapTool.DELETE), []
    with hourly.filling(lambda form: said.append(form.verdict.text())):
        QTest.mouseClick(view, LEFT, pos=view.point_of("Elm"))
    assert "4 trains" in said[0]
    assert {train.calls[-1].station for train in hourly.project.trains} == {"Dunmore"}
    assert len(corridors(hourly)) == 1


def test_a_station_is_renamed_but_not_to_a_twin(builder):
    view = take(builder, MapTool.CORRIDOR)

    def double_click():
        QTest.mouseDClick(view, LEFT, pos=view.point_of("Elm"))

    assert "already a station" in builder.refusal(double_click, name="Ashby")
    with builder.filling(name="<b>Elm</b> & Oak"):
        double_click()
    assert builder.graph.graph.axis.stations[-1].name == "<b>Elm</b> & Oak"


def test_a_station_added_at_the_end_comes_into_view(builder):
    builder.right_click(view := builder.window.diagrams.network, view.point_of("Elm"))
    with builder.filling(name="Fenby"):
        builder.choose("Add a Station After")
    assert builder.document.corridor.stations[-1] == "Fenby"


def test_a_corridor_is_named_renamed_and_forgotten(builder):
    view = builder.window.diagrams.network
    for station in ("Ashby", "Carlow"):
        QTest.mouseClick(view, LEFT, pos=view.point_of(station))
    assert "needs a name" in builder.refusal(builder.network.name.trigger, name="")
    for name in ("West", "Western"):
        with builder.filling(name=name):
            builder.network.name.trigger()
        assert corridors(builder) == ["Ashby – Elm", name]
    assert builder.project.network.corridors[1].stations == ("Ashby", "Brook Halt", "Carlow")
    builder.network.forget.trigger()
    assert len(builder.project.network.corridors) == 1
    assert corridors(builder) == ["Ashby – Elm", "Ashby – Carlow"]
