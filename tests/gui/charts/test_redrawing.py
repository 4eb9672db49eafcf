"""A chart that redraws only what changed ends up as one that is drawn afresh."""

import numpy as np
import pytest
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
