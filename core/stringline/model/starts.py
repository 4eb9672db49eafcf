"""The plan of a train that is a graph of operations: which of them it starts, and when."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from msgspec.structs import replace

from stringline.model.clock import LATEST
from stringline.model.operations import Operation, Start
from stringline.model.train import Train

#: No start has a greater tick.
LAST_TICK = 1000


def with_starts(train: Train, starts: Iterable[Start]) -> Train:
    """The train with this plan, and with its two timings summing the plan up.

    A tick is raised to that of the train's start before it in the same second.
    """
    ordered: list[Start] = []
    for start in starts:
        if ordered and ordered[-1].time == start.time and ordered[-1].tick > start.tick:
            start = replace(start, tick=ordered[-1].tick)
        ordered.append(start)
    plan = (
        replace(timing, arrival=time, departure=time)
        for timing, time in zip(train.plan, span_of(train.operations, ordered), strict=True)
    )
    return replace(train, starts=tuple(ordered), plan=tuple(plan))


def span_of(operations: Sequence[Operation], starts: Sequence[Start]) -> tuple[int, int]:
    """When a train first takes a resource, and when it starts its last operation."""
    end = max((start.time for start in starts), default=0)
    return next((start.time for start in starts if operations[start.operation].uses), end), end


def quickest_starts(operations: Sequence[Operation]) -> tuple[Start, ...]:
    """The way that ends first when the train is alone, within its latest times if any way is."""
    # By operation: how many latest times were missed on the way, the start, and the one before.
    best = {0: (0, operations[0].earliest, -1)}
    for index, operation in enumerate(operations):
        if index in best:
            missed, time, _ = best[index]
            for successor in operation.successors:
                start = max(time + operation.min_duration, operations[successor].earliest)
                latest = operations[successor].latest
                way = missed + (latest is not None and start > latest), start, index
                best[successor] = min(way, best.get(successor, way))
    starts, index = [], len(operations) - 1
    while index >= 0:
        _, time, before = best[index]
        starts.append(Start(index, time))
        index = before
    return tuple(reversed(starts))


def earliest_start_shift(train: Train) -> int:
    """The most negative shift that starts nothing too early. Pinned starts do not move."""
    ranges = zip(train.starts, *_leeway(train), strict=True)
    return min(max((low - start.time for start, low, high in ranges if low < high), default=0), 0)


def shifted_starts(train: Train, seconds: int) -> Train:
    """The train with each start moved by so much, or as far as its latest times allow."""
    seconds = max(seconds, earliest_start_shift(train))
    starts = (
        replace(start, time=max(min(start.time + seconds, high), low))
        for start, low, high in zip(train.starts, *_leeway(train), strict=True)
    )
    return with_starts(train, starts) if seconds else train


def _leeway(train: Train) -> tuple[list[int], list[int]]:
    """The earliest and the latest time of each start that the train's own bounds allow."""
    way = [train.operations[start.operation] for start in train.starts]
    low = [operation.earliest for operation in way]
    high = [LATEST if operation.latest is None else operation.latest for operation in way]
    steps = list(pairwise(range(len(way))))
    for before, after in steps:
        low[after] = max(low[after], low[before] + way[before].min_duration)
    for before, after in reversed(steps):
        high[before] = min(high[before], high[after] - way[before].min_duration)
    return low, high
