"""Schematics computed from the topology."""

from itertools import pairwise

import pytest
from msgspec.structs import replace
from random_tracks import Tracks, station, tangle

from stringline import formats, samples
from stringline.model.layout import Layout, Node, NodeKind, Segment
from stringline.model.layouts.cutting import line_of
from stringline.model.layouts.schematic import arrange, hands_of, overlaps
from stringline.model.layouts.schematic.geometry import crossing_points


def strokes(layout):
    return [stroke for each in layout.segments for stroke in pairwise(line_of(layout, each))]


def undrawn(layout):
    nodes = tuple(replace(node, x=0.0, y=0.0) for node in layout.nodes)
    return replace(
        layout, nodes=nodes, segments=tuple(replace(s, bends=()) for s in layout.segments)
    )


def check_drawing(layout):
    assert not list(overlaps(layout))
    assert len({(node.x, node.y) for node in layout.nodes}) == len(layout.nodes)
    assert all(a[1] % 1 == 0 for a, b in strokes(layout) if a[1] == b[1])


def drawing(*lines):
    """Segments between points, which are one node where they have one name."""
    nodes = {name: Node(name, x=x, y=y) for line in lines for name, x, y in line}
    segments = (Segment(a[0] + b[0], a[0], b[0], 100, 80, "C") for a, b in lines)
    return Layout("L", "L", tuple(nodes.values()), tuple(segments))


@pytest.mark.parametrize(
    ("other", "is_fault"),
    [
        ((("c", 2, 0), ("d", 6, 0)), True),
        ((("a", 0, 0), ("d", 2, 0)), True),
        ((("c", 2, 0), ("d", 4, 2)), True),
        ((("c", 4, 0), ("d", 6, 2)), True),
        ((("b", 4, 0), ("d", 6, 0)), False),
        ((("c", 1, -1), ("d", 3, 1)), False),
    ],
)
def test_an_overlap_is_track_along_track_or_a_node_on_another_track(other, is_fault):
    assert bool(list(overlaps(drawing((("a", 0, 0), ("b", 4, 0)), other)))) == is_fault


@pytest.mark.parametrize("seed", range(12))
def test_a_station_that_can_lie_flat_has_no_crossing(seed):
    layout = arrange(station(seed))
    check_drawing(layout)
    assert not crossing_points(strokes(layout))
    level = {signal.approach for signal in layout.signals}
    level.update(*(platform.segments for platform in layout.platforms))
    for signal in layout.signals:
        assert layout.node_by_id[signal.node].y % 2 == 0
    for segment in map(layout.segment_by_id.get, level):
        assert abs(layout.node_by_id[segment.start].x - layout.node_by_id[segment.end].x) >= 3


@pytest.mark.parametrize("seed", range(40))
def test_any_tangle_is_drawn_without_overlaps(seed):
    layout = tangle(seed, 1 + seed % 7)
    arranged = arrange(layout)
    check_drawing(arranged)
    assert undrawn(arranged) == layout


def test_the_same_layout_gets_the_same_drawing():
    assert arrange(station(3)) == arrange(station(3))


def test_main_lines_are_straight_and_a_crossover_is_one_slant():
    tracks = Tracks(0)
    first, second = tracks.node(NodeKind.SWITCH), tracks.node(NodeKind.SWITCH)
    for switch in (first, second):
        for port in (0, 1):
            tracks.lay((switch, port), tracks.end(NodeKind.LINE_END), 1000)
    tracks.lay((first, 2), (second, 2), 50)
    layout = arrange(tracks.layout())
    a, b = layout.node_by_id[first], layout.node_by_id[second]
    assert abs(a.x - b.x) == abs(a.y - b.y) == 2
    ends = {(node.x, node.y) for node in layout.nodes if node.kind is NodeKind.LINE_END}
    assert ends == {(x, y) for x in (0, max(ends)[0]) for y in (0, 2)}
    assert not any(segment.bends for segment in layout.segments)


def test_a_ring_a_lone_node_and_nothing_at_all_can_be_arranged():
    ring = drawing((("a", 0, 0), ("b", 0, 0)), (("b", 0, 0), ("a", 0, 0)))
    check_drawing(arrange(replace(ring, nodes=(*ring.nodes, Node("lone")))))
    assert arrange(Layout("L", "L")) == Layout("L", "L")


def test_a_terminus_keeps_its_sides_and_has_its_platforms_abreast():
    (drawn,) = formats.load(samples.demo_path()).network.layouts
    layout = arrange(drawn)
    check_drawing(layout)
    assert not crossing_points(strokes(layout))
    assert hands_of(layout) == hands_of(drawn)
    nodes, segments = layout.node_by_id, layout.segment_by_id
    starts = [nodes[segments[platform.segments[0]].start] for platform in layout.platforms]
    assert len({node.x for node in starts}) == 1
