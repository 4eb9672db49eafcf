"""The shifts at which a dragged train just touches another."""

import numpy as np

from stringline.model.clock import LATEST
from stringline.model.edits import earliest_shift
from stringline.rules.checker import Checker
from stringline.rules.occupation import Pairs
from stringline.rules.places import Ints, Mask
from stringline.rules.tables import TICKS, spans, take
from stringline.rules.traffic import Traffic

#: A neighbour, and the shifts between which the train runs into it; side by side.
_Clashes = tuple[Ints, Ints, Ints]


def snap_shifts(checker: Checker, train_id: str, least: int = -LATEST, most: int = LATEST) -> Ints:
    """Sorted shifts, in seconds, at which the train touches a neighbour's headway or blocking time,
    or just meets it.

    A shift that touches a neighbour in one place but runs into it in another is left out.
    Asking for a narrow range of shifts is much quicker.
    """
    traffic = checker.traffic
    index = traffic.train_index[train_id]
    shifts = _outer_edges(*clashing_shifts(traffic, index, least, most))
    return shifts[
        (shifts >= max(earliest_shift(checker.project.trains[index]), least)) & (shifts <= most)
    ]


def clashing_shifts(traffic: Traffic, index: int, least: int, most: int) -> _Clashes:
    """Those of the train with this index, on sections and on circuits."""
    both = _on_sections(traffic, index, least, most), _on_circuits(traffic, index, least, most)
    neighbours, ahead, behind = (np.concatenate(pair) for pair in zip(*both, strict=True))
    return neighbours, ahead, behind


def _on_sections(traffic: Traffic, index: int, least: int, most: int) -> _Clashes:
    runs = traffic.runs
    runs = take(
        runs, _near(runs.train == index, runs.departure, runs.arrival + runs.headway, least, most)
    )
    mine, theirs = _sharing(
        traffic.sections.resource(runs.section, runs.track),
        (runs.train == index) & runs.open_line,
        traffic.chain[runs.train] != traffic.chain[index],
    )
    at_departure = runs.departure[theirs] - runs.departure[mine]
    at_arrival = runs.arrival[theirs] - runs.arrival[mine]
    following = runs.down[mine] == runs.down[theirs]
    ahead = np.where(
        following,
        np.minimum(at_departure, at_arrival) - runs.headway[mine],
        runs.departure[theirs] - runs.arrival[mine],
    )
    behind = np.where(
        following,
        np.maximum(at_departure, at_arrival) + runs.headway[theirs],
        runs.arrival[theirs] - runs.departure[mine],
    )
    return runs.train[theirs], ahead, behind


def _on_circuits(traffic: Traffic, index: int, least: int, most: int) -> _Clashes:
    blocks = traffic.blocks
    blocks = take(
        blocks,
        _near(blocks.train == index, blocks.reserved, blocks.last_tick // TICKS + 1, least, most),
    )
    others = traffic.chain[blocks.train] != traffic.chain[index]
    mine, theirs = _sharing(blocks.resource, blocks.train == index, others)
    ahead = (blocks.first_tick[theirs] - 1 - blocks.last_tick[mine]) // TICKS
    behind = (blocks.last_tick[theirs] - blocks.first_tick[mine]) // TICKS + 1
    return blocks.train[theirs], ahead, behind


def _near(mine: Mask, begin: Ints, end: Ints, least: int, most: int) -> Ints:
    """My rows, and those that they reach at any of these shifts."""
    if not mine.any():
        return np.flatnonzero(mine)
    reached = (end >= begin[mine].min() + least) & (begin <= end[mine].max() + most)
    return np.flatnonzero(mine | reached)


def _sharing(resource: Ints, mine: Mask, theirs: Mask) -> Pairs:
    """Every pair of one of my rows and one of theirs on the same resource."""
    own = np.flatnonzero(mine)
    others = np.flatnonzero(np.isin(resource, resource[own]) & theirs)
    others = others[np.argsort(resource[others])]
    first = np.searchsorted(resource[others], resource[own])
    count = np.searchsorted(resource[others], resource[own], side="right") - first
    return np.repeat(own, count), others[spans(first, count)]


def _outer_edges(group: Ints, low: Ints, high: Ints) -> Ints:
    """The ends of the open intervals that lie inside no other interval of their group."""
    if not len(group):
        return low
    offset = group * (high.max() - low.min() + 1)
    order = np.argsort(offset + low)
    offset, low = offset[order], low[order]
    reach = np.maximum.accumulate(offset + high[order])
    opens = np.concatenate(([True], (offset + low)[1:] >= reach[:-1]))
    return np.unique(np.concatenate((low[opens], (reach - offset)[np.roll(opens, -1)])))
