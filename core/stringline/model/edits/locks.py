"""Edits to what the solver must keep."""

from collections.abc import Iterable, Iterator
from itertools import product

from msgspec.structs import replace

from stringline.model.edits.parts import find_timetabled, find_train, with_item, with_trains
from stringline.model.errors import EditError
from stringline.model.project import Project
from stringline.model.train import Event, Link, LinkKind, Train


def lock_times(project: Project, train_ids: Iterable[str], locked: bool) -> Project:
    trains = (find_train(project, train_id) for train_id in train_ids)
    return with_trains(project, (replace(train, times_locked=locked) for train in trains))


def lock_route(project: Project, train_ids: Iterable[str], locked: bool) -> Project:
    trains = (find_train(project, train_id) for train_id in train_ids)
    return with_trains(project, (replace(train, route_locked=locked) for train in trains))


def lock_platform(project: Project, train_id: str, call: int, locked: bool) -> Project:
    """Keep a train on its track at one call, and leave its routes and times free."""
    train = find_timetabled(project, train_id, call)
    calls = with_item(train.calls, call, replace(train.calls[call], track_locked=locked))
    return with_trains(project, [replace(train, calls=calls)])


def lock_order(project: Project, a: str, b: str) -> Project:
    """Keep the order in which two trains are now planned to enter each section that they share.

    Opposing trains share a section only where they are on the same track. In a layout, any two
    runs count whose routes share a track circuit.
    """
    one, other = find_timetabled(project, a), find_timetabled(project, b)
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
        [_tracks_of(project, train, run) for run in range(len(train.calls) - 1)]
        for train in (one, other)
    )
    for i, j in product(range(len(mine)), range(len(theirs))):
        starts, ends = (one.calls[i + n].station == other.calls[j + n].station for n in (0, 1))
        if (starts and ends) or not mine[i].isdisjoint(theirs[j]):
            # Runs that come from different lines to one station are ordered as they arrive.
            leaving = starts or not ends
            events = (
                Event(one.id, i + 1 - leaving, leaving),
                Event(other.id, j + 1 - leaving, leaving),
            )
            ahead = (project.time_of(events[0]), one.plan[i + 1].arrival) <= (
                project.time_of(events[1]),
                other.plan[j + 1].arrival,
            )
            first, second = events if ahead else events[::-1]
            yield Link(LinkKind.ORDER, first, second)


def _tracks_of(project: Project, train: Train, run: int) -> set[tuple[str, ...]]:
    """The track of a section that a run uses, or the circuits of its route."""
    section, timing = project.section_after(train, run), train.plan[run]
    layout = project.network.layout_by_id.get(section.layout or "")
    if layout is None or timing.route not in layout.route_by_id:
        return {("section", section.id, timing.section_track)}
    segments = layout.route_by_id[timing.route].segments
    return {("layout", layout.id, layout.segment_by_id[each].circuit) for each in segments}
