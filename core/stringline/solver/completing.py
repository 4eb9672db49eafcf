"""When some train fits nowhere: finding room for it, or trains that prove that there is none."""

import numpy as np

from stringline.solver.limits import Limits
from stringline.solver.problem import FOREVER, Problem
from stringline.solver.result import Status
from stringline.solver.search import CHUNK, Search
from stringline.solver.starting import from_plan_in_force

_MOST_PAIRS = 100_000
#: Missing trains that each get a group of their own before larger groups are tried.
_SUSPECTS = 3


def complete(search: Search, limits: Limits) -> list[int] | None:
    """Work until the search has placed every train, or return trains that have no plan together.

    Moves and proofs take turns, each time with twice the effort and a wider group.
    """
    turn = 0
    while True:
        for _ in range(2**turn):
            if not search.best.missing or limits.stopped():
                return None
            search.improve(CHUNK, 0.0)
            if limits.over():
                break
        if not search.best.missing:
            return None
        if clash := _look_for_clash(search, turn, limits):
            return clash
        if limits.over() or (limits.moves is not None and search.moves > limits.moves):
            return None
        turn += 1


def _look_for_clash(search: Search, turn: int, limits: Limits) -> list[int] | None:
    from stringline.solver import exact

    problem, missing = search.problem, search.missing()
    bound = _bound_trains(problem)
    if turn < 2:
        groups = [_widened(problem, [train], bound, 1 + 2 * turn) for train in missing[:_SUSPECTS]]
        groups = [missing[:1].tolist(), *groups] if turn == 0 else groups
    else:
        groups = [sorted({*np.flatnonzero(bound).tolist(), *missing.tolist()})]
    effort = exact.Effort(limits.over, work=0.2 * 2**turn, seed=turn)
    for group in groups:
        try:
            model = exact.Model(
                problem,
                exact.whole(problem, group),
                search.best_plan(),
                most_pairs=_MOST_PAIRS,
                give_up=limits.over,
                ticks=bool(turn > 2 and problem.rules["has_ticks"][0]),
            )
        except exact.TooLarge:
            continue
        verdict = exact.find_any(model, problem.in_force, effort)
        if verdict.status is Status.INFEASIBLE:
            return group
        if verdict.plan is not None and turn >= 2:
            search.clear()
            search.adopt(np.array(group), verdict.plan)
            from_plan_in_force(search, limits)
    return None


def _bound_trains(problem: Problem) -> np.ndarray:
    """By train: whether it has a latest time or a link. Any other can always go last."""
    trains = problem.trains
    latest = np.minimum.reduceat(problem.steps["latest"], trains["first_step"])
    return (latest < FOREVER) | (trains["end_link"] > trains["first_link"])


def _widened(problem: Problem, group: list[int], bound: np.ndarray, rings: int) -> list[int]:
    """The group with the bound trains that meet it or are linked to it, ring by ring."""
    trains, steps = problem.trains, problem.steps
    owners = np.repeat(steps["train"], steps["end_claim"] - steps["first_claim"])
    resources = problem.claims["resource"]
    margin = 3600
    members = np.isin(np.arange(len(trains)), group)
    for _ in range(rings):
        sharing = np.zeros(len(trains), bool)
        sharing[owners[np.isin(resources, resources[members[owners]])]] = True
        begin = trains["soonest_start"][members].min() - margin
        end = trains["soonest_end"][members].max() + margin
        meeting = sharing & (trains["soonest_start"] <= end) & (trains["soonest_end"] >= begin)
        linked = problem.links["other"][
            np.repeat(members, trains["end_link"] - trains["first_link"])
        ]
        members |= meeting & bound
        members[linked] = True
    return np.flatnonzero(members).tolist()
