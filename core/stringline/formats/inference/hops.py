"""What the journeys say about each pair of stations that one of them links without a halt."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from stringline.formats.inference.course import Ends, Journey, Point, either_way

#: Kilometres a second, for the length of a hop when nothing but its time is known.
USUAL_SPEED = 1 / 60
#: Kilometres in the units that files use for distances: km, m, miles, feet.
_UNITS = (1.0, 0.001, 1.609344, 0.0003048)


@dataclass(eq=False)
class Hop:
    """A run from halt to halt, in either direction. It may skip stations."""

    ends: Ends
    #: The quickest published time.
    seconds: int | None = None
    #: Where no time is published: an even share of the quickest run that it is part of.
    share: int | None = None
    #: As the crow flies.
    km: float = 0.0
    #: Along the rails, where the file gives distances.
    rail_km: float | None = None
    #: The halts of journeys that link the same stations and stop on the way.
    stopping_ways: set[tuple[str, ...]] = field(default_factory=set)
    #: `(end, station)` for each halt that a journey has just beyond an end.
    onward: set[Ends] = field(default_factory=set)
    #: The ends at which a journey that makes this hop starts or finishes.
    termini: set[str] = field(default_factory=set)


def collect_hops(journeys: Sequence[Journey], site: Mapping[str, str]) -> dict[Ends, Hop]:
    """The hops of all journeys, with each station replaced by its `site`."""
    hops: dict[Ends, Hop] = {}
    patterns: dict[tuple[str, ...], None] = {}
    for journey in journeys:
        pattern = [site[journey.halts[0].station]]
        for before, after in pairwise(journey.halts):
            if site[after.station] == pattern[-1]:
                continue
            pattern.append(site[after.station])
            ends = either_way(*pattern[-2:])
            hop = hops.get(ends) or hops.setdefault(ends, Hop(ends))
            if before.departure is not None and after.arrival is not None:
                seconds = after.arrival - before.departure
                if hop.seconds is None or seconds < hop.seconds:
                    hop.seconds = seconds
            if before.distance is not None and after.distance is not None and not hop.rail_km:
                hop.rail_km = max(after.distance - before.distance, 0.0)
        patterns[tuple(pattern)] = None
        _share_out(hops, journey, site)
    _note_patterns(hops, list(patterns))
    return hops


def _share_out(hops: dict[Ends, Hop], journey: Journey, site: Mapping[str, str]) -> None:
    halts = journey.halts
    timed = [index for index, halt in enumerate(halts) if halt.arrival is not None]
    for first, last in pairwise(timed) if len(timed) < len(halts) else ():
        share = ((halts[last].arrival or 0) - (halts[first].departure or 0)) // (last - first)
        for a, b in pairwise(halts[first : last + 1]):
            if hop := hops.get(either_way(site[a.station], site[b.station])):
                hop.share = min(hop.share or share, share)


def _note_patterns(hops: dict[Ends, Hop], patterns: list[tuple[str, ...]]) -> None:
    linked = defaultdict(list)
    for (a, b), hop in hops.items():
        linked[a].append((b, hop))
        linked[b].append((a, hop))
    for pattern in patterns:
        if len(pattern) > 1:
            hops[either_way(*pattern[:2])].termini.add(pattern[0])
            hops[either_way(*pattern[-2:])].termini.add(pattern[-1])
        seen_at: dict[str, int] = {}
        for index, station in enumerate(pattern):
            for other, hop in linked[station]:
                start = seen_at.get(other, index)
                if seen_at.get(station, -1) < start < index - 1:
                    way = pattern[start : index + 1]
                    hop.stopping_ways.add(way if other == hop.ends[0] else way[::-1])
            seen_at[station] = index
        for before, station, after in zip(pattern, pattern[1:], pattern[2:], strict=False):
            hops[either_way(before, station)].onward.add((station, after))
            hops[either_way(station, after)].onward.add((station, before))


def measure(hops: Mapping[Ends, Hop], positions: Mapping[str, Point]) -> None:
    """Give each hop its length, and bring the file's own distances to kilometres."""
    for (a, b), hop in hops.items():
        if positions:
            hop.km = math.dist(positions[a], positions[b])
        else:
            hop.km = (hop.seconds or hop.share or 180) * USUAL_SPEED
    ratios = [hop.km / hop.rail_km for hop in hops.values() if hop.rail_km and hop.km]
    typical = median(ratios) if ratios else 1.0
    unit = min(_UNITS, key=lambda unit: abs(math.log(0.95 * unit / typical)))
    for hop in hops.values():
        rail_km = (hop.rail_km or 0.0) * unit
        hop.rail_km = rail_km if rail_km and 0.8 * hop.km <= rail_km <= 4 * hop.km else None
