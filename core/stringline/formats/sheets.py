"""The cells of a spreadsheet as text, from separated values or from a workbook."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from stringline.formats import limits
from stringline.formats.source import ZIP_FAULTS, Source, read_bytes
from stringline.formats.text import encoding_of
from stringline.formats.times import is_number
from stringline.model import FileError
from stringline.model.clock import DAY, format_time

Rows = list[list[str]]

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,4})([0-9]{1,9})"[^<>]*(?<!/)>')
_ODS_PART = re.compile(rb"<table:(table-row|table-cell|table)[ >]([^<]*)")
_REPEATED = re.compile(rb'repeated="([0-9]{1,12})"')
_ODS_DURATION = re.compile(r"PT([0-9]{1,6})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\0\x1a"))


@dataclass(frozen=True)
class Sheet:
    #: The file, with the sheet where it is in a workbook, as a message names it.
    where: str
    #: The name of the sheet, or of a file that is only one.
    name: str
    #: All of one length, with trimmed cells.
    rows: Rows
    hidden: bool = False


def is_workbook(source: Source) -> bool:
    if not source.head.startswith(b"PK"):
        return source.head.startswith(_OLD_EXCEL)
    try:
        with zipfile.ZipFile(source.path) as archive:
            return not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except ZIP_FAULTS:
        return False


def read_sheets(path: Path) -> list[Sheet]:
    source = Source(path)
    if source.head:
        limits.check_size(path, path.stat().st_size, limits.LARGEST_SPREADSHEET)
    if is_workbook(source):
        return _workbook(path)
    data = read_bytes(path)
    return [Sheet(str(path), path.name, split(data.decode(encoding_of(data, path).name), path))]


def column_name(index: int) -> str:
    """`A` for 0, `AA` for 26."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def split(text: str, file: object, *, whole: bool = True) -> Rows:
    """The cells of separated values. The start of a file, not `whole`, may end anywhere."""
    separator = max(",;\t|", key=lambda each: _clean_cells(text[:100_000], each))
    rows: Rows = []
    width = 0
    try:
        for cells in _reader(text, separator):
            swallowed = (cell for cell in cells if "\n" in cell or "\r" in cell)
            if whole and any(cell.count(separator) > 1 for cell in swallowed):
                raise csv.Error
            rows.append(cells)
            width = max(width, len(cells))
            limits.check_count(file, width * len(rows), limits.MOST_CELLS, "it has", "cells")
    except csv.Error as error:
        if whole:
            cause = "a quotation mark is not closed, or this is not text"
            raise FileError(file, cause, f"row {len(rows) + 1}") from error
    ends_early = len(rows) > 2 and any(rows[-1]) and not text.endswith(("\n", "\r"))
    if whole and ends_early and len(rows[-1]) < len(rows[-2]) == len(rows[-3]) == width:
        is_note = len(rows[-1]) == 1 and " " in rows[-1][0]
        if not is_note:
            cause = "the file is cut off in the middle of this row"
            raise FileError(file, cause, f"row {len(rows)}")
    return [[_trimmed(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _clean_cells(text: str, separator: str) -> int:
    """How many cells this separator makes that hold no other one."""
    try:
        rows = [row for row in islice(_reader(text, separator), 200) if len(row) > 1]
    except csv.Error:
        return 0
    cells = (cell.strip() for row in rows for cell in row)
    return sum(is_number(cell) or not re.search("[,;\t]", cell) for cell in cells)


def _trimmed(text: str) -> str:
    return text and " ".join(text.translate(_INVISIBLE).split())


def _workbook(path: Path) -> list[Sheet]:
    import python_calamine as calamine

    data = read_bytes(path)
    sheets, cells = [], 0
    try:
        if data.startswith(b"PK"):
            _check_extent(path, data)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            limits.check_count(path, cells, limits.MOST_CELLS, "its sheets span", "cells")
            rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            name = _trimmed(about.name)
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append(Sheet(f'{path}, sheet "{name}"', name, rows, hidden))
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the compiled reader is no `Exception`.
        cause = "the workbook is damaged, cut off or protected by a password"
        raise FileError(path, cause) from error
    return sheets


def _check_extent(path: Path, data: bytes) -> None:
    """The reader sets memory aside for every cell up to the last, however few are filled."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacking(path, archive.infolist(), limits.LARGEST_SPREADSHEET)
        cells = 0
        for name in archive.namelist():
            part = archive.read(name)
            cells += _ods_extent(part) if name == "content.xml" else _xlsx_extent(part)
            limits.check_count(path, cells, limits.MOST_CELLS, "its sheets span", "cells")


def _xlsx_extent(part: bytes) -> int:
    letters, rows = {b""}, {b"0"}
    for cell in _FILLED_CELL.finditer(part):
        letters.add(cell[1])
        rows.add(cell[2])
    last = max(letters, key=lambda each: (len(each), each))
    columns = sum((letter - ord("@")) * 26**place for place, letter in enumerate(last[::-1]))
    return columns * max(map(int, rows))


def _ods_extent(part: bytes) -> int:
    done = height = width = row = column = 0
    for match in _ODS_PART.finditer(part):
        repeated = _REPEATED.search(match[2])
        count = int(repeated[1]) if repeated else 1
        if match[1] == b"table":
            done, height, width, row = done + height * width, 0, 0, 0
        elif match[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in match[2]:
                height, width = row, max(width, column)
    return done + height * width


def _text(value: object) -> str:
    match value:
        case str() if span := _ODS_DURATION.fullmatch(value):
            hours, minutes, seconds = map(float, span.groups())
            return format_time(round((hours * 60 + minutes) * 60 + seconds))
        case str():
            return _trimmed(value)
        case datetime.timedelta():
            return format_time(round(value.total_seconds()))
        case datetime.time():
            seconds = (value.hour * 60 + value.minute) * 60 + value.second
            return format_time(round(seconds + value.microsecond / 1e6))
        case datetime.datetime() if value.year > 1900:
            return f"{value + datetime.timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
        case datetime.date() if value.year <= 1900:
            # A time past 24:00 in a cell that shows only the clock.
            days = max(0, value.toordinal() - datetime.date(1899, 12, 31).toordinal())
            clock = value - value.min if isinstance(value, datetime.datetime) else None
            rest = round(clock.seconds + clock.microseconds / 1e6) if clock else 0
            return format_time(days * DAY + rest)
        case float():
            return f"{value:.10f}".rstrip("0").removesuffix(".")
    return str(value)
