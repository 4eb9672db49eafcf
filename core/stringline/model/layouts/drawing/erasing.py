"""Edits that take track and nodes away."""

from collections.abc import Collection
from itertools import groupby

from msgspec.structs import replace

from stringline.model.edits.parts import find
from stringline.model.errors import EditError
from stringline.model.layout import Layout, Node, NodeKind, Platform, Route, Segment
from stringline.model.layouts.circuits import divided
from stringline.model.layouts.cutting import line_of
from stringline.model.layouts.drawing.parts import with_nodes, with_segments
from stringline.model.layouts.drawing.signalling import remove_boundary
from stringline.model.layouts.junctions import cosine, heading
from stringline.model.layouts.topology import JUNCTIONS, length_of, other_end


def delete_segments(layout: Layout, segment_ids: Collection[str]) -> Layout:
    """Take up track with all that stands on it. A platform keeps its longest part that is left."""
    gone = {each: find(layout.segment_by_id, "track", each) for each in segment_ids}
    touched = {node for segment in gone.values() for node in (segment.start, segment.end)}
    rest = replace(layout, segments=tuple(s for s in layout.segments if s.id not in gone))
    bare = {node for node in touched if not rest.segments_at[node]}
    platforms = (_shortened(layout, platform, gone) for platform in layout.platforms)
    rest = replace(
        rest,
        nodes=tuple(
            _with_legs(node, rest.segments_at[node.id]) if node.id in touched else node
            for node in layout.nodes
            if node.id not in bare
        ),
        signals=tuple(signal for signal in layout.signals if signal.approach not in gone),
        platforms=tuple(platform for platform in platforms if platform.segments),
        line_ends=tuple(end for end in layout.line_ends if end.node not in bare),
        routes=tuple(r for r in layout.routes if gone.keys().isdisjoint(r.segments)),
        signal_routes=tuple(r for r in layout.signal_routes if gone.keys().isdisjoint(r.segments)),
    )
    return divided(rest)


def delete_node(layout: Layout, node_id: str) -> Layout:
    """Make one segment of the two at a joint, without its signals and its circuit boundary.

    Any other node goes together with the segments that meet at it.
    """
    legs = find(layout.segments_at, "node", node_id)
    if layout.node_by_id[node_id].kind is not NodeKind.JOINT or len(legs) != 2:
        layout = delete_segments(layout, [leg.id for leg in legs])
        return replace(
            layout,
            nodes=tuple(node for node in layout.nodes if node.id != node_id),
            line_ends=tuple(end for end in layout.line_ends if end.node != node_id),
        )
    for platform in layout.platforms:
        if (legs[0].id in platform.segments) != (legs[1].id in platform.segments):
            raise EditError(f"Platform {platform.berth.track} ends at this joint.")
    if legs[0].circuit != legs[1].circuit:
        layout = remove_boundary(layout, node_id)
    return _merged(layout, node_id, *layout.segments_at[node_id])


def _with_legs(node: Node, legs: tuple[Segment, ...]) -> Node:
    if node.kind not in JUNCTIONS:
        return node
    if len(legs) < 3:
        return replace(node, kind=NodeKind.JOINT, ways=())
    ways = tuple(way for way in node.ways if {leg.id for leg in legs}.issuperset(way))
    return replace(node, kind=NodeKind.SWITCH if len(legs) == 3 else node.kind, ways=ways)


def _shortened(layout: Layout, platform: Platform, gone: Collection[str]) -> Platform:
    parts = [
        tuple(part) for lost, part in groupby(platform.segments, gone.__contains__) if not lost
    ]
    segments = max(parts, key=lambda part: length_of(layout, part), default=())
    if segments == platform.segments or platform.length is None:
        return replace(platform, segments=segments)
    length = min(platform.length, length_of(layout, segments))
    return replace(platform, segments=segments, length=length)


def _merged(layout: Layout, joint: str, first: Segment, second: Segment) -> Layout:
    """`first` reaches on over `second`, at the lower of their speeds."""
    start, end = other_end(first, joint), other_end(second, joint)
    if start == end:
        raise EditError("Without this joint the track would end where it begins.")
    # For each one-way part, whether it leads from the first to the second.
    ways = {(leg.end == joint) == (leg is first) for leg in (first, second) if leg.one_way}
    if len(ways) > 1:
        raise EditError("The tracks at this joint are one-way in opposite directions.")
    before = line_of(layout, first)[:: 1 if first.end == joint else -1]
    after = line_of(layout, second)[:: 1 if second.start == joint else -1]
    straight = cosine(heading(*before[-2:]), heading(*after[:2])) == 1
    bends = (*before[1 : -1 if straight else None], *after[1:-1])
    if False in ways:
        start, end, bends = end, start, bends[::-1]
    length, speed = first.length + second.length, min(first.speed, second.speed)
    whole = Segment(first.id, start, end, length, speed, first.circuit, bool(ways), bends)

    def renamed(leg: str) -> str:
        return first.id if leg == second.id else leg

    def without(segments: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(segment for segment in segments if segment != second.id)

    def runs_through(segments: tuple[str, ...]) -> bool:
        return (first.id in segments) == (second.id in segments)

    def carried(route: Route) -> Route:
        times = {}
        for category, each in route.given_times.items():
            sums = dict.fromkeys(without(route.segments), 0.0)
            for segment, seconds in zip(route.segments, each, strict=True):
                sums[renamed(segment)] += seconds
            times[category] = tuple(sums.values())
        return replace(route, segments=without(route.segments), given_times=times)

    far = layout.node_by_id[other_end(second, joint)]
    far = replace(far, ways=tuple((renamed(a), renamed(b)) for a, b in far.ways))
    layout = with_segments(with_nodes(layout, far), whole)
    return replace(
        layout,
        nodes=tuple(node for node in layout.nodes if node.id != joint),
        segments=tuple(segment for segment in layout.segments if segment.id != second.id),
        signals=tuple(
            replace(s, approach=renamed(s.approach)) for s in layout.signals if s.node != joint
        ),
        platforms=tuple(replace(p, segments=without(p.segments)) for p in layout.platforms),
        routes=tuple(carried(route) for route in layout.routes if runs_through(route.segments)),
        signal_routes=tuple(
            replace(route, segments=without(route.segments))
            for route in layout.signal_routes
            if runs_through(route.segments)
        ),
    )
