"""The parts of a Netzgrafik that are read. Times are minutes."""

from typing import Annotated, Any

from msgspec import Meta, Struct, field

Minutes = Annotated[float, Meta(ge=-1e5, le=1e5)]
Duration = Annotated[float, Meta(ge=0, le=1e4)]
Coordinate = Annotated[float, Meta(ge=-1e7, le=1e7)]
#: Other programs write ids as text.
Id = int | str


class Part(Struct, rename="camel"):
    pass


class Port(Part):
    id: Id
    trainrun_section_id: Id


class Joint(Part):
    """A transition of one trainrun, or a connection between two, by their ports."""

    port1_id: Id = field(name="port1Id")
    port2_id: Id = field(name="port2Id")
    is_non_stop_transit: bool = False


class Node(Part):
    id: Id
    betriebspunkt_name: str | None = None
    full_name: str | None = None
    position_x: Coordinate = 0.0
    position_y: Coordinate = 0.0
    ports: list[Port] | None = None
    transitions: list[Joint] | None = None
    connections: list[Joint] | None = None
    #: Platform edges.
    perronkanten: Annotated[int, Meta(ge=0, le=1000)] | None = None
    connection_time: Duration | None = None


class Time(Part):
    #: Past the hour.
    time: Minutes | None = None
    #: From a full even hour at which the editor starts to count.
    consecutive_time: Minutes | None = None


class TrainrunSection(Part):
    id: Id
    trainrun_id: Id
    source_node_id: Id
    target_node_id: Id
    source_departure: Time
    target_arrival: Time
    target_departure: Time
    source_arrival: Time
    travel_time: Time
    backward_travel_time: Time | None = None
    number_of_stops: int | None = None


class Trainrun(Part):
    id: Id
    category_id: Id
    frequency_id: Id
    name: str | None = None
    trainrun_time_category_id: Id | None = None
    direction: str | None = None


class TrainrunCategory(Part):
    id: Id
    short_name: str = ""
    name: str = ""
    section_headway: Duration = 2.0


class Frequency(Part):
    id: Id
    frequency: Annotated[float, Meta(ge=1, le=1e5)]
    offset: Minutes = 0.0


class Interval(Part):
    start: Duration = field(name="from")
    end: Duration = field(name="to")


class TimeCategory(Part):
    id: Id
    day_time_interval: list[Interval] | None = None
    weekday: list[int] | None = None


class Metadata(Part):
    trainrun_categories: list[TrainrunCategory]
    trainrun_frequencies: list[Frequency]
    trainrun_time_categories: list[TimeCategory] = field(default_factory=list)


class Document(Part):
    nodes: list[Node]
    trainrun_sections: list[TrainrunSection]
    trainruns: list[Trainrun]
    metadata: Metadata
    free_floating_texts: list[Any] | None = None
    labels: list[Any] | None = None
