"""The best plan and the best bound of a solve, shared by its threads."""

import threading

import numpy as np

from stringline.model import Objective
from stringline.solver.problem import Problem
from stringline.solver.search import Search, Worth


def bound_on_empty_track(problem: Problem, objective: Objective) -> int:
    if objective is Objective.DELAY:
        return int(problem.trains["least_cost"].sum())
    if objective is Objective.TOTAL_TIME:
        return int(problem.trains["soonest_end"].max(initial=0))
    return 0


class Record:
    """It begins with a search that has a valid plan."""

    def __init__(self, search: Search) -> None:
        self._lock = threading.Lock()
        self._best = search.best, search.best_plan()
        self.bound = self._floor = bound_on_empty_track(search.problem, search.objective)

    @property
    def best(self) -> tuple[Worth, np.ndarray]:
        return self._best

    @property
    def worth(self) -> Worth:
        return self._best[0]

    @property
    def proven(self) -> bool:
        return self.worth.value <= self.bound

    @property
    def gap(self) -> float:
        """The share of the objective, above that on empty track, that the bound leaves open."""
        return (self.worth.value - self.bound) / max(1, self.worth.value - self._floor)

    def offer(self, search: Search) -> None:
        with self._lock:
            if search.best < self.worth:
                self._best = search.best, search.best_plan()

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)
