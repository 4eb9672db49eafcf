"""Edits that make trains repeat, and change how they do."""

from collections.abc import Iterable

from msgspec.structs import replace

from stringline.model import EditError, Member, Pattern, Project, Train, edits
from stringline.model.clock import format_clock
from stringline.model.edits.parts import find, find_timetabled, unused, with_trains
from stringline.model.pattern import NEXT_WEEK
from stringline.rules.editing.members import attached, laid_out, like, with_next_week
from stringline.rules.editing.ways import with_journeys


def repeat_train(
    project: Project, train_id: str, every: int, until: int, step: int = 2, exact: bool = False
) -> tuple[Project, str]:
    """Repeat a train every so many seconds, the last leaving by `until`; give the pattern's id."""
    project, pattern = as_pattern(project, train_id)
    fields = {"every": every, "until": until, "step": step}
    return update_pattern(
        project, pattern.id, exact=exact, first=None, name=None, **fields
    ), pattern.id


def as_pattern(project: Project, train_id: str) -> tuple[Project, Pattern]:
    """The train's pattern. One that has none becomes the only member of a new one."""
    train = find_timetabled(project, train_id)
    if train.member:
        return project, project.pattern_by_id[train.member.pattern]
    pattern = Pattern(unused(train.id, project.pattern_by_id), train.name)
    project = replace(project, patterns=(*project.patterns, pattern))
    return with_trains(project, [replace(train, member=Member(pattern.id))]), pattern


def pattern_span(project: Project, pattern_id: str) -> tuple[int, int]:
    """When its first and its last train are requested to leave; with days, on any one of them."""
    pattern = find(project.pattern_by_id, "pattern", pattern_id)
    train, member = attached(project, pattern)
    first = train.calls[0].departure - pattern.offset(member)
    return first, first + (pattern.count - 1) * pattern.interval


def update_pattern(
    project: Project,
    pattern_id: str,
    *,
    every: int | None = None,
    first: int | None = None,
    until: int | None = None,
    name: str | None = None,
    step: int | None = None,
    exact: bool | None = None,
) -> Project:
    """Change a pattern. Members that remain keep their ids and links; deleted ones stay deleted."""
    old = find(project.pattern_by_id, "pattern", pattern_id)
    start, end = pattern_span(project, pattern_id)
    first, until = start if first is None else int(first), end if until is None else int(until)
    if every is not None and every <= 0:
        raise EditError("The interval must be above zero.")
    if first < 0 and first != start:
        raise EditError("The first train cannot leave before 00:00.")
    interval = old.interval if every is None else int(every)
    if interval and until < first:
        raise EditError(f"The last train cannot leave before the first, at {format_clock(first)}.")
    new = replace(
        old,
        name=old.name if name is None else name.strip(),
        interval=interval,
        count=(until - first) // interval + 1 if interval else 1,
        step=old.step if step is None else step,
        exact=old.exact if exact is None else exact,
    )
    if (new, first) == (old, start):
        return project
    return with_next_week(laid_out(project, [new], first - start))


def detach(project: Project, train_ids: Iterable[str], detached: bool = True) -> Project:
    """Let members have requests of their own, or give them the pattern's again."""
    trains: list[Train] = []
    for train in (find_timetabled(project, train_id) for train_id in train_ids):
        if (member := train.member) and member.detached != detached:
            pattern = project.pattern_by_id[member.pattern]
            model, place = attached(project, pattern)
            if not detached:
                train = like(project, train, model, pattern.offset(member) - pattern.offset(place))
            trains.append(replace(train, member=replace(member, detached=detached)))
    return with_next_week(with_journeys(project, trains))


def dissolve_pattern(project: Project, pattern_id: str) -> Project:
    """Leave its members as trains of their own."""
    old = find(project.pattern_by_id, "pattern", pattern_id)
    members = project.members[pattern_id]
    repeats = [train.id for (day, _), train in members.items() if day == NEXT_WEEK]
    project = with_trains(project, (replace(train, member=None) for train in members.values()))
    project = replace(project, patterns=tuple(p for p in project.patterns if p is not old))
    return with_next_week(edits.delete_trains(project, repeats))
