"""A train's claims gathered into holds: one for each unbroken stay on a resource, on any path."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from stringline.solver.exact.paths import Expression, Instant, Literal, Path, conditions
from stringline.solver.exact.scope import Scope
from stringline.solver.itinerary import Claim
from stringline.solver.problem import EXCLUSIVE, Problem


@dataclass(eq=False)
class Hold:
    """Times are in the model's ticks, and `earliest` and `latest` in seconds."""

    train: int
    resource: int
    #: By step.
    claims: dict[int, Claim] = field(default_factory=dict)
    earliest: int = 0
    latest: int = 0
    held: bool = False
    #: Made when the hold turns out to meet another.
    present: Literal = None
    begin: Expression = None
    end: Expression = None
    #: The holds that the train takes before it gives this one up, each with the pairs of steps
    #: by which it does.
    next_holds: dict["Hold", list[tuple[int, int]]] = field(default_factory=dict)

    @property
    def claim(self) -> Claim:
        return next(iter(self.claims.values()))


def gather_holds(problem: Problem, scope: Scope, path: Path) -> list[Hold]:
    """The train's holds, as yet without variables."""
    holds: dict[tuple[int, ...], Hold] = {}
    on_step: dict[int, dict[int, Hold]] = {}
    # By step and resource: the most separate stays on it, over all paths up to there.
    stays: dict[int, dict[int, int]] = {}
    for step, row in path.steps.items():
        before = path.predecessors[step]
        stays[step] = _greatest([stays[other] for other in before])
        on_step[step] = {}
        for fields in problem.claims[row.first_claim : row.end_claim].tolist():
            claim = Claim(*fields)
            resource = claim.resource
            count = max(
                (
                    stays[other].get(resource, 0)
                    + (not _runs_on(on_step[other].get(resource), other, claim))
                    for other in before
                ),
                default=1,
            )
            stays[step][resource] = count
            key = (resource, count) if claim.lane == EXCLUSIVE else (resource, count, step)
            hold = holds.get(key) or holds.setdefault(key, Hold(path.train, resource))
            hold.claims[step] = claim
            on_step[step][resource] = hold
        if not problem.rules["swaps_allowed"][0]:
            _chain(on_step, step, before)
    for hold in holds.values():
        claims = hold.claims.items()
        hold.earliest = min(path.earliest[step] + claim.lead for step, claim in claims)
        hold.latest = max(
            (path.ends[step].latest if claim.to_end else path.latest[step])
            + (claim.lag + claim.headway)
            for step, claim in claims
        )
        hold.held = all(scope.held[step] for step in hold.claims)
    return list(holds.values())


def _greatest(counts: list[dict[int, int]]) -> dict[int, int]:
    greatest = dict(counts[0]) if counts else {}
    for other in counts[1:]:
        greatest |= {key: count for key, count in other.items() if count > greatest.get(key, 0)}
    return greatest


def _runs_on(hold: Hold | None, step: int, following: Claim) -> bool:
    """Whether a step's claim in this hold lasts until the following step's has begun."""
    return hold is not None and _lasts(hold.claims[step]) and following.lead <= 0


def _lasts(claim: Claim) -> bool:
    return claim.to_end and claim.lag >= 0 and claim.lane == EXCLUSIVE


def _chain(on_step: dict[int, dict[int, Hold]], step: int, before: list[int]) -> None:
    """Note which holds the train has at one instant, as far as they are neighbours on its way."""
    here = [hold for hold in on_step[step].values() if hold.claim.lane == EXCLUSIVE]
    for first, second in pairwise(here):
        first.next_holds.setdefault(second, []).append((step, step))
    for other in before:
        kept = [hold for hold in on_step[other].values() if _lasts(hold.claims[other])]
        if here and kept and not set(kept) & set(here):
            kept[-1].next_holds.setdefault(here[0], []).append((other, step))


def give_variables(hold: Hold, path: Path) -> None:
    """Set `present`, `begin` and `end`, unless that has been done."""
    if hold.present is not None:
        return
    hold.present = path.any_of(hold.claims)
    begins: dict[tuple[int, int], list[int]] = defaultdict(list)
    ends: dict[tuple[int, int, bool], list[int]] = defaultdict(list)
    for step, claim in hold.claims.items():
        before = [hold.claims.get(other) for other in path.predecessors[step]]
        after = [hold.claims.get(other) for other in path.successors[step]]
        if not before or not all(other and other.lead <= claim.lead for other in before):
            begins[id(path.start(step)), claim.lead].append(step)
        if not after or not all(other and other.lag >= claim.lag for other in after):
            ends[id(_release(path, step, claim)), claim.lag, claim.ordered].append(step)

    def begin_of(step: int) -> Expression:
        start = path.start(step)
        return path.ticks * (start.seconds + hold.claims[step].lead) + start.tick

    def end_of(step: int) -> Expression:
        claim = hold.claims[step]
        end = _release(path, step, claim)
        handover = end.tick + 1 if claim.ordered and path.ticks > 1 else 0
        return path.ticks * (end.seconds + claim.lag) + handover

    hold.begin = _bound(hold, path, [(begin_of(s[0]), s) for s in begins.values()], 1)
    hold.end = _bound(hold, path, [(end_of(s[0]), s) for s in ends.values()], -1)


def _release(path: Path, step: int, claim: Claim) -> Instant:
    return path.ends[step] if claim.to_end else path.start(step)


def _bound(
    hold: Hold, path: Path, cases: list[tuple[Expression, list[int]]], sign: int
) -> Expression:
    """A time at most (with a sign of -1, at least) that of each case whose steps are used."""
    if len(cases) == 1:
        return cases[0][0]
    time = path.model.new_int_var(path.ticks * hold.earliest, path.ticks * (hold.latest + 1), "")
    for case, steps in cases:
        path.require(sign * (case - time) >= 0, path.any_of(steps))
    return time


def passing_on(path: Path, ways: list[tuple[int, int]]) -> Literal:
    """A literal that is true at least when the train goes by one of these pairs of steps."""
    if all(first == second for first, second in ways):
        return path.any_of(step for step, _ in ways)
    cases = [
        conditions(path.used[first], True if first == second else path.taken[first, second])
        for first, second in ways
    ]
    if len(cases) == 1 and len(cases[0]) <= 1:
        return cases[0][0] if cases[0] else True
    passing = path.model.new_bool_var("")
    for case in cases:
        path.model.add_bool_or([passing, *(~literal for literal in case)])
    return passing
