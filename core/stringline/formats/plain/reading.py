"""From a timetable, with or without its line table, to a project or a plan for one."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from itertools import pairwise
from pathlib import Path

from msgspec.structs import replace

from stringline.formats import limits
from stringline.formats.inference import Course, Place, infer_project
from stringline.formats.names import folded
from stringline.formats.plain.line_table import Line, is_line_table, line_table_beside, read_line
from stringline.formats.plain.timetable import COLUMNS, Listing, fault, read_listings
from stringline.formats.plain.tracks import with_tracks
from stringline.formats.source import Source, part_of
from stringline.formats.table import find_header
from stringline.model import Category, FileError, Network, Project, Train


def is_timetable(source: Source) -> bool:
    return find_header(source.head_text.splitlines(), COLUMNS) is not None


def recognises(source: Source) -> bool:
    """Also true of near misses, which `read` then explains."""
    lines = source.head_text.splitlines()
    near = (COLUMNS[:2], COLUMNS[2:])
    return any(find_header(lines, columns) for columns in near) or is_line_table(source)


def read(source: Source) -> Project:
    path = source.path
    if is_line_table(source):
        cause = "this is a line table; open its timetable and give this as the line (--line)"
        raise FileError(path, cause)
    listings, warnings = read_listings(path, part_of(source.progress, 0.0, 0.3))
    if source.line is None:
        project = _inferred(source, listings)
    else:
        project = on_line(source, read_line(source.line), listings)
    name = path.resolve().parent.name if path.stem.lower() == "timetable" else path.stem
    return replace(project, name=name, warnings=(*project.warnings, *warnings))


def _inferred(source: Source, listings: list[Listing]) -> Project:
    names = dict.fromkeys(halt.station for listing in listings for halt in listing.halts)
    project = infer_project(
        [Place(name, name) for name in names],
        [listing.journey for listing in listings],
        part_of(source.progress, 0.3, 0.95),
    )
    notes = []
    if beside := line_table_beside(source.path):
        notes.append(
            f"The line table {beside.name} lies beside the timetable but was not used; "
            "give it as the line (--line) to find the conflicts on the real tracks."
        )
    if any(track for listing in listings for track in listing.tracks):
        notes.append("The tracks in the timetable were not read, because there is no line table.")
    return replace(project, warnings=(*notes, *project.warnings))


def on_line(source: Source, line: Line, listings: list[Listing]) -> Project:
    network, warnings = line.network, list(line.warnings)
    name_stations(source.path, listings, network, line.name)
    order = [station.id for station in network.stations]
    index = {station: number for number, station in enumerate(order)}

    def between(a: str, b: str) -> Sequence[str]:
        start, end = index[a], index[b]
        return order[start + 1 : end] if start < end else order[end + 1 : start][::-1]

    hops = (pair for listing in listings for pair in pairwise(listing.halts))
    calls = sum(abs(index[a.station] - index[b.station]) for a, b in hops)
    limits.check_count(source.path, calls, limits.MOST_CALLS, "the trains make", "calls")
    courses = []
    for done, listing in enumerate(listings):
        if done % 100 == 0:
            source.progress(0.3 + 0.3 * done / len(listings), "Threading trains")
        courses.append(
            Course.threaded(
                listing.journey, between, lambda a, b: network.section_between[a, b].length
            )
        )
    if not all(all(course.timed) for course in courses):
        warnings.append(
            "Where the timetable has no time for a train at a station, it is estimated."
        )
    categories = dict.fromkeys(course.journey.category for course in courses)
    project = Project(
        network=network,
        categories=tuple(Category(name, name) for name in categories),
        trains=tuple(course.train() for course in courses),
        warnings=tuple(warnings),
    )
    source.progress(0.7, "Choosing tracks")
    return with_tracks(project, source.path, listings, [course.halts for course in courses])


def name_stations(path: Path, listings: list[Listing], network: Network, where: str) -> None:
    """Replace the names in the halts by the network's ids."""
    exact = {station.name: station.id for station in network.stations}
    ids = {folded(name): station for name, station in exact.items()}
    for listing in listings:
        for index, halt in enumerate(listing.halts):
            station = exact.get(halt.station) or ids.get(folded(halt.station))
            if station is None:
                close = get_close_matches(halt.station, exact, n=1)
                hint = f', which has "{close[0]}"' if close else ""
                cause = f'the station "{halt.station}" is not in {where}{hint}'
                raise fault(path, listing, index, cause)
            listing.halts[index] = replace(halt, station=station)


def read_plan(source: Source, project: Project) -> Project:
    """The project with the times and tracks of this timetable as its plan."""
    path = source.path
    listings, _ = read_listings(path, source.progress)
    name_stations(path, listings, project.network, "the project")
    by_name: Mapping[str, Listing] = {listing.name: listing for listing in listings}
    names = {train.name for train in project.trains}
    for listing in listings:
        if listing.name not in names:
            raise fault(path, listing, 0, f'the project has no train "{listing.name}"')
    trains, halts = [], []
    for train in project.trains:
        if train.name not in by_name:
            raise FileError(path, f'the plan lacks the train "{train.name}"')
        course = _along(path, by_name[train.name], train)
        plan = tuple(
            replace(timing, arrival=arrival, departure=departure)
            for timing, arrival, departure in zip(
                train.plan, course.arrivals, course.departures, strict=True
            )
        )
        trains.append(replace(train, plan=plan))
        halts.append(course.halts)
    ordered = [by_name[train.name] for train in trains]
    return with_tracks(replace(project, trains=tuple(trains)), path, ordered, halts)


def _along(path: Path, listing: Listing, train: Train) -> Course:
    """The listing on the train's own stations, with times estimated where it has no row."""
    stations = [call.station for call in train.calls]
    calls: list[int] = []
    for index, halt in enumerate(listing.halts):
        if index == len(listing.halts) - 1:
            possible = range(len(stations) - 1, len(stations))
        else:
            possible = range(calls[-1] + 1, len(stations) - 1) if calls else range(1)
        call = next((call for call in possible if stations[call] == halt.station), None)
        if call is None:
            raise fault(path, listing, index, f'"{train.name}" takes another way in the project')
        calls.append(call)
    skipped = (stations[a + 1 : b] for a, b in pairwise(calls))
    running = {(a.station, b.station): b.arrival - a.departure for a, b in pairwise(train.calls)}
    return Course.threaded(listing.journey, lambda a, b: next(skipped), lambda a, b: running[a, b])
