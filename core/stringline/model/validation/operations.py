"""Validates a train that is a graph of operations."""

from collections.abc import Iterator, Sequence

from stringline.model.operations import Operation, Start
from stringline.model.starts import LAST_TICK
from stringline.model.train import Train
from stringline.model.validation.faults import InvalidProject, refuse, seconds_faults

#: The greatest cost of a second, and of being late at all, so that sums fit the solver's integers.
MAX_RATE, MAX_PENALTY = 10**6, 10**12


def validate_operations(train: Train, place: str) -> None:
    if len(train.calls) != 2:
        raise InvalidProject(place, "a train with operations has exactly two calls")
    validate_graph(train.operations, place)
    refuse(place, _start_faults(train.starts, len(train.operations)))


def validate_graph(operations: Sequence[Operation], place: str) -> None:
    if not operations:
        raise InvalidProject(place, "it has no operations")
    for index, operation in enumerate(operations):
        for cause in _operation_faults(operation, index, len(operations) - 1):
            raise InvalidProject(f"{place}, operation {index}", cause)


def _operation_faults(operation: Operation, index: int, last: int) -> Iterator[str]:
    for successor in operation.successors:
        if not index < successor <= last:
            yield f"the successor {successor} is not a later operation of this train"
    if index < last and not operation.successors:
        yield "it has no successor, though it is not the train's last"
    yield from seconds_faults("the least duration", operation.min_duration)
    yield from seconds_faults("the earliest start", operation.earliest)
    yield from seconds_faults("the latest start", operation.latest)
    for use in operation.uses:
        yield from seconds_faults("a release time", use.release)
    for term in operation.costs:
        yield from seconds_faults("the threshold of a cost", term.threshold)
        if not 0 <= term.rate <= MAX_RATE:
            yield f"the cost of a second must be from 0 to {MAX_RATE:,}, not {term.rate}"
        if not 0 <= term.penalty <= MAX_PENALTY:
            yield f"a fixed cost must be from 0 to {MAX_PENALTY:,}, not {term.penalty}"


def _start_faults(starts: Sequence[Start], operations: int) -> Iterator[str]:
    for before, start in zip((None, *starts), starts, strict=False):
        if not 0 <= start.operation < operations:
            yield f"its plan starts operation {start.operation}, which it does not have"
        yield from seconds_faults("the planned start of an operation", start.time)
        least = before.tick if before and before.time == start.time else 0
        if not least <= start.tick <= LAST_TICK:
            yield f"the tick of operation {start.operation} must be from {least} to {LAST_TICK}"
