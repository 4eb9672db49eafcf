"""The first valid plan: from the plan in force, or first come, first served."""

from collections.abc import Iterator

import numpy as np

from stringline.solver.limits import Limits
from stringline.solver.problem import FOREVER, Problem
from stringline.solver.search import Search

#: Trains placed between two looks at the limits.
_BATCH = 400
#: What a train that fits nowhere may push others by, in seconds, try by try.
_PUSHES = (0, 600, 86_400)


def order_of_request(problem: Problem) -> np.ndarray:
    """Trains that cannot move, then those with a deadline, then the rest; each by its start."""
    trains = problem.trains
    freedom = np.digitize(trains["leeway"], [1, FOREVER])
    return np.lexsort((trains["soonest_start"], freedom))


def first_come_first_served(search: Search, limits: Limits) -> None:
    """Give each train in turn its best path among those before it."""
    for batch in _batches(order_of_request(search.problem), limits):
        search.insert(batch)


def from_plan_in_force(search: Search, limits: Limits) -> None:
    """Keep every train that fits as it is, and find new paths for the others."""
    problem = search.problem
    order = order_of_request(problem)
    fixed = problem.trains["leeway"][order] == 0
    for group in (order[fixed], order[~fixed]):
        for batch in _batches(group, limits):
            search.adopt(batch, problem.in_force)
        for push in _PUSHES:
            for batch in _batches(group[np.isin(group, search.missing())], limits):
                search.insert(batch, push)


def _batches(trains: np.ndarray, limits: Limits) -> Iterator[np.ndarray]:
    """At least one, so that even a search with no trains has looked at its plan."""
    for first in range(0, max(len(trains), 1), _BATCH):
        if limits.stopped():
            return
        yield trains[first : first + _BATCH]
