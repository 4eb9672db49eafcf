"""The five objectives and the tie-break, as expressions of a CP-SAT model."""

from collections import defaultdict
from collections.abc import Iterator

from stringline.model import Objective
from stringline.solver.exact.model import Model
from stringline.solver.exact.paths import Expression, Instant, Literal, Path
from stringline.solver.itinerary import Term
from stringline.solver.problem import FOREVER, NONE, RELUCTANCE_SECONDS


def expression_of(model: Model, objective: Objective) -> Expression:
    return {
        Objective.DELAY: _delay,
        Objective.WAITING: _waiting,
        Objective.TOTAL_TIME: _last_end,
        Objective.MAX_DELAY: _largest_delay,
        Objective.CHANGES: _changes,
    }[objective](model)


def deviation(model: Model) -> Expression:
    """How far the plan is from the one in force."""
    total: Expression = 0
    for path, _, start, reference, used in _references(model):
        off = model.sat.new_int_var(
            0, max(start.latest - reference, reference - start.earliest), ""
        )
        path.require(off >= start.seconds - reference, used)
        path.require(off >= reference - start.seconds, used)
        total += off
    return total + RELUCTANCE_SECONDS * sum(
        row.reluctance * path.used[step]
        for path in model.paths.values()
        for step, row in path.steps.items()
        if row.reluctance
    )


def _terms(model: Model) -> Iterator[tuple[Path, Instant, Term, Literal]]:
    for path in model.paths.values():
        alike: dict[tuple[int, Term, int], list[int]] = defaultdict(list)
        for step, row in path.steps.items():
            for index, term in enumerate(
                model.problem.terms[row.first_term : row.end_term].tolist()
            ):
                alike[row.event, Term(*term), index].append(step)
        for (event, term, _), steps in alike.items():
            yield path, path.events[event], term, path.any_of(steps)


def _references(model: Model) -> Iterator[tuple[Path, int, Instant, int, Literal]]:
    for path in model.paths.values():
        alike: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for step, row in path.steps.items():
            if row.reference != NONE:
                alike[row.event, row.leg, row.reference].append(step)
        for (event, leg, reference), steps in alike.items():
            yield path, leg, path.events[event], reference, path.any_of(steps)


def _delay(model: Model) -> Expression:
    total: Expression = 0
    for path, start, term, used in _terms(model):
        if start.latest < term.threshold:
            continue
        if term.rate:
            late = model.sat.new_int_var(0, start.latest - term.threshold, "")
            path.require(late >= start.seconds - term.threshold, used)
            total += term.rate * late
        if term.penalty:
            missed = model.sat.new_bool_var("")
            path.require(start.seconds < term.threshold, used, ~missed)
            total += term.penalty * missed
    return total


def _waiting(model: Model) -> Expression:
    return sum(model.waiting_by_leg().values())


def _last_end(model: Model) -> Expression:
    last = model.sat.new_int_var(0, FOREVER, "")
    for path in model.paths.values():
        for step, row in path.steps.items():
            if row.is_exit:
                exits = (other for other in path.by_event[row.event] if path.steps[other].is_exit)
                path.require(last >= path.start(step).seconds, path.any_of(exits))
    return last


def _largest_delay(model: Model) -> Expression:
    largest = model.sat.new_int_var(0, FOREVER, "")
    for path, start, term, used in _terms(model):
        path.require(largest >= start.seconds - term.threshold, used)
    return largest


def _changes(model: Model) -> Expression:
    changed: dict[int, Literal] = defaultdict(lambda: model.sat.new_bool_var(""))
    for path, leg, start, reference, used in _references(model):
        path.require(start.seconds == reference, used, ~changed[leg])
    return sum(changed.values())
