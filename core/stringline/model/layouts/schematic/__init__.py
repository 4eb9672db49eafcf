"""Computes a schematic from a layout's topology.

`graph` turns the tracks to run from left to right, `strands` joins them into straight lines,
`stacking` orders those from top to bottom, `grid` gives them rows and columns, and `waypoints`
spreads signals and joints along them. `given` fits a drawing that a file brings.
"""

from itertools import pairwise

from stringline.model.layout import Layout
from stringline.model.layouts.cutting import line_of
from stringline.model.layouts.schematic import waypoints
from stringline.model.layouts.schematic.geometry import (
    Point,
    crossing_points,
    overlaps,
)
from stringline.model.layouts.schematic.given import tidied
from stringline.model.layouts.schematic.graph import graphs_of
from stringline.model.layouts.schematic.grid import PITCH, Grid
from stringline.model.layouts.schematic.stacking import Hands, make_ladders, shorten_ends, stacked
from stringline.model.layouts.schematic.strands import Strands

__all__ = ["Hands", "arrange", "hands_of", "overlaps", "tidied"]


def arrange(layout: Layout, hands: Hands | None = None) -> Layout:
    """The layout with new places for its nodes and new bends for its segments.

    Branches leave to the side that `hands` gives, or else the present drawing, unless tracks
    would then cross.
    """
    hands = hands_of(layout) if hands is None else hands
    drawn: list[waypoints.Drawn] = []
    top = 0.0
    for graph in graphs_of(layout):
        strands = Strands(layout, graph)
        ranks = stacked(strands, hands)
        needs = waypoints.needs_of(layout, graph.chains)
        make_ladders(strands, ranks, needs)
        shorten_ends(strands, ranks)
        grid = Grid(strands, ranks, needs)
        lines: list[list[Point]] = [[] for _ in graph.chains]
        highest = min(y for link in graph.links for _, y in grid.line(link))
        for link in graph.links:
            line = [(float(x), y - highest + top) for x, y in grid.line(link)]
            lines[link.chain] += line if link.forward else line[::-1]
        taken = crossing_points([stroke for line in lines for stroke in pairwise(line)])
        columns = grid.platform_columns()
        for index, (chain, line) in enumerate(zip(graph.chains, lines, strict=True)):
            stops = waypoints.distances(needs[index], line, taken, columns.get(index))
            drawn.append((chain, line, stops))
        top = max(y for line in lines for _, y in line) + 2 * PITCH
    lone = [node.id for node in layout.nodes if not layout.segments_at[node.id]]
    return waypoints.redrawn(layout, drawn, {node: (2.0 * n, top) for n, node in enumerate(lone)})


def hands_of(layout: Layout) -> Hands:
    """The side to which each branch leaves its switch or crossing in the present drawing."""
    hands = {}
    for node in layout.nodes:
        headings = {}
        for segment in layout.segments_at[node.id] if node.ways else ():
            x, y = line_of(layout, segment)[1 if segment.start == node.id else -2]
            headings[segment.id] = complex(x - node.x, y - node.y)
        for branch, heading in headings.items():
            for beside in headings.values():
                turn = heading * beside.conjugate()
                if turn.real > 0 and turn.imag:
                    hands[node.id, branch] = turn.imag < 0
    return hands
