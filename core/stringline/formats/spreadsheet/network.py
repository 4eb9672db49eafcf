"""The network of a spreadsheet: inferred, with the order and the distances that the sheets give."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from msgspec.structs import replace

from stringline.formats import limits
from stringline.formats.inference import Halt, Place, infer_project
from stringline.formats.inference.course import either_way
from stringline.formats.plain.line_table import Line
from stringline.formats.plain.timetable import Listing
from stringline.formats.source import Source, part_of
from stringline.formats.spreadsheet.frame import Stop
from stringline.model import Project, Section, Station, shared_tracks

#: Kilometres to a station that no train reaches, where nothing gives them.
_USUAL_LENGTH = 3.0


def along(source: Source, line: Line, listings: list[Listing]) -> Project:
    """On a line of which only the distances are known, so that its tracks are fitted."""
    order = [Stop(station.id, [], station.x) for station in line.network.stations]
    index = {stop.name: number for number, stop in enumerate(order)}
    calls = 0
    for listing in listings:
        halts = listing.halts[:1]
        for before, halt in pairwise(listing.halts):
            start, end = index[before.station], index[halt.station]
            skipped = order[start + 1 : end] if start < end else order[end + 1 : start][::-1]
            halts += [*(Halt(stop.name, None, None, stop=False) for stop in skipped), halt]
        listing.halts = halts
        calls += len(halts)
        limits.check_count(source.path, calls, limits.MOST_CALLS, "the trains make", "calls")
    return inferred(source, [order], listings)


def inferred(source: Source, orders: Sequence[list[Stop]], listings: list[Listing]) -> Project:
    served = dict.fromkeys(halt.station for listing in listings for halt in listing.halts)
    listed = dict.fromkeys(stop.name for order in orders for stop in order)
    lengths = {
        either_way(a.name, b.name): round(abs(b.km - a.km), 6)
        for order in orders
        for a, b in pairwise(order)
        if a.km is not None and b.km is not None
    }
    # The kilometres of one table that has every station put them all on one axis.
    tables = ({stop.name: stop.km for stop in order if stop.km is not None} for order in orders)
    km = next((table for table in tables if table.keys() >= served.keys()), {})
    project = infer_project(
        [Place(name, name) for name in listed | served if name in served],
        [listing.journey for listing in listings],
        part_of(source.progress, 0.3, 0.95),
        lengths,
    )
    for order in orders:
        names = [stop.name for stop in order]
        for a, b in (*pairwise(names), *pairwise(names[::-1])):
            if a in project.network.station_by_id and b not in project.network.station_by_id:
                project = _extended(project, a, b, lengths.get(either_way(a, b), _USUAL_LENGTH))
    notes = []
    timed = {h.station for listing in listings for h in listing.halts if h.arrival is not None}
    if idle := [name for name in listed if name not in timed]:
        more = " and others" if idle[10:] else ""
        notes.append(f"No train has a time at {', '.join(idle[:10])}{more}.")
    if any(track for listing in listings for track in listing.tracks):
        notes.append("The tracks in the timetable were not read, because there is no line table.")
    return _placed(replace(project, warnings=(*notes, *project.warnings)), km)


def _extended(project: Project, end: str, name: str, length: float) -> Project:
    """With a station beyond the last that trains reach."""
    network = project.network
    last, like = network.station_by_id[end], network.sections_at[end][0]
    before = network.station_by_id[like.other_end(end)]
    outwards = length if last.x >= before.x else -length
    station = Station(name, name, shared_tracks(2), x=last.x + outwards, y=last.y)
    a, b = (end, name) if like.end == end else (name, end)
    section = Section(f"{a} – {b}", a, b, length, like.tracks, like.headway)
    corridors = []
    for corridor in network.corridors:
        way = corridor.stations
        way = (*way, name) if way[-1] == end else (name, *way) if way[0] == end else way
        title = corridor.name if network.corridors[1:] else f"{way[0]} – {way[-1]}"
        corridors.append(replace(corridor, name=title, stations=way))
    network = replace(
        network,
        stations=(*network.stations, station),
        sections=(*network.sections, section),
        corridors=tuple(corridors),
    )
    return replace(project, network=network)


def _placed(project: Project, km: Mapping[str, float]) -> Project:
    network = project.network
    if len(network.corridors) > 1 or not km.keys() >= network.station_by_id.keys():
        return project
    stations = tuple(replace(station, x=km[station.id]) for station in network.stations)
    return replace(project, network=replace(network, stations=stations))
