"""Edits to the places where trains stop, enter and leave: platforms and the ends of track."""

from collections import Counter
from collections.abc import Collection

from msgspec.structs import replace

from stringline.model.edits.parts import find
from stringline.model.errors import EditError
from stringline.model.layout import Berth, Layout, LineEnd, NodeKind, Platform
from stringline.model.layouts.drawing.parts import LONGEST, measure, with_nodes
from stringline.model.layouts.topology import (
    backwards,
    is_passable,
    length_of,
    move_from,
)


def put_platform(
    layout: Layout, berth: Berth, segment_ids: Collection[str], length: float | None = None
) -> Layout:
    """A platform, in place of any with this berth. By default it is as long as its segments."""
    berth = _named(berth)
    if any(end.berth.station == berth.station for end in layout.line_ends):
        raise EditError(f'"{berth.station}" is where a line joins, and cannot have a platform.')
    segments = _in_a_row(layout, segment_ids)
    for other in layout.platforms:
        if other.berth != berth and not set(other.segments).isdisjoint(segments):
            raise EditError(f"Platform {other.berth.track} lies here already.")
    length = min(length_of(layout, segments), LONGEST) if length is None else length
    platform = Platform(berth, segments, measure("A length", length, LONGEST, "m"))
    return replace(layout, platforms=tuple((layout.platform_at | {berth: platform}).values()))


def remove_platform(layout: Layout, berth: Berth) -> Layout:
    if berth not in layout.platform_at:
        raise EditError(f'There is no platform "{berth.track}".')
    return replace(layout, platforms=tuple(p for p in layout.platforms if p.berth != berth))


def put_buffer_stop(layout: Layout, node_id: str) -> Layout:
    return _ended(layout, node_id, NodeKind.BUFFER_STOP)


def put_line_end(layout: Layout, node_id: str, berth: Berth) -> Layout:
    """Make the end of a track the place where this track of a boundary station joins."""
    berth, layout = _named(berth), _ended(layout, node_id, NodeKind.LINE_END)
    if any(each.station == berth.station for each in layout.platform_at):
        raise EditError(f'"{berth.station}" has platforms here, so a line needs another name.')
    if any(end.berth == berth for end in layout.line_ends):
        raise EditError(f'Track {berth.track} of "{berth.station}" joins elsewhere already.')
    return replace(layout, line_ends=(*layout.line_ends, LineEnd(berth, node_id)))


def remove_end(layout: Layout, node_id: str) -> Layout:
    """Take away a buffer stop or a line end, which leaves a loose end."""
    return _ended(layout, node_id, NodeKind.JOINT)


def _named(berth: Berth) -> Berth:
    if not (berth.station.strip() and berth.track.strip()):
        raise EditError("A platform or a line end needs a station and the name of a track.")
    return berth


def _ended(layout: Layout, node_id: str, kind: NodeKind) -> Layout:
    if len(find(layout.segments_at, "node", node_id)) != 1:
        raise EditError("Only the end of a track can be a buffer stop or a line end.")
    layout = with_nodes(layout, replace(layout.node_by_id[node_id], kind=kind, ways=()))
    return replace(layout, line_ends=tuple(end for end in layout.line_ends if end.node != node_id))


def _in_a_row(layout: Layout, segment_ids: Collection[str]) -> tuple[str, ...]:
    left = {each: find(layout.segment_by_id, "track", each) for each in segment_ids}
    ends = Counter(node for segment in left.values() for node in (segment.start, segment.end))
    free = sorted((node for node in ends if ends[node] == 1), key=lambda n: layout.node_by_id[n].x)
    moves, node = [], free[0] if len(free) == 2 else None
    while node and (legs := [leg for leg in layout.segments_at[node] if leg.id in left]):
        moves.append(move_from(left.pop(legs[0].id), node))
        node = moves[-1].target
    if left or not (is_passable(layout, moves) or is_passable(layout, backwards(moves))):
        raise EditError("A platform needs tracks that a train can run along in a row.")
    return tuple(move.segment for move in moves)
