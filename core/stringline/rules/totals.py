"""The rules on the plan as a whole."""

from collections.abc import Iterator

from msgspec.structs import replace

from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.journeys import at_longest_wait
from stringline.rules.traffic import Traffic


def plan_waiting(traffic: Traffic) -> Iterator[Conflict]:
    """All waiting together keeps its bound. It is marked at the longest wait."""
    project = traffic.project
    if project.bounds.plan_wait is not None and traffic.waiting > project.bounds.plan_wait:
        longest = at_longest_wait(ConflictKind.PLAN_WAIT, project, traffic.runs, traffic.stays)
        yield replace(longest, station=None, section=None)


def total_time(traffic: Traffic) -> Iterator[Conflict]:
    """The last train arrives within the bound, counted from the first requested departure."""
    bound, stays = traffic.project.bounds.total_time, traffic.stays
    if bound is not None and traffic.project.trains:
        deadline = stays.requested_departure.min() + bound
        row = len(stays.arrival) - 1 - int(stays.arrival[::-1].argmax())
        if stays.arrival[row] > deadline:
            yield _at(ConflictKind.TOTAL_TIME, traffic, row, deadline, stays.arrival[row])


def _at(kind: ConflictKind, traffic: Traffic, row: int, start: int, end: int) -> Conflict:
    train = traffic.project.trains[traffic.stays.train[row]]
    call = int(traffic.stays.call[row])
    return Conflict(kind, (train.id,), (call,), None, None, int(start), int(end))
