"""Validates patterns and the places of their members."""

from collections.abc import Iterator

from stringline.model.pattern import NEXT_WEEK, Pattern
from stringline.model.project import Project
from stringline.model.validation.faults import seconds_faults

MAX_COUNT = 2000


def pattern_faults(pattern: Pattern) -> Iterator[str]:
    if not pattern.name.strip():
        yield "it needs a name"
    yield from seconds_faults("the interval", pattern.interval)
    if not 1 <= pattern.count <= MAX_COUNT:
        yield f"it must have from 1 to {MAX_COUNT:,} trains a day, not {pattern.count:,}"
    if pattern.count > 1 and not pattern.interval:
        yield "it needs an interval"
    if pattern.step < 1:
        yield "its numbers must rise by 1 or more"
    if list(pattern.days) != sorted(set(pattern.days) & set(range(NEXT_WEEK))):
        yield "its days must be from 0 to 6, in order"


def member_faults(project: Project) -> Iterator[str]:
    taken = set()
    for train in project.trains:
        if member := train.member:
            if member.pattern not in project.pattern_by_id:
                yield f'there is no pattern "{member.pattern}" for train "{train.name}"'
            pattern = project.pattern_by_id[member.pattern]
            days = (*pattern.days, NEXT_WEEK) if pattern.days else (0,)
            place = member.pattern, member.index, member.day
            fits = 0 <= member.index < pattern.count and member.day in days
            if train.operations or place in taken or not fits:
                yield f'train "{train.name}" has no place of its own in pattern "{pattern.name}"'
            taken.add(place)
