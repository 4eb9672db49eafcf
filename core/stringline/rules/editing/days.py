"""Operating days: a train or a pattern has a run on each of its days of the project's week."""

from collections.abc import Iterable

from msgspec.structs import replace

from stringline.model import EditError, Member, Pattern, Project
from stringline.model.clock import DAY, HOUR
from stringline.model.edits.parts import find_timetabled, unused, with_trains
from stringline.model.pattern import NEXT_WEEK
from stringline.rules.editing.members import attached, day_names, laid_out, with_next_week

EVERY_DAY = tuple(range(NEXT_WEEK))
#: The last trains of one day's service leave before this.
_END_OF_SERVICE = 30 * HOUR


def is_one_day(project: Project) -> bool:
    """Whether the project is the timetable of one day, which stands for any."""
    return not any(pattern.days for pattern in project.patterns) and all(
        train.calls[0].departure < _END_OF_SERVICE for train in project.trains
    )


def days_of(project: Project, train_id: str) -> tuple[int, ...]:
    """The days on which a train or its pattern runs, from 0. In a one-day project, all."""
    train = find_timetabled(project, train_id)
    if train.member and (days := project.pattern_by_id[train.member.pattern].days):
        return days
    return EVERY_DAY if is_one_day(project) else (_day_of(train.calls[0].departure),)


def describe_days(project: Project, days: Iterable[int]) -> str:
    """Such as `Daily`, `Mon–Fri` or `Mon, Wed, Sat–Sun`."""
    names, chosen = day_names(project), set(days)
    if len(chosen) == len(names):
        return "Daily"
    starts = sorted(day for day in chosen if day - 1 not in chosen)
    ends = sorted(day for day in chosen if day + 1 not in chosen)
    spans = zip(starts, ends, strict=True)
    return ", ".join(names[a] if a == b else f"{names[a]}–{names[b]}" for a, b in spans)


def set_days(
    project: Project, train_ids: Iterable[str], days: Iterable[int], others_daily: bool = True
) -> Project:
    """Run these trains, each with its whole pattern, on these days.

    A one-day project becomes a week, in which with `others_daily` every other train runs daily.
    """
    chosen = tuple(sorted(set(days)))
    if not chosen:
        raise EditError("A train needs at least one day.")
    if not set(chosen) <= set(EVERY_DAY):
        raise EditError("The project's week has seven days.")
    named = {find_timetabled(project, train_id).id for train_id in train_ids}
    one_day = is_one_day(project)
    others = (t.id for t in project.trains if one_day and others_daily and not t.operations)
    project = _in_patterns(project, named.union(others))
    picked = {member.pattern for t in named if (member := project.train_by_id[t].member)}
    wanted = {
        pattern.id: chosen if pattern.id in picked else EVERY_DAY
        for pattern in project.patterns
        if pattern.id in picked or (one_day and others_daily)
    }
    if not one_day:
        project = _on_their_own_days(project, picked)
    forms = [replace(project.pattern_by_id[each], days=days) for each, days in wanted.items()]
    return with_next_week(laid_out(project, forms))


def _in_patterns(project: Project, train_ids: set[str]) -> Project:
    """The project with a pattern for each of these trains that has none."""
    patterns, trains = dict(project.pattern_by_id), []
    for train in project.trains:
        if train.id in train_ids and train.member is None:
            pattern = Pattern(unused(train.id, patterns), train.name)
            patterns[pattern.id] = pattern
            trains.append(replace(train, member=Member(pattern.id)))
    return with_trains(replace(project, patterns=tuple(patterns.values())), trains)


def _on_their_own_days(project: Project, pattern_ids: set[str]) -> Project:
    """Give patterns that run once, on a later day than the first, that day as their only one."""
    patterns, trains = dict(project.pattern_by_id), []
    for pattern in (patterns[each] for each in pattern_ids if not patterns[each].days):
        model, place = attached(project, pattern)
        if day := _day_of(model.calls[0].departure - pattern.offset(place)):
            patterns[pattern.id] = replace(pattern, days=(day,))
            trains += [
                replace(train, member=replace(train.member, day=day))
                for train in project.members[pattern.id].values()
                if train.member
            ]
    return with_trains(replace(project, patterns=tuple(patterns.values())), trains)


def _day_of(time: int) -> int:
    return min(max(time // DAY, 0), NEXT_WEEK - 1)
