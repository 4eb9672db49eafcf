"""A chart that redraws only what changed ends up as one that is drawn afresh."""

import numpy as np
import pytest
from msgspec.structs import replace
from paper import line, project, train
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import stringline
from stringline.model import edits
from stringline.samples import demo_path


@pytest.mark.parametrize("swapped", [False, True])
def test_edits_and_selections_leave_nothing_stale(open_desk, qtbot, swapped):
    desk = open_desk(stringline.load(demo_path()), (6, 14))
    desk.graph.set_swapped(swapped)
    document, charts = desk.document, (desk.graph, desk.gantt)
    one, other = document.checker.conflicts[0].trains
    for step in (
        lambda: document.select([one]),
        lambda: document.apply("Move", edits.shift_train(document.project, other, 9000)),
        lambda: document.select([]),
        lambda: document.apply("Lock", edits.lock_times(document.project, [one], True)),
    ):
        qtbot.waitUntil(lambda: all(chart.at_rest for chart in charts))
        step()
        qtbot.waitUntil(lambda: all(chart.at_rest for chart in charts))
        for chart in charts:
            patched = desk.picture(chart)
            chart.refresh()
            # Smoothing differs a little where a line is cut at the edge of a strip.
            assert (np.abs(patched - desk.picture(chart)).max(2) > 70).sum() < 20


def test_a_drag_at_the_edge_scrolls_the_view_and_carries_the_train_on(open_desk, qtbot):
    desk = open_desk(project(line(), train("1", "A 7:00, B 7:10, C 7:20")), (6.5, 7.5))
    start = desk.graph.point_of("1", 0)
    desk.hold(desk.graph, start, QPoint(int(desk.graph.frame().plot.right()) + 30 - start.x(), 0))
    qtbot.waitUntil(lambda: desk.axis.span.low > 7 * 3600)
    desk.release(desk.graph)
    assert desk.times("1")[0][0] > 7.8 * 3600
    span = desk.axis.span
    QTest.keyClick(desk.graph, Qt.Key.Key_Escape, delay=80)
    assert desk.axis.span == span


def test_labels_move_with_a_pan(open_desk, qtbot):
    desk = open_desk(stringline.load(demo_path()), (6, 14))
    qtbot.waitUntil(lambda: desk.graph.at_rest)
    before = desk.picture(desk.graph)
    for pixels in (200, -200):
        desk.graph.pan(pixels, 0)
        after = desk.picture(desk.graph)
    # The bows above the first station are not smoothed while the chart moves.
    assert (np.abs(before - after)[45:].max(2) > 70).sum() < 20


def test_a_held_pass_leaves_the_margin_as_it_is(open_desk):
    desk = open_desk(project(line(), train("1", "A 7:00, B 7:10, C 7:20")), (6.5, 7.5))
    one = desk.document.project.trains[0]
    calls = one.calls[0], replace(one.calls[1], stop=False), one.calls[2]
    keys = []
    for wait in (0, 120):
        first, middle, last = one.plan
        middle = replace(middle, departure=middle.departure + wait)
        last = replace(last, arrival=last.arrival + wait, departure=last.departure + wait)
        held = replace(one, calls=calls, plan=(first, middle, last))
        desk.document.apply("Hold", replace(desk.document.project, trains=(held,)))
        keys.append(desk.graph.drawing.margin_key)
    assert keys[0] == keys[1]
