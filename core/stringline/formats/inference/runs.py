"""The runs over each section, and what their times say about single and double track."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from msgspec import Struct

from stringline.formats.inference.course import Course, Ends
from stringline.formats.inference.lines import Lines

#: More runs in a day than single track carries.
_TOO_BUSY_FOR_SINGLE = 110


class Run(Struct, frozen=True, order=True, gc=False):
    departure: int
    arrival: int
    down: bool
    #: The index of the course, and of the call that the run leaves.
    course: int
    call: int


def runs_by_section(
    courses: Sequence[Course], down: set[Ends], *, published_only: bool
) -> dict[Ends, list[Run]]:
    """Runs in order of departure, by the start and end of their section."""
    runs: dict[Ends, list[Run]] = {ends: [] for ends in down}
    for index, course in enumerate(courses):
        for call, ends in enumerate(pairwise(course.stations)):
            if not published_only or (course.timed[call] and course.timed[call + 1]):
                is_down = ends in down
                run = Run(course.departures[call], course.arrivals[call + 1], is_down, index, call)
                runs[ends if is_down else ends[::-1]].append(run)
    for section in runs.values():
        section.sort()
    return runs


def open_line_meets(runs: Iterable[Run]) -> int:
    """How many runs enter a section while an opposing one is still on it."""
    clear = {True: -1, False: -1}
    meets = 0
    for run in runs:
        meets += run.departure < clear[not run.down]
        clear[run.down] = max(clear[run.down], run.arrival)
    return meets


def plainly_double(
    lines: Lines, courses: Sequence[Course], published: dict[Ends, list[Run]]
) -> set[Ends]:
    """The sections that published times alone show to have a track for each direction.

    In a regular-interval timetable trains meet at the same few places all day, so a whole stretch
    is judged by whether its trains meet anywhere or wait for each other at stations.
    """
    meets = {ends: open_line_meets(runs) for ends, runs in published.items()}
    double = {ends for ends, count in meets.items() if count}
    days = max(1, round(_span(courses) / 86400))
    for stretch in lines.stretches():
        on_open_line = [meets[ends] for ends in stretch if meets[ends]]
        at_stations = sum(_station_meets(published[ends], courses) for ends in stretch)
        runs = min(lines.traffic[min(ends, ends[::-1])] for ends in stretch)
        anywhere = len(on_open_line) >= max(2, len(stretch) / 5) and sum(on_open_line) >= 3
        busy = runs > _TOO_BUSY_FOR_SINGLE * days and on_open_line
        if busy or (anywhere and sum(on_open_line) > at_stations):
            double.update(stretch)
        elif runs > 2 * _TOO_BUSY_FOR_SINGLE * days:
            double.update(ends for ends in stretch if len({r.down for r in published[ends]}) != 1)
    return double


def _span(courses: Sequence[Course]) -> int:
    starts = [course.departures[0] for course in courses]
    return max(starts) - min(starts)


def _station_meets(runs: Sequence[Run], courses: Sequence[Course]) -> int:
    """How many down runs end while a train stands there that then leaves over the same section."""
    leaving: dict[bool, list[Run]] = defaultdict(list)
    for run in runs:
        leaving[run.down].append(run)
    meets = 0
    for run in leaving[True]:
        index = bisect_left(leaving[False], run.arrival, key=lambda other: other.departure)
        if index < len(leaving[False]):
            other = leaving[False][index]
            came = courses[other.course].arrivals[other.call]
            meets += other.call > 0 and came <= courses[run.course].departures[run.call + 1]
    return meets
