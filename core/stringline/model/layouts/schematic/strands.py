"""Strands: the runs of track that are drawn as one horizontal line each."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from stringline.model.layout import Layout, NodeKind
from stringline.model.layouts.schematic.graph import Graph, Link, Vertex


class Leg(NamedTuple):
    """The end of a link that leaves a vertex at a slant, for a strand of its own."""

    link: Link
    rightwards: bool

    @property
    def segment(self) -> str:
        return self.link.left_segment if self.rightwards else self.link.right_segment


class Strands:
    """The strands of a graph by number, and how they meet."""

    def __init__(self, layout: Layout, graph: Graph) -> None:
        self.layout = layout
        self.graph = graph
        #: The vertices from left to right.
        self.order: list[Vertex] = list(graph.metres)
        self.arriving: dict[Vertex, list[Link]] = defaultdict(list)
        self.leaving: dict[Vertex, list[Link]] = defaultdict(list)
        for link in graph.links:
            self.leaving[link.left].append(link)
            self.arriving[link.right].append(link)
        #: The links of each strand, from left to right.
        self.links: list[list[Link]] = []
        self.strand_of: dict[Link, int] = {}
        #: The strand on which each vertex lies.
        self.host: dict[Vertex, int] = {}
        self.legs: dict[Vertex, list[Leg]] = {}

        straight = {vertex: self._straight_ways(vertex) for vertex in self.order}
        reach = self._reach(straight)
        for vertex in self.order:
            self._join(vertex, max(straight[vertex], key=lambda way: reach[way[0]], default=None))

    def kind(self, vertex: Vertex) -> NodeKind | None:
        return self.layout.node_by_id[vertex].kind if isinstance(vertex, str) else None

    def is_end(self, vertex: Vertex) -> bool:
        return len(self.arriving[vertex]) + len(self.leaving[vertex]) == 1

    def loose_end(self, link: Link) -> Vertex | None:
        """The end at which this link may be drawn shorter than it is."""
        return next((v for v in (link.left, link.right) if self.is_end(v)), None)

    def sweep(self) -> Iterator[tuple[Vertex, list[Link]]]:
        """Each vertex from left to right, with the links that run past it."""
        passing: dict[Link, None] = {}
        for vertex in self.order:
            for link in self.arriving[vertex]:
                del passing[link]
            yield vertex, list(passing)
            passing.update(dict.fromkeys(self.leaving[vertex]))

    def bend_into_branch(self, vertex: Vertex) -> None:
        """At a switch whose toe is the last link of its strand, give that link to the branch."""
        (branch,) = self.legs[vertex]
        old, new = self.host[vertex], self.strand_of[branch.link]
        end = 0 if branch.rightwards else -1
        toe = self.links[old].pop(end)
        self.links[new].insert(0 if branch.rightwards else len(self.links[new]), toe)
        self.strand_of[toe] = self.host[vertex] = new
        self.legs[vertex] = [Leg(self.links[old][end], branch.rightwards)]

    def _straight_ways(self, vertex: Vertex) -> list[tuple[Link, Link]]:
        """One at a switch, and two at a crossing."""
        if not isinstance(vertex, str):
            return []
        pairs = {
            frozenset((a.right_segment, b.left_segment)): (a, b)
            for a in self.arriving[vertex]
            for b in self.leaving[vertex]
        }
        ways: list[tuple[Link, Link]] = []
        for way in self.layout.node_by_id[vertex].ways:
            pair = pairs.get(frozenset(way))
            if pair and not any(link in taken for taken in ways for link in pair):
                ways.append(pair)
        return ways or list(pairs.values())[:1]

    def _reach(self, straight: dict[Vertex, list[tuple[Link, Link]]]) -> dict[Link, float]:
        """For each link, the length of the whole straight line that it is part of."""
        lines = {link: [link] for link in self.graph.links}
        for vertex in self.order:
            for before, after in straight[vertex]:
                lines[after] = lines[before]
                lines[after].append(after)
        totals = {line[0]: line for line in lines.values()}
        lengths = {first: sum(link.length for link in line) for first, line in totals.items()}
        return {link: lengths[line[0]] for link, line in lines.items()}

    def _join(self, vertex: Vertex, way: tuple[Link, Link] | None) -> None:
        legs = [Leg(link, False) for link in self.arriving[vertex]]
        legs += [Leg(link, True) for link in self.leaving[vertex]]
        for link in self.leaving[vertex]:
            if way and link is way[1]:
                self.strand_of[link] = self.strand_of[way[0]]
            else:
                self.strand_of[link] = len(self.links)
                self.links.append([])
            self.links[self.strand_of[link]].append(link)
        self.host[vertex] = self.strand_of[way[0] if way else legs[0].link]
        self.legs[vertex] = [leg for leg in legs if self.strand_of[leg.link] != self.host[vertex]]
