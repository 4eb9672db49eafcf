"""The value of a plan under each objective."""

from stringline.model import Objective, Project, Train
from stringline.rules.operations import cost


def score(
    project: Project, objective: Objective | None = None, reference: Project | None = None
) -> int:
    """What the plan costs under an objective, by default the project's own.

    `reference` is the project whose plan `changes` compares with; without one it is the request.
    """
    trains = project.trains
    if not trains:
        return 0
    match Objective(objective or project.objective):
        case Objective.DELAY:
            return sum(cost(t) if t.operations else t.priority * t.delay for t in trains)
        case Objective.WAITING:
            return sum(train.waiting for train in trains)
        case Objective.TOTAL_TIME:
            start = min(train.calls[0].departure for train in trains)
            return max(train.plan[-1].arrival for train in trains) - start
        case Objective.MAX_DELAY:
            return max(train.delay for train in trains)
        case Objective.CHANGES:
            known = reference.train_by_id if reference else {}
            return sum(_is_retimed(train, known.get(train.id)) for train in trains)


def _is_retimed(train: Train, reference: Train | None) -> bool:
    if train.operations and reference:
        return [(s.operation, s.time) for s in train.starts] != [
            (s.operation, s.time) for s in reference.starts
        ]
    before = reference.plan if reference else train.calls
    return before is not train.plan and (
        [(each.arrival, each.departure) for each in before]
        != [(each.arrival, each.departure) for each in train.plan]
    )
