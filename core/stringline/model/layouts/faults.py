"""Finds what is unfinished or wrong in a layout. A layout with faults is still a valid one."""

from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from stringline.model.layout import Layout, Node, NodeKind
from stringline.model.layouts.circuits import pieces_of
from stringline.model.layouts.topology import JUNCTIONS, along, length_of, may_enter, other_end


class FaultKind(StrEnum):
    LOOSE_END = "loose-end"
    LEGS = "legs"
    ONE_WAY = "one-way"
    CIRCUIT = "circuit"
    SIGNAL = "signal"
    PLATFORM = "platform"
    LINE_END = "line-end"


class Fault(NamedTuple):
    """A sentence, and the id of the node or the segment at which to mark it."""

    kind: FaultKind
    sentence: str
    node: str | None = None
    segment: str | None = None


_LEGS = {
    NodeKind.JOINT: (2, 2),
    NodeKind.BUFFER_STOP: (1, 1),
    NodeKind.LINE_END: (1, 1),
    NodeKind.SWITCH: (3, 4),
    NodeKind.CROSSING: (4, 4),
    NodeKind.SLIP: (4, 4),
}


def find_faults(layout: Layout) -> list[Fault]:
    """The faults of a layout whose routes are derived."""
    rules = (_nodes, _circuits, _signals, _platforms, _line_ends)
    return [fault for rule in rules for fault in rule(layout)]


def _nodes(layout: Layout) -> Iterator[Fault]:
    for node in layout.nodes:
        legs, (least, most) = layout.segments_at[node.id], _LEGS[node.kind]
        if node.kind is NodeKind.JOINT and len(legs) < 2:
            sentence = "The track ends here without a buffer stop or a line end."
            yield Fault(FaultKind.LOOSE_END, sentence, node.id)
        elif not least <= len(legs) <= most:
            tracks = "1 track meets" if len(legs) == 1 else f"{len(legs)} tracks meet"
            yield Fault(FaultKind.LEGS, f"{tracks} at {_called(node)}, not {least}.", node.id)
        elif node.kind in JUNCTIONS and any(
            all(leg.id not in way for way in node.ways) for leg in legs
        ):
            sentence = f"A track meets {_called(node)} at an angle that no train can take."
            yield Fault(FaultKind.LEGS, sentence, node.id)
        elif len(legs) > 1 and all(leg.one_way for leg in legs):
            leaving = {may_enter(leg, node.id) for leg in legs}
            if len(leaving) == 1:
                way = "away from" if True in leaving else "towards"
                yield Fault(FaultKind.ONE_WAY, f"All tracks are one-way {way} here.", node.id)


def _called(node: Node) -> str:
    kind = node.kind.replace("-", " ")
    return f"{kind} {node.name}" if node.name else f"this {kind}"


def _circuits(layout: Layout) -> Iterator[Fault]:
    pieces = list(pieces_of(layout, (), by_circuit=True))
    counts = Counter(piece[0].circuit for piece in pieces)
    for name, first in {piece[0].circuit: piece[0] for piece in pieces}.items():
        if counts[name] > 1:
            sentence = f"Track circuit {name} is in {counts[name]} pieces."
            yield Fault(FaultKind.CIRCUIT, sentence, segment=first.id)


def _signals(layout: Layout) -> Iterator[Fault]:
    seen = set()
    for signal in layout.signals:
        name, approach = signal.name or signal.id, layout.segment_by_id[signal.approach]
        if not may_enter(approach, other_end(approach, signal.node)):
            sentence = f"Signal {name} faces the wrong way on one-way track."
            yield Fault(FaultKind.SIGNAL, sentence, signal.node)
        elif signal.main and (signal.node, signal.approach) in seen:
            sentence = f"Signal {name} stands where another main signal does."
            yield Fault(FaultKind.SIGNAL, sentence, signal.node)
        if signal.main:
            seen.add((signal.node, signal.approach))


def _platforms(layout: Layout) -> Iterator[Fault]:
    reached, left = {r.end for r in layout.routes}, {r.start for r in layout.routes}
    holder: dict[str, str] = {}
    for platform in layout.platforms:
        name, causes = f"platform {platform.berth.track}", []
        track = length_of(layout, platform.segments)
        circuits = {layout.segment_by_id[segment].circuit for segment in platform.segments}
        if not along(layout, platform):
            causes.append(f"The tracks of {name} do not lie in a row.")
        elif platform.berth not in reached:
            verb = "reaches" if platform.berth in left else "reaches or leaves"
            causes.append(f"No route {verb} {name}.")
        elif platform.berth not in left:
            causes.append(f"No route leaves {name}.")
        if platform.length is not None and platform.length > track + 0.5:
            causes.append(f"The track at {name} is {track:g} m long, not {platform.length:g} m.")
        if shared := sorted(circuits & holder.keys()):
            causes.append(f"Track circuit {shared[0]} lies at both {holder[shared[0]]} and {name}.")
        holder |= dict.fromkeys(circuits, name)
        middle = platform.segments[len(platform.segments) // 2]
        yield from (Fault(FaultKind.PLATFORM, cause, segment=middle) for cause in causes)


def _line_ends(layout: Layout) -> Iterator[Fault]:
    used = {berth for route in layout.routes for berth in (route.start, route.end)}
    berths = {end.node: end.berth for end in layout.line_ends}
    for node in layout.nodes:
        if node.kind is NodeKind.LINE_END and node.id not in berths:
            yield Fault(FaultKind.LINE_END, "This line end belongs to no line.", node.id)
        elif node.id in berths and berths[node.id] not in used:
            yield Fault(FaultKind.LINE_END, "No route begins or ends at this line end.", node.id)
