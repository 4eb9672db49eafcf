"""How a train can move through the graph of a layout."""

from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from stringline.model.layout import Layout, NodeKind, Platform, Segment

JUNCTIONS = (NodeKind.SWITCH, NodeKind.CROSSING, NodeKind.SLIP)


class Move(NamedTuple):
    """A segment as it is run over, from one of its nodes to the other."""

    segment: str
    source: str
    target: str


def other_end(segment: Segment, node: str) -> str:
    return segment.end if node == segment.start else segment.start


def move_from(segment: Segment, node: str) -> Move:
    return Move(segment.id, node, other_end(segment, node))


def backwards(moves: Sequence[Move]) -> list[Move]:
    return [Move(move.segment, move.target, move.source) for move in reversed(moves)]


def may_enter(segment: Segment, node: str) -> bool:
    return not segment.one_way or segment.start == node


def onward(layout: Layout, node: str, segment: str) -> tuple[Segment, ...]:
    """Where a train that comes to a node over a segment can go on, the straight way first.

    Track that is one-way against it is left out.
    """
    place, legs = layout.node_by_id[node], layout.segments_at[node]
    if place.kind is NodeKind.JOINT and len(legs) == 2:
        beyond = [leg for leg in legs if leg.id != segment]
    elif place.kind in JUNCTIONS:
        ids = (b if a == segment else a for a, b in place.ways if segment in (a, b))
        beyond = [leg for wanted in ids for leg in legs if leg.id == wanted != segment]
    else:
        beyond = []
    return tuple(leg for leg in beyond if may_enter(leg, node))


def walk(layout: Layout, origin: str, segments: Iterable[str]) -> list[Move] | None:
    """The moves over these segments from a node; None if they do not lie in a row."""
    moves = []
    for segment_id in segments:
        segment = layout.segment_by_id.get(segment_id)
        if segment is None or origin not in (segment.start, segment.end):
            return None
        moves.append(move_from(segment, origin))
        origin = moves[-1].target
    return moves


def is_passable(layout: Layout, moves: Sequence[Move]) -> bool:
    """Whether a train can make these moves one after the other."""
    if not moves or not may_enter(layout.segment_by_id[moves[0].segment], moves[0].source):
        return False
    return all(
        any(leg.id == then.segment for leg in onward(layout, move.target, move.segment))
        for move, then in pairwise(moves)
    )


def along(layout: Layout, platform: Platform) -> list[Move]:
    """The moves over a platform in the order of its segments; none if they are not in a row."""
    first = layout.segment_by_id.get(platform.segments[0]) if platform.segments else None
    ends = (first.start, first.end) if first else ()
    return next(filter(None, (walk(layout, end, platform.segments) for end in ends)), [])


def ways_along(layout: Layout, platform: Platform) -> list[list[Move]]:
    """The moves over a platform, for each direction in which trains may use it."""
    moves = along(layout, platform)
    return [way for way in (moves, backwards(moves)) if is_passable(layout, way)]


def stretches(layout: Layout) -> Iterator[list[Move]]:
    """Each piece of plain track between two nodes that are not joints, once."""
    seen: set[str] = set()

    def is_joint(node: str) -> bool:
        return layout.node_by_id[node].kind is NodeKind.JOINT and len(layout.segments_at[node]) == 2

    # Joints come last, to start the rings that have no other node.
    for node in sorted(layout.node_by_id, key=is_joint):
        for segment in layout.segments_at[node]:
            moves: list[Move] = []
            while segment.id not in seen:
                seen.add(segment.id)
                moves.append(move_from(segment, moves[-1].target if moves else node))
                if is_joint(moves[-1].target):
                    first, second = layout.segments_at[moves[-1].target]
                    segment = second if first is segment else first
            if moves:
                yield moves


def length_of(layout: Layout, segments: Iterable[str]) -> float:
    return sum(layout.segment_by_id[segment].length for segment in segments)


def unused(prefix: str, taken: Container[str]) -> str:
    """The prefix with the first number that makes a name that is not taken."""
    return next(name for number in count(1) if (name := f"{prefix}{number}") not in taken)
