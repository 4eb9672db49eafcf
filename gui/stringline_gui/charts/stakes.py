"""Where exactly two trains in conflict want one track circuit or resource."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stringline.rules import Conflict, Traffic
from stringline.rules.places import NO_LAYOUT
from stringline.rules.tables import rows_of, spans
from stringline_gui.charts.columns import Columns


@dataclass(frozen=True, eq=False)
class Stakes(Columns):
    #: The index in the list of conflicts that was given.
    conflict: np.ndarray
    #: The rows of `Blocks` that overlap.
    first: np.ndarray
    second: np.ndarray
    begin: np.ndarray
    end: np.ndarray


def resource_numbers(traffic: Traffic) -> dict[tuple[int, str], int]:
    """The value of `Blocks.resource` by that of `Blocks.layout` and the circuit's name."""
    layouts = [*range(len(traffic.project.network.layouts)), NO_LAYOUT]
    names = ((layout, name) for layout in layouts for name in traffic.circuit_names(layout))
    return {name: number for number, name in enumerate(names)}


def stakes_of(traffic: Traffic, conflicts: Sequence[Conflict]) -> Stakes:
    blocks, index = traffic.blocks, traffic.train_index
    listed = [(number, c) for number, c in enumerate(conflicts) if c.circuits]
    if not listed:
        return Stakes(*np.zeros((5, 0), np.int64))
    numbers = resource_numbers(traffic)
    layouts = {layout.id: at for at, layout in enumerate(traffic.project.network.layouts)}
    facts = [(n, index[c.trains[0]], index[c.trains[1]], c.start, c.end) for n, c in listed]
    counts = [len(c.circuits) for _, c in listed]
    conflict, one, other, start, end = np.repeat(np.array(facts), counts, axis=0).T
    resource = np.array(
        [numbers[layouts.get(c.layout or "", NO_LAYOUT), n] for _, c in listed for n in c.circuits]
    )
    rows = rows_of(blocks, np.union1d(one, other))
    keys = blocks.train[rows] * len(numbers) + blocks.resource[rows]
    order = np.argsort(keys)
    rows, keys = rows[order], keys[order]

    def holds(wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A train may hold a circuit more than once."""
        low = keys.searchsorted(wanted)
        count = keys.searchsorted(wanted, "right") - low
        return np.repeat(np.arange(len(wanted)), count), rows[spans(low, count)]

    at, first = holds(one * len(numbers) + resource)
    again, second = holds((other * len(numbers) + resource)[at])
    at, first = at[again], first[again]
    begin = np.maximum(blocks.reserved[first], blocks.reserved[second])
    until = np.minimum(blocks.released[first], blocks.released[second])
    overlap = blocks.first_tick[first] <= blocks.last_tick[second]
    overlap &= blocks.first_tick[second] <= blocks.last_tick[first]
    until = np.maximum(begin, until)
    stakes = Stakes(conflict[at], first, second, begin, until)
    return stakes.where(overlap & (begin <= end[at]) & (np.maximum(until, 0) >= start[at]))
