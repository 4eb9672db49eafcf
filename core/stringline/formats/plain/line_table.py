"""Reading the line table: a row for each station, which also describes the section after it."""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from stringline.formats.names import folded, made_unique
from stringline.formats.plain.distances import as_line_table, distance_header
from stringline.formats.sheets import Sheet, is_workbook, read_sheets, split
from stringline.formats.source import Source, read_bytes
from stringline.formats.table import Table, find_header, name_in
from stringline.model import (
    Corridor,
    Direction,
    FileError,
    Network,
    Section,
    Station,
    Track,
    shared_tracks,
    split_tracks,
)
from stringline.model.clock import DAY

COLUMNS = ("station", "km", "tracks", "section_tracks", "headway")
#: Only needed where tracks are not divided between the directions in the usual way.
DIRECTION_COLUMNS = ("directions", "section_directions")
MOST_TRACKS = 99
_FURTHEST_KM = 100_000
_DEFAULTS = {"tracks": "2", "section_tracks": "1", "headway": "120"}


class Line(NamedTuple):
    #: That of its file or sheet.
    name: str
    network: Network
    #: Sentences on what was assumed.
    warnings: list[str]
    #: False for a table of distances alone.
    has_tracks: bool


class _Row(NamedTuple):
    number: int
    name: str
    km: float
    tracks: int
    section_tracks: int
    headway: int
    directions: str
    section_directions: str


def is_line_table(source: Source) -> bool:
    lines = source.head_text.splitlines()
    if not find_header(lines, COLUMNS[:2]) or find_header(lines, ("train", "station")):
        return False
    # A timetable too may have its kilometres beside the stations.
    return distance_header(split(source.head_text, source.path, whole=False)) is not None


def line_table_beside(path: Path) -> Path | None:
    """The newest line table named after this timetable, or else a `line.csv` in its folder."""
    try:
        files = [file for file in path.parent.iterdir() if file.suffix.lower() == ".csv"]
        own = [file for file in files if file.name.startswith(f"{path.stem}.line")]
        own.sort(key=lambda file: -file.stat().st_mtime_ns)
        general = [file for file in files if file.name.lower() == "line.csv"]
        return next((file for file in own + general if is_line_table(Source(file))), None)
    except (OSError, FileError):
        return None


def usual_station_tracks(count: int, adjoining: list[int]) -> tuple[Track, ...]:
    """Split by direction where every adjoining section has two tracks or more."""
    return split_tracks(count) if min(adjoining) > 1 else shared_tracks(count)


def read_line(path: Path) -> Line:
    """A line table, or the first table of distances in a spreadsheet."""
    source = Source(path)
    if source.head and not is_line_table(source):
        for sheet in read_sheets(path):
            if (header := distance_header(sheet.rows)) is not None:
                return line_in(sheet, header)
        if is_workbook(source):
            raise FileError(path, "no sheet has a header with the columns station and km")
    return _line(Table(read_bytes(path), path, COLUMNS[:2]), path.name)


def line_in(sheet: Sheet, header: int) -> Line:
    return _line(as_line_table(sheet, header), sheet.name)


def _line(table: Table, name: str) -> Line:
    rows, assumed = _rows(table)
    ids = made_unique([f"{a.name} – {b.name}" for a, b in pairwise(rows)])
    sections = tuple(
        Section(
            section,
            a.name,
            b.name,
            round(abs(b.km - a.km), 6),
            _directed(table, a.number, a.section_directions, split_tracks(a.section_tracks)),
            a.headway,
        )
        for section, (a, b) in zip(ids, pairwise(rows), strict=True)
    )
    stations = []
    for index, row in enumerate(rows):
        adjoining = [len(section.tracks) for section in sections[max(index - 1, 0) : index + 1]]
        usual = usual_station_tracks(row.tracks, adjoining)
        tracks = _directed(table, row.number, row.directions, usual)
        stations.append(Station(row.name, row.name, tracks, x=row.km))
    corridor = Corridor(f"{rows[0].name} – {rows[-1].name}", tuple(row.name for row in rows))
    warnings = []
    if assumed:
        values = ", ".join(f"{column} {_DEFAULTS[column]}" for column in assumed)
        warnings.append(f"Where {name} gives no value, these were assumed: {values}.")
    has_tracks = not _DEFAULTS.keys().isdisjoint(table.columns)
    return Line(name, Network(tuple(stations), sections, (corridor,)), warnings, has_tracks)


def _rows(table: Table) -> tuple[list[_Row], list[str]]:
    """The rows, and the columns in which one of them lacked a value."""
    rows: list[_Row] = []
    seen = set()
    blanks: list[list[str]] = []
    for cell, km_text, *cells, ways, section_ways in table.rows(*COLUMNS, *DIRECTION_COLUMNS):
        name, km = name_in(cell), table.number(km_text, "km")
        if not name or folded(name) in seen:
            raise table.error(f'"{name}" is listed twice' if name else "the station has no name")
        if folded(name).rstrip(":") in ("total", "sum", "grand total"):
            raise table.error(f'"{name}" looks like a sum and not a station; remove the row')
        if abs(km) > _FURTHEST_KM:
            raise table.error(f"the km {km_text} is beyond {_FURTHEST_KM:,}")
        if rows and (km - rows[-1].km) * (rows[-1].km - rows[0].km) < 0:
            raise table.error(f"the kilometres turn back, from {rows[-1].km:g} to {km:g}")
        seen.add(folded(name))
        given = dict(zip(_DEFAULTS, cells, strict=True))
        blanks.append([column for column, text in given.items() if not text])
        tracks, section_tracks, headway = (
            table.whole(given[column] or _DEFAULTS[column], column, least, most)
            for column, least, most in (
                ("tracks", 1, MOST_TRACKS),
                ("section_tracks", 1, MOST_TRACKS),
                ("headway", 0, DAY),
            )
        )
        rows.append(_Row(table.row, name, km, tracks, section_tracks, headway, ways, section_ways))
    if len(rows) < 2:
        raise FileError(table.file, "a line needs two stations or more")
    blanks[-1] = [column for column in blanks[-1] if column == "tracks"]
    return rows, [column for column in _DEFAULTS if any(column in row for row in blanks)]


def _directed(table: Table, row: int, cell: str, usual: tuple[Track, ...]) -> tuple[Track, ...]:
    """Tracks from a cell such as `down; both; up` or `1a: down; 1b: up`."""
    if not cell:
        return usual
    parts = [part.rpartition(":") for part in name_in(cell).split(";")]
    names = [name.strip() or str(number + 1) for number, (name, _, _) in enumerate(parts)]
    ways = [way.strip().casefold() for _, _, way in parts]
    if not len(parts) == len(set(names)) == len(usual) or not set(ways) <= set(Direction):
        cause = f'"{cell}" must give down, up or both for each of the {len(usual)} tracks'
        raise table.error(cause, row)
    return tuple(Track(name, Direction(way)) for name, way in zip(names, ways, strict=True))
