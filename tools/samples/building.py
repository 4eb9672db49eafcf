"""Lays out invented lines and times trains over them."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from stringline.model import (
    Call,
    Category,
    Network,
    Section,
    Station,
    Timing,
    Train,
    shared_tracks,
    split_tracks,
)

EXPRESS = Category("express", "Express", speed=160, braking=30, starting=60)
REGIONAL = Category("regional", "Regional", speed=120, braking=30, starting=30)
FREIGHT = Category("freight", "Freight", speed=80, braking=60, starting=90)
CATEGORIES = (EXPRESS, REGIONAL, FREIGHT)
PRIORITY = {EXPRESS.id: 4, REGIONAL.id: 2, FREIGHT.id: 1}

#: Running times have this margin over line speed, and are rounded up to half a minute.
_MARGIN = 1.07
_ROUNDING = 30


class Leg(NamedTuple):
    """A section, and the station that it leads to."""

    station: str
    tracks: int
    km: float
    section_tracks: int
    speed: float
    #: Degrees anticlockwise from east, for the map.
    bearing: float = 0


def network(origin: str, tracks: int, *lines: tuple[str, Sequence[Leg]]) -> Network:
    """A network that grows from one station; each line starts at a station laid out before it."""
    places = {origin: (0.0, 0.0, tracks)}
    sections = []
    for start, legs in lines:
        for leg in legs:
            (x, y, _), angle = places[start], math.radians(leg.bearing)
            x, y = x + leg.km * math.cos(angle), y + leg.km * math.sin(angle)
            places[leg.station] = round(x, 1), round(y, 1), leg.tracks
            headway = 150 if leg.section_tracks > 1 else 210
            sections.append(
                Section(
                    f"{start}-{leg.station}",
                    start,
                    leg.station,
                    float(leg.km),
                    split_tracks(leg.section_tracks),
                    headway,
                    headways={EXPRESS.id: headway - 30, FREIGHT.id: headway + 60},
                    speed=float(leg.speed),
                )
            )
            start = leg.station
    stations = []
    for name, (x, y, count) in places.items():
        double = all(len(s.tracks) > 1 for s in sections if name in (s.start, s.end))
        stations.append(
            Station(name, name, (split_tracks if double else shared_tracks)(count), x, y)
        )
    return Network(tuple(stations), tuple(sections))


def timed_train(
    network: Network,
    name: str,
    category: Category,
    way: Sequence[str],
    start: int,
    dwells: Mapping[str, int],
) -> Train:
    """A train planned as requested, on the first tracks. It stops where it has a dwell."""
    stops = {way[0], way[-1], *dwells}
    calls = [Call(way[0], start, start)]
    plan = []
    for here, there in pairwise(way):
        section = network.section_between[here, there]
        speed = min(limit for limit in (section.speed, category.speed) if limit)
        seconds = 3600 * _MARGIN * section.length / speed
        seconds += category.starting * (here in stops) + category.braking * (there in stops)
        arrival = calls[-1].departure + math.ceil(seconds / _ROUNDING) * _ROUNDING
        dwell = 0 if there == way[-1] else dwells.get(there, 0)
        plan.append(Timing(calls[-1].arrival, calls[-1].departure, "1", "1"))
        calls.append(Call(there, arrival, arrival + dwell, stop=there in stops))
    plan.append(Timing(calls[-1].arrival, calls[-1].departure, "1"))
    return Train(name, name, category.id, tuple(calls), tuple(plan), PRIORITY[category.id])
