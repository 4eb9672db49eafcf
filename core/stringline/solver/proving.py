"""Bounds and proofs from CP-SAT, and the last touch to a plan that is proven best."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from stringline.model import Objective
from stringline.solver import exact
from stringline.solver.groups import Group, delaying_pairs, groups_of
from stringline.solver.problem import NONE, Problem
from stringline.solver.record import Record, bound_on_empty_track
from stringline.solver.search import Search

#: Trains with more steps or meetings than these are never worth modelling together.
_MOST_STEPS = 8_000
_MOST_PAIRS = 40_000
#: The same for the last touch, which only breaks ties.
_MOST_PAIRS_FOR_TIES = 1_500


class Prover:
    """Solves groups of trains exactly, each as if it were alone.

    Delay adds up over trains, so the least delays of separate groups add up to a bound. A group is
    the trains that hinder each other in the record. Where it could do better alone, it grows by
    the trains that would be in the way. Under another objective, all trains are one group.
    """

    def __init__(self, seed: int, state_resources: bool = True) -> None:
        self._seed, self._state_resources = seed, state_resources
        #: What each group's objective is at least, above that on empty track.
        self._bounds: dict[Group, int] = {}
        self._too_large: set[Group] = set()
        self._joined: list[tuple[int, int]] = []

    def work(
        self, search: Search, record: Record, give_up: Callable[[], bool], work: float = math.inf
    ) -> None:
        """Raise the record's bound, and better its plan on the way. `work` is for each group."""
        tried: set[Group] = set()
        while not (record.proven or give_up()):
            worth, plan = record.best
            search.load(plan)
            floor = bound_on_empty_track(search.problem, search.objective)
            groups = self._groups(search, worth.value - floor)
            unproven = [group for group, excess in groups.items() if self._bound(group) < excess]
            waiting = sorted(
                set(unproven) - tried - self._too_large, key=lambda g: (len(g), min(g))
            )
            for group in waiting:
                tried.add(group)
                self._seed += 1
                effort = exact.Effort(give_up, work, self._seed)
                if give_up() or self._solve(search, record, plan, group, groups[group], effort):
                    break
            record.raise_bound(floor + sum(map(self._bound, groups)))
            if not waiting:
                return

    def _groups(self, search: Search, total_excess: int) -> dict[Group, int]:
        """The groups that have an objective above that on empty track, with how much."""
        if search.objective is not Objective.DELAY:
            return {frozenset(search.everyone.tolist()): total_excess}
        excess, groups = search.excess(), groups_of([*delaying_pairs(search), *self._joined])
        return {group: int(excess[list(group)].sum()) for group in groups}

    def _bound(self, group: Group) -> int:
        """From the group itself or from separate parts of it, whichever is known to be more."""
        left, total = set(group), 0
        for part in sorted(self._bounds, key=self._bounds.__getitem__, reverse=True):
            if part <= left:
                left -= part
                total += self._bounds[part]
        return total

    def _solve(
        self,
        search: Search,
        record: Record,
        plan: np.ndarray,
        group: Group,
        excess: int,
        effort: exact.Effort,
    ) -> bool:
        """Look for a better plan for the group alone. True if the groups are now other ones."""
        problem, objective, trains = search.problem, search.objective, sorted(group)
        floor = bound_on_empty_track(problem, objective)
        if objective is Objective.DELAY:
            floor = int(problem.trains["least_cost"][trains].sum())
        for ticks in (False, True) if problem.rules["has_ticks"][0] else (False,):
            try:
                model = exact.Model(
                    problem,
                    _within(problem, objective, trains, excess - 1),
                    plan,
                    most_pairs=_MOST_PAIRS,
                    give_up=effort.give_up,
                    ticks=ticks,
                    state_resources=self._state_resources,
                )
            except exact.TooLarge:
                self._too_large |= set() if effort.give_up() else {group}
                return False
            verdict = exact.find_best(model, objective, plan, effort, below=floor + excess)
            bound = excess if verdict.bound is None else min(excess, verdict.bound - floor)
            self._bounds[group] = max(self._bounds.get(group, 0), bound)
            if verdict.plan is None:
                return False
            search.load(verdict.plan, first=np.array(trains))
            in_the_way = search.missing()
            # If one of the group itself does not fit, the plan has trains swapping in a circle.
            if group.isdisjoint(in_the_way.tolist()):
                search.insert(in_the_way)
                search.close_up(search.everyone)
                record.offer(search)
                self._joined += pairwise([*trains, *in_the_way.tolist()]) if len(in_the_way) else ()
                return True
        return False


def break_ties(search: Search, record: Record, give_up: Callable[[], bool]) -> None:
    """On a small problem, make the record the closest to the plan in force among its equals."""
    problem, objective, (worth, plan) = search.problem, search.objective, record.best
    if (problem.steps["reference"] == NONE).all():
        return
    excess = worth.value - bound_on_empty_track(problem, objective)
    try:
        scope = _within(problem, objective, range(len(problem.trains)), excess)
        model = exact.Model(problem, scope, plan, most_pairs=_MOST_PAIRS_FOR_TIES, give_up=give_up)
    except exact.TooLarge:
        return
    effort = exact.Effort(give_up, work=0.1)
    verdict = exact.find_closest(model, objective, worth.value, plan, effort)
    if verdict.plan is not None:
        search.load(verdict.plan)
        record.offer(search)


def _within(
    problem: Problem, objective: Objective, trains: Iterable[int], excess: int
) -> exact.Scope:
    """The trains, with all the times at which their objective is at most this far above least."""
    rows = problem.trains[numbers := list(trains)]
    if (rows["end_step"] - rows["first_step"]).sum() > _MOST_STEPS:
        raise exact.TooLarge
    return exact.whole(problem, numbers, excess if objective is Objective.DELAY else None)
