"""Gives each strand a row and each vertex a column, and each link its line.

Whatever touches a row (a vertex, or a slant that reaches or passes it) keeps its order there from
left to right. So tracks can meet only at their common nodes, or cross at a point.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from stringline.model.layout import NodeKind
from stringline.model.layouts.schematic.geometry import Point
from stringline.model.layouts.schematic.graph import Link, Turn, Vertex
from stringline.model.layouts.schematic.platforms import Abreast, platforms_abreast
from stringline.model.layouts.schematic.spacing import Spacing
from stringline.model.layouts.schematic.strands import Leg, Strands
from stringline.model.layouts.schematic.waypoints import Needs

#: Squares from one track to the next. Slants run at 45 degrees.
PITCH = 2
#: Squares between two things on one row, and beyond an end, where its name goes.
_APART = 2
_BEYOND_END = {NodeKind.BUFFER_STOP: 3, NodeKind.LINE_END: 8}
#: An end this near to the edge of the drawing is drawn out to it.
_NEAR_EDGE = {NodeKind.BUFFER_STOP: 4, NodeKind.LINE_END: 30}
#: How much more a stretched crossover counts than other stretched track.
_TAUT = 12


class Grid:
    def __init__(self, strands: Strands, ranks: list[int], needs: list[Needs]) -> None:
        self._strands = strands
        self._ranks = ranks
        self._needs = needs
        self._parts = Counter(link.chain for link in strands.graph.links)
        #: Crossovers are one slant from a row to the next, with no row of their own.
        self._crossovers = {link for link in strands.graph.links if self._may_cross_over(link)}
        while True:
            self._rows = self._find_rows()
            tall = {k for k in self._crossovers if abs(self._y(k.left) - self._y(k.right)) > PITCH}
            if not tall:
                break
            self._crossovers -= tall
        #: How far from its vertex each leg reaches its strand's row; negative to the left.
        self._runs = {leg: run for vertex in strands.order for leg, run in self._runs_at(vertex)}
        self._abreast = platforms_abreast(strands, needs)
        self._columns = self._find_columns()

    def line(self, link: Link) -> list[Point]:
        """From left to right: the vertex, the two ends of the level part, and the other vertex."""
        left = self._columns[link.left], self._y(link.left)
        right = self._columns[link.right], self._y(link.right)
        if link in self._crossovers:
            return [left, left, right, right]
        y = self._rows[self._strands.strand_of[link]]
        start, end = self._slants(link)
        return [left, (left[0] + start, y), (right[0] + end, y), right]

    def platform_columns(self) -> dict[int, tuple[int, int]]:
        """By chain, the columns between which its platform lies level with the others."""
        columns: dict[int, tuple[int, int]] = {}
        for group in self._abreast:
            start = max(int(self.line(link)[1][0]) + left for link, left, _ in group.links)
            end = min(int(self.line(link)[2][0]) - right for link, _, right in group.links)
            spare = max(0, end - start - 2 * group.width) // 2
            columns |= {link.chain: (start + spare, end - spare) for link, _, _ in group.links}
        return columns

    def _y(self, vertex: Vertex) -> int:
        return self._rows[self._strands.host[vertex]]

    def _slants(self, link: Link) -> tuple[int, int]:
        return self._runs.get(Leg(link, True), 0), self._runs.get(Leg(link, False), 0)

    def _may_cross_over(self, link: Link) -> bool:
        strands, ranks = self._strands, self._ranks
        if self._parts[link.chain] > 1 or not self._needs[link.chain].fits_slant:
            return False
        for vertex, rightwards in ((link.left, True), (link.right, False)):
            if [leg.link for leg in strands.legs[vertex] if leg.rightwards == rightwards] != [link]:
                return False
        low, high = sorted(ranks[strands.host[vertex]] for vertex in (link.left, link.right))
        return low < ranks[strands.strand_of[link]] < high

    def _find_rows(self) -> dict[int, int]:
        strands, rank = self._strands, self._ranks.__getitem__
        spacing = Spacing(sorted(range(len(strands.links)), key=rank))
        for vertex, passing in strands.sweep():
            here = passing + strands.arriving[vertex] + strands.leaving[vertex]
            level = {strands.strand_of[link] for link in here if link not in self._crossovers}
            for upper, lower in pairwise(sorted(level, key=rank)):
                spacing.keep(upper, lower, PITCH)
            for link, rightwards in strands.legs[vertex]:
                other = strands.strand_of[link]
                if link in self._crossovers:
                    other = strands.host[link.right if rightwards else link.left]
                upper, lower = sorted((strands.host[vertex], other), key=rank)
                spacing.keep(upper, lower, PITCH, 3 if link in self._crossovers else 1)
        return spacing.solve()

    def _rise(self, vertex: Vertex, leg: Leg) -> int:
        return self._rows[self._strands.strand_of[leg.link]] - self._y(vertex)

    def _runs_at(self, vertex: Vertex) -> Iterator[tuple[Leg, int]]:
        """Legs that leave a vertex the same way fan out, the one that goes furthest steepest."""
        legs = [leg for leg in self._strands.legs[vertex] if leg.link not in self._crossovers]
        taken: Counter[tuple[bool, bool]] = Counter()
        for leg in sorted(legs, key=lambda leg: -abs(self._rise(vertex, leg))):
            rise = self._rise(vertex, leg)
            taken[leg.rightwards, rise > 0] += 1
            run = 0 if isinstance(vertex, Turn) else abs(rise) * taken[leg.rightwards, rise > 0]
            yield leg, run if leg.rightwards else -run

    def _touches(self, vertex: Vertex) -> dict[int, list[int]]:
        """By row, how far right of the vertex it and its slants touch that row."""
        touches = defaultdict(list, {self._y(vertex): [0]})
        for leg in self._strands.legs[vertex]:
            if leg in self._runs:
                rise = self._rise(vertex, leg)
                for step in range(PITCH, abs(rise) + 1, PITCH):
                    row = self._y(vertex) + (step if rise > 0 else -step)
                    touches[row].append(self._runs[leg] * step // abs(rise))
        return touches

    def _find_columns(self) -> dict[Vertex, int]:
        strands = self._strands
        groups = defaultdict(list)
        for group in self._abreast:
            groups[group.vertex].append(group)
        order: list[Vertex | Abreast] = [x for v in strands.order for x in (*groups[v], v)]
        spacing = Spacing(order)
        for group in self._abreast:
            for link, left, right in group.links:
                start, end = self._slants(link)
                spacing.keep(link.left, group, start + left)
                spacing.keep(group, link.right, group.width + right - end)
        for link in strands.graph.links:
            start, end = self._slants(link)
            needs, slanted = self._needs[link.chain], start - end
            if link in self._crossovers:
                spacing.keep(link.left, link.right, PITCH, _TAUT)
            elif needs.fits_slant and slanted and self._parts[link.chain] == 1:
                turns_back = start and end and self._is_bump(link)
                room = _APART if turns_back else 0
                spacing.keep(link.left, link.right, slanted + room, _TAUT // 3)
            else:
                spacing.keep(link.left, link.right, slanted + needs.room, 1)
        on_row: dict[int, list[tuple[Vertex, int, int]]] = defaultdict(list)
        for vertex in strands.order:
            for row, offsets in self._touches(vertex).items():
                on_row[row].append((vertex, min(offsets), max(offsets)))
        for row, touches in on_row.items():
            for (first, _, reach), (second, back, _) in pairwise(touches):
                spacing.keep(first, second, reach - back + self._gap(first, second, row))
        places = spacing.solve()
        columns = {vertex: places[vertex] for vertex in strands.order}
        right_edge = max(columns.values())
        for touches in on_row.values():
            for (vertex, _, _), edge in ((touches[0], 0), (touches[-1], right_edge)):
                faces_edge = bool(strands.arriving[vertex]) == bool(edge)
                near = _NEAR_EDGE.get(strands.kind(vertex) or NodeKind.JOINT, 0)
                if strands.is_end(vertex) and faces_edge and abs(columns[vertex] - edge) <= near:
                    columns[vertex] = edge
        return columns

    def _is_bump(self, link: Link) -> bool:
        row = self._rows[self._strands.strand_of[link]]
        return (self._y(link.left) < row) == (self._y(link.right) < row)

    def _gap(self, first: Vertex, second: Vertex, row: int) -> int:
        strands = self._strands
        joining = [link for link in strands.leaving[first] if link.right == second]
        level = [link for link in joining if link not in self._crossovers]
        if len(joining) == len(level) == 1 and self._rows[strands.strand_of[level[0]]] == row:
            return 0
        facing = ((first, strands.leaving), (second, strands.arriving))
        ends = [strands.kind(vertex) for vertex, onward in facing if not onward[vertex]]
        return max(_APART, sum(_BEYOND_END.get(kind, 0) for kind in ends if kind))
