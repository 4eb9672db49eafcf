"""The parts of RailJSON that are read. Lengths are in metres, and speeds in metres a second."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from stringline.formats.trackwork.survey import LONGEST_TRACK

Metres = Annotated[float, Meta(ge=0, le=LONGEST_TRACK)]
Direction = Literal["START_TO_STOP", "STOP_TO_START"]


class Thing(Struct, kw_only=True):
    id: str
    extensions: dict[str, dict[str, Any] | None] | None = None

    def extra(self, extension: str, key: str) -> str:
        value = ((self.extensions or {}).get(extension) or {}).get(key)
        return "" if value is None else " ".join(str(value).split())


class Geometry(Struct):
    coordinates: list[Annotated[list[Annotated[float, Meta(ge=-1e9, le=1e9)]], Meta(min_length=2)]]


class TrackSection(Thing):
    length: Metres
    geo: Geometry | None = None


class Endpoint(Struct):
    track: str
    endpoint: Literal["BEGIN", "END"]


class Switch(Thing):
    switch_type: str
    ports: dict[str, Endpoint]


class TrackLink(Thing):
    src: Endpoint
    dst: Endpoint


class PortPair(Struct):
    src: str
    dst: str


class SwitchType(Thing):
    groups: dict[str, list[PortPair]]


class Located(Thing):
    track: str
    position: float


class Signal(Located):
    direction: Direction


class Part(Struct):
    track: str
    position: float
    local_track_name: str | None = None


class OperationalPoint(Thing):
    parts: list[Part] = field(default_factory=list)
    #: Newer versions have these here, and older ones among the extensions.
    name: str | None = None
    uic: int | None = None
    main_code: str | None = None
    secondary_code: str | None = None


class Range(Struct):
    track: str
    begin: float
    end: float


class SpeedSection(Thing):
    track_ranges: list[Range] = field(default_factory=list)
    speed_limit: Annotated[float, Meta(ge=0, le=1000)] | None = None
    on_routes: list[str] | None = None


class Reference(Struct):
    id: str


class Route(Thing):
    entry_point: Reference
    exit_point: Reference
    entry_point_direction: Direction | None = None
    switches_directions: dict[str, str] = field(default_factory=dict)


class RailJson(Struct):
    track_sections: list[TrackSection]
    switches: list[Switch] = field(default_factory=list)
    track_section_links: list[TrackLink] = field(default_factory=list)
    switch_types: list[SwitchType] = field(default_factory=list)
    extended_switch_types: list[SwitchType] = field(default_factory=list)
    signals: list[Signal] = field(default_factory=list)
    detectors: list[Located] = field(default_factory=list)
    buffer_stops: list[Located] = field(default_factory=list)
    operational_points: list[OperationalPoint] = field(default_factory=list)
    speed_sections: list[SpeedSection] = field(default_factory=list)
    routes: list[Route] = field(default_factory=list)
