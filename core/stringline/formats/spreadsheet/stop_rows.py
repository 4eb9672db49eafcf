"""A sheet with a row for each stop, put into the columns of the CSV timetable."""

from itertools import groupby

from stringline.formats.headings import EVENTS, PASS_MARKS, Heading, heading_of, is_mark
from stringline.formats.plain.timetable import COLUMNS, PASS, STOP
from stringline.formats.sheets import Rows, Sheet
from stringline.formats.table import HEADER_ROWS, Table
from stringline.formats.times import is_clock, is_number
from stringline.model import FileError

#: The index of the header, -1 without one, and the name that each column has in a CSV timetable.
Header = tuple[int, list[str]]


def find_columns(rows: Rows) -> Header | None:
    return _by_headings(rows) or _by_content(rows)


def _by_headings(rows: Rows) -> Header | None:
    for index, row in enumerate(rows[:HEADER_ROWS]):
        headings = [heading_of(cell) for cell in row]
        times = [heading for heading in headings if heading in (*EVENTS, Heading.TIME)]
        if Heading.TRAIN not in headings or Heading.STATION not in headings:
            continue
        if not times or len(times) > len(set(times)):
            continue
        names = ["_".join(cell.casefold().split()) for cell in row]
        wanted = {heading: str(heading) for heading in (*COLUMNS, "category", "track")}
        wanted |= {Heading.PLATFORM: "track"} | ({} if times[1:] else {Heading.TIME: "departure"})
        for heading, name in wanted.items():
            columns = [column for column, found in enumerate(headings) if found == heading]
            if columns and name not in names:
                # `No.` beside `Train` counts the rows, and a name says more than a code.
                names[max(columns, key=lambda column: _aptness(names[column]))] = name
        return index, names
    return None


def _aptness(name: str) -> tuple[bool, bool]:
    return name.strip(".") not in ("no", "nr", "nos", "number", "name"), "name" in name


def _by_content(rows: Rows) -> Header | None:
    """One or two columns of times, a name that stays for some rows, and one that changes."""
    timed = [index for index, row in enumerate(rows[:500]) if any(map(is_clock, row))]
    if len(timed) < 4 or timed[0] > HEADER_ROWS:
        return None
    columns = list(zip(*(rows[index] for index in timed), strict=True))
    times = [index for index, cells in enumerate(columns) if any(map(is_clock, cells))]
    train = station = None
    for index, cells in enumerate(columns):
        if index in times or not all(cells) or all(heading_of(cell) in EVENTS for cell in cells):
            continue
        runs = [len(list(run)) for _, run in groupby(cells)]
        if train is None and len(runs) == len(set(cells)) > 1 and min(runs[:-1]) > 1:
            train = index
        elif station is None and max(runs) == 1 and not all(map(is_number, cells)):
            station = index if len(set(cells)) < len(cells) else None
    if len(times) > 2 or train is None or station is None:
        return None
    names = [""] * len(columns)
    names[train], names[station] = "train", "station"
    for index, name in zip(times[::-1], ("departure", "arrival"), strict=False):
        names[index] = name
    return timed[0] - 1, names


def as_timetable(sheet: Sheet, header: Header) -> Table:
    """A train's name may stand only in its first row, and a mark in place of a time."""
    top, names = header
    if "departure" not in names:
        raise FileError(sheet.where, 'the header has no column "departure"', f"row {top + 1}")
    single = "arrival" not in names
    names = names + [name for name in (*COLUMNS, "call") if name not in names]
    train, station, arrival, departure, call = map(names.index, (*COLUMNS, "call"))
    rows, name = [names], ""
    for cells in sheet.rows[top + 1 :]:
        row = cells + [""] * (len(names) - len(cells))
        if top >= 0 and cells == sheet.rows[top]:
            row = [""] * len(names)
        elif row[station]:
            name = row[train] = row[train] or name
            passes = row[arrival] in PASS_MARKS or row[departure] in PASS_MARKS
            row[call] = row[call] or (PASS if passes else STOP if single else "")
            for column in (arrival, departure):
                row[column] = "" if is_mark(row[column]) else row[column]
        rows.append(row)
    return Table.of_rows(rows, sheet.where, COLUMNS, top + 1)
