"""Every plan passes the checker before anyone sees it."""

from stringline.model import Project
from stringline.rules import Checker, describe, score
from stringline.solver.engine import Outcome
from stringline.solver.result import Result
from stringline.solver.translation import Translation

#: The checker of the last project checked, from which the next differs in few trains.
_last: Checker | None = None


def checked(project: Project) -> Checker:
    global _last
    last = _last
    _last = checker = Checker(project) if last is None else last.updated(project)
    return checker


def judged(translation: Translation, outcome: Outcome, project: Project) -> Result:
    """The result of giving the project the outcome's plan."""
    assert outcome.plan is not None
    planned = translation.with_plan(outcome.plan, project)
    if conflicts := checked(planned).conflicts:
        raise AssertionError(f"The solver's plan breaks a rule. {describe(planned, conflicts[0])}")
    return Result(
        outcome.status,
        planned,
        objective=score(planned, reference=project),
        bound=translation.figure(outcome.bound),
        baseline=translation.figure(outcome.baseline),
        first_plan_seconds=outcome.first_plan_seconds,
    )
