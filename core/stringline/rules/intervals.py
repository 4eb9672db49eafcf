"""The rule that an exact pattern keeps its interval, and a week repeats."""

from collections.abc import Iterator

from stringline.model import Train
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.places import Mask
from stringline.rules.traffic import Traffic


def intervals(traffic: Traffic, focus: Mask) -> Iterator[Conflict]:
    """Two trains in step are as far apart as requested. They are reported where first not."""
    trains, index = traffic.project.trains, traffic.train_index
    for ids in traffic.project.in_step:
        a, b = index[ids[0]], index[ids[1]]
        if (focus[a] or focus[b]) and (found := first_out_of_step(trains[a], trains[b])):
            call, planned, requested = found
            time = trains[b].plan[call].arrival
            station, end = trains[b].calls[call].station, time + abs(planned - requested)
            yield Conflict(ConflictKind.INTERVAL, ids, (call, call), station, None, time, end)


def first_out_of_step(first: Train, second: Train) -> tuple[int, int, int] | None:
    """The call, and the planned and the requested gap there."""
    rows = zip(first.plan, second.plan, first.calls, second.calls, strict=True)
    for index, (plan, next_plan, call, next_call) in enumerate(rows):
        for planned, requested in (
            (next_plan.arrival - plan.arrival, next_call.arrival - call.arrival),
            (next_plan.departure - plan.departure, next_call.departure - call.departure),
        ):
            if planned != requested:
                return index, planned, requested
    return None
