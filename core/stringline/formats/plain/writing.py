"""Writing the plan as a timetable, and the network as a line table where it is one line."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from pathlib import Path

from stringline.formats.atomic import check_writable, write_atomically
from stringline.formats.plain import line_table, timetable
from stringline.formats.table import to_csv
from stringline.model import Direction, FileError, Network, Project, Track, Train, split_tracks
from stringline.model.clock import format_time

Row = list[str | int | float]


def write(project: Project, path: Path) -> list[Path]:
    if not project.trains:
        raise FileError(path, "not written, because a timetable needs at least one train")
    files = {path: _table(timetable.COLUMNS, timetable.OPTIONAL_COLUMNS, _timetable_rows(project))}
    if order := _as_one_line(project.network):
        rows = _line_rows(project.network, order)
        names = [project.network.station_by_id[station].name for station in order]
        files[_line_path(path, names)] = _table(
            line_table.COLUMNS, line_table.DIRECTION_COLUMNS, rows
        )
    for file in files:
        check_writable(file)
    for file, data in files.items():
        write_atomically(file, data)
    return list(files)


def line_rows(network: Network) -> list[Row]:
    """The line table with its header; empty unless the network is one line without layouts."""
    order = None if network.layouts else _as_one_line(network)
    header: Row = [*line_table.COLUMNS, *line_table.DIRECTION_COLUMNS]
    return [header, *_line_rows(network, order)] if order else []


def _table(required: Sequence[str], optional: Sequence[str], rows: Iterator[Row]) -> bytes:
    """Optional columns that would be empty are left out."""
    header: Row = [*required, *optional]
    body = list(rows)
    kept = [i for i in range(len(header)) if i < len(required) or any(row[i] != "" for row in body)]
    return to_csv([row[index] for index in kept] for row in [header, *body])


def _timetable_rows(project: Project) -> Iterator[Row]:
    categories = any(category.name != timetable.DEFAULT_CATEGORY for category in project.categories)
    priorities = any(train.priority != 1 for train in project.trains)
    for train in project.trains:
        last = len(train.calls) - 1
        for index, (call, timing) in enumerate(zip(train.calls, train.plan, strict=True)):
            yield [
                train.name,
                project.network.station_by_id[call.station].name,
                format_time(timing.arrival) if index else "",
                format_time(timing.departure) if index < last else "",
                project.category_by_id[train.category].name if categories else "",
                timing.track,
                train.priority if priorities else "",
                _section_track(project, train, index) if index < last else "",
                _kind(train, index) if 0 < index < last else "",
            ]


def _section_track(project: Project, train: Train, call: int) -> str:
    """The track, unless it is the only one for the train's direction."""
    section, name = project.section_after(train, call), train.plan[call].section_track
    way = section.direction_from(train.calls[call].station)
    return "" if [t.name for t in section.tracks if t.serves(way)] == [name] else name


def _kind(train: Train, index: int) -> str:
    """What the times alone would not tell."""
    call, timing = train.calls[index], train.plan[index]
    words = [timetable.ESTIMATED] * call.estimated
    words += [timetable.STOP] * (call.stop and timing.arrival == timing.departure)
    return " ".join(words)


def _as_one_line(network: Network) -> list[str] | None:
    """The stations from end to end, mostly downwards; None if there is a branch or a ring."""
    adjoining = network.sections_at
    ends = [station for station, sections in adjoining.items() if len(sections) == 1]
    if len(ends) != 2 or any(len(sections) > 2 for sections in adjoining.values()):
        return None
    order = [ends[0], adjoining[ends[0]][0].other_end(ends[0])]
    while order[-1] != ends[1]:
        onward = (section.other_end(order[-1]) for section in adjoining[order[-1]])
        order.append(next(station for station in onward if station != order[-2]))
    if len(order) < len(adjoining):
        return None
    down = sum(network.section_between[a, b].start == a for a, b in pairwise(order))
    return order if 2 * down >= len(order) - 1 else order[::-1]


def _line_rows(network: Network, order: list[str]) -> Iterator[Row]:
    km = 0.0
    for station_id, after in zip(order, [*order[1:], None], strict=True):
        station, sections = network.station_by_id[station_id], network.sections_at[station_id]
        adjoining = [len(section.tracks) for section in sections]
        usual = line_table.usual_station_tracks(len(station.tracks), adjoining)
        ways = _described(station.tracks, usual, flipped=False)
        row: Row = [station.name, round(km, 6), len(station.tracks)]
        if after is None:
            yield [*row, "", "", ways, ""]
            return
        section = network.section_between[station_id, after]
        usual = split_tracks(len(section.tracks))
        section_ways = _described(section.tracks, usual, flipped=section.start != station_id)
        yield [*row, len(section.tracks), section.headway, ways, section_ways]
        km += section.length


def _described(tracks: tuple[Track, ...], usual: tuple[Track, ...], flipped: bool) -> str:
    """The tracks as the directions column has them; empty if they are the usual ones."""
    if flipped:
        other = {Direction.DOWN: Direction.UP, Direction.UP: Direction.DOWN}
        tracks = tuple(Track(t.name, other.get(t.direction, t.direction)) for t in tracks)
    if tracks == usual:
        return ""
    return "; ".join(
        track.direction if track.name == plain.name else f"{track.name}: {track.direction}"
        for track, plain in zip(tracks, usual, strict=True)
    )


def _line_path(path: Path, stations: list[str]) -> Path:
    """`NAME.line.csv`, or a numbered name where that holds anything but this same line."""
    for number in count(1):
        candidate = path.with_name(f"{path.stem}.line{f'-{number}' if number > 1 else ''}.csv")
        if not candidate.is_symlink() and not candidate.exists():
            break
        try:
            if [s.name for s in line_table.read_line(candidate).network.stations] == stations:
                break
        except FileError:
            continue
    return candidate
