"""Trains as another tool lists them: clocks that wrap, times that are missing, tracks by name."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stringline.formats.inference import Halt, Journey
from stringline.formats.names import made_unique
from stringline.formats.trackwork.survey import some
from stringline.formats.xml import Element
from stringline.model import LinkKind
from stringline.model.clock import DAY, HOUR, MINUTE, format_clock

_CLOCK = re.compile(
    r"([0-9]{1,3}):([0-5]?[0-9])(?::([0-5][0-9])(?:[.,][0-9]*)?)?(?:Z|[+-][0-9]{2}:[0-9]{2})?"
)
_KIND = re.compile(r"[^\W\d_][^\d]{0,11}?(?=[\s-]*\d)")
#: A clock that goes back has passed midnight if that puts it at most so much later.
LONGEST_STEP = 20 * HOUR
#: Seconds from one place to the next, for a train that has a single time.
_USUAL_STEP = 3 * MINUTE

_UNTIMED_END = "The file gives no time at the first or last places of these trains; it is estimated"
_END_DWELL = (
    "A train holds no track before it sets off or after it ends, so an arrival at its first "
    "station only opens a window there, and a departure from its last is not kept"
)


class NoWay(Exception):
    """The network cannot carry a train. The message is the cause, for use in a sentence."""


class Notes:
    """Warnings, each with the names of the things that it is about."""

    def __init__(self) -> None:
        self._about: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, sentence: str, *names: str) -> None:
        self._about[sentence].update(dict.fromkeys(names))

    def extend(self, other: "Notes") -> None:
        for sentence, names in other._about.items():
            self.add(sentence, *names)

    def __iter__(self) -> Iterator[str]:
        for sentence, names in self._about.items():
            yield f"{sentence}: {some(list(names))}." if names else f"{sentence}."


@dataclass
class Visit:
    """One row of a train."""

    station: str
    arrival: int | None
    departure: int | None
    stop: bool = True
    estimated: bool = False
    track: str = ""
    #: The station's usual track, which gives way in a conflict.
    usual_track: str = ""
    section_track: str = ""
    #: The nodes of the switches on the route that follows.
    switches: tuple[str, ...] = ()
    min_dwell: int | None = None

    @property
    def timed(self) -> bool:
        return self.arrival is not None or self.departure is not None


@dataclass(eq=False)
class Working:
    name: str
    category: str
    visits: list[Visit]
    priority: int = 1

    @property
    def journey(self) -> Journey:
        halts = [
            Halt(v.station, v.arrival, v.departure, v.stop, estimated=v.estimated)
            for v in self.visits
        ]
        return Journey(self.name, self.category, halts, self.priority)

    def shift(self, seconds: int) -> None:
        for visit in self.visits:
            if visit.arrival is not None and visit.departure is not None:
                visit.arrival += seconds
                visit.departure += seconds


class Tie(NamedTuple):
    """A turnaround or a connection at a station, from one train's arrival to another."""

    kind: LinkKind
    first: Working
    second: Working
    station: str
    least: int = 0
    most: int | None = None


def clock_time(element: Element, attribute: str) -> int | None:
    """Fractions of a second and time zones are dropped."""
    if not (text := element.get(attribute)):
        return None
    if not (match := _CLOCK.fullmatch(text)):
        raise element.fault(f'has {attribute}="{text}", which is not a time such as 07:05')
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return hours * HOUR + minutes * MINUTE + seconds


def kind_in(name: str) -> str:
    """The category that a name such as `RE 4711` shows."""
    match = _KIND.match(name)
    return match[0].strip() if match else "Train"


def settled(working: Working, notes: Notes) -> bool:
    """Bring its times in order, with both or none at each visit. False if it cannot be a train."""
    if fault := _unwrap(working.visits):
        notes.add("Left out, because their time runs backwards", f"{working.name} ({fault})")
        return False
    visits = working.visits = _without_repeats(working.visits)
    timed = [index for index, visit in enumerate(visits) if visit.timed]
    if len(visits) < 2 or not timed:
        notes.add("Left out for having no times, or only one station", working.name)
        return False
    start, end = visits[timed[0]].arrival or 0, visits[timed[-1]].departure or 0
    step = (end - start) // (timed[-1] - timed[0]) if timed[1:] else _USUAL_STEP
    for index in (0, len(visits) - 1):
        visit = visits[index]
        if not visit.timed:
            time = end + step * (index - timed[-1]) if index else max(start - step * timed[0], 0)
            visit.arrival = visit.departure = time
            visit.estimated = True
            notes.add(_UNTIMED_END, working.name)
        elif visit.arrival != visit.departure:
            notes.add(_END_DWELL, working.name)
    return True


def _unwrap(visits: Sequence[Visit]) -> str:
    """Count on past midnight. Gives the place and times at which a clock runs back, if one does."""
    clock = 0
    for visit in visits:
        times = []
        for time in (time for time in (visit.arrival, visit.departure) if time is not None):
            if time < clock and (time - clock) % DAY > LONGEST_STEP:
                return f"at {visit.station}, {format_clock(clock % DAY)} to {format_clock(time)}"
            clock = time if time >= clock else clock + (time - clock) % DAY
            times.append(clock)
        if times:
            visit.arrival, visit.departure = times[0], times[-1]
    return ""


def _without_repeats(visits: Sequence[Visit]) -> list[Visit]:
    """Two visits in a row to one station become one."""
    merged: list[Visit] = []
    for visit in visits:
        if not merged or merged[-1].station != visit.station:
            merged.append(visit)
        elif not merged[-1].timed:
            merged[-1] = visit
        else:
            last = merged[-1]
            last.departure = visit.departure if visit.timed else last.departure
            last.stop = last.stop or visit.stop
            last.section_track, last.switches = visit.section_track, visit.switches
    return merged


def name_apart(workings: Sequence[Working], notes: Notes) -> None:
    for working, name in zip(workings, made_unique([w.name for w in workings]), strict=True):
        if name != working.name:
            notes.add("Trains that share a name are numbered in brackets", working.name)
            working.name = name
