"""The rule that a track circuit, or a resource of operations, serves one train at a time."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.occupation import Pairs, overlaps
from stringline.rules.places import NO_LAYOUT, Ints, Mask, ints
from stringline.rules.traffic import Traffic


def _clashing_blocks(traffic: Traffic, focus: Mask) -> Pairs:
    """The pairs of rows of `blocks`, one at least of a train in focus, that overlap."""
    blocks = traffic.blocks
    first, last = blocks.first_tick, blocks.last_tick
    a, b = overlaps(blocks.resource, first, np.maximum(last, first), focus[blocks.train])
    clash = traffic.chain[blocks.train[a]] != traffic.chain[blocks.train[b]]
    clash &= (first[a] <= last[a]) & (first[b] <= last[b])
    return a[clash], b[clash]


def circuits(traffic: Traffic, focus: Mask) -> Iterator[Conflict]:
    """One conflict for each two trains and each unbroken stretch of blocks that both want."""
    blocks, project = traffic.blocks, traffic.project
    a, b = _clashing_blocks(traffic, focus)
    if not len(a):
        return
    a, b = _by_id(traffic, a, b)
    keys = blocks.call[b], blocks.call[a], blocks.train[b], blocks.train[a]
    order = np.lexsort((b, a, *keys))
    a, b = a[order], b[order]
    breaks = np.diff(blocks.step[a]) > 1
    for key in keys:
        breaks |= np.diff(key[order]) != 0
    bounds = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(a)]

    since = np.maximum(blocks.reserved[a], blocks.reserved[b]).tolist()
    until = np.minimum(blocks.released[a], blocks.released[b]).tolist()
    swap = blocks.first_tick[b] < blocks.first_tick[a]
    rows = np.column_stack((np.where(swap, b, a), np.where(swap, a, b)))
    trains, calls = blocks.train[rows].tolist(), blocks.call[rows].tolist()
    layouts, circuit = blocks.layout[a].tolist(), blocks.circuit[a].tolist()
    names = {layout: traffic.circuit_names(layout) for layout in set(layouts)}
    for begin, end in pairwise(bounds):
        first = min(range(begin, end), key=since.__getitem__)
        leader, follower = (project.trains[index] for index in trains[first])
        call, layout = calls[first][0], layouts[first]
        runs_on = call + 1 < len(leader.calls)
        yield Conflict(
            ConflictKind.RESOURCE if layout == NO_LAYOUT else ConflictKind.CIRCUIT,
            (leader.id, follower.id),
            tuple(calls[first]),
            None if runs_on else leader.calls[call].station,
            project.section_after(leader, call).id if runs_on else None,
            max(since[first], 0),
            max(since[first], *until[begin:end], 0),
            circuits=tuple(dict.fromkeys(names[layout][each] for each in circuit[begin:end])),
            layout=None if layout == NO_LAYOUT else project.network.layouts[layout].id,
        )


def _by_id(traffic: Traffic, a: Ints, b: Ints) -> Pairs:
    """Each pair with the lesser train id first, which does not depend on how it was found."""
    train, trains = traffic.blocks.train, traffic.project.trains
    involved = sorted(np.union1d(train[a], train[b]).tolist(), key=lambda index: trains[index].id)
    rank = np.zeros(len(trains), dtype=np.int64)
    rank[ints(involved)] = np.arange(len(involved))
    swap = rank[train[a]] > rank[train[b]]
    return np.where(swap, b, a), np.where(swap, a, b)
