"""The days on which the trains of a file run, and which trains a project then gets."""

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from stringline.formats.exchange.workings import Notes, Working
from stringline.formats.source import Source
from stringline.model import FileError
from stringline.model.clock import DAY

WEEK = frozenset(range(7))
#: Trains that each run once keep their days if those lie within so many.
_LONGEST_SPREAD = 366


class Days(NamedTuple):
    """Dates where the file has them, and else days of any week, from 0 for Monday."""

    weekdays: frozenset[int] = WEEK
    dates: frozenset[datetime.date] | None = None

    def has(self, date: datetime.date) -> bool:
        return date.weekday() in self.weekdays if self.dates is None else date in self.dates


def marked_in(mask: str) -> frozenset[int] | None:
    """The places of the ones in a text such as `1111100`; None if it is no such text."""
    if set(mask) - {"0", "1"}:
        return None
    return frozenset(day for day, mark in enumerate(mask) if mark == "1")


def trains_by_day(days: Iterable[Days]) -> dict[datetime.date, int]:
    """Without dates in the file, the present week stands for any; empty if all days are alike."""
    kinds = Counter(days)
    dates = {date for kind in kinds for date in kind.dates or ()}
    if not dates and kinds.keys() - {Days()}:
        today = datetime.date.today()
        dates = {today + datetime.timedelta(day - today.weekday()) for day in WEEK}
    counts = {d: sum(n for kind, n in kinds.items() if kind.has(d)) for d in sorted(dates)}
    return {date: count for date, count in counts.items() if count}


def chosen(
    source: Source, days: Mapping[Working, Days], notes: Notes
) -> tuple[list[Working], str | None]:
    """The trains of the day asked for, or else each train once; and the date of day 1."""
    if source.date:
        running = [working for working, own in days.items() if own.has(source.date)]
        if not running:
            raise FileError(source.path, f"no train runs on {source.date}")
        return running, source.date.isoformat()
    kinds = set(days.values())
    if kinds and all(len(kind.dates or ()) == 1 for kind in kinds):
        dates = {working: min(own.dates or ()) for working, own in days.items()}
        first = min(dates.values())
        if (max(dates.values()) - first).days <= _LONGEST_SPREAD:
            for working, date in dates.items():
                working.shift((date - first).days * DAY)
            return list(days), first.isoformat()
    if len(kinds) > 1:
        notes.add(
            "The trains run on different days, but all are shown on one, where some may conflict "
            "that never meet; choose a service day (--date) for the trains of that day alone"
        )
    return list(days), None
