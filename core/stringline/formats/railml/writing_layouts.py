"""Writes a layout as railML 2 tracks, each of which runs straight on through its switches."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, count, groupby
from typing import Any, NamedTuple

from stringline.formats.exchange.tracks import switches_on
from stringline.formats.railml.ocps import OWN
from stringline.formats.xml import add, decimal
from stringline.model.layout import Layout, NodeKind, Segment

#: Metres from a switch to a boundary of circuits that the layout has at the switch itself.
_CLEAR = 4.0


class _Track(NamedTuple):
    segments: list[Segment]
    #: At the start of each segment and the end of the last: the node, and its position.
    nodes: list[str]
    metres: list[float]


def _one_ways(track: _Track) -> str:
    """The positions from which and to which trains may only run, in pairs."""
    ends = (
        track.metres[index : index + 2][:: 1 if segment.start == track.nodes[index] else -1]
        for index, segment in enumerate(track.segments)
        if segment.one_way
    )
    return " ".join(f"{decimal(start)}>{decimal(end)}" for start, end in ends)


class LayoutWriter:
    def __init__(self, layout: Layout, prefix: str, ocps: Mapping[str, str]) -> None:
        self._layout, self._prefix, self._ocps = layout, prefix, ocps
        self._numbers = count(1)
        self._ids: dict[object, str] = {}
        self._line_ends = {end.node: end.berth for end in layout.line_ends}

    def write(self, parent: Any) -> None:
        for track in self._tracks():
            own = {f"{OWN}layout": self._layout.name or self._layout.id}
            own |= {f"{OWN}oneWay": ways} if (ways := _one_ways(track)) else {}
            element = add(parent, "track", id=self._id(), **own)
            self._add_end(element, track, 0)
            self._add_end(element, track, -1)
            for index, segment in enumerate(track.segments):
                if self._straight_on(track.nodes[index], segment.id):
                    self._add_switch(element, track.nodes[index], track.metres[index], segment)
            self._add_speeds(element, track)
            self._add_platforms(element, track)
            self._add_signals(element, track)
            self._add_detectors(element, track)

    def switches_on(self, route: str) -> str:
        """The ids of those that it passes, by which a route is found again."""
        nodes = switches_on(self._layout, self._layout.route_by_id[route])
        return " ".join(self._id("switch", node) for node in nodes)

    def _id(self, *key: object) -> str:
        """A new id, or the same for the same key."""
        new = f"{self._prefix}_{next(self._numbers)}"
        return self._ids.setdefault(key, new) if key else new

    def _straight_on(self, node: str, segment: str) -> Segment | None:
        meeting, ways = self._layout.segments_at[node], self._layout.node_by_id[node].ways
        way = ways[0] if ways else tuple(each.id for each in meeting)
        if len(way) != 2 or segment not in way:
            return None
        return self._layout.segment_by_id[way[way[0] == segment]]

    def _tracks(self) -> Iterator[_Track]:
        left = dict(self._layout.segment_by_id)
        while left:
            first = left.pop(next(iter(left)))
            segments, nodes = [first], [first.start, first.end]
            for _ in range(2):
                while (on := self._straight_on(nodes[-1], segments[-1].id)) and on.id in left:
                    segments.append(left.pop(on.id))
                    nodes.append(on.end if on.start == nodes[-1] else on.start)
                segments.reverse()
                nodes.reverse()
            yield _Track(segments, nodes, [0.0, *accumulate(float(s.length) for s in segments)])

    def _add_end(self, element: Any, track: _Track, at: int) -> None:
        node, segment = self._layout.node_by_id[track.nodes[at]], track.segments[at].id
        tag = "trackEnd" if at else "trackBegin"
        end = add(element, f"trackTopology/{tag}", id=self._id(), pos=track.metres[at])
        if len(self._layout.segments_at[node.id]) > 1:
            ring = self._straight_on(node.id, segment)
            other = self._id("end", node.id, ring.id) if ring else self._id(node.id, segment)
            add(end, "connection", id=self._id("end", node.id, segment), ref=other)
        elif berth := self._line_ends.get(node.id):
            own = {f"{OWN}track": berth.track}
            add(end, "macroscopicNode", ocpRef=self._ocps[berth.station], **own)
        else:
            tag = "openEnd" if node.kind is NodeKind.LINE_END else "bufferStop"
            add(end, tag, id=self._id(), name=node.name or None)

    def _add_switch(self, element: Any, node_id: str, metres: float, ahead: Segment) -> None:
        node = self._layout.node_by_id[node_id]
        if not node.ways[1:]:
            return
        ways = [set(way) for way in node.ways]
        (behind,) = ways[0] - {ahead.id}
        branches = [s for s in self._layout.segments_at[node_id] if s.id not in ways[0]]
        outgoing = [{behind, branch.id} in ways for branch in branches]
        curved = [any({end, branch.id} in ways for end in ways[0]) for branch in branches]
        crosses = {branch.id for branch in branches} in ways
        if crosses:
            leaves = outgoing[0] or (not curved[0] and curved[1] and not outgoing[1])
            if not any(curved):
                leaves = (
                    self._heading(node_id, branches[0]) / self._heading(node_id, ahead)
                ).real > 0
            outgoing = [leaves, not leaves]
        kind = ("simpleCrossing", "simpleSwitchCrossing", "doubleSwitchCrossing")[sum(curved[:2])]
        switch = add(
            element,
            f"trackTopology/connections/{'crossing' if crosses else 'switch'}",
            id=self._id("switch", node_id),
            name=node.name or None,
            pos=metres,
            type=kind if crosses else None,
        )
        for branch, leaves, curves in zip(branches, outgoing, curved, strict=True):
            turn = self._heading(node_id, branch) / self._heading(node_id, ahead)
            add(
                switch,
                "connection",
                id=self._id(node_id, branch.id),
                ref=self._id("end", node_id, branch.id),
                orientation="outgoing" if leaves else "incoming",
                course="left" if (turn.imag < 0) == leaves else "right",
                passable=str(curves).lower() if crosses and sum(curved) == 1 else None,
            )

    def _heading(self, node_id: str, segment: Segment) -> complex:
        """In the schematic, to the right and down."""
        start, end = (self._layout.node_by_id[each] for each in (segment.start, segment.end))
        line = [complex(*point) for point in ((start.x, start.y), *segment.bends, (end.x, end.y))]
        return (line[1] - line[0] if node_id == segment.start else line[-2] - line[-1]) or 1

    def _add_speeds(self, element: Any, track: _Track) -> None:
        path = "trackElements/speedChanges/speedChange"
        for speed, same in groupby(range(len(track.segments)), lambda n: track.segments[n].speed):
            own = list(same)
            for way, at in (("up", own[0]), ("down", own[-1] + 1)):
                add(element, path, id=self._id(), pos=track.metres[at], dir=way, vMax=speed)

    def _add_platforms(self, element: Any, track: _Track) -> None:
        index = {segment.id: number for number, segment in enumerate(track.segments)}
        for platform in self._layout.platforms:
            if platform.segments[len(platform.segments) // 2] in index:
                own = [index[segment] for segment in platform.segments if segment in index]
                start, end = track.metres[min(own)], track.metres[max(own) + 1]
                add(
                    element,
                    "trackElements/platformEdges/platformEdge",
                    id=self._id(),
                    name=platform.berth.track,
                    pos=start,
                    ocpRef=self._ocps[platform.berth.station],
                    length=end - start,
                )

    def _add_signals(self, element: Any, track: _Track) -> None:
        index = {segment.id: number for number, segment in enumerate(track.segments)}
        for signal in self._layout.signals:
            if (number := index.get(signal.approach)) is not None:
                up = track.nodes[number + 1] == signal.node
                add(
                    element,
                    "ocsElements/signals/signal",
                    id=self._id(),
                    name=signal.name or signal.id,
                    pos=track.metres[number + up],
                    dir="up" if up else "down",
                    type="main" if signal.main else "distant",
                )

    def _add_detectors(self, element: Any, track: _Track) -> None:
        """At each end of a segment whose circuit is not that of the first at the node."""
        path = "ocsElements/trainDetectionElements/trackCircuitBorder"
        for index, segment in enumerate(track.segments):
            for at, sign in ((index, 1), (index + 1, -1)):
                meeting = self._layout.segments_at[track.nodes[at]]
                if segment.circuit != meeting[0].circuit:
                    clear = min(_CLEAR, segment.length / 3) if meeting[2:] else 0.0
                    add(element, path, id=self._id(), pos=track.metres[at] + sign * clear)
