"""A layout reduced to its junctions and ends, with every track running from left to right."""

import heapq
import math
import random
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from stringline.model.layout import Layout, Node, Segment

#: The search for the fewest U-turns looks at no more chains than this in all.
_EFFORT = 12_000


class Chain(NamedTuple):
    """The track between two junctions or ends. It has one more node than segments."""

    nodes: tuple[str, ...]
    segments: tuple[Segment, ...]

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)

    def reversed(self) -> "Chain":
        return Chain(self.nodes[::-1], self.segments[::-1])


class Turn(NamedTuple):
    """Where a chain doubles back, on a reversing loop or a ring."""

    chain: int
    number: int


Vertex = str | Turn


@dataclass(frozen=True, eq=False)
class Link:
    """A chain, or its part up to a turn, as it is drawn from left to right."""

    left: Vertex
    right: Vertex
    #: The segments at its two ends; empty at a turn.
    left_segment: str
    right_segment: str
    length: float
    #: The chain's index, and whether it runs from left to right here.
    chain: int
    forward: bool


class Graph(NamedTuple):
    """One connected part of a layout. It has no cycle from left to right."""

    chains: list[Chain]
    #: Those of one chain follow each other in its order.
    links: list[Link]
    #: Roughly how many metres from the left each vertex lies; the keys are in that order.
    metres: dict[Vertex, float]


class _Port(NamedTuple):
    """Where a segment meets a node. The two tracks of a plain crossing are separate gates."""

    gate: tuple[str, int]
    side: bool


def graphs_of(layout: Layout) -> list[Graph]:
    """The connected parts of the layout, the one with most track first."""
    graphs = [_graph(layout, chains) for chains in _connected(chains_of(layout))]
    return sorted(graphs, key=lambda graph: -sum(chain.length for chain in graph.chains))


def chains_of(layout: Layout) -> list[Chain]:
    meeting = layout.segments_at
    seen: set[str] = set()
    chains = []
    # What the junctions and ends leave over is a plain ring, which may begin anywhere.
    for start in sorted(meeting, key=lambda node: len(meeting[node]) == 2):
        for segment in meeting[start]:
            nodes, segments = [start], []
            while segment.id not in seen:
                seen.add(segment.id)
                segments.append(segment)
                nodes.append(segment.end if segment.start == nodes[-1] else segment.start)
                if len(onward := meeting[nodes[-1]]) == 2:
                    segment = onward[onward[0] is segment]
            if segments:
                chains.append(Chain(tuple(nodes), tuple(segments)))
    return chains


def _connected(chains: list[Chain]) -> list[list[Chain]]:
    at = defaultdict(list)
    for index, chain in enumerate(chains):
        at[chain.nodes[0]].append(index)
        at[chain.nodes[-1]].append(index)
    parts = []
    for start in list(at):
        found, waiting = set(), [start]
        while waiting:
            for index in at.pop(waiting.pop(), ()):
                found.add(index)
                waiting += chains[index].nodes[0], chains[index].nodes[-1]
        if found:
            parts.append([chains[index] for index in sorted(found)])
    return parts


def _ports(node: Node, segments: tuple[Segment, ...]) -> dict[str, _Port]:
    """Trains pass from one side of a node to the other."""
    ids = [segment.id for segment in segments]
    ways = [way for way in node.ways if way[0] in ids and way[1] in ids]
    ports: dict[str, _Port] = {}
    for number, first in enumerate(ids):
        if first in ports:
            continue
        if not any(first in way for way in ways):
            ports[first] = _Port((node.id, 0), number > 0)
            continue
        ports[first] = _Port((node.id, number), False)
        for _ in ids:
            for a, b in ways + [way[::-1] for way in ways]:
                if a in ports and b not in ports:
                    ports[b] = _Port(ports[a].gate, not ports[a].side)
    return ports


def _graph(layout: Layout, chains: list[Chain]) -> Graph:
    nodes = dict.fromkeys(node for chain in chains for node in (chain.nodes[0], chain.nodes[-1]))
    ports = {node: _ports(layout.node_by_id[node], layout.segments_at[node]) for node in nodes}
    ends = [
        (ports[chain.nodes[0]][chain.segments[0].id], ports[chain.nodes[-1]][chain.segments[-1].id])
        for chain in chains
    ]
    lengths = [chain.length for chain in chains]

    def badness(links: list[Link]) -> tuple[int, float]:
        turning = [link for link in links if not (link.left_segment and link.right_segment)]
        return len(links), sum(1 / (link.length + 1) for link in turning)

    best = _links(chains, lengths, _sides(ends, lengths, None))
    chance = random.Random(0)
    for _ in range(min(200, _EFFORT // len(chains)) if len(best) > len(chains) else 0):
        best = min(best, _links(chains, lengths, _sides(ends, lengths, chance)), key=badness)
    if _runs_backwards(chains, best):
        best = [_mirrored(link) for link in best]
    return Graph(chains, best, _metres(best))


def _sides(
    ends: list[tuple[_Port, _Port]], lengths: list[float], chance: random.Random | None
) -> list[tuple[bool, bool]]:
    """Whether each chain leaves its first and its last node to the right.

    Sides spread along a spanning tree of the short chains, so a U-turn falls to a long one.
    """
    ties = defaultdict(list)
    gates_at: dict[str, dict[tuple[str, int], None]] = defaultdict(dict)
    for (a, b), length in zip(ends, lengths, strict=True):
        weight = length * chance.lognormvariate(0, 1) if chance else length
        ties[a.gate].append((weight, b.gate, a.side == b.side))
        ties[b.gate].append((weight, a.gate, a.side == b.side))
        gates_at[a.gate[0]][a.gate] = gates_at[b.gate[0]][b.gate] = None
    for first, *others in gates_at.values():
        for other in others:
            weight = chance.choice((0, math.inf, math.inf)) if chance else math.inf
            differs = bool(chance and chance.getrandbits(1))
            ties[first].append((weight, other, differs))
            ties[other].append((weight, first, differs))
    flipped: dict[tuple[str, int], bool] = {}
    waiting = [(0.0, ends[0][0].gate, False)]
    while waiting:
        _, gate, flip = heapq.heappop(waiting)
        if gate not in flipped:
            flipped[gate] = flip
            for weight, other, differs in ties[gate]:
                heapq.heappush(waiting, (weight, other, flip != differs))
    return [(a.side != flipped[a.gate], b.side != flipped[b.gate]) for a, b in ends]


def _links(chains: list[Chain], lengths: list[float], sides: list[tuple[bool, bool]]) -> list[Link]:
    closing = _ring_closers(chains, lengths, sides)
    links = []
    for index, (chain, (forward, last)) in enumerate(zip(chains, sides, strict=True)):
        turns = 1 if forward == last else 2 if index in closing else 0
        stops: list[tuple[Vertex, str]] = [(chain.nodes[0], chain.segments[0].id)]
        stops += [(Turn(index, number), "") for number in range(turns)]
        stops.append((chain.nodes[-1], chain.segments[-1].id))
        for part in range(turns + 1):
            left, right = stops[part : part + 2][:: 1 if forward else -1]
            length = lengths[index] / (turns + 1)
            links.append(Link(left[0], right[0], left[1], right[1], length, index, forward))
            forward = not forward
    return links


def _ring_closers(
    chains: list[Chain], lengths: list[float], sides: list[tuple[bool, bool]]
) -> set[int]:
    """Chains, long ones if possible, without which none leads from left to right in a circle."""
    before: dict[str, dict[int, str]] = defaultdict(dict)
    after: dict[str, dict[int, str]] = defaultdict(dict)
    for index, (chain, (first, last)) in enumerate(zip(chains, sides, strict=True)):
        if first != last:
            left, right = (chain.nodes[0], chain.nodes[-1])[:: 1 if first else -1]
            before[right][index], after[left][index] = left, right
    closing = set()
    free = [node for node in after if node not in before]
    while before:
        while free:
            for index, node in after.pop(free.pop(), {}).items():
                del before[node][index]
                if not before[node]:
                    del before[node]
                    free.append(node)
        if before:
            walked: dict[str, int] = {}
            node = next(iter(before))
            while node not in walked:
                walked[node], node = next(iter(before[node].items()))
            ring = list(walked.values())[list(walked).index(node) :]
            longest = max(ring, key=lengths.__getitem__)
            closing.add(longest)
            right = next(node for node, index in walked.items() if index == longest)
            del after[before[right].pop(longest)][longest]
            if not before[right]:
                del before[right]
                free.append(right)
    return closing


def _runs_backwards(chains: list[Chain], links: list[Link]) -> bool:
    """Whether most of the track would be measured from right to left."""
    balance = 0.0
    for link in links:
        chain = chains[link.chain]
        for node, segment in zip(chain.nodes, chain.segments, strict=False):
            balance += segment.length * (1 if (segment.start == node) == link.forward else -1)
    return balance < 0


def _mirrored(link: Link) -> Link:
    ends = link.right, link.left, link.right_segment, link.left_segment
    return Link(*ends, link.length, link.chain, not link.forward)


def _metres(links: list[Link]) -> dict[Vertex, float]:
    at: dict[Vertex, list[int]] = defaultdict(list)
    for index, link in enumerate(links):
        at[link.left].append(index)
        at[link.right].append(index)
    guess: dict[Vertex, float] = {}
    # Short links are trusted first: a long one may wind.
    tree = [(0.0, 0, False, 0.0)]
    while tree:
        _, index, rightwards, metres = heapq.heappop(tree)
        vertex = links[index].right if rightwards else links[index].left
        if vertex not in guess:
            guess[vertex] = metres
            for index in at[vertex]:
                length, onward = links[index].length, links[index].left == vertex
                there = metres + length if onward else metres - length
                heapq.heappush(tree, (length, index, onward, there))

    number = {vertex: count for count, vertex in enumerate(at)}
    unmet = {vertex: sum(links[index].right == vertex for index in at[vertex]) for vertex in at}
    ready = sorted((guess[v], number[v], v) for v in at if not unmet[v])
    ordered = {}
    while ready:
        metres, _, vertex = heapq.heappop(ready)
        ordered[vertex] = metres
        for right in (links[index].right for index in at[vertex] if links[index].left == vertex):
            unmet[right] -= 1
            if not unmet[right]:
                heapq.heappush(ready, (max(metres, guess[right]), number[right], right))
    return ordered
