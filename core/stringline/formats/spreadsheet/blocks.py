"""Finding the tables of times in a sheet, and which way their stations run."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from stringline.formats.headings import EVENTS, Heading, heading_of, is_mark, without_event
from stringline.formats.sheets import Rows, Sheet, column_name
from stringline.formats.source import Shape
from stringline.formats.times import is_clock, is_number
from stringline.model import FileError

_TWO_TIMES = re.compile(r"(\S{4,8})(?: ?[-–/] ?| )(\S{4,8})")
_IN_BRACKETS = re.compile(r"[(\[（](.+)[)\]）]")
_WITH_FOOTNOTE = re.compile(r"[*†‡#]?(.*?[0-9])(?: ?[*†‡#]+| ?[xXsSuUrRdD])?")
#: How much more one side's labels must look like stations than the other's.
_CLEARLY = 0.2


def times_in(cell: str) -> tuple[list[str], bool]:
    """What stands for the one or two times of a cell, and whether brackets make it a pass."""
    if len(cell) > 40 or is_clock(cell) or is_number(cell):
        return [cell], False
    if (match := _TWO_TIMES.fullmatch(cell)) and all(map(is_clock, match.groups())):
        return list(match.groups()), False
    if match := _IN_BRACKETS.fullmatch(cell):
        return [match[1]], True
    match = _WITH_FOOTNOTE.fullmatch(cell)
    return [match[1] if match and is_clock(match[1]) else cell], False


@dataclass(frozen=True)
class Block:
    """One table, turned if need be so that its stations run down."""

    sheet: Sheet
    rows: Rows
    #: The index in the sheet of the row that it starts at.
    top: int
    turned: bool
    #: Whether a cell looks like a time. In a sheet without clocks, any number does.
    is_time: Callable[[str], bool]

    @property
    def shape(self) -> Shape:
        return Shape.ACROSS if self.turned else Shape.DOWN

    def turn(self) -> "Block":
        rows = [list(row) for row in zip(*self.rows, strict=True)]
        return Block(self.sheet, rows, self.top, not self.turned, self.is_time)

    def sheet_row(self, row: int, column: int) -> int:
        return self.top + (column if self.turned else row) + 1

    def place(self, row: int, column: int) -> str:
        letter = column_name(row if self.turned else column)
        return f"row {self.sheet_row(row, column)}, column {letter}"

    def fault(self, row: int, column: int, cause: str) -> FileError:
        return FileError(self.sheet.where, cause, self.place(row, column))

    def label_columns(self) -> dict[int, float]:
        """The columns without times that have text, with how much it looks like stations."""
        timed = [row for row in self.rows if any(map(self.is_time, row))]
        timed = [row for row in timed if not _is_header(row)] or timed
        scores = {}
        for index, cells in enumerate(zip(*timed, strict=True)):
            labels = [cell for cell in cells if not is_mark(cell)]
            if labels and 4 * sum(map(self.is_time, labels)) <= len(labels):
                scores[index] = _like_stations(labels, len(cells))
        return scores


def _is_header(row: Sequence[str]) -> bool:
    return heading_of(next(filter(None, row))) in (Heading.TRAIN, Heading.STATION)


def are_events(cells: Sequence[str]) -> bool:
    """Whether these say `arr` and `dep`, unlike the stations A, B, C and D."""
    filled = [cell for cell in cells if not is_mark(cell)]
    events = [cell for cell in filled if heading_of(cell) in EVENTS]
    letters = all(len(cell) == 1 and cell.isupper() for cell in events)
    return len(events) > 0.7 * len(filled) and not (letters and len(events) == len(set(events)))


def _like_stations(labels: list[str], rows: int) -> float:
    if are_events(labels):
        return 0.0
    names = {without_event(label)[0] for label in labels}
    words = sum(_like_a_station(name) for name in names) / len(names)
    # With a row for arrival and one for departure, there are half as many names as rows.
    return words * min(1.0, 2 * len(names) / rows) * (1 if len(names) > 1 else 0)


def _like_a_station(name: str) -> float:
    letters, digits = sum(map(str.isalpha, name)), sum(map(str.isdigit, name))
    return 0.0 if not letters else 1.0 if not digits else 0.6 if letters > digits + 3 else 0.3


def time_test(rows: Rows) -> Callable[[str], bool] | None:
    """None for a sheet with too few times to be a timetable."""

    @cache
    def has_clock(cell: str) -> bool:
        return bool(cell) and is_clock(times_in(cell)[0][0])

    @cache
    def has_number(cell: str) -> bool:
        return bool(cell) and (is_number(times_in(cell)[0][0]) or has_clock(cell))

    cells = [cell for row in rows for cell in row if cell]
    clocks = sum(map(has_clock, cells))
    numbers = sum(is_number(cell) and len(cell) > 2 for cell in cells)
    if clocks >= 2 and 3 * clocks >= numbers:
        return has_clock
    return has_number if numbers >= 4 else None


def blocks_in(sheet: Sheet, shape: Shape | None) -> Iterator[Block]:
    """Tables may stand one under the other, each below a header of its own."""
    is_time = time_test(sheet.rows)
    if is_time is None:
        return
    starts, columns, last = [0], set[int](), 0
    for index, row in enumerate(sheet.rows):
        timed = {column for column, cell in enumerate(row) if is_time(cell)}
        if columns and _starts_a_table(row, columns, bool(timed), is_time):
            starts.append(last + 1)
            columns = set()
        elif timed and not _is_header(row):
            columns, last = columns | timed, index
    if not columns and len(starts) > 1:
        starts.pop()
    for top, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        block = Block(sheet, sheet.rows[top:end], top, False, is_time)
        yield block.turn() if (shape or _shape(block)) is Shape.ACROSS else block


def _starts_a_table(
    row: list[str], columns: set[int], timed: bool, is_time: Callable[[str], bool]
) -> bool:
    words = [row[column] for column in columns if not is_mark(row[column])]
    if not words:
        return False
    if _is_header(row):
        return not any(heading_of(cell) in EVENTS for cell in row) or not timed
    labels = row[: min(columns)]
    aside = any(heading_of(cell) for cell in labels)
    # Platform numbers repeat and are short. Train numbers and station names are not.
    distinct = len(set(words)) >= max(2, len(words) / 2) and max(map(len, words)) > 2
    return not timed and not aside and distinct and 2 * len(words) > len(columns)


def _shape(block: Block) -> Shape:
    down, across = (_evidence(each) for each in (block, block.turn()))
    if abs(down - across) >= _CLEARLY and max(down, across) > _CLEARLY:
        return Shape.DOWN if down > across else Shape.ACROSS
    corners = {heading_of(next(filter(None, row), "")) for row in block.rows[:30]}
    if (Heading.STATION in corners) != (Heading.TRAIN in corners):
        return Shape.DOWN if Heading.STATION in corners else Shape.ACROSS
    if not max(down, across):
        return Shape.DOWN  # That it has no stations is told when it is read.
    cause = "it is not clear whether the stations run down or across; choose the shape (--shape)"
    raise FileError(block.sheet.where, cause)


def _evidence(block: Block) -> float:
    """For stations that run down: their names, and a column that says `arr` and `dep`."""
    scores = block.label_columns()
    timed = [row for row in block.rows if any(map(block.is_time, row))]
    above = block.rows[: block.rows.index(timed[0])] if timed else []
    # Columns headed `From` and `To` are full of stations too, but describe trains.
    for row in above[-1:]:
        aside = [column for column in scores if heading_of(row[column]) is Heading.REMARK]
        scores |= dict.fromkeys(aside if len(aside) > 1 else (), 0.0)
    best = max(scores.values(), default=0.0)
    events = any(are_events([row[column] for row in timed]) for column in scores)
    return best + (0.4 if events and best else 0.0)
