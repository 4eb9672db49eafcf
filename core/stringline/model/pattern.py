"""Patterns: trains that repeat at an interval, on days of the week, or both."""

from stringline.model.clock import DAY
from stringline.model.value import Value

#: A member on this day repeats one of the first day, for the last night's trains to meet.
NEXT_WEEK = 7


class Member(Value, frozen=True, gc=False):
    """The place of a train in a pattern."""

    pattern: str
    #: Which of the day's trains it is, and on which day of the project's week; both from 0.
    index: int = 0
    day: int = 0
    #: A detached member keeps its place and its number, but has a request of its own.
    detached: bool = False


class Pattern(Value, frozen=True):
    """How its members repeat. They are ordinary trains, with one request but for the time."""

    id: str
    #: The name of the day's first train. Its last number rises by `step` from each to the next.
    name: str
    interval: int = 0
    #: Trains a day.
    count: int = 1
    step: int = 2
    #: The days of the project's week, from 0; empty where it runs once.
    days: tuple[int, ...] = ()
    #: Whether the plan too must keep the interval, at every call.
    exact: bool = False

    def offset(self, member: Member) -> int:
        """Seconds from the first train of the first day to this member."""
        return member.index * self.interval + member.day * DAY
