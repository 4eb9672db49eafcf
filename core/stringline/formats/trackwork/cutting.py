"""Cuts the tracks of a survey into the nodes and segments of a layout."""

import math
from bisect import bisect_left, insort
from collections import Counter
from itertools import accumulate, pairwise

from stringline.formats.trackwork.survey import Junction, Leg, Point, Span, Spot, Survey, Track
from stringline.model import FileError
from stringline.model.layout import Layout, Node, NodeKind, Segment, Signal

#: km/h where the file gives no limit.
USUAL_SPEED = 100.0
#: Files write "no limit" as any large number.
_FASTEST = 500.0
#: Metres within which two things share a node; a change of speed moves further to do so.
_SAME_PLACE = 3.0
_SAME_PLACE_FOR_SPEED = 40.0
#: Metres by which a thing that the file puts on a switch is moved onto its own track.
_ASIDE = 1.0


class Cutting:
    """The layout of a survey, without circuits or berths, and where the survey's things went."""

    def __init__(self, survey: Survey, stops: list[tuple[Span, ...]]) -> None:
        self._survey = survey
        self._cuts = {name: [0.0, track.length] for name, track in survey.tracks.items()}
        self._junction_at: dict[Spot, Junction] = {}
        for junction in survey.junctions:
            self._join(junction)
        #: The spot of each detector, signal and end, by its id.
        self.spots = {end.id: self._end_near(end.spot) for end in survey.ends}
        self.spots |= {name: self._mark(spot) for name, spot in survey.detectors.items()}
        signs = [self._mark(sign.spot, facing=sign.up) for sign in survey.signals]
        self.spots |= {sign.id: spot for sign, spot in zip(survey.signals, signs, strict=True)}
        stop_ends = [[self._marked_span(span) for span in spans] for spans in stops]
        for name, track in survey.tracks.items():
            self._cut_for_speeds(name, track)
            self._cut_rings(name)

        self._taken: set[str] = set()
        self._junction_nodes: dict[int, str] = {}
        #: The ids of the node at each cut, and of the segment that is each leg.
        self.node_at: dict[Spot, str] = {}
        self.segment_of: dict[Leg, str] = {}
        self.span_of: dict[str, Span] = {}
        self._ends = {self.spots[end.id]: end for end in survey.ends}
        segments = [segment for name in survey.tracks for segment in self._segments(name)]
        self.layout = Layout(survey.name, survey.name, self._nodes(), tuple(segments))
        self.signals = tuple(self._signals(signs))
        #: The segments of each stop.
        self.stops = [[s for span in spans for s in self.within(span)] for spans in stop_ends]

    def within(self, span: Span) -> list[str]:
        """The segments that begin in a span, in its direction."""
        low, high = sorted((span.start, span.end))
        inside = [at for at in self._cuts[span.track][:-1] if low <= at < high]
        found = [self.segment_of[Leg(Spot(span.track, at), True)] for at in inside]
        return found if span.start <= span.end else found[::-1]

    def beside(self, spot: Spot, up: bool) -> str | None:
        """The segment that leaves a cut in a direction, which may be on the next track."""
        if Leg(spot, up) in self.segment_of:
            return self.segment_of[Leg(spot, up)]
        own = self.segment_of[Leg(spot, not up)]
        return next(
            (s.id for s in self.layout.segments_at[self.node_at[spot]] if s.id != own), None
        )

    def _join(self, junction: Junction) -> None:
        for spot in {leg.spot: None for way in junction.ways for leg in way}:
            if other := self._junction_at.get(spot):
                cause = f'"{other.id}" and "{junction.id}" both join track "{spot.track}"'
                raise FileError(self._survey.file, " ".join(f"{cause} at one place".split()))
            self._junction_at[spot] = junction
            if spot.at not in self._cuts[spot.track]:
                insort(self._cuts[spot.track], spot.at)

    def _end_near(self, spot: Spot) -> Spot:
        length = self._survey.tracks[spot.track].length
        ends = Spot(spot.track, 0.0), Spot(spot.track, length)
        return min(ends, key=lambda end: (end in self._junction_at, abs(end.at - spot.at)))

    def _mark(self, spot: Spot, facing: bool | None = None) -> Spot:
        """Cut at a spot or use a cut near it. A signal needs a plain node with track before it."""
        cuts = self._cuts[spot.track]
        at = min(max(spot.at, 0.0), cuts[-1])
        index = min(max(bisect_left(cuts, at), 1), len(cuts) - 1)
        low, high = cuts[index - 1], cuts[index]
        for near in sorted((low, high), key=lambda cut: abs(cut - at)):
            junction = self._junction_at.get(Spot(spot.track, near))
            behind = facing is not None and near == (0.0 if facing else cuts[-1])
            if abs(near - at) <= _SAME_PLACE and (
                len(junction.ways) == 1 if junction else not behind
            ):
                return Spot(spot.track, near)
        aside = min(_ASIDE, (high - low) / 3)
        at = min(max(at, low + aside), high - aside)
        cuts.insert(index, at)
        return Spot(spot.track, at)

    def _marked_span(self, span: Span) -> Span:
        def marked(at: float) -> float:
            return at if at in self._cuts[span.track] else self._mark(Spot(span.track, at)).at

        return Span(span.track, marked(span.start), marked(span.end))

    def _cut_for_speeds(self, name: str, track: Track) -> None:
        cuts = self._cuts[name]
        for at in sorted({at for limit in track.limits for at in limit[:2] if 0 < at < cuts[-1]}):
            index = bisect_left(cuts, at)
            apart = min(at - cuts[index - 1], cuts[index] - at) > _SAME_PLACE_FOR_SPEED
            if apart and _speed(track, at - 1, at) != _speed(track, at, at + 1):
                cuts.insert(index, at)

    def _cut_rings(self, name: str) -> None:
        """A segment may not end where it starts."""
        cuts = self._cuts[name]
        for low, high in list(pairwise(cuts)):
            first, last = (self._junction_at.get(Spot(name, at)) for at in (low, high))
            if first and first is last:
                insort(cuts, (low + high) / 2)

    def _unique(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def _node_id(self, spot: Spot) -> str:
        if junction := self._junction_at.get(spot):
            if id(junction) not in self._junction_nodes:
                self._junction_nodes[id(junction)] = self._unique(junction.id)
            return self._junction_nodes[id(junction)]
        end = self._ends.get(spot)
        return self._unique(end.id if end else f"{spot.track}@{spot.at:.0f}")

    def _segments(self, name: str) -> list[Segment]:
        track, cuts = self._survey.tracks[name], self._cuts[name]
        for at in cuts:
            self.node_at[Spot(name, at)] = self._node_id(Spot(name, at))
        segments = []
        for number, (low, high) in enumerate(pairwise(cuts), 1):
            start, end = Spot(name, low), Spot(name, high)
            segment = Segment(
                self._unique(f"{name}/{number}"),
                self.node_at[start],
                self.node_at[end],
                max(round(high - low, 3), 0.001),
                round(_speed(track, low, high), 1),
                "",
                bends=tuple(point for at, point in _course(track) if low < at < high),
            )
            self.segment_of[Leg(start, True)] = self.segment_of[Leg(end, False)] = segment.id
            self.span_of[segment.id] = Span(name, low, high)
            segments.append(segment)
        return segments

    def _nodes(self) -> tuple[Node, ...]:
        names = Counter(junction.name for junction in self._survey.junctions)
        nodes: dict[str, Node] = {}
        for spot, node in self.node_at.items():
            track = self._survey.tracks[spot.track]
            x, y = _point(track, spot.at)
            junction, end = self._junction_at.get(spot), self._ends.get(spot)
            if junction and len(junction.ways) > 1:
                ways = tuple((self.segment_of[a], self.segment_of[b]) for a, b in junction.ways)
                name = junction.name if junction.name and names[junction.name] == 1 else junction.id
                nodes[node] = Node(node, _kind(ways), ways, x, y, name)
            elif junction or 0 < spot.at < track.length:
                nodes[node] = Node(node, x=x, y=y)
            else:
                kind = end.kind if end else NodeKind.LINE_END
                nodes[node] = Node(node, kind, (), x, y, end.name if end else "")
        return tuple(nodes.values())

    def _signals(self, spots: list[Spot]) -> list[Signal]:
        names = Counter(sign.name for sign in self._survey.signals)
        signals: dict[str, Signal] = {}
        governed = set()
        for sign, spot in zip(self._survey.signals, spots, strict=True):
            node, approach = self.node_at[spot], self.beside(spot, not sign.up) or ""
            main = sign.main and (node, approach) not in governed
            if main:
                governed.add((node, approach))
            key = sign.id
            while key in signals:
                key += "'"
            name = sign.name if names[sign.name] == 1 else ""
            signals[key] = Signal(key, node, approach, main=main, name=name)
        return list(signals.values())


def _kind(ways: tuple[tuple[str, str], ...]) -> NodeKind:
    uses = Counter(segment for way in ways for segment in way)
    if max(uses.values()) == len(ways):
        return NodeKind.SWITCH
    return NodeKind.CROSSING if max(uses.values()) == 1 else NodeKind.SLIP


def _speed(track: Track, low: float, high: float) -> float:
    """The lowest limit over a piece of track, leaving aside those that only reach into its end."""
    speeds = [
        speed
        for start, end, speed in track.limits
        if min(end, high) - max(start, low)
        >= min(_SAME_PLACE_FOR_SPEED + 1, (end - start) / 2, (high - low) / 2)
    ]
    return min(max(min(speeds, default=USUAL_SPEED), 1.0), _FASTEST)


def _course(track: Track) -> list[tuple[float, Point]]:
    """Each point of a track's line with its position."""
    along = list(accumulate((math.dist(a, b) for a, b in pairwise(track.line)), initial=0.0))
    if not along[-1]:
        return []
    return [(at / along[-1] * track.length, p) for at, p in zip(along, track.line, strict=True)]


def _point(track: Track, at: float) -> Point:
    for (low, a), (high, b) in pairwise(_course(track)):
        if at <= high > low:
            share = (at - low) / (high - low)
            return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share
    return track.line[-1] if track.line else (0.0, 0.0)
