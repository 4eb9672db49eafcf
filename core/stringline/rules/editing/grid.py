"""The timetable grid, with stations down and trains across, and the sheet of one station."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stringline.model import EditError, Project, Train
from stringline.model.clock import format_clock
from stringline.rules.editing.times import set_stop, type_time

#: Stands in place of the arrival of a train that passes.
PASSES = "|"


class Row(NamedTuple):
    station: str
    #: The place of the station in the grid's stations.
    position: int
    departure: bool


class Column(NamedTuple):
    """A train's way in the grid's direction. One that turns back and comes again has two."""

    train: str
    #: The index of its call, by the place of the station.
    calls: dict[int, int]


class Grid(NamedTuple):
    """It holds no times, so it stays true until a train's stations change, or one comes or goes."""

    rows: tuple[Row, ...]
    columns: tuple[Column, ...]


class Cell(NamedTuple):
    """An arrival or a departure."""

    train: str
    call: int
    departure: bool


class SheetRow(NamedTuple):
    """A call at the station. Its texts are what a table shows."""

    train: str
    call: int
    name: str
    origin: str
    arrival: str
    departure: str
    destination: str
    track: str


def timetable_grid(
    project: Project, stations: Iterable[str], train_ids: Iterable[str] | None = None
) -> Grid:
    """These trains, by default all, where they run through these stations in this order."""
    order = list(dict.fromkeys(stations))
    position = {station: index for index, station in enumerate(order)}
    rows = [
        Row(s, index, departure) for s, index in position.items() for departure in (False, True)
    ]
    trains = (
        project.trains if train_ids is None else map(project.train_by_id.__getitem__, train_ids)
    )
    columns = [Column(train.id, calls) for train in trains for calls in _ways(train, position)]

    def first_time(column: Column) -> int:
        return project.train_by_id[column.train].plan[min(column.calls.values())].departure

    return Grid(tuple(rows[1:-1]), tuple(sorted(columns, key=first_time)))


def cell_at(project: Project, grid: Grid, row: int, column: int) -> Cell | None:
    """None where the train has no such time."""
    (train, calls), (_, position, departure) = grid.columns[column], grid.rows[row]
    call = calls.get(position)
    if call is None or call == (len(project.train_by_id[train].calls) - 1 if departure else 0):
        return None
    return Cell(train, call, departure)


def cell_text(project: Project, cell: Cell | None) -> str:
    """The planned time. A pass has only a departure."""
    if cell is None:
        return ""
    train = project.train_by_id[cell.train]
    timing = train.plan[cell.call]
    if cell.call == (len(train.calls) - 1 if cell.departure else 0):
        return ""
    if cell.departure:
        return format_clock(timing.departure)
    passes = not train.calls[cell.call].stop and timing.arrival == timing.departure
    return PASSES if passes and cell.call < len(train.calls) - 1 else format_clock(timing.arrival)


def enter(project: Project, cell: Cell | None, text: str) -> Project:
    """Take what was typed into a cell. For an arrival, a time makes a stop and `|` a pass."""
    if cell is None:
        raise EditError("The train has no time there; extend it first.")
    shown = cell_text(project, cell)
    if not shown:
        raise EditError("A train has no arrival where it starts, and no departure where it ends.")
    if text.strip() == shown:
        return project
    if not cell.departure and text.strip() == PASSES:
        return set_stop(project, cell.train, cell.call, False)
    if shown == PASSES:
        project = set_stop(project, cell.train, cell.call, True)
    return type_time(project, *cell, text)


def station_sheet(project: Project, station: str) -> list[SheetRow]:
    """Every call at a station, in order of time."""
    names = project.network.station_by_id
    calls = [
        (train.plan[index].arrival, train.name, index, train)
        for train in project.trains
        for index, call in enumerate(train.calls)
        if call.station == station
    ]
    return [
        SheetRow(
            train.id,
            index,
            name,
            names[train.calls[0].station].name,
            cell_text(project, Cell(train.id, index, False)),
            cell_text(project, Cell(train.id, index, True)),
            names[train.calls[-1].station].name,
            train.plan[index].track,
        )
        for _, name, index, train in sorted(calls, key=lambda each: each[:3])
    ]


def _ways(train: Train, position: dict[str, int]) -> Iterator[dict[int, int]]:
    way: dict[int, int] = {}
    last = -1
    for index, call in enumerate(train.calls):
        if (place := position.get(call.station)) is not None:
            if place <= last:
                yield from [way] * (len(way) > 1)
                way = {}
            way[place], last = index, place
    yield from [way] * (len(way) > 1)
