"""Cuts a segment in two, and carries along everything that refers to it."""

import math
from itertools import pairwise

from msgspec.structs import replace

from stringline.model.layout import Layout, Node, Route, Segment
from stringline.model.layouts.topology import Move, along, unused, walk

Point = tuple[float, float]


def line_of(layout: Layout, segment: Segment) -> list[Point]:
    """The corners of a segment in the schematic, from its start to its end."""
    start, end = layout.node_by_id[segment.start], layout.node_by_id[segment.end]
    return [(start.x, start.y), *segment.bends, (end.x, end.y)]


def cut(layout: Layout, segment_id: str, share: float) -> tuple[Layout, str]:
    """Put a joint at this share of a segment from its start; gives the id of the joint too.

    The first part keeps the segment's id. Both stay in its circuit.
    """
    old = layout.segment_by_id[segment_id]
    before, (x, y), after = _divided(line_of(layout, old), share)
    joint = Node(unused("n", layout.node_by_id), x=x, y=y)
    first = replace(old, end=joint.id, length=round(old.length * share, 3), bends=before)
    second = replace(old, id=unused("s", layout.segment_by_id), start=joint.id, bends=after)
    second = replace(second, length=round(old.length - first.length, 3))

    def at_end(leg: str) -> str:
        return second.id if leg == old.id else leg

    def in_order(segments: tuple[str, ...], moves: list[Move] | None) -> tuple[str, ...]:
        if old.id not in segments:
            return segments
        at = segments.index(old.id)
        step = -1 if moves and moves[at].source == old.end else 1
        return (*segments[:at], *(first.id, second.id)[::step], *segments[at + 1 :])

    def carried(route: Route) -> Route:
        if old.id not in route.segments:
            return route
        segments = in_order(route.segments, walk(layout, route.origin, route.segments))
        at = route.segments.index(old.id)
        part = share if segments[at] == first.id else 1 - share
        times = {
            category: (*each[:at], each[at] * part, each[at] * (1 - part), *each[at + 1 :])
            for category, each in route.given_times.items()
        }
        return replace(route, segments=segments, given_times=times)

    nodes = (
        replace(n, ways=tuple((at_end(a), at_end(b)) for a, b in n.ways)) if n.id == old.end else n
        for n in layout.nodes
    )
    return replace(
        layout,
        nodes=(*nodes, joint),
        segments=tuple(p for s in layout.segments for p in ((first, second) if s is old else (s,))),
        signals=tuple(
            replace(signal, approach=at_end(signal.approach)) if signal.node == old.end else signal
            for signal in layout.signals
        ),
        platforms=tuple(
            replace(platform, segments=in_order(platform.segments, along(layout, platform)))
            for platform in layout.platforms
        ),
        routes=tuple(map(carried, layout.routes)),
        signal_routes=tuple(
            replace(r, segments=in_order(r.segments, walk(layout, r.origin, r.segments)))
            if old.id in r.segments
            else r
            for r in layout.signal_routes
        ),
    ), joint.id


def _divided(line: list[Point], share: float) -> tuple[tuple[Point, ...], Point, tuple[Point, ...]]:
    """The bends before the point at this share of a line, the point, and the bends after it."""
    left = share * sum(math.dist(a, b) for a, b in pairwise(line))
    index = 0
    while index < len(line) - 2 and left > math.dist(line[index], line[index + 1]):
        left -= math.dist(line[index], line[index + 1])
        index += 1
    (ax, ay), (bx, by) = line[index], line[index + 1]
    part = left / (math.dist((ax, ay), (bx, by)) or 1)
    point = round(ax + part * (bx - ax), 6), round(ay + part * (by - ay), 6)
    before, after = line[1 : index + 1], line[index + 1 : -1]
    return tuple(p for p in before if p != point), point, tuple(p for p in after if p != point)
