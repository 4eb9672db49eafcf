"""Decides where trains stop, before the tracks are cut there."""

from collections import defaultdict
from itertools import accumulate, pairwise
from typing import NamedTuple

from stringline.formats.trackwork.cutting import Cutting
from stringline.formats.trackwork.survey import Span, Stop, Survey
from stringline.model.layout import NodeKind
from stringline.model.layouts.schematic.graph import Graph, Link, graphs_of

#: Metres of a platform that the file gives only as a point; of the shortest and the longest that
#: is derived; and between its end and a switch.
USUAL_LENGTH = 400.0
_SHORTEST = 120.0
_LONGEST = 1200.0
_CLEARANCE = 40.0
#: A platform around a point is drawn out to an exit signal that is at most this far beyond it.
_TO_SIGNAL = 250.0


class _Siding(NamedTuple):
    """Track on which a train could stand."""

    spans: tuple[Span, ...]
    #: Metres from the left of the layout.
    left: float
    right: float
    #: Below 1 for a dead end without a signal.
    worth: float


def extents(survey: Survey) -> list[tuple[Span, ...]]:
    """The track of each stop. One that is a point gets what lies free around it."""
    marks: dict[str, list[float]] = defaultdict(list)
    for spot in survey.detectors.values():
        marks[spot.track].append(spot.at)
    for spot in {
        leg.spot for j in survey.junctions if len(j.ways) > 1 for w in j.ways for leg in w
    }:
        marks[spot.track] += spot.at - _CLEARANCE / 2, spot.at + _CLEARANCE / 2
    exits: dict[tuple[str, bool], list[float]] = defaultdict(list)
    for sign in survey.signals:
        if sign.main:
            marks[sign.spot.track].append(sign.spot.at)
            exits[sign.spot.track, sign.up].append(sign.spot.at)

    def around(track: str, at: float, wanted: float) -> Span:
        length = survey.tracks[track].length
        cuts = sorted({0.0, length, *(mark for mark in marks[track] if 0 < mark < length)})
        # A gap of a few metres, as between a signal and its detector, is no place to stand.
        low, high = min(
            pairwise(cuts),
            key=lambda gap: max(gap[0] - at, at - gap[1], 0) + 3 * max(0, 60 - gap[1] + gap[0]),
        )
        start = max(low, min(at - wanted / 2, high - wanted))
        end = min(high, start + wanted)
        if start - low <= _TO_SIGNAL and low in exits[track, False]:
            start = low
        if high - end <= _TO_SIGNAL and high in exits[track, True]:
            end = high
        return Span(track, start, end)

    return [
        (around(*stop.spans[0][:2], stop.length or USUAL_LENGTH),)
        if abs(stop.spans[0].end - stop.spans[0].start) < 10 and len(stop.spans) == 1
        else stop.spans
        for stop in survey.stops
    ]


def supposed_stops(survey: Survey) -> list[Stop]:
    """Platforms for a file without any: where most tracks lie side by side.

    Without a line end to come from, trains need the tracks at the buffer stops instead.
    """
    cutting = Cutting(survey, [])
    stops = []
    for graph in graphs_of(cutting.layout):
        kinds = {v: cutting.layout.node_by_id[v].kind for v in graph.metres if isinstance(v, str)}
        if NodeKind.LINE_END not in kinds.values():
            stops += _at_buffer_stops(cutting, graph, kinds)
            continue
        ends = {node for node, kind in kinds.items() if kind is NodeKind.LINE_END}
        inner = [link for link in graph.links if ends.isdisjoint((link.left, link.right))]
        sidings = list(filter(None, (_siding(cutting, graph, link) for link in inner)))
        beside = (
            [other for other in sidings if other.left < (one.left + one.right) / 2 < other.right]
            for one in sidings
        )
        best = max(beside, key=lambda group: sum(siding.worth for siding in group), default=[])
        likely = [siding for siding in best if siding.worth >= 1]
        stops += [Stop("", "", siding.spans) for siding in likely or best]
    return stops


def _at_buffer_stops(cutting: Cutting, graph: Graph, kinds: dict[str, NodeKind]) -> list[Stop]:
    stops = []
    for chain in graph.chains:
        for node, segment in (
            (chain.nodes[0], chain.segments[0]),
            (chain.nodes[-1], chain.segments[-1]),
        ):
            if kinds[node] is NodeKind.BUFFER_STOP:
                track, low, high = cutting.span_of[segment.id]
                at = low if segment.start == node else high
                stops.append(Stop("", "", (Span(track, at, at),)))
    return stops


def _siding(cutting: Cutting, graph: Graph, link: Link) -> _Siding | None:
    """The part of a link between its exit signals, or else clear of its switches."""
    if not (link.left_segment and link.right_segment):
        return None
    chain = graph.chains[link.chain] if link.forward else graph.chains[link.chain].reversed()
    run = list(accumulate((segment.length for segment in chain.segments), initial=0.0))
    main = {(signal.node, signal.approach) for signal in cutting.signals if signal.main}
    pieces = list(zip(chain.segments, chain.nodes, chain.nodes[1:], run, run[1:], strict=False))
    lefts = [low for s, node, _, low, _ in pieces if (node, s.id) in main and low < run[-1] / 2]
    rights = [high for s, _, node, _, high in pieces if (node, s.id) in main and high > run[-1] / 2]
    joints = run[1:-1]
    start = max(lefts, default=min((at for at in joints if 20 < at < 150), default=_CLEARANCE))
    far = (at for at in joints if 20 < run[-1] - at < 150)
    end = min(rights, default=max(far, default=run[-1] - _CLEARANCE))
    if not _SHORTEST <= end - start <= _LONGEST:
        return None
    spans: list[Span] = []
    for segment, node, _, low, high in pieces:
        if low < end and start < high:
            track, first, last = cutting.span_of[segment.id]
            a, b = max(start - low, 0), max(high - end, 0)
            span = (first + a, last - b) if segment.start == node else (last - a, first + b)
            goes_on = bool(spans) and spans[-1].track == track
            spans.append(Span(track, spans.pop().start if goes_on else span[0], span[1]))
    through = all(len(cutting.layout.segments_at[chain.nodes[index]]) > 1 for index in (0, -1))
    if not (through or lefts or rights) and end - start < 2 * _SHORTEST:
        return None
    left = graph.metres[link.left]
    worth = through + bool(lefts) + bool(rights) + (end - start) / (2 * _LONGEST)
    return _Siding(tuple(spans), left + start, left + end, worth)
