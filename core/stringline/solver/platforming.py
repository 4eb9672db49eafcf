"""Platforming: every time stays, and only routes and platforms are chosen."""

import numpy as np
from msgspec.structs import replace

from stringline.model import Objective, Project
from stringline.solver import engine
from stringline.solver.clash import listed, part_of, smallest_group
from stringline.solver.judging import judged
from stringline.solver.limits import Limits
from stringline.solver.result import Result, Status
from stringline.solver.translation import NoTrack, Translation

#: The most groups that are named. With more, the timetable needs new times and not a list.
_MOST_GROUPS = 20


def platform(project: Project, limits: Limits, seed: int) -> Result:
    fixed = replace(project, trains=tuple(replace(t, times_locked=True) for t in project.trains))
    groups: list[tuple[str, ...]] = []
    while len(groups) < _MOST_GROUPS:
        try:
            translation = Translation(fixed, remember=False, platforming=True)
        except NoTrack as trouble:
            suspects = [trouble.train.id]
        else:
            everyone = np.arange(0 if groups else len(translation.chains))
            outcome = engine.repair(translation.problem, Objective.DELAY, limits, everyone, seed)
            if outcome.plan is not None and not groups:
                result = judged(translation, outcome, project)
                return Result(Status.FEASIBLE, result.project, result.objective)
            if outcome.status is not Status.INFEASIBLE:
                break
            suspects = [t.id for number in outcome.clash for t in translation.chains[number].trains]
        groups.append(smallest_group(fixed, suspects, limits))
        # Without one of them the search goes on to the next group.
        fixed = part_of(fixed, fixed.train_by_id.keys() - {groups[-1][-1]})
    if not groups:
        reason = "No platforms for all trains were found in the time given."
        return Result(Status.UNKNOWN, project, reasons=(reason,))
    return Result(
        Status.INFEASIBLE,
        project,
        reasons=tuple(_sentence(project, group) for group in groups),
        clashing=tuple(dict.fromkeys(train for group in groups for train in group)),
        groups=tuple(groups),
    )


def _sentence(project: Project, group: tuple[str, ...]) -> str:
    names = listed([project.train_by_id[train].name for train in group])
    if len(group) == 1:
        return f"{names} has no route and platform that fit its times."
    return f"{names} cannot {'both' if len(group) == 2 else 'all'} be served at their times."
