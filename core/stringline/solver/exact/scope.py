"""The part of a problem that one CP-SAT model decides."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stringline.solver.problem import FOREVER, NONE, TICK_BITS, Problem


@dataclass(frozen=True)
class Scope:
    """The trains of a model, and by step of the problem what each may do."""

    trains: list[int]
    #: When a step may start. One with `earliest > latest` is not used.
    earliest: np.ndarray
    latest: np.ndarray
    #: Held steps keep their order among each other.
    held: np.ndarray
    #: The bound on the waiting of these trains together.
    max_wait: int


def whole(problem: Problem, trains: Iterable[int], spare_cost: int | None = None) -> Scope:
    """These trains with every freedom, as if there were no others.

    With `spare_cost`, only times at which no train costs more than that above its least.
    """
    trains = list(trains)
    steps = problem.steps
    latest = np.minimum(steps["latest"], _horizon(problem, trains) - steps["tail"]).astype(np.int64)
    if spare_cost is not None:
        owners = np.repeat(np.arange(len(steps)), steps["end_term"] - steps["first_term"])
        budgets = spare_cost + problem.trains["least_cost"][steps["train"][owners]]
        rates, thresholds = problem.terms["rate"], problem.terms["threshold"]
        affordable = np.where(rates > 0, thresholds + budgets // np.maximum(rates, 1), FOREVER)
        np.minimum.at(latest, owners, affordable)
    held = np.zeros(len(steps), bool)
    return Scope(trains, steps["head"].astype(np.int64), latest, held, _max_wait(problem))


def around(
    problem: Problem, plan: np.ndarray, free: np.ndarray, begin: int, end: int, slide: int
) -> Scope:
    """The `free` trains may change path and order between two times.

    Before and after, they and the other trains that run then keep both but may slide by `slide`
    seconds. Trains that those could run into stand still.
    """
    rows, steps = problem.trains, problem.steps
    visits = plan[plan["step"] != NONE]
    used, seconds = visits["step"], visits["stamp"] >> TICK_BITS
    on_path = np.zeros(len(steps), bool)
    on_path[used] = True
    # A step that is not in use takes its time from the latest event before it that is.
    slots = rows["first_visit"][steps["train"]] + steps["event"]
    by_event = np.full(len(plan), NONE, np.int64)
    by_event[slots[used]] = seconds
    known = np.maximum.accumulate(np.where(by_event != NONE, np.arange(len(plan)), 0))
    times = np.maximum(by_event[known][slots], steps["head"])

    on_track = on_path & (steps["end_claim"] > steps["first_claim"])
    first = np.minimum.reduceat(np.where(on_track, times, FOREVER), rows["first_step"])
    last = np.maximum.reduceat(np.where(on_path, times, 0), rows["first_step"])
    is_free = np.isin(np.arange(len(rows)), free)
    sliding = is_free | ((first <= end) & (last >= begin) & _sharing(problem, on_path, is_free))
    reach = slide + int(np.max(np.abs(problem.claims["lead"]), initial=0))
    reach += min(3600, int((problem.claims["lag"] + problem.claims["headway"]).max(initial=0)))
    near = (first <= last[sliding].max() + reach) & (last >= first[sliding].min() - reach)
    present = sliding | (near & _sharing(problem, on_path, sliding))
    present[problem.links["other"][np.repeat(sliding, rows["end_link"] - rows["first_link"])]] = (
        True
    )

    open_steps = is_free[steps["train"]] & (times >= begin) & (times <= end)
    give = np.where(sliding[steps["train"]] & (times >= begin - slide), slide, 0)
    earliest = np.maximum(steps["head"], times - give)
    latest = np.where(on_path | open_steps, np.minimum(steps["latest"], times + give), NONE)

    counted = steps["free_duration"][used[:-1]] != NONE
    waits = np.where(counted, np.diff(seconds) - steps["free_duration"][used[:-1]], 0)
    elsewhere = int(waits[~present[steps["train"][used[:-1]]]].sum())
    max_wait = _max_wait(problem) - elsewhere if _max_wait(problem) < FOREVER else FOREVER
    return Scope(np.flatnonzero(present).tolist(), earliest, latest, ~open_steps, max_wait)


def _max_wait(problem: Problem) -> int:
    return int(problem.rules["max_wait"][0])


def _sharing(problem: Problem, on_path: np.ndarray, trains: np.ndarray) -> np.ndarray:
    """By train: whether its path uses a resource that one of the marked trains could use."""
    steps, resources = problem.steps, problem.claims["resource"]
    counts = steps["end_claim"] - steps["first_claim"]
    owners = np.repeat(steps["train"], counts)
    wanted = np.zeros(resources.max(initial=0) + 1, bool)
    wanted[resources[trains[owners]]] = True
    sharing = np.zeros(len(trains), bool)
    sharing[owners[wanted[resources] & np.repeat(on_path, counts)]] = True
    return sharing


def _horizon(problem: Problem, trains: list[int]) -> int:
    """A time by which some best plan has ended: past all that is fixed, one train at a time."""
    fixed, one_by_one = 0, 0
    for row in problem.trains[trains]:
        steps = problem.steps[row["first_step"] : row["end_step"]]
        claims = problem.claims[steps["first_claim"][0] : steps["end_claim"][-1]]
        margins = claims["lag"][claims["lag"] < FOREVER].max(initial=0) - claims["lead"].min(
            initial=0
        )
        longest = np.zeros(row["end_visit"] - row["first_visit"], np.int64)
        np.maximum.at(longest, steps["event"], steps["min_duration"])
        gaps = problem.links["gap"][row["first_link"] : row["end_link"]]
        fixed = max(fixed, int(steps["head"][steps["head"] < FOREVER].max()))
        fixed = max(fixed, int(steps["reference"].max()))
        margin = int(margins) + int(claims["headway"].max(initial=0))
        one_by_one += int(longest.sum() + np.abs(gaps).sum()) + margin * len(longest)
    return min(fixed + one_by_one, FOREVER - 1)
