"""Trial plans for a question. They leave the caches that serve the answer to an edit alone."""

from collections.abc import Collection, Iterable

import numpy as np
from msgspec.structs import replace

from stringline.model import Event, Objective, Project
from stringline.rules import Checker, Conflict, ConflictKind
from stringline.solver import engine
from stringline.solver.limits import Limits
from stringline.solver.problem import path_of
from stringline.solver.search import Search, prepared
from stringline.solver.translation import NoTrack, Translation
from stringline.solver.warmup import load_kernel

_OVER_A_TRACK = (
    ConflictKind.HEADWAY,
    ConflictKind.OPPOSING,
    ConflictKind.TRACK,
    ConflictKind.CIRCUIT,
)
#: Where two trains are in a conflict that is not in question, a trial sees only one of them. If it
#: runs into the other it is made again with that one in sight, so many times in all.
_ROUNDS = 3


def with_plans_of(project: Project, other: Project) -> Project:
    """The project with the plans of one that differs in what it asks of the same trains."""
    trains = (
        own if own.plan == new.plan else replace(own, plan=new.plan, starts=new.starts)
        for own, new in zip(project.trains, other.trains, strict=True)
    )
    return replace(project, trains=tuple(trains))


def planned(asked: Project, limits: Limits, best: Objective | None = None) -> Project | None:
    """A plan without conflicts near the one in force, or the best under an objective."""
    if (translation := _translated(asked)) is None:
        return None
    if best is None:
        nobody = np.zeros(0, np.int64)
        outcome = engine.repair(translation.problem, asked.objective, limits, nobody)
    else:
        outcome = engine.optimise(translation.problem, best, limits)
    return None if outcome.plan is None else translation.with_plan(outcome.plan, asked)


def fitted(
    checker: Checker,
    project: Project,
    asked: Project,
    *,
    keep: Collection[str] = (),
    fit: Collection[str] = (),
    push: int = 0,
) -> Checker | None:
    """Of `project` with new paths, within the limits of `asked`, for the trains to `fit`.

    Those to `keep` stay, and whatever had no conflict and is in their way gets a new path too.
    Others are pushed by `push` seconds at most. The result has only conflicts that `checker` has,
    and none of them is of a train to `fit`.
    """
    if (translation := _translated(asked)) is None:
        return None
    problem, known = prepared(translation.problem), set(checker.conflicts)

    def numbers(trains: Iterable[str]) -> np.ndarray:
        return np.array(list(dict.fromkeys(translation.number_of[t] for t in trains)), np.int64)

    movers, claims_end = numbers(fit), problem.steps["end_claim"].copy()
    shared = [
        conflict
        for conflict in checker.conflicts
        if conflict.kind in _OVER_A_TRACK and not np.isin(numbers(conflict.trains), movers).any()
    ]
    troubled = numbers(train for c in known.difference(shared) for train in c.trains)
    in_sight = set(keep)
    for _ in range(_ROUNDS):
        problem.steps["end_claim"] = claims_end
        for conflict in shared:
            _overlook(translation, conflict, int(conflict.trains[1] not in in_sight))
        search = Search(problem, calm=True)
        for group in (numbers(keep), search.everyone):
            search.adopt(group[~np.isin(group, movers)], problem.in_force)
        missing = search.missing()
        wanted = missing[np.isin(missing, movers) | ~np.isin(missing, troubled)]
        search.insert(wanted, push)
        if np.isin(wanted, search.missing()).any():
            return None
        plan = search.best_plan()
        for row in problem.trains[search.missing()]:
            visits = slice(row["first_visit"], row["end_visit"])
            plan[visits] = problem.in_force[visits]
        result = checker.updated(with_plans_of(project, translation.with_plan(plan, asked)))
        new = [c for c in result.conflicts if c not in known or set(fit) & {*c.trains}]
        if not new:
            return result
        met = {t for c in new for t in c.trains} & {conflict.trains[1] for conflict in shared}
        if met <= in_sight:
            return None
        in_sight |= met
    return None


def _overlook(translation: Translation, conflict: Conflict, side: int) -> None:
    """Take away the claims by which one of its trains is in a conflict, so that both fit."""
    train, call = conflict.trains[side], conflict.calls[side]
    problem, number = translation.problem, translation.number_of[train]
    onward = min(call + 1, len(translation.project.train_by_id[train].calls) - 1)
    stay, run, next_stay = (
        translation.chains[number].event_of(Event(train, at, departure))
        for at, departure in ((call, False), (call, True), (onward, False))
    )
    # At an origin the stay comes just before the run, and has no event of its own to ask for.
    stay = run - 1 if call == 0 else stay
    first, last = {
        ConflictKind.TRACK: (stay, stay),
        ConflictKind.CIRCUIT: (stay, next_stay),
    }.get(conflict.kind, (run, run))
    steps, path = problem.steps, np.array(path_of(problem, problem.in_force, number)[0], np.int64)
    path = path[(steps["event"][path] >= first) & (steps["event"][path] <= last)]
    steps["end_claim"][path] = steps["first_claim"][path]


def _translated(project: Project) -> Translation | None:
    load_kernel()
    try:
        return Translation(project, remember=False)
    except NoTrack:
        return None
