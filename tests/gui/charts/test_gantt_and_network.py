from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace
from paper import line, project, train
from PySide6.QtCore import QPoint, QPointF, Qt

from stringline.model import Network, Section, Station, shared_tracks
from stringline_gui.charts.bars import Part
from stringline_gui.charts.picking import PickedRun

SEVEN = 7 * 3600


def grid(size):
    """Stations called `column row`, 10 km apart, each joined to its neighbours."""
    spots = [(x, y) for x in range(size) for y in range(size)]
    stations = tuple(
        Station(f"{x} {y}", f"Halt {x} {y}", shared_tracks(1), 10 * x, 10 * y) for x, y in spots
    )
    ends = [
        (f"{x} {y}", f"{x + dx} {y + 1 - dx}")
        for x, y in spots
        for dx in (0, 1)
        if max(x + dx, y + 1 - dx) < size
    ]
    return Network(
        stations, tuple(Section(f"{a}-{b}", a, b, 10, shared_tracks(1), 60) for a, b in ends)
    )


def test_bars_tell_running_standing_waiting_passing_and_headway(open_desk):
    asked = train("1", "A 7:00, B 7:10 7:11, C 7:20, D 7:30")
    held = replace(asked, plan=train("1", "A 7:00, B 7:10 7:14, C 7:23, D 7:33").plan)
    bars = open_desk(project(line("ABCD"), held)).gantt.gantt.bars
    minutes = (bars.begin - SEVEN) // 60, (bars.end - SEVEN) // 60
    found = set(zip(bars.row, bars.part, *minutes, strict=True))
    assert found >= {
        (2, Part.RUNNING, 0, 10),
        (2, Part.RELEASE, 10, 12),
        (3, Part.STANDING, 10, 11),
        (3, Part.WAITING, 11, 14),
        (6, Part.PASS, 23, 23),
    }


def test_each_row_shows_its_share_of_the_time_in_view(open_desk, written):
    desk = open_desk(project(line(), train("1", "A 7:00, B 7:10 7:16, C 7:44")), (7, 8))
    shares = [words for words, _ in written(desk.gantt) if words.endswith("%")]
    assert shares == ["0%", "0%", "20%", "10%", "0%", "50%", "0%", "0%"]


def test_rows_can_follow_the_route_of_the_selected_train(open_desk, qtbot):
    desk = open_desk(project(line(tracks=1), train("1", "C 7:00, B 7:10, A 7:20")))

    def titles():
        return [row.title for row in desk.gantt.gantt.source.rows if row.standing]

    desk.document.select(["1"])
    assert titles() == ["A", "B", "C"]
    qtbot.keyClick(desk.gantt, Qt.Key.Key_R)
    assert titles() == ["C", "B", "A"]
    desk.document.select([])
    assert titles() == ["A", "B", "C"]


def test_rows_scroll_and_a_click_in_the_diagram_brings_its_row_into_view(open_desk):
    desk = open_desk(project(line("ABCDEFGHIJKLMNOP"), train("1", "O 7:00, P 7:10")))
    desk.wheel(desk.gantt, QPoint(30, 100), -1)
    assert desk.gantt.frame().place.values.low == pytest.approx(3)
    assert desk.gantt.scroll_bar.value() == 45
    desk.click(desk.graph, desk.graph.point_of("1", 0))
    assert desk.gantt.frame().plot.contains(QPointF(desk.gantt.point_of(PickedRun("1", 0))))


def test_two_clicks_choose_a_corridor_and_shift_leads_it_on(open_desk):
    desk = open_desk(project(grid(3)))
    for station in ("0 0", "2 0"):
        desk.click(desk.network, desk.network.point_of(station))
    assert desk.document.corridor.stations == ("0 0", "1 0", "2 0")
    desk.click(desk.network, desk.network.point_of("2 2"), Qt.KeyboardModifier.ShiftModifier)
    assert [s.id for s in desk.graph.graph.axis.stations] == ["0 0", "1 0", "2 0", "2 1", "2 2"]


def test_the_keyboard_chooses_a_corridor(open_desk, qtbot):
    desk = open_desk(project(line("ABCD")))
    for key in ("Down", "Down", "Return", "Down", "Down", "Return"):
        qtbot.keyClick(desk.network, Qt.Key[f"Key_{key}"])
    assert desk.document.corridor.stations == ("B", "C", "D")


def test_stations_without_a_line_between_them_get_a_sentence(open_desk):
    network = line()
    desk = open_desk(project(replace(network, sections=network.sections[:1], corridors=())))
    before = desk.document.corridor
    for station in "AC":
        desk.click(desk.network, desk.network.point_of(station))
    assert desk.document.corridor == before
    assert len(desk.refusals) == 1


def test_stations_without_coordinates_are_spread_out(open_desk):
    network = grid(3)
    stations = tuple(replace(station, x=0, y=0) for station in network.stations)
    view = open_desk(project(replace(network, stations=stations))).network
    points = [view.point_of(station.id) for station in stations]
    assert min((one - other).manhattanLength() for one, other in combinations(points, 2)) > 10


def test_a_large_network_names_what_fits_and_zooms_about_the_mouse(open_desk, written):
    desk = open_desk(project(grid(40)))
    names = [at for words, at in written(desk.network) if words.startswith("Halt")]
    assert 5 < len(names) < 100
    assert not any(one.intersects(other) for one, other in combinations(names, 2))
    point = desk.network.point_of("10 10")
    desk.wheel(desk.network, point, 10)
    assert np.abs((desk.network.point_of("10 10") - point).toTuple()).max() <= 5
    assert "Halt 10 10" in dict(written(desk.network))
