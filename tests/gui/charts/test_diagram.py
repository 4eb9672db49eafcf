import time
from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace
from paper import line, project, train
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QTextDocument

from stringline.model import Corridor, Project, Section, Station, edits, shared_tracks
from stringline_gui.charts import shadows
from stringline_gui.charts.picking import PickedCall, PickedRun, PickedSection, PickedStation
from stringline_gui.charts.tooltips import tooltip
from stringline_gui.theme import DARK

HOUR = 3600


def branched(*ends):
    """The line A-B-C-D, with further sections that may lead to a station X."""
    network = line("ABCD")
    sections = tuple(Section(a + b, a, b, 10.0, shared_tracks(1), 120) for a, b in ends)
    stations = (*network.stations, Station("X", "X", shared_tracks(2), 15, 5))
    return replace(network, stations=stations, sections=network.sections + sections)


def legs(desk):
    runs = desk.graph.graph.strings.runs
    scale = len(desk.document.corridor.stations) - 1
    rows = zip(runs.call.tolist(), runs.start * scale, runs.end * scale, strict=True)
    return sorted((call, round(start), round(end)) for call, start, end in rows)


def test_a_dwell_over_midnight_crosses_the_mark_of_the_next_day(open_desk, written):
    desk = open_desk(project(line(), train("1", "A 23:48, B 23:58 24:02, C 24:12")))
    frame = desk.graph.frame()
    midnight = frame.point(24 * HOUR, 0.5)
    assert desk.graph.pick(midnight) == PickedCall("1", 1)
    assert desk.gantt.point_of(PickedCall("1", 1)).x() == round(midnight.x())
    for view in (desk.graph, desk.gantt):
        mark = dict(written(view))["Day 2"].boundingRect()
        assert mark.center().x() == pytest.approx(midnight.x(), abs=1)
    assert "23:58 – 00:02 +1" in tooltip(desk.document.checker, PickedCall("1", 1))


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be changed here")
def test_the_time_zone_of_the_computer_moves_nothing(open_desk, monkeypatch):
    night = project(line(), train("1", "A 23:00, B 25:00, C 28:00"), date="2026-03-28")
    pictures = []
    for zone in ("UTC0", "CET-1CEST,M3.5.0,M10.5.0/3", "LINT-14", "SST11"):
        with monkeypatch.context() as patch:
            patch.setenv("TZ", zone)
            time.tzset()
            desk = open_desk(night)
            pictures.append(desk.picture(desk.graph))
        time.tzset()
    assert all(np.array_equal(pictures[0], picture) for picture in pictures)


def test_a_train_that_reverses_is_drawn_out_and_back(open_desk):
    shuttle = train("1", "A 7:00, B 7:10 7:11, C 7:20 7:25, B 7:35 7:36, X 7:45")
    desk = open_desk(project(branched("BX"), shuttle))
    assert legs(desk) == [(0, 0, 1), (1, 1, 2), (2, 2, 1)]
    assert desk.graph.pick(QPointF(desk.graph.point_of("1", 2))) == PickedRun("1", 2)
    first, second = (desk.gantt.point_of(PickedCall("1", call)) for call in (1, 3))
    assert first.y() == second.y() and first.x() < second.x()
    assert not desk.red(desk.graph).any()


def test_a_ring_is_drawn_from_its_station_to_the_same_station(open_desk):
    ring = train("1", "A 7:00, B 7:10, C 7:20, A 7:30")
    desk = open_desk(project(branched("CA"), ring))
    desk.document.set_corridor(Corridor("Ring", ("A", "B", "C", "A")))
    assert legs(desk) == [(0, 0, 1), (1, 1, 2), (2, 2, 3)]
    dwells = desk.graph.graph.strings.dwells
    assert sorted(zip(dwells.call, dwells.place * 3, strict=True)) == [(n, n) for n in range(4)]


@pytest.mark.parametrize("lengths", [(10, 0, 10), (0, 0, 0)])
def test_stations_at_one_kilometre_keep_apart(open_desk, lengths):
    network = line("ABCD")
    sections = tuple(replace(s, length=km) for s, km in zip(network.sections, lengths, strict=True))
    desk = open_desk(
        project(replace(network, sections=sections), train("1", "A 7:00, B 7:10, C 7:12, D 7:20"))
    )
    heights = [desk.graph.point_of("1", call, 0).y() for call in range(3)]
    assert min(np.diff(heights)) > 12
    assert desk.graph.pick(QPointF(desk.graph.point_of("1", 1))) == PickedRun("1", 1)


def test_even_spacing_ignores_kilometres(open_desk):
    network = line()
    network = replace(
        network, sections=(replace(network.sections[0], length=30), network.sections[1])
    )
    desk = open_desk(project(network, train("1", "A 7:00, B 7:10, C 7:20")))
    assert desk.graph.graph.axis.places.tolist() == [0, 0.75, 1]
    desk.graph.set_even_spacing(True)
    assert desk.graph.graph.axis.places.tolist() == [0, 0.5, 1]


def test_a_train_that_leaves_the_corridor_and_rejoins_it_has_a_gap(open_desk):
    detour = train("1", "A 7:00, B 7:10, X 7:20, C 7:30, D 7:40")
    desk = open_desk(project(branched("BX", "XC"), detour))
    assert legs(desk) == [(0, 0, 1), (3, 2, 3)]
    dwells = desk.graph.graph.strings.dwells
    assert dwells.call[dwells.junction].tolist() == [1, 3]
    between = desk.graph.frame().point(7 * HOUR + 1200, 0.5)
    assert desk.graph.pick(between) is None
    x, y = round(between.x()), round(between.y())
    assert desk.picture(desk.graph)[y - 4 : y + 4, x - 4 : x + 4].min() > 180


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("hours", [(6.9, 8.2), (5, 11)])
def test_twenty_trains_two_minutes_apart_make_no_heap_of_labels(open_desk, written, hours, swapped):
    calls = "A 7:{0:02}, B 7:{1:02} 7:{2:02}, C 7:{3:02}"
    trains = [
        train(f"R {n}", calls.format(2 * n, 2 * n + 9, 2 * n + 10, 2 * n + 19)) for n in range(20)
    ]
    desk = open_desk(project(line(), *trains), hours)
    desk.graph.set_swapped(swapped)
    desk.document.select(["R 10"])
    texts, plot = written(desk.graph), desk.graph.frame().plot
    assert "R 10" in dict(texts)
    assert all(plot.contains(at.boundingRect()) for words, at in texts if words.startswith("R "))
    assert all(QRectF(desk.graph.rect()).contains(at.boundingRect()) for _, at in texts)
    assert not [(a, b) for (a, one), (b, other) in combinations(texts, 2) if one.intersects(other)]


def test_minutes_stand_at_stations_only_when_there_is_room(open_desk, written):
    desk = open_desk(project(line(), train("R", "A 7:03, B 7:14 7:16, C 7:27")), (6.9, 7.6))
    assert {"03", "14", "16", "27"} <= dict(written(desk.graph)).keys()
    desk.axis.set_range(0, 24 * HOUR)
    assert not {"03", "14", "16", "27"} & dict(written(desk.graph)).keys()


@pytest.mark.parametrize("swapped", [False, True])
def test_dense_shadows_lie_where_the_polygons_would(open_desk, monkeypatch, swapped):
    trains = train("1", "A 7:00, B 7:10 7:12, C 7:20"), train("2", "C 7:22, B 7:30, A 7:40")
    desk = open_desk(project(line(), *trains))
    desk.graph.set_swapped(swapped)
    exact = desk.picture(desk.graph)
    monkeypatch.setattr(shadows, "MOST_POLYGONS", 0)
    desk.graph.refresh()
    differs = np.abs(desk.picture(desk.graph) - exact).max(2) > 12
    shaded = exact[..., 2] - exact[..., 0] > 20
    assert differs.sum() < 0.1 * shaded.sum()


def test_a_moved_train_shows_where_it_was_requested_and_where_it_is_proposed(open_desk):
    asked = train("1", "A 7:00, B 7:10, C 7:20")
    late = replace(asked, plan=train("1", "A 7:10, B 7:20, C 7:30").plan)
    desk = open_desk(project(line(), late), (6.8, 8))

    def inked(minute):
        at = desk.graph.frame().point(7 * HOUR + minute * 60, 0.25).toPoint()
        box = desk.picture(desk.graph)[at.y() - 6 : at.y() + 6, at.x() - 6 : at.x() + 6]
        return (box[..., 2] - box[..., 0]).max() > 50

    assert (inked(5), inked(15), inked(35)) == (False, True, False)
    desk.graph.set_show_requested(True)
    desk.document.propose(edits.shift_train(desk.document.project, "1", 1200))
    assert (inked(5), inked(15), inked(35)) == (True, True, True)


def test_the_margin_picks_stations_and_sections(open_desk):
    desk = open_desk(project(line(), train("1", "A 7:00, B 7:10, C 7:20")))
    heights = [desk.graph.point_of("1", 1, along).y() for along in (0, 0.5)]
    picked = [desk.graph.pick(QPointF(40, y)) for y in heights]
    assert picked == [PickedStation("B"), PickedSection("B-C")]


def test_markup_in_a_name_stays_text_in_a_tooltip(open_desk):
    desk = open_desk(project(line(), train("<b>1</b> &amp;", "A 7:00, B 7:10")))
    text = QTextDocument()
    text.setHtml(tooltip(desk.document.checker, PickedRun("<b>1</b> &amp;", 0)))
    assert text.toPlainText().splitlines()[:2] == ["<b>1</b> &amp; · Regional", "A 07:00 → B 07:10"]


@pytest.mark.parametrize("empty", [Project(), project(line())], ids=["new", "no trains"])
def test_an_empty_project_says_so_and_bears_every_gesture(open_desk, written, qtbot, empty):
    desk = open_desk(empty)
    for view in (desk.graph, desk.gantt, desk.network):
        view.set_theme(DARK)
        desk.drag(view, QPoint(200, 60), QPoint(30, 30))
        desk.click(view, QPoint(20, 60))
        desk.wheel(view, QPoint(200, 60), 2)
        qtbot.keyClicks(view, "f+-r.")
        for key in ("Left", "Up", "Right", "Down", "Return"):
            qtbot.keyClick(view, Qt.Key[f"Key_{key}"])
        view.grab()
    desk.graph.set_swapped(True)
    assert any(
        "corridor" in words or "starts with a line" in words for words, _ in written(desk.graph)
    )
    assert desk.document.project is empty


def test_a_corridor_drawn_backwards_mirrors_the_trains(open_desk):
    desk = open_desk(project(line(), train("1", "A 7:00, B 7:10, C 7:20")))
    desk.document.set_corridor(Corridor("Back", ("C", "B", "A")))
    assert legs(desk) == [(0, 2, 1), (1, 1, 0)]
