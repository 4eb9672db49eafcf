"""Finds the platforms that are drawn level with each other."""

from collections import Counter, defaultdict
from typing import NamedTuple

from stringline.model.layouts.schematic.graph import Link, Vertex
from stringline.model.layouts.schematic.strands import Strands
from stringline.model.layouts.schematic.waypoints import Needs


class Abreast(NamedTuple):
    """Links side by side, each with a platform of one station."""

    #: They all begin before this vertex, and none ends before it.
    vertex: Vertex
    station: str
    #: Each with the least squares to the left and to the right of its platform.
    links: tuple[tuple[Link, int, int], ...]
    #: The least squares of the longest platform.
    width: int


def platforms_abreast(strands: Strands, needs: list[Needs]) -> list[Abreast]:
    parts = Counter(link.chain for link in strands.graph.links)
    waiting = {
        link: platform
        for link in strands.graph.links
        if parts[link.chain] == 1 and (platform := needs[link.chain].platform)
    }
    groups = []
    for vertex, passing in strands.sweep():
        ending = {waiting[link].station for link in strands.arriving[vertex] if link in waiting}
        beside, widths = defaultdict(list), defaultdict(list)
        for link in passing + strands.arriving[vertex] if ending else ():
            if link in waiting and waiting[link].station in ending:
                station, first, last = waiting.pop(link)
                least = needs[link.chain].least
                left, right = (sum(least[:first]), sum(least[last:]))[:: 1 if link.forward else -1]
                beside[station].append((link, left, right))
                widths[station].append(sum(least[first:last]))
        groups += [
            Abreast(vertex, station, tuple(links), max(widths[station]))
            for station, links in beside.items()
            if len(links) > 1
        ]
    return groups
