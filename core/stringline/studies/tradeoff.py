"""What less waiting costs: the best plans as the bound on all waiting is tightened."""

import threading
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stringline.model import Objective, Project
from stringline.rules import Checker, score
from stringline.solver.easing import change_bounds
from stringline.solver.explaining.trials import judged, planned, with_plans_of
from stringline.solver.limits import Limits

_MOST_SOLVES = 12


class Point(NamedTuple):
    waiting: int
    #: Under the objective of the curve.
    value: int
    #: Of the project with this plan. Its own bound on all waiting is raised if the plan needs it.
    checker: Checker


def trade_off(
    checker: Checker,
    objective: Objective = Objective.TOTAL_TIME,
    seconds: float = 1.0,
    stop: threading.Event | None = None,
) -> Iterator[list[Point]]:
    """The curve so far after each solve of so many seconds, by waiting.

    It holds only plans that no other beats on both counts. The two ends come first, and then the
    bound halves the largest step that is left.
    """
    project, points = checker.project, list[Point]()
    #: By a bound that was tried: the waiting and the value found, or None for no plan.
    tried: dict[int, tuple[int, int] | None] = {}
    bound: int | None = None
    for _ in range(_MOST_SOLVES):
        # A plan that keeps the bound is the best start, and otherwise the nearest that does not.
        keeping = [each for each in points if bound is not None and each.waiting <= bound]
        start = (keeping[-1:] or points[:1] or [Point(0, 0, checker)])[0].checker.project
        limits = Limits(seconds, stop=stop)
        found = planned(change_bounds(start, plan_wait=bound), limits, objective)
        if limits.stopped() or (found is None and bound is None):
            return
        outcome = None
        if found is not None:
            outcome = score(found, Objective.WAITING), score(found, objective)
            result = judged(checker, _taking(project, found, outcome[0]))
            points = _unbeaten([*points, Point(*outcome, result)])
            tried[outcome[0]] = outcome
        if bound is not None:
            tried[bound] = outcome
        yield points
        if (bound := _next_bound(tried)) is None:
            return


def _taking(project: Project, found: Project, waiting: int) -> Project:
    project, own = with_plans_of(project, found), project.bounds.plan_wait
    return project if own is None or waiting <= own else change_bounds(project, plan_wait=waiting)


def _unbeaten(points: list[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: point[:2]):
        if not kept or point.value < kept[-1].value:
            kept.append(point)
    return kept


def _next_bound(tried: dict[int, tuple[int, int] | None]) -> int | None:
    if 0 not in tried:
        return 0
    values = [outcome[1] for outcome in tried.values() if outcome]
    steps = []
    for (low, tight), (high, loose) in pairwise(sorted(tried.items(), key=lambda each: each[0])):
        if loose is not None and high - low > 1:
            drop = tight[1] - loose[1] if tight else (max(values) - min(values)) // 2 + 1
            steps.append((drop * (high - low), (low + high) // 2))
    area, bound = max(steps, default=(0, 0))
    return bound if area > 0 else None
