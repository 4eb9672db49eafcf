"""Validates connections, turnarounds and orders."""

from collections.abc import Iterator

from stringline.model.clock import LATEST
from stringline.model.project import Project
from stringline.model.train import Event, Link, LinkKind
from stringline.model.validation.faults import repeats, seconds_faults


def link_faults(project: Project, link: Link) -> Iterator[str]:
    for event in (link.first, link.second):
        if event.train not in project.train_by_id:
            yield f'there is no train "{event.train}"'
        train = project.train_by_id[event.train]
        if not 0 <= event.call < len(train.calls):
            yield f'train "{train.name}" has no call {event.call}'
    first, second = project.train_by_id[link.first.train], project.train_by_id[link.second.train]
    if first is second:
        yield f'it links train "{first.name}" to itself'
    yield from seconds_faults("the least gap", link.least, -LATEST)
    yield from seconds_faults("the greatest gap", link.most, -LATEST)
    if link.most is not None and link.most < link.least:
        yield "the greatest gap is less than the least"
    if link.kind is LinkKind.TURNAROUND:
        ends = Event(first.id, len(first.calls) - 1, False), Event(second.id, 0, True)
        if (link.first, link.second) != ends:
            yield "a turnaround must lead from a last arrival to a first departure"
        if first.calls[-1].station != second.calls[0].station:
            yield f'train "{second.name}" does not start where "{first.name}" ends'
        if link.least < 0:
            yield "a turnaround cannot take less than no time"


def turnaround_faults(project: Project) -> Iterator[str]:
    turns = [link for link in project.links if link.kind is LinkKind.TURNAROUND]
    trains = project.train_by_id
    yield from repeats("arriving train", (trains[turn.first.train].name for turn in turns))
    yield from repeats("departing train", (trains[turn.second.train].name for turn in turns))
    unreached = dict(project.turns_into)
    for train in project.turns_into.keys() - project.turns_from.keys():
        while turn := unreached.pop(train, None):
            train = turn.second.train
    for train in unreached:
        yield f'train "{trains[train].name}" turns, through others, into itself'
