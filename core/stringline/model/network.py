"""The railway: stations, the sections between them, and their tracks."""

from enum import StrEnum
from functools import cached_property

from msgspec import field

from stringline.model.layout import Layout
from stringline.model.value import Value


class Direction(StrEnum):
    """Down is from a section's start to its end."""

    DOWN = "down"
    UP = "up"
    BOTH = "both"


class Track(Value, frozen=True):
    """One track of a station or a section. Its name is unique there."""

    name: str
    direction: Direction = Direction.BOTH

    def serves(self, direction: Direction) -> bool:
        return Direction.BOTH in (self.direction, direction) or self.direction is direction


def shared_tracks(count: int) -> tuple[Track, ...]:
    """Tracks 1 to `count`, each usable both ways."""
    return tuple(Track(str(number + 1)) for number in range(count))


def split_tracks(count: int) -> tuple[Track, ...]:
    """Tracks 1 to `count`, split evenly by direction; an odd one lies between and serves both."""
    half = count // 2
    ways = [Direction.DOWN] * half + [Direction.BOTH] * (count % 2) + [Direction.UP] * half
    return tuple(Track(str(number + 1), way) for number, way in enumerate(ways))


class Station(Value, frozen=True):
    """A place where trains can wait, meet and overtake."""

    id: str
    name: str
    tracks: tuple[Track, ...]
    #: Position on the network map, in kilometres east and north of any origin.
    x: float = 0.0
    y: float = 0.0
    #: The longest that any train may wait here beyond its least dwell.
    max_wait: int | None = None
    #: The id of the layout whose platforms or line ends its tracks are.
    layout: str | None = None
    #: True where it is only the place at which a line joins a layout.
    boundary: bool = False


class Section(Value, frozen=True):
    """The line between two neighbouring stations."""

    id: str
    start: str
    end: str
    #: Kilometres; may be zero.
    length: float
    tracks: tuple[Track, ...]
    #: Seconds that a follower keeps behind a train, at both ends.
    headway: int
    #: Headways behind trains of particular categories, by category id.
    headways: dict[str, int] = field(default_factory=dict)
    #: Line speed in km/h, where it is known.
    speed: float | None = None
    #: The id of the layout in which it lies. There circuits rule, not its track and headway.
    layout: str | None = None

    def headway_behind(self, category: str) -> int:
        return self.headways.get(category, self.headway)

    def direction_from(self, station: str) -> Direction:
        return Direction.DOWN if station == self.start else Direction.UP

    def other_end(self, station: str) -> str:
        return self.end if station == self.start else self.start


class Corridor(Value, frozen=True):
    """A named path through the network, as station ids, along which a diagram is drawn."""

    name: str
    stations: tuple[str, ...]


class Network(Value, frozen=True, dict=True):
    """A graph of stations and sections. At most one section joins two stations."""

    stations: tuple[Station, ...] = ()
    sections: tuple[Section, ...] = ()
    corridors: tuple[Corridor, ...] = ()
    layouts: tuple[Layout, ...] = ()

    @cached_property
    def layout_by_id(self) -> dict[str, Layout]:
        return {layout.id: layout for layout in self.layouts}

    @cached_property
    def station_by_id(self) -> dict[str, Station]:
        return {station.id: station for station in self.stations}

    @cached_property
    def section_by_id(self) -> dict[str, Section]:
        return {section.id: section for section in self.sections}

    @cached_property
    def section_between(self) -> dict[tuple[str, str], Section]:
        """Sections by the ids of their two stations, in either order."""
        down = {(section.start, section.end): section for section in self.sections}
        return down | {(end, start): section for (start, end), section in down.items()}

    @cached_property
    def sections_at(self) -> dict[str, tuple[Section, ...]]:
        """The sections that adjoin each station, by its id."""
        adjoining: dict[str, list[Section]] = {station.id: [] for station in self.stations}
        for section in self.sections:
            adjoining[section.start].append(section)
            adjoining[section.end].append(section)
        return {station: tuple(sections) for station, sections in adjoining.items()}

    def section_name(self, section: Section) -> str:
        return f"{self.station_by_id[section.start].name} – {self.station_by_id[section.end].name}"
