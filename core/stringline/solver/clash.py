"""Why there is no plan: a smallest set of locks and bounds that cannot all be kept."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from msgspec.structs import replace

from stringline.model import Project
from stringline.solver.limits import Limits
from stringline.solver.restrictions import Clash, Restriction, restrictions_of
from stringline.solver.result import Status
from stringline.solver.search import Search, prepared
from stringline.solver.starting import from_plan_in_force
from stringline.solver.translation import NoTrack, Translation, chains_of
from stringline.solver.translation.project import first_departure

T = TypeVar("T")

_MOST_NAMED = 8
_MOST_PAIRS = 100_000


def find_clash(
    project: Project, suspects: Iterable[str], moved: Iterable[str], limits: Limits
) -> Clash:
    """Narrow down trains that are known to have no plan together.

    Each trial lifts restrictions in the project itself and asks CP-SAT, so a new kind of lock or
    bound needs no more than an entry in `restrictions_of`.
    """
    part = part_of(project, set(smallest_group(project, suspects, limits)))
    restrictions = restrictions_of(replace(part, bounds=project.bounds), moved)

    def keeping(kept: Sequence[Restriction]) -> Project:
        eased = part
        for restriction in restrictions:
            eased = eased if restriction in kept else restriction.lift(eased)
        return eased

    def clashes(kept: Sequence[Restriction]) -> bool:
        return has_no_plan(keeping(kept), limits)

    core = [] if clashes([]) else _smallest(restrictions, clashes)
    return Clash(tuple(train.id for train in part.trains), tuple(core), project, keeping(core))


def smallest_group(project: Project, suspects: Iterable[str], limits: Limits) -> tuple[str, ...]:
    """Of trains that have no plan together, some that have none and of which none is to spare."""
    ids = set(suspects)
    chains = [[t.id for t in chain] for chain in chains_of(project) if ids & {t.id for t in chain}]

    def fails(trains: Iterable[str]) -> bool:
        return has_no_plan(part_of(project, set(trains)), limits)

    # Whole chains go first, as a train without its turnaround is seldom the one in the way.
    needed = _smallest(chains, lambda kept: fails(train for chain in kept for train in chain))
    trains = [train for chain in needed for train in chain]
    return tuple(trains if len(trains) == len(needed) else _smallest(trains, fails))


def sentences(project: Project, clash: Clash) -> tuple[str, ...]:
    """The clash as a planner would put it."""
    trains = listed([project.train_by_id[train].name for train in clash.trains])
    names = [restriction.name for restriction in clash.restrictions]
    if not names:
        return (f"No plan exists for {trains}: the tracks do not allow one.",)
    named = {train for restriction in clash.restrictions for train in restriction.trains}
    whose = "" if named >= set(clash.trains) else f" for {trains}"
    together = ("", "both ", "all of these: ")[min(len(names), 3) - 1]
    # A turnaround is never lifted whole, so it is no member, though the clash may rest on it.
    turns = [
        " turns into ".join(project.train_by_id[each].name for each in (first, turn.second.train))
        for first, turn in project.turns_into.items()
        if {first, turn.second.train} <= set(clash.trains)
    ]
    given = f", given that {listed(turns)}" if turns else ""
    return (f"No plan{whose} can keep {together}{listed(names)}{given}.",)


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def part_of(project: Project, ids: set[str]) -> Project:
    """The project with these trains only, which must still be done by the same time."""
    part = replace(
        project,
        trains=tuple(train for train in project.trains if train.id in ids),
        links=tuple(k for k in project.links if k.first.train in ids and k.second.train in ids),
    )
    if project.bounds.total_time is None:
        return part
    total_time = project.bounds.total_time + first_departure(project) - first_departure(part)
    return replace(part, bounds=replace(part.bounds, total_time=total_time))


def has_no_plan(project: Project, limits: Limits) -> bool:
    """True only if that is proven."""
    from stringline.solver import exact

    if limits.over():
        return False
    try:
        problem = prepared(Translation(project, remember=False).problem)
    except NoTrack:
        return True
    search = Search(problem)
    from_plan_in_force(search, limits)
    if not search.best.missing:
        return False
    scope = exact.whole(problem, range(len(problem.trains)))
    try:
        model = exact.Model(problem, scope, None, most_pairs=_MOST_PAIRS, give_up=limits.over)
    except exact.TooLarge:
        return False
    verdict = exact.find_any(model, problem.in_force, exact.Effort(limits.over, work=1.0))
    return verdict.status is Status.INFEASIBLE


def _smallest(members: Sequence[T], fails: Callable[[Sequence[T]], bool]) -> list[T]:
    """Of members that fail together, some that do and have none to spare (QuickXplain)."""

    def needed(kept: list[T], grown: bool, rest: Sequence[T]) -> list[T]:
        if grown and fails(kept):
            return []
        if len(rest) <= 1:
            return list(rest)
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        of_second = needed([*kept, *first], True, second)
        return needed([*kept, *of_second], bool(of_second), first) + of_second

    return needed([], False, members)
