"""Trains as a file publishes them, and their courses through every station on the way."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from msgspec import Struct

from stringline.model import Call, Timing, Train

#: Two station ids.
Ends = tuple[str, str]
#: Kilometres east and north.
Point = tuple[float, float]


def either_way(a: str, b: str) -> Ends:
    """One key for both directions."""
    return (a, b) if a < b else (b, a)


class Place(NamedTuple):
    """A station as a timetable knows it."""

    id: str
    name: str
    position: Point | None = None
    #: The id of a station that stands on the same spot of the same line.
    twin_of: str | None = None


# Halts, runs and stays are so many that the garbage collector, which stops every thread, must not
# have to visit them.
class Halt(Struct, frozen=True, gc=False):
    """One row of a timetable. It has both times or, on the way, neither."""

    station: str
    arrival: int | None
    departure: int | None
    stop: bool = True
    #: Distance along the journey, in any unit, where the file gives it.
    distance: float | None = None
    #: True where the file itself says that its times are estimates.
    estimated: bool = False


class Journey(NamedTuple):
    """A train with two halts or more, no two in a row at one station, in order of time."""

    name: str
    category: str
    halts: Sequence[Halt]
    priority: int = 1


@dataclass(eq=False)
class Course:
    """A journey with a call at every station that it runs through. Lists are by call."""

    journey: Journey
    stations: list[str] = field(default_factory=list)
    #: The index of the call's halt, or None where the journey names none.
    halts: list[int | None] = field(default_factory=list)
    arrivals: list[int] = field(default_factory=list)
    departures: list[int] = field(default_factory=list)
    #: False where the times were worked out here.
    timed: list[bool] = field(default_factory=list)
    tracks: list[str] = field(default_factory=list)
    section_tracks: list[str] = field(default_factory=list)

    @classmethod
    def threaded(
        cls,
        journey: Journey,
        between: Callable[[str, str], Sequence[str]],
        effort: Callable[[str, str], float],
    ) -> "Course":
        """Add the stations `between` halts, sharing out the time by each section's `effort`."""
        course = cls(journey)
        for index, halt in enumerate(journey.halts):
            for station in between(course.stations[-1], halt.station) if index else ():
                course._add(Halt(station, None, None), None)
            course._add(halt, index)
        course.arrivals[0] = course.departures[0]
        course.departures[-1] = course.arrivals[-1]
        for first, last in course.gaps():
            sections = pairwise(course.stations[first : last + 1])
            *done, whole = accumulate(max(effort(a, b), 1e-3) for a, b in sections)
            start, duration = course.departures[first], course.duration(first, last)
            course.pass_at(first + 1, [start + round(duration * part / whole) for part in done])
        return course

    def _add(self, halt: Halt, index: int | None) -> None:
        self.stations.append(halt.station)
        self.halts.append(index)
        self.arrivals.append(halt.arrival or 0)
        self.departures.append(halt.departure or 0)
        self.timed.append(halt.arrival is not None)
        self.tracks.append("")
        self.section_tracks.append("")

    def gaps(self) -> Iterator[tuple[int, int]]:
        """Each pair of timed calls that has only untimed ones, at least one, between them."""
        timed = [call for call, known in enumerate(self.timed) if known]
        return ((first, last) for first, last in pairwise(timed) if last > first + 1)

    def duration(self, first: int, last: int) -> int:
        return self.arrivals[last] - self.departures[first]

    def pass_at(self, call: int, times: list[int]) -> None:
        """Set the times of the calls from this one on."""
        self.arrivals[call : call + len(times)] = times
        self.departures[call : call + len(times)] = times

    def train(self) -> Train:
        """The train that is planned just as it is requested."""
        name, category, halts, priority = self.journey
        ends = 0, len(self.stations) - 1
        calls = tuple(
            Call(
                self.stations[call],
                self.arrivals[call],
                self.departures[call],
                stop=halt is not None and (halts[halt].stop or call in ends),
                estimated=halt is None or not self.timed[call] or halts[halt].estimated,
            )
            for call, halt in enumerate(self.halts)
        )
        plan = tuple(map(Timing, self.arrivals, self.departures, self.tracks, self.section_tracks))
        return Train(name, name, category, calls, plan, priority)
