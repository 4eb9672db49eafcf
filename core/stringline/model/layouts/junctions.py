"""Tells from the angles at which tracks meet what kind of node joins them."""

import math
from collections.abc import Mapping
from itertools import combinations

from stringline.model.layout import Layout, NodeKind
from stringline.model.layouts.cutting import Point, line_of

Ways = tuple[tuple[str, str], ...]


def heading(source: Point, target: Point) -> Point:
    distance = math.dist(source, target) or 1.0
    return (target[0] - source[0]) / distance, (target[1] - source[1]) / distance


def headings_at(layout: Layout, node: str) -> dict[str, Point]:
    """The direction in which each segment leaves a node in the schematic, by its id."""
    lines = {
        leg.id: line_of(layout, leg)[:: 1 if leg.start == node else -1]
        for leg in layout.segments_at[node]
    }
    return {leg: heading(line[0], line[1]) for leg, line in lines.items()}


def cosine(a: Point, b: Point) -> float:
    return round(a[0] * b[0] + a[1] * b[1], 9)


def junction(headings: Mapping[str, Point], curves: int = 2) -> tuple[NodeKind, Ways]:
    """The kind and the ways of a node with three or more legs.

    A train passes between two legs if it turns by less than a right angle. Where two tracks
    cross, so many of the curves between them are laid.
    """
    turns = {(a, b): cosine(headings[a], headings[b]) for a, b in combinations(headings, 2)}
    ways = sorted((way for way in turns if turns[way] < 0), key=turns.__getitem__)
    across = next((way for way in ways if set(way).isdisjoint(ways[0])), None)
    if len(headings) < 4 or across is None:
        return NodeKind.SWITCH, tuple(ways)
    curved = [way for way in ways[1:] if way != across]
    if len(headings) == 4:
        curved = curved[:curves]
    return NodeKind.SLIP if curved else NodeKind.CROSSING, (ways[0], across, *curved)
