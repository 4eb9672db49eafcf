"""The rules and the costs of a train that is a graph of operations."""

from collections.abc import Iterator

from stringline.model import Train
from stringline.model.clock import format_clock, format_duration
from stringline.model.starts import with_starts

__all__ = ["cost", "faults", "with_starts"]


def cost(train: Train) -> int:
    """The sum of the cost terms of the operations that the train starts."""
    return sum(
        term.rate * (start.time - term.threshold) + term.penalty
        for start in train.starts
        for term in train.operations[start.operation].costs
        if start.time >= term.threshold
    )


def faults(train: Train) -> Iterator[tuple[int, str]]:
    """The position of each start that breaks a rule of the train's own, with what it does."""
    if not train.starts:
        yield 0, "has no plan"
    for position in range(len(train.starts)):
        if fault := _fault(train, position):
            yield position, fault


def _fault(train: Train, position: int) -> str | None:
    start = train.starts[position]
    number, operation = start.operation, train.operations[start.operation]
    if position:
        before = train.starts[position - 1]
        left = train.operations[before.operation]
        if number not in left.successors:
            return f"goes from operation {before.operation} to {number}, which cannot follow it"
        if start.time - before.time < left.min_duration:
            taken, least = map(format_duration, (start.time - before.time, left.min_duration))
            return f"spends {taken} in operation {before.operation}, which takes at least {least}"
    elif number:
        return f"begins with operation {number}, not with its first"
    if start.time < operation.earliest:
        time, earliest = map(format_clock, (start.time, operation.earliest))
        return f"starts operation {number} at {time}, before its earliest time of {earliest}"
    if operation.latest is not None and start.time > operation.latest:
        time, latest = map(format_clock, (start.time, operation.latest))
        return f"starts operation {number} at {time}, after its latest time of {latest}"
    if position == len(train.starts) - 1 and number != len(train.operations) - 1:
        return f"stays in operation {number} and never reaches its last"
    return None
