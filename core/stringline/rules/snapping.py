"""The shifts at which a dragged train just touches another."""

import numpy as np

from stringline.model.edits import earliest_shift
from stringline.rules.checker import Checker
from stringline.rules.places import Ints
from stringline.rules.traffic import spans


def snap_shifts(checker: Checker, train_id: str) -> Ints:
    """Sorted shifts, in seconds, at which the train touches a neighbour's headway or just meets it.

    A shift that touches a neighbour on one section but runs into it on another is left out.
    """
    traffic, runs = checker.traffic, checker.traffic.runs
    index = traffic.train_index[train_id]
    resource = traffic.sections.resource(runs.section, runs.track)
    own = np.flatnonzero(runs.train == index)
    others = np.flatnonzero(
        np.isin(resource, resource[own]) & (traffic.chain[runs.train] != traffic.chain[index])
    )
    others = others[np.argsort(resource[others])]
    first = np.searchsorted(resource[others], resource[own])
    count = np.searchsorted(resource[others], resource[own], side="right") - first
    mine, theirs = np.repeat(own, count), others[spans(first, count)]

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
    shifts = _outer_edges(runs.train[theirs], ahead, behind)
    return shifts[shifts >= earliest_shift(checker.project.trains[index])]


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
