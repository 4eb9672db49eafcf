"""The temporal decomposition: CP-SAT on a few trains in a window of time."""

import math
from collections.abc import Callable

import numpy as np

from stringline.solver import exact
from stringline.solver.problem import NONE, TICK_BITS, Problem
from stringline.solver.record import Record
from stringline.solver.result import Status
from stringline.solver.search import Search

_MOST_PAIRS = 8_000


class Windows:
    """Window after window, larger or smaller as CP-SAT copes."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed % 2**63)
        self._size = 5.0

    def improve(self, search: Search, record: Record, give_up: Callable[[], bool]) -> None:
        problem, (_, plan) = search.problem, record.best
        span = search.usual_duration * self._size * 2
        free, middle = self._choose(problem, plan)
        scope = exact.around(
            problem, plan, free, int(middle - span), int(middle + span), int(span / 2)
        )
        try:
            model = exact.Model(problem, scope, plan, most_pairs=_MOST_PAIRS, give_up=give_up)
        except exact.TooLarge:
            self._size = max(2.0, self._size * 0.7)
            return
        effort = exact.Effort(give_up, work=0.15, seed=int(self._random.integers(2**31)))
        verdict = exact.find_best(model, search.objective, plan, effort)
        finished = verdict.status is Status.OPTIMAL
        self._size = min(40.0, max(2.0, self._size * (1.15 if finished else 0.8)))
        if verdict.plan is not None:
            search.load(verdict.plan)
            search.close_up(search.everyone)
            record.offer(search)

    def _choose(self, problem: Problem, plan: np.ndarray) -> tuple[np.ndarray, int]:
        """A moment at which some train loses time, and the trains nearest to that place then."""
        visits = plan[plan["step"] != NONE]
        steps, seconds = problem.steps[visits["step"]], visits["stamp"] >> TICK_BITS
        late = seconds - steps["head"]
        same_train = np.diff(steps["train"], prepend=NONE) == 0
        lost = np.sqrt(np.maximum(late - np.where(same_train, np.roll(late, 1), 0), 0)) + 1e-9
        place = self._random.choice(len(visits), p=lost / lost.sum())
        middle = int(seconds[place])

        claiming = steps["end_claim"] > steps["first_claim"]
        resources = np.full(len(steps), NONE)
        resources[claiming] = problem.claims["resource"][steps["first_claim"][claiming]]
        on_its_way = np.isin(
            resources, resources[claiming & (steps["train"] == steps["train"][place])]
        )
        distance = np.full(len(problem.trains), math.inf)
        np.minimum.at(distance, steps["train"][on_its_way], np.abs(seconds - middle)[on_its_way])
        distance[steps["train"][place]] = -1
        return np.argsort(distance, kind="stable")[: round(self._size)], middle
