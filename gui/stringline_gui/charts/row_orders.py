"""Which stations, sections and track circuits the Gantt chart lists, and in what order."""

from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from statistics import fmean
from typing import NamedTuple

import numpy as np

from stringline.model import Corridor, Network, Section, Station
from stringline.model.layout import Layout, Node
from stringline.rules import Traffic
from stringline.rules.places import NO_LAYOUT
from stringline.rules.tables import rows_of
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.resource_order import resources_in_order


class RowKind(StrEnum):
    CORRIDOR = "corridor"
    #: Along one train's way, with its track circuits wherever it runs in a layout.
    ROUTE = "route"
    PLATFORMS = "platforms"
    #: Those of all layouts, and the resources of a dispatching problem.
    CIRCUITS = "circuits"


class AtStation(NamedTuple):
    station: str


class OnSection(NamedTuple):
    section: str
    #: Whether the rows lead from the section's start to its end.
    down: bool


class OnCircuit(NamedTuple):
    #: As in `Blocks`.
    layout: int
    name: str
    #: Circuits of one signal block have the same.
    block: tuple[int, ...] = ()


Place = AtStation | OnSection | OnCircuit


def usual_kind(traffic: Traffic, corridor: Corridor | None) -> RowKind:
    """What says most of a project while no train is singled out."""
    network = traffic.project.network
    if traffic.resources:
        return RowKind.CIRCUITS
    if not network.layouts or any(
        s.layout is None for s in DistanceAxis(network, corridor).sections
    ):
        return RowKind.CORRIDOR
    has_platforms = any(layout.platforms for layout in network.layouts)
    return RowKind.PLATFORMS if has_platforms else RowKind.CIRCUITS


def places_for(
    kind: RowKind, traffic: Traffic, corridor: Corridor | None, train_id: str | None = None
) -> tuple[Place, ...]:
    network = traffic.project.network
    if kind is RowKind.ROUTE and train_id is not None:
        return tuple(_along_route(traffic, traffic.train_index[train_id]))
    if kind is RowKind.CIRCUITS:
        return tuple(_all_circuits(traffic))
    axis = DistanceAxis(network, corridor)
    if kind is RowKind.PLATFORMS:
        stations = [s for s in network.stations if s.layout] or axis.stations
        return tuple(AtStation(s.id) for s in stations if not s.boundary)
    places: list[Place] = []
    for position, station in enumerate(axis.stations):
        if not station.boundary or _joins_a_line(network, station):
            places.append(AtStation(station.id))
        places += [p for s in axis.sections[position : position + 1] for p in _line(s, station.id)]
    return tuple(places)


def has_circuits(traffic: Traffic, train_id: str) -> bool:
    return bool(len(rows_of(traffic.blocks, np.array([traffic.train_index[train_id]]))))


def _joins_a_line(network: Network, station: Station) -> bool:
    return any(section.layout is None for section in network.sections_at[station.id])


def _line(section: Section, leaving: str) -> list[Place]:
    """In a layout a section's one track is only nominal, and gets no row."""
    return [] if section.layout else [OnSection(section.id, section.start == leaving)]


def _along_route(traffic: Traffic, index: int) -> Iterator[Place]:
    project, blocks = traffic.project, traffic.blocks
    network, train = project.network, project.trains[index]
    rows = rows_of(blocks, np.array([index]))
    names = {layout: traffic.circuit_names(layout) for layout in set(blocks.layout[rows].tolist())}
    circuits: dict[int, list[Place]] = defaultdict(list)
    seen = set()
    columns = blocks.call, blocks.layout, blocks.circuit, blocks.step
    for call, layout, circuit, step in zip(*(c[rows].tolist() for c in columns), strict=True):
        if (layout, circuit) not in seen:
            seen.add((layout, circuit))
            block = () if layout == NO_LAYOUT else (call, step)
            circuits[call].append(OnCircuit(layout, names[layout][circuit], block))
    if train.operations:
        yield from circuits[0]
        return
    for call, request in enumerate(train.calls):
        station = network.station_by_id[request.station]
        if station.layout is None:
            yield AtStation(station.id)
        yield from circuits[call]
        if call + 1 < len(train.calls):
            yield from _line(project.section_after(train, call), station.id)


def _all_circuits(traffic: Traffic) -> Iterator[Place]:
    for number, layout in enumerate(traffic.project.network.layouts):
        yield from (OnCircuit(number, name, (number,)) for name in _left_to_right(layout))
    names = resources_in_order(traffic.project.trains, len(traffic.resources))
    yield from (OnCircuit(NO_LAYOUT, name) for name in names)


def _left_to_right(layout: Layout) -> list[str]:
    """As the schematic has them."""
    nodes: dict[str, list[Node]] = defaultdict(list)
    for segment in layout.segments:
        nodes[segment.circuit] += layout.node_by_id[segment.start], layout.node_by_id[segment.end]
    return sorted(
        nodes, key=lambda name: (fmean(n.x for n in nodes[name]), fmean(n.y for n in nodes[name]))
    )
