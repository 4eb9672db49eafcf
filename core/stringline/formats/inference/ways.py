"""Which hops are sections, and through which stations the others run.

Hops are taken from the shortest to the longest. Each runs over the sections found before it if a
train could believably do so in the published time, and otherwise becomes a section itself.
"""

from collections.abc import Mapping
from itertools import pairwise
from statistics import median

from stringline.formats.inference.course import Ends, Point, either_way
from stringline.formats.inference.graph import Graph
from stringline.formats.inference.hops import USUAL_SPEED, Hop
from stringline.formats.source import Progress, part_of

#: Lengths of a way, as multiples of the straight line: one that needs no other evidence, the
#: longest that running times can vouch for, and the longest for which a section is supposed.
_DIRECT, _WINDING, _SUPPOSED = 1.35, 3.0, 1.15
#: The least time of an express as a share of the stopping trains', on a direct or winding way.
_DIRECT_SHARE, _WINDING_SHARE = 0.3, 0.62
#: The most seconds that skipping one stop is believed to save, with rounding to the minute.
_SAVED_BY_SKIPPING = 150


def find_ways(
    hops: Mapping[Ends, Hop], positions: Mapping[str, Point], progress: Progress
) -> dict[Ends, list[str]]:
    """For each hop, in both directions, all its stations from end to end."""
    first = _Threading(hops, positions)
    first.run(part_of(progress, 0.0, 0.5))
    if not first.supposed:
        return first.ways
    # A supposed section can make shorter hops, which came before it, needless as sections.
    second = _Threading({**hops, **first.supposed}, positions)
    second.run(part_of(progress, 0.5, 1.0))
    return {ends: way for ends, way in second.ways.items() if either_way(*ends) in hops}


class _Threading:
    def __init__(self, hops: Mapping[Ends, Hop], positions: Mapping[str, Point]) -> None:
        self.hops = hops
        speeds = sorted(hop.km / hop.seconds for hop in hops.values() if hop.seconds and hop.km)
        speeds = speeds or [USUAL_SPEED]
        self.top_speed = 1.5 * speeds[len(speeds) * 98 // 100]
        self.termini = {station for hop in hops.values() for station in hop.termini}
        self.graph = Graph(positions, median(speeds))
        self.ways: dict[Ends, list[str]] = {}
        #: Sections that no train runs from halt to halt, but that close a gap in a line.
        self.supposed: dict[Ends, Hop] = {}

    def run(self, progress: Progress) -> None:
        for done, hop in enumerate(sorted(self.hops.values(), key=self._rank)):
            if done % 50 == 0:
                progress(done / len(self.hops), "Finding the lines")
            way = self._over_sections(hop) or self._over_a_gap(hop)
            if way is None:
                way = list(hop.ends)
                self.graph.join(*hop.ends, hop.km, hop.seconds)
            self._record(hop, way)

    def _rank(self, hop: Hop) -> tuple[float, int, Ends]:
        """By length, but after the hops of a train that stops on the way, even round a bend."""
        parts = (
            max(self.hops[either_way(*ends)].km for ends in pairwise(way))
            for way in hop.stopping_ways
        )
        longest_part = min(parts, default=0.0)
        if longest_part > 2 * hop.km and self.graph.positions:
            return hop.km, 0, hop.ends
        skipped = max(map(len, hop.stopping_ways), default=0)
        return max(hop.km, longest_part), skipped, hop.ends

    def _over_sections(self, hop: Hop) -> list[str] | None:
        slack = _WINDING * hop.km if self.graph.positions else hop.km / _DIRECT_SHARE
        way = self.graph.best_way(*hop.ends, slack + 0.5)
        return way if way and (len(way) == 2 or self._believable(hop, way)) else None

    def _believable(self, hop: Hop, way: list[str]) -> bool:
        graph = self.graph
        km, stopping = graph.length(way), graph.time(way)
        seconds = stopping if hop.seconds is None else hop.seconds
        seen = tuple(way) in hop.stopping_ways
        turns = list(zip(way, way[1:], way[2:], strict=False))
        if len(turns) <= 2 and any(graph.doubles_back(*turn) for turn in turns):
            return False
        if len(turns) == 1 and graph.same_side(*way):
            return False
        if not graph.positions:
            return seen or seconds >= _WINDING_SHARE * stopping
        if hop.rail_km and km > 1.15 * hop.rail_km + 0.5:
            return False
        if seconds >= _WINDING_SHARE * stopping:
            return seen or km <= _DIRECT * hop.km or len(turns) > 1 or seconds >= 0.9 * stopping
        too_fast = km > self.top_speed * (seconds + 60) or seconds + 60 < _DIRECT_SHARE * stopping
        if km > _DIRECT * hop.km or too_fast:
            return False
        # Much time saved by skipping one terminus suggests a curve that avoids it.
        saved = stopping - seconds
        return len(turns) > 1 or way[1] not in self.termini or saved <= _SAVED_BY_SKIPPING

    def _over_a_gap(self, hop: Hop) -> list[str] | None:
        """The way along lines that lead towards each other, with the missing section supposed."""
        graph = self.graph
        way = graph.way_with_one_gap(*hop.ends, _SUPPOSED * hop.km) if graph.positions else None
        gaps = [ends for ends in pairwise(way or ()) if ends not in graph.km]
        if way is None or len(way) == 2 or not gaps:
            return None
        km = graph.straight(*gaps[0])
        # One or two stations beside the way may well lie on another line, unless it is a short
        # cut in a network that is already joined up.
        if len(way) < 5 and not (
            graph.length(way) <= 1.03 * hop.km and graph.best_way(*hop.ends, _WINDING * hop.km)
        ):
            return None
        if hop.seconds is not None and hop.seconds < _DIRECT_SHARE * graph.time(way):
            return None
        ends = either_way(*gaps[0])
        graph.join(*ends, km, None)
        if ends not in self.hops:
            self.supposed[ends] = Hop(ends, km=km)
        return way

    def _record(self, hop: Hop, way: list[str]) -> None:
        """Keep the way, and the turns that trains are now known to make."""
        self.ways[hop.ends] = way
        self.ways[hop.ends[::-1]] = way[::-1]
        turns = self.graph.turns
        for before, station, after in zip(way, way[1:], way[2:], strict=False):
            turns[station].add(either_way(before, after))
        for end, beyond in hop.onward:
            if onward := self.ways.get((end, beyond)):
                turns[end].add(either_way(way[1] if end == way[0] else way[-2], onward[1]))
