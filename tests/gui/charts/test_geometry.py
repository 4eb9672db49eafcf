import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from paper import line, project, train
from PySide6.QtCore import QPointF, QRectF

from stringline.rules import Checker
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.geometry import distance_to_segments, share_in_use, signed_area
from stringline_gui.charts.graph_conflicts import overlaps
from stringline_gui.charts.label_space import LabelSpace, nudged, spaced
from stringline_gui.charts.label_spots import Spots, spots_along
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.shadows import corners
from stringline_gui.charts.snapping import snap
from stringline_gui.charts.strings import Strings
from stringline_gui.charts.ticks import day_name, grid_steps, tick_label


def drawn(network, *trains):
    checker = Checker(project(network, *trains))
    axis = DistanceAxis(network, network.corridors[0])
    return checker, axis, Strings.of(checker.traffic, axis)


@pytest.mark.parametrize("swapped", [False, True])
def test_a_pixel_maps_back_to_its_time_and_place(swapped):
    frame = Frame.over(QRectF(100, 20, 400, 200), Span(0, 3600), Span(0, 1), swapped)
    assert frame.point(900, 0.5) == (QPointF(300, 70) if swapped else QPointF(200, 120))
    assert frame.values_at(frame.point(900, 0.5)) == pytest.approx((900, 0.5))


def test_zooming_keeps_the_anchor_and_stops_at_the_limit():
    assert Span(0, 100).zoomed(2, 20, 1, 1000) == (10, 60)
    assert Span(0, 100).zoomed(1000, 20, 10, 1000) == (18, 28)


def test_distance_is_to_the_segment_and_not_its_prolongation():
    ends = np.array([0.0, 5]), np.array([0.0, 5]), np.array([10.0, 5]), np.array([0.0, 5])
    assert distance_to_segments(13, 4, *ends) == pytest.approx([5, np.hypot(8, 1)])


@pytest.mark.parametrize(
    ("shift", "expected"),
    [(100, 110), (200, 217), (-95, -70), (12, 0), (265, 290)],
    ids=["minute", "edge", "minute before", "back in place", "edge out of reach"],
)
def test_snapping_prefers_a_near_edge_to_the_minute(shift, expected):
    assert snap(shift, 7 * 3600 + 10, np.array([217]), 20) == expected


def test_the_grid_refines_with_zoom():
    assert grid_steps(1400 / 86400, 56) == (1800, 3600)
    assert grid_steps(1400 / 10800, 56) == (120, 600)
    assert grid_steps(1400 / 600, 56) == (10, 30)


def test_midnight_is_called_by_the_day_that_it_starts():
    assert [tick_label(t, None) for t in (0, 86340, 86400, 90000)] == [
        "00:00",
        "23:59",
        "Day 2",
        "01:00",
    ]
    assert day_name(86399, "2026-02-28", "yyyy-MM-dd") == "2026-02-28"
    assert day_name(86400, "2026-02-28", "yyyy-MM-dd") == "2026-03-01"


@pytest.mark.parametrize(("headway", "tail"), [(120, 120**2 / 1200), (900, 600)])
def test_on_single_track_the_part_after_the_arrival_is_the_tail(headway, tail):
    _, _, strings = drawn(line("AB", headway=headway), train("1", "A 7:00, B 7:10"))
    body, behind = corners(strings.runs)
    assert body[0].max() == behind[0].min() == 7 * 3600 + 600
    assert abs(signed_area(*behind)) == pytest.approx([tail])
    assert abs(signed_area(*body)) == pytest.approx([headway - tail])


def test_on_double_track_the_rhomboid_is_whole():
    _, _, strings = drawn(line("AB", section_tracks=2), train("1", "A 7:00, B 7:10"))
    body, tail = corners(strings.runs)
    assert abs(signed_area(*body)) == pytest.approx([120])
    assert len(tail[0]) == 0


@pytest.mark.parametrize(
    ("second", "area"),
    [
        ("A 7:01, B 7:11", 60),
        # Closes from 4 minutes to none: inside the headway for the second half.
        ("A 7:04, B 7:10", 30),
        # A diamond 120 s wide and 0.2 of the section high.
        ("B 7:00, A 7:10", 12),
        # Crosses at 7:09:30, and the first train's shadow ends at its arrival 30 s later.
        ("B 7:09, A 7:19", 1.5),
    ],
)
def test_a_conflict_is_the_overlap_of_two_rhomboids(second, area):
    checker, axis, _ = drawn(line("AB"), train("1", "A 7:00, B 7:10"), train("2", second, "2"))
    shapes = overlaps(checker.traffic, axis, checker.conflicts)
    assert abs(signed_area(shapes.time, shapes.place)) == pytest.approx([area])


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(-9, 50), st.integers(0, 20)), max_size=12))
def test_the_share_in_use_counts_each_second_once(bars):
    row, begin, length = np.array(bars, int).reshape(-1, 3).T
    busy = np.zeros((3, 40), bool)
    for at, first, seconds in bars:
        busy[at, max(first, 0) : max(first + seconds, 0)] = True
    assert share_in_use(row, begin, begin + length, Span(0, 40), 3) == pytest.approx(busy.mean(1))


def test_a_label_needs_free_room_inside_the_area():
    space = LabelSpace(QRectF(0, 0, 200, 100))
    space.add_lines(*np.array([[150.0], [0], [150], [100]]))
    assert space.claim(QRectF(10, 10, 40, 10))
    assert not space.claim(QRectF(45, 15, 40, 10))
    assert not space.claim(QRectF(180, 10, 40, 10))
    assert not space.claim(QRectF(130, 50, 40, 10))
    # The first label is tried across another, on the line, off the edge and in the open.
    x, y, label = (
        np.array([30, 150, 5, 80, 82]),
        np.array([35, 50, 50, 40, 42]),
        np.array([0, 0, 0, 0, 1]),
    )
    spots = Spots(label, x, y, np.full(5, 50.0), np.array([1.5, 0, 0, 0.7, 0.7]))
    assert space.claim_best(spots, np.zeros(2)).x.tolist() == [80]


def test_a_label_lies_along_its_line_on_the_earlier_side():
    starts, ends, one = np.array([0j]), np.array([100 + 100j]), np.array([1])
    spots = spots_along(starts, ends, one - 1, one, 40 * one, earlier=-1)
    assert spots.angle == pytest.approx(np.pi / 4)
    assert (spots.y - spots.x) / np.sqrt(2) == pytest.approx(8)


def test_labels_on_an_axis_give_way_by_priority():
    assert spaced([0, 5, 30], [12] * 3, [1, 0, 2]) == [1, 2]
    assert nudged((0.0, 4.0, 5.0, 40.0), (0, 1, 2, 3), 12, 7) == {0: -4, 1: 8, 3: 40}
