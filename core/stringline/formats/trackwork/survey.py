"""What a file says about its tracks, in terms common to all formats. Positions are in metres."""

import cmath
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stringline.model.layout import NodeKind

Point = tuple[float, float]
#: No track is longer, in metres, and no file has more.
LONGEST_TRACK = 5_000_000
MOST_TRACKS = 10_000


class Spot(NamedTuple):
    track: str
    at: float


class Span(NamedTuple):
    track: str
    start: float
    end: float


class Leg(NamedTuple):
    """The track that leaves a spot towards higher positions, or lower ones."""

    spot: Spot
    up: bool


Way = tuple[Leg, Leg]


@dataclass
class Track:
    length: float
    name: str = ""
    #: From and to which position each limit in km/h holds. The lowest counts.
    limits: list[tuple[float, float, float]] = field(default_factory=list)
    #: Its course on a map or in a drawing, to the right and down, in any unit.
    line: list[Point] = field(default_factory=list)


class Junction(NamedTuple):
    """A switch, a crossing, or two tracks end to end."""

    id: str
    name: str
    #: The straight ones first.
    ways: list[Way]


class End(NamedTuple):
    """A buffer stop or an open end, at the nearer end of its track."""

    id: str
    name: str
    spot: Spot
    kind: NodeKind


class Sign(NamedTuple):
    """A signal of any kind, for trains that run towards higher positions or lower ones."""

    id: str
    name: str
    spot: Spot
    up: bool
    main: bool


class Stop(NamedTuple):
    """A platform edge or, where its span has no length, only a point at which trains stop."""

    #: The id of its station; empty where the file does not say.
    station: str
    name: str
    spans: tuple[Span, ...]
    #: The longest train that it takes.
    length: float | None = None


class Section(NamedTuple):
    """A track circuit, by the ids of the detectors and ends that limit it."""

    name: str
    limits: tuple[str, ...]


class Itinerary(NamedTuple):
    """A route of the interlocking, between the ids of two signals, detectors or ends."""

    id: str
    entry: str
    exit: str
    #: For each switch that it sets, the ways that it may take there.
    settings: tuple[list[Way], ...] = ()
    #: The direction in which it leaves an entry that is no signal.
    up: bool | None = None


@dataclass
class Survey:
    file: Path
    name: str
    tracks: dict[str, Track] = field(default_factory=dict)
    junctions: list[Junction] = field(default_factory=list)
    #: Whether each leg turns off to the left, seen from its junction.
    hands: dict[Leg, bool] = field(default_factory=dict)
    ends: list[End] = field(default_factory=list)
    signals: list[Sign] = field(default_factory=list)
    detectors: dict[str, Spot] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)
    itineraries: list[Itinerary] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    #: Names by id.
    stations: dict[str, str] = field(default_factory=dict)
    #: Whether the tracks' lines are a schematic, and not a map.
    is_drawn: bool = False
    #: How many signals and switches the file lists, by its own reckoning.
    listed: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def leg(self, track: str, at_end: bool) -> Leg:
        """The leg that leads into a track from its start or its end."""
        return Leg(Spot(track, self.tracks[track].length if at_end else 0.0), not at_end)

    def bend(self, way: Way) -> float:
        """The angle by which the tracks' lines turn over a way; 0 where they have none."""
        headings = []
        for leg in way:
            line = self.tracks[leg.spot.track].line[:: 1 if leg.up else -1]
            headings.append(
                next((complex(*p) - complex(*line[0]) for p in line if p != line[0]), 0j)
            )
        return round(abs(cmath.phase(-headings[0] * headings[1].conjugate() or 1)), 4)

    def limit_branch(self, leg: Leg, speed: float) -> None:
        """Limit the speed over the curve of a switch, taken to be 50 m long."""
        track, at = leg.spot
        start, end = (at, at + 50) if leg.up else (at - 50, at)
        self.tracks[track].limits.append(
            (max(start, 0), min(end, self.tracks[track].length), speed)
        )


def straight_first(ways: list[Way]) -> list[Way]:
    """Ways in order of straightness, but at a slip beginning with two that cross."""
    first = next(((a, b) for a in ways for b in ways if not set(a) & set(b)), ())
    return [*first, *(way for way in ways if way not in first)]


def some(names: list[str]) -> str:
    """The first few of these names, for a warning."""
    shown = ", ".join(" ".join(name.split()) for name in names[:4])
    return shown if len(names) <= 4 else f"{shown} and {len(names) - 4:,} more"
