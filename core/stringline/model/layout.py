"""A layout: the tracks of a station or junction, down to track circuits, signals and routes.

A layout is a graph of nodes and segments. Whatever has a position along a track (a signal, the
boundary of a circuit, the end of a platform) stands at a node. Lengths are in metres.

Trains meet a layout at its berths. Each is a track of a station of the network: a platform, or a
line end of one of the boundary stations at which lines join.
"""

from enum import StrEnum
from functools import cached_property

from msgspec import field

from stringline.model.value import Value


class NodeKind(StrEnum):
    #: Two segments meet end to end.
    JOINT = "joint"
    SWITCH = "switch"
    CROSSING = "crossing"
    #: A crossing with one or two curves.
    SLIP = "slip"
    BUFFER_STOP = "buffer-stop"
    #: Where a line joins.
    LINE_END = "line-end"


class Node(Value, frozen=True):
    id: str
    kind: NodeKind = NodeKind.JOINT
    #: At a switch, crossing or slip: the pairs of segments between which a train can pass, either
    #: way, the straight ones first.
    ways: tuple[tuple[str, str], ...] = ()
    #: Its place in the schematic, in squares of the grid to the right and down.
    x: float = 0.0
    y: float = 0.0
    name: str = ""


class Segment(Value, frozen=True):
    """A piece of track between two different nodes."""

    id: str
    start: str
    end: str
    length: float
    #: The limit in km/h.
    speed: float
    #: The name of its track circuit.
    circuit: str
    #: Whether trains may only run from its start to its end.
    one_way: bool = False
    #: Corners of its line in the schematic, from start to end.
    bends: tuple[tuple[float, float], ...] = ()


class Signal(Value, frozen=True):
    id: str
    node: str
    #: The segment on which the trains that it governs come up to the node.
    approach: str
    #: The aspects of the signalling in the block that begins here; 2 or more.
    aspects: int = 3
    #: A distant or shunting signal is drawn, but ends no block.
    main: bool = True
    name: str = ""


class Berth(Value, frozen=True):
    """A track of a station, by the station's id and the track's name."""

    station: str
    track: str


class Platform(Value, frozen=True):
    """Where a train stops: with its head at the far end, holding the circuits of all of it."""

    berth: Berth
    #: In a row.
    segments: tuple[str, ...]
    #: The longest train that it takes; None for any.
    length: float | None = None


class LineEnd(Value, frozen=True):
    """Where trains enter and leave the layout at speed."""

    berth: Berth
    node: str


class Route(Value, frozen=True):
    """A way from one berth to another, without a stop or a reversal."""

    id: str
    start: Berth
    end: Berth
    #: The node at which the head of the train sets off: a line end, or the end of a platform.
    origin: str
    #: What the head runs over, in order: not the platform that it leaves, but all of the one that
    #: it reaches.
    segments: tuple[str, ...]
    #: From a simulator, by category id: the seconds that the head takes over each segment.
    given_times: dict[str, tuple[float, ...]] = field(default_factory=dict)


class SignalRoute(Value, frozen=True):
    """A route of the interlocking, as a file gave it. Routes keep to these where there are any."""

    id: str
    origin: str
    segments: tuple[str, ...]


class Layout(Value, frozen=True, dict=True):
    id: str
    name: str
    nodes: tuple[Node, ...] = ()
    segments: tuple[Segment, ...] = ()
    signals: tuple[Signal, ...] = ()
    platforms: tuple[Platform, ...] = ()
    line_ends: tuple[LineEnd, ...] = ()
    #: Between two berths, the usual route comes first.
    routes: tuple[Route, ...] = ()
    signal_routes: tuple[SignalRoute, ...] = ()
    #: Seconds to set a route, for the driver to see a signal, and to release a circuit.
    setting_time: int = 10
    sighting_time: int = 10
    release_time: int = 5
    #: Until an imported layout is edited: how many `signals`, `switches`, `track_circuits` and
    #: `routes` its file lists. Formats differ in what they count, and ours may be derived.
    listed: dict[str, int] = field(default_factory=dict)

    @cached_property
    def node_by_id(self) -> dict[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def segment_by_id(self) -> dict[str, Segment]:
        return {segment.id: segment for segment in self.segments}

    @cached_property
    def route_by_id(self) -> dict[str, Route]:
        return {route.id: route for route in self.routes}

    @cached_property
    def platform_at(self) -> dict[Berth, Platform]:
        return {platform.berth: platform for platform in self.platforms}

    @cached_property
    def segments_at(self) -> dict[str, tuple[Segment, ...]]:
        """The segments that meet at each node, by its id."""
        meeting: dict[str, list[Segment]] = {node.id: [] for node in self.nodes}
        for segment in self.segments:
            meeting[segment.start].append(segment)
            meeting[segment.end].append(segment)
        return {node: tuple(segments) for node, segments in meeting.items()}

    @cached_property
    def routes_between(self) -> dict[tuple[str, str], tuple[Route, ...]]:
        """Routes by the ids of the stations that they run from and to."""
        between: dict[tuple[str, str], list[Route]] = {}
        for route in self.routes:
            between.setdefault((route.start.station, route.end.station), []).append(route)
        return {ends: tuple(routes) for ends, routes in between.items()}

    @cached_property
    def circuits(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.circuit for segment in self.segments))
