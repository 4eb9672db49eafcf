"""The halts of the chosen trips."""

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from functools import cache

from msgspec.structs import replace

from stringline.formats.gtfs.feed import Feed
from stringline.formats.inference import Halt, Place
from stringline.formats.source import Progress
from stringline.formats.table import Table
from stringline.model.clock import format_time

#: The `pickup_type` and `drop_off_type` of a place where nobody gets on or off.
_NOBODY = "1"


def read_halts(
    feed: Feed, trips: Collection[str], stops: Container[str], progress: Progress
) -> dict[str, list[Halt]]:
    """The halts of each trip in order, with stop ids for stations."""
    table = feed.table(
        "stop_times.txt", "trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"
    )
    time = cache(table.time)
    rows: dict[str, list[tuple[int, int, Halt]]] = {trip: [] for trip in trips}
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    for done, cells in enumerate(
        table.rows(*columns, "pickup_type", "drop_off_type", "shape_dist_traveled")
    ):
        if done % 2000 == 0:
            progress(table.share_read, "Reading stop times")
        if cells[0] not in rows:
            continue
        trip, stop, sequence, came, left, pickup, drop_off, distance = cells
        if stop not in stops:
            raise table.error(f'the stop "{stop}" is not in stops.txt')
        arrival, departure = time(came or left, "time"), time(left or came, "time")
        passes = pickup == drop_off == _NOBODY and arrival == departure
        along = table.number(distance, "shape_dist_traveled") if distance else None
        order = table.whole(sequence, "stop_sequence", 0, 2**53)
        rows[trip].append((order, table.row, Halt(stop, arrival, departure, not passes, along)))
    return {trip: list(_in_order(table, trip, found)) for trip, found in rows.items()}


def _in_order(table: Table, trip: str, rows: list[tuple[int, int, Halt]]) -> Iterator[Halt]:
    rows.sort(key=lambda row: row[:2])
    clock, last_order = 0, -1
    for index, (order, row, halt) in enumerate(rows):
        if order == last_order:
            raise table.error(f'the trip "{trip}" has stop_sequence {order} twice', row)
        if halt.arrival is None and index in (0, len(rows) - 1):
            raise table.error(f'the trip "{trip}" has no time at its first or last stop', row)
        for time in (halt.arrival, halt.departure):
            if time is not None and time < clock:
                times = f"from {format_time(clock)} to {format_time(time)}"
                raise table.error(f'the time of the trip "{trip}" runs backwards, {times}', row)
            clock = clock if time is None else time
        last_order = order
        yield halt


def at_stations(halts: Sequence[Halt], station_of: Mapping[str, Place]) -> list[Halt]:
    """The halts at their stations. Two in a row at one station become one."""
    merged: list[Halt] = []
    for halt in halts:
        halt = replace(halt, station=station_of[halt.station].id)
        if not merged or merged[-1].station != halt.station:
            merged.append(halt)
        elif merged[-1].arrival is None:
            merged[-1] = halt
        elif halt.departure is not None:
            merged[-1] = replace(merged[-1], departure=halt.departure, stop=True)
    return merged


def leaving_at(halts: Sequence[Halt], start: int) -> list[Halt]:
    """The same halts for a train that leaves the first at another time."""
    shift = start - (halts[0].departure or 0)
    return [
        halt
        if halt.arrival is None or halt.departure is None
        else replace(halt, arrival=halt.arrival + shift, departure=halt.departure + shift)
        for halt in halts
    ]
