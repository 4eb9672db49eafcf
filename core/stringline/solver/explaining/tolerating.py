"""Letting conflicts stand in a problem, whose search knows only plans without any.

One train of each conflict holds twins of its resources there, so that both fit. A train with no
such conflict must have the twins as well as the originals, so that it keeps clear of both.
"""

from collections.abc import Sequence

import numpy as np

from stringline.model import Event
from stringline.rules import Conflict, ConflictKind
from stringline.solver.problem import Problem, path_of
from stringline.solver.translation import Translation

#: The kinds of conflict that can be tolerated.
OVER_A_TRACK = (
    ConflictKind.HEADWAY,
    ConflictKind.OPPOSING,
    ConflictKind.TRACK,
    ConflictKind.CIRCUIT,
)


def tolerating(translation: Translation, conflicts: Sequence[Conflict]) -> Problem:
    problem = translation.problem
    if not conflicts:
        return problem
    steps, claims = problem.steps.copy(), problem.claims.copy()
    step_of = np.repeat(np.arange(len(steps)), steps["end_claim"] - steps["first_claim"])
    train_of, resource = steps["train"][step_of].astype(np.int64), claims["resource"]
    apart = np.isin(step_of, np.concatenate([_steps_in(translation, c) for c in conflicts]))

    # One twin for each resource and train, numbered so that those of a resource lie together.
    originals, trains = int(resource.max()) + 1, len(problem.trains)
    pairs = resource[apart].astype(np.int64) * trains + train_of[apart]
    twins, twin = np.unique(pairs, return_inverse=True)
    first_twin = np.searchsorted(twins // trains, np.arange(originals + 1))
    in_conflict = [translation.number_of[train] for c in conflicts for train in c.trains]
    copies = 1 + np.diff(first_twin)[resource] * ~np.isin(train_of, in_conflict)
    first_of_claim = np.repeat(originals + first_twin[resource], copies)
    resource[apart] = originals + twin

    starts = np.append(0, np.cumsum(copies))
    claims = np.repeat(claims, copies)
    copy = np.arange(len(claims)) - np.repeat(starts[:-1], copies)
    claims["resource"] = np.where(copy, first_of_claim + copy - 1, claims["resource"])
    for column in ("first_claim", "end_claim"):
        steps[column] = starts[steps[column]]
    return problem._replace(steps=steps, claims=claims)


def _steps_in(translation: Translation, conflict: Conflict) -> np.ndarray:
    """The steps in force by which its second train is in a conflict."""
    train, call = conflict.trains[1], conflict.calls[1]
    problem, number = translation.problem, translation.number_of[train]
    onward = min(call + 1, len(translation.project.train_by_id[train].calls) - 1)
    stay, run, next_stay = (
        translation.chains[number].event_of(Event(train, at, departure))
        for at, departure in ((call, False), (call, True), (onward, False))
    )
    # After a turnaround the first stay is the last of the train before.
    stay = run - 1 if call == 0 else stay
    first, last = {
        ConflictKind.TRACK: (stay, stay),
        ConflictKind.CIRCUIT: (stay, next_stay),
    }.get(conflict.kind, (run, run))
    path = np.array(path_of(problem, problem.in_force, number)[0], np.int64)
    events = problem.steps["event"][path]
    return path[(events >= first) & (events <= last)]
