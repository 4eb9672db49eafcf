"""Tables as tab-separated text, to and from a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from msgspec.structs import replace

from stringline.model import Call, EditError, Project
from stringline.model.edits.parts import unused
from stringline.rules.editing.categories import add_category
from stringline.rules.editing.grid import PASSES, Cell, Grid, SheetRow, cell_at, cell_text, enter
from stringline.rules.editing.times import read_time
from stringline.rules.editing.trains import blank_train
from stringline.rules.editing.ways import laid, new_call, way_through

_ARRIVAL, _DEPARTURE = "arr", "dep"
#: A spreadsheet takes a text that starts with one of these for a formula.
_FORMULA = ("=", "+", "-", "@")


def grid_text(
    project: Project, grid: Grid, rows: Sequence[int], columns: Sequence[int], headings: bool
) -> str:
    """These cells; with `headings`, under their trains' names and beside their stations'."""
    table = [[cell_text(project, cell_at(project, grid, r, c)) for c in columns] for r in rows]
    if headings:
        for cells, row in zip(table, (grid.rows[index] for index in rows), strict=True):
            name = project.network.station_by_id[row.station].name
            cells[:0] = name, _DEPARTURE if row.departure else _ARRIVAL
        names = (project.train_by_id[grid.columns[column].train].name for column in columns)
        table.insert(0, ["Station", "", *names])
    return table_text(table)


def sheet_text(rows: Iterable[SheetRow]) -> str:
    headings = "Train", "From", "Arrival", "Departure", "To", "Track"
    return table_text([headings, *(row[2:] for row in rows)])


def table_text(table: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, csv.excel_tab, lineterminator="\n")
    writer.writerows([f"'{c}" if c.startswith(_FORMULA) else c for c in row] for row in table)
    return text.getvalue()


def read_table(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab))
    except csv.Error:
        raise EditError("The pasted text is not a table.") from None
    return [
        [(c[1:] if c[:1] == "'" and c[1:].startswith(_FORMULA) else c).strip() for c in row]
        for row in rows
    ]


def paste_times(project: Project, grid: Grid, row: int, column: int, text: str) -> Project:
    """Paste times with their top left corner in this cell. Empty ones change nothing."""
    entries = []
    for down, texts in enumerate(read_table(text)):
        for across, entry in enumerate(texts):
            inside = row + down < len(grid.rows) and column + across < len(grid.columns)
            if entry and not inside:
                raise EditError(f"{_place(down, across)}: this lies outside the table.")
            if entry:
                cell = cell_at(project, grid, row + down, column + across)
                entries.append((cell, entry, _place(down, across)))
    return _entered(project, entries)


def paste_into_sheet(
    project: Project, rows: Sequence[SheetRow], departure: bool, text: str
) -> Project:
    """Paste times over these rows of a station sheet, from its arrivals or its departures on."""
    entries: list[tuple[Cell | None, str, str]] = []
    for down, texts in enumerate(read_table(text)):
        for across, entry in enumerate(texts):
            if entry and (down >= len(rows) or departure + across > 1):
                raise EditError(f"{_place(down, across)}: this lies outside the times.")
            if entry:
                cell = Cell(rows[down].train, rows[down].call, bool(departure + across))
                entries.append((cell, entry, _place(down, across)))
    return _entered(project, entries)


def has_headings(project: Project, text: str) -> bool:
    """Whether the text has stations down its side, and so is for `paste_trains`."""
    names = {station.name.casefold() for station in project.network.stations}
    return any(row[0].casefold() in names for row in read_table(text)[1:] if row)


def paste_trains(
    project: Project, text: str, category: str | None = None
) -> tuple[Project, tuple[str, ...]]:
    """Add a train for each column of a table with headings; give their ids.

    A station has one row, or one marked `arr` and one `dep`. Those left out are passed.
    """
    header, *rows = read_table(text) or [[]]
    marked = any(row[1:2] and row[1].lower() in (_ARRIVAL, _DEPARTURE) for row in rows)
    if category is None and not project.categories:
        project, category = add_category(project, "Regional")
    category, ids = category or project.categories[0].id, []
    for column in range(1 + marked, max(map(len, rows), default=0)):
        if calls := _calls(project, rows, column, marked):
            name = "".join(header[column : column + 1])
            names = {train.name for train in project.trains}
            train = blank_train(project, category, unused(name, names) if name else None)
            if len(calls) < 2:
                raise EditError(f"{train.name} has a time at only one station.")
            calls = _threaded(project, category, calls)
            runs = [b.arrival - a.departure for a, b in pairwise(calls)]
            train = laid(project, train, calls, [None] * len(calls), runs, (0, calls[0].departure))
            project = replace(project, trains=(*project.trains, train))
            ids.append(train.id)
    if not ids:
        raise EditError("The pasted text has no train: put stations down and trains across.")
    return project, tuple(ids)


def _place(row: int, column: int) -> str:
    return f"Pasted row {row + 1}, column {column + 1}"


def _entered(project: Project, entries: Iterable[tuple[Cell | None, str, str]]) -> Project:
    for cell, entry, place in entries:
        try:
            project = enter(project, cell, entry)
        except EditError as refusal:
            raise EditError(f"{place}: {refusal}") from None
    return project


def _calls(project: Project, rows: list[list[str]], column: int, marked: bool) -> list[Call]:
    stations = {station.name.casefold(): station.id for station in project.network.stations}
    calls: list[Call] = []
    name, passes = "", None
    for number, row in enumerate(rows, 1):
        name = "".join(row[:1]) or name
        if not (entry := "".join(row[column : column + 1])):
            continue
        if (station := stations.get(name.casefold())) is None:
            raise EditError(f'{_place(number, 0)}: there is no station "{name}".')
        if entry == PASSES:
            passes = station
            continue
        try:
            time = read_time(entry, after=calls[-1].departure if calls else None)
        except EditError as refusal:
            raise EditError(f"{_place(number, column)}: {refusal}") from None
        if calls and calls[-1].station == station:
            calls[-1] = replace(calls[-1], departure=time)
        else:
            calls.append(Call(station, time, time, stop=not (marked and passes == station)))
        passes = None
    return calls


def _threaded(project: Project, category: str, calls: list[Call]) -> list[Call]:
    """The calls, and between them passes at times in proportion to the distance."""
    threaded = calls[:1]
    for start, end in pairwise(calls):
        direct = (start.station, end.station) in project.network.section_between
        way = [] if direct else way_through(project, (start.station, end.station), False)
        lengths = (project.network.section_between[ends].length or 1e-3 for ends in pairwise(way))
        distances = list(accumulate(lengths))
        for station, km in zip(way[1:-1], distances, strict=False):
            time = start.departure + round((end.arrival - start.departure) * km / distances[-1])
            call = new_call(project, category, station, False)
            threaded.append(replace(call, arrival=time, departure=time, estimated=True))
        threaded.append(end)
    return threaded
