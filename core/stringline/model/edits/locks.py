"""Edits to what the solver must keep."""

from collections.abc import Iterable, Iterator
from itertools import product

from msgspec.structs import replace

from stringline.model.edits.parts import find_train, with_trains
from stringline.model.errors import EditError
from stringline.model.project import Project
from stringline.model.train import Event, Link, LinkKind, Train


def lock_times(project: Project, train_ids: Iterable[str], locked: bool) -> Project:
    trains = (find_train(project, train_id) for train_id in train_ids)
    return with_trains(project, (replace(train, times_locked=locked) for train in trains))


def lock_route(project: Project, train_ids: Iterable[str], locked: bool) -> Project:
    trains = (find_train(project, train_id) for train_id in train_ids)
    return with_trains(project, (replace(train, route_locked=locked) for train in trains))


def lock_order(project: Project, a: str, b: str) -> Project:
    """Keep the order in which two trains are now planned to enter each section that they share.

    Opposing trains share a section only where they are on the same track.
    """
    one, other = find_train(project, a), find_train(project, b)
    if a == b:
        raise EditError("An order needs two different trains.")
    links = tuple(_order_links(project, one, other))
    if not links:
        raise EditError(f"{one.name} and {other.name} share no track, so they have no order.")
    return replace(project, links=unlock_order(project, a, b).links + links)


def unlock_order(project: Project, a: str, b: str) -> Project:
    if not order_locked(project, a, b):
        return project
    return replace(project, links=tuple(link for link in project.links if not _orders(link, a, b)))


def order_locked(project: Project, a: str, b: str) -> bool:
    return any(_orders(link, a, b) for link in project.links)


def _orders(link: Link, a: str, b: str) -> bool:
    return link.kind is LinkKind.ORDER and {link.first.train, link.second.train} == {a, b}


def _order_links(project: Project, one: Train, other: Train) -> Iterator[Link]:
    mine, theirs = (
        [project.section_after(train, run).id for run in range(len(train.calls) - 1)]
        for train in (one, other)
    )
    for i, j in product(range(len(mine)), range(len(theirs))):
        if mine[i] == theirs[j] and (
            one.calls[i].station == other.calls[j].station
            or one.plan[i].section_track == other.plan[j].section_track
        ):
            events = Event(one.id, i, departure=True), Event(other.id, j, departure=True)
            ahead = (one.plan[i].departure, one.plan[i + 1].arrival) <= (
                other.plan[j].departure,
                other.plan[j + 1].arrival,
            )
            first, second = events if ahead else events[::-1]
            yield Link(LinkKind.ORDER, first, second)
