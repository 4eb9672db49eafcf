"""CP-SAT's share of a solve: on the whole for a proof or a bound, on a window for a better plan."""

import math
from collections.abc import Callable

import numpy as np

from stringline.model import Objective
from stringline.solver import exact
from stringline.solver.problem import NONE, TICK_BITS, Problem
from stringline.solver.record import Record, bound_on_empty_track
from stringline.solver.result import Status
from stringline.solver.search import Search

#: Above this many steps the whole is never worth modelling.
_MOST_STEPS = 12_000
_MOST_PAIRS = 40_000
#: The same for the last touch, which only breaks ties.
_MOST_PAIRS_FOR_TIES = 1_500
_MOST_PAIRS_IN_WINDOW = 8_000


def prove(
    search: Search, record: Record, effort: exact.Effort, state_resources: bool = True
) -> bool:
    """Look for a plan better than the record among all plans. False if the problem is too large."""
    problem = search.problem
    if len(problem.steps) > _MOST_STEPS:
        return False
    for ticks in (False, True) if problem.rules["has_ticks"][0] else (False,):
        worth, plan = record.best
        try:
            model = exact.Model(
                problem,
                _all_within(problem, search.objective, worth.value - 1),
                plan,
                most_pairs=_MOST_PAIRS,
                give_up=effort.give_up,
                ticks=ticks,
                state_resources=state_resources,
            )
        except exact.TooLarge:
            return effort.give_up()
        verdict = exact.find_best(model, search.objective, plan, effort, below=worth.value)
        record.raise_bound(
            worth.value if verdict.bound is None else min(verdict.bound, worth.value)
        )
        if verdict.plan is not None:
            _take(search, record, verdict.plan)
        if record.proven or verdict.status is not Status.OPTIMAL:
            break
    return True


def break_ties(search: Search, record: Record, give_up: Callable[[], bool]) -> None:
    """On a small problem, make the record the closest to the plan in force among its equals."""
    problem, (worth, plan) = search.problem, record.best
    if len(problem.steps) > _MOST_STEPS or (problem.steps["reference"] == NONE).all():
        return
    scope = _all_within(problem, search.objective, worth.value)
    try:
        model = exact.Model(problem, scope, plan, most_pairs=_MOST_PAIRS_FOR_TIES, give_up=give_up)
    except exact.TooLarge:
        return
    effort = exact.Effort(give_up, work=0.1)
    verdict = exact.find_closest(model, search.objective, worth.value, plan, effort)
    if verdict.plan is not None:
        search.load(verdict.plan)
        record.offer(search)


class Windows:
    """The temporal decomposition: a few trains at a time, more or fewer as CP-SAT copes."""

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
            model = exact.Model(
                problem, scope, plan, most_pairs=_MOST_PAIRS_IN_WINDOW, give_up=give_up
            )
        except exact.TooLarge:
            self._size = max(2.0, self._size * 0.7)
            return
        effort = exact.Effort(give_up, work=0.15, seed=int(self._random.integers(2**31)))
        verdict = exact.find_best(model, search.objective, plan, effort)
        finished = verdict.status is Status.OPTIMAL
        self._size = min(40.0, max(2.0, self._size * (1.15 if finished else 0.8)))
        if verdict.plan is not None:
            _take(search, record, verdict.plan)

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


def _all_within(problem: Problem, objective: Objective, value: int) -> exact.Scope:
    spare = (
        value - bound_on_empty_track(problem, objective) if objective is Objective.DELAY else None
    )
    return exact.whole(problem, range(len(problem.trains)), spare)


def _take(search: Search, record: Record, plan: np.ndarray) -> None:
    """Go on from a plan of CP-SAT's, or from the record if the kernel finds a deadlock in it."""
    search.load(plan)
    if len(search.missing()):
        search.load(record.best[1])
    search.close_up(search.everyone)
    record.offer(search)
