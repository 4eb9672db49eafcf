"""Edits that make a train, or change where it runs."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

from msgspec.structs import replace

from stringline.model import Call, EditError, Project, Timing, Train, edits
from stringline.model.edits.parts import find, find_timetabled, find_train, unused, with_trains
from stringline.model.edits.times import shifted, slowed
from stringline.rules.editing.categories import add_category, following
from stringline.rules.editing.names import next_name
from stringline.rules.editing.ways import laid, new_call, only_calls, way_through, with_journeys
from stringline.rules.routing import refitted

#: Seconds from a train's arrival until its reverse leaves, unless a time is given.
_LAYOVER = 600


def new_train(
    project: Project,
    stations: Sequence[str],
    departure: int,
    category: str | None = None,
    name: str | None = None,
    stops: Collection[str] | None = None,
) -> tuple[Project, str]:
    """Add a train by the shortest way through these stations; give its id.

    It stops at `stops`, by default everywhere. A project without a category gets one.
    """
    if category is None and not project.categories:
        project, category = add_category(project, "Regional")
    category = project.categories[0].id if category is None else category
    train = blank_train(project, category, name)
    calls = [
        new_call(project, category, station, stops is None or station in stops)
        for station in way_through(project, stations, stops is None)
    ]
    nothing = [None] * len(calls)
    train = laid(project, train, calls, nothing, nothing[1:], (0, int(departure)))
    return replace(project, trains=(*project.trains, train)), train.id


def blank_train(project: Project, category_id: str, name: str | None) -> Train:
    """A train without calls, with an id and a name that are free."""
    category = find(project.category_by_id, "category", category_id)
    names = {train.name for train in project.trains}
    if name is None:
        name = next_name(f"{category.name[:1].upper()} 101", names, 100)
    if (name := name.strip()) in names:
        raise EditError(f'There is already a train named "{name}".')
    return Train(unused(name, project.train_by_id), name, category_id, (), (), category.priority)


def reverse_train(
    project: Project, train_id: str, departure: int | None = None
) -> tuple[Project, str]:
    """Add a train the other way, with the same stops and running times and the next number."""
    old = find_timetabled(project, train_id)
    category, pattern = project.category_by_id[old.category], None
    if old.member:
        pattern = project.pattern_by_id[old.member.pattern]
    names = {t.name for t in project.trains} | {each.name for each in project.patterns}
    train = blank_train(project, old.category, next_name((pattern or old).name, names, 1))
    train = replace(train, priority=old.priority, max_wait=old.max_wait, length=old.length)
    calls = [
        replace(c, arrival_window=None, departure_window=None, track_locked=False)
        for c in old.calls[::-1]
    ]
    # What was starting from a stop is now braking for it.
    swap = category.braking - category.starting
    runs = [
        None
        if project.network.section_between[a.station, b.station].layout
        else max(a.arrival - b.departure + swap * (b.stop - a.stop), 0)
        for a, b in pairwise(calls)
    ]
    time = old.plan[-1].arrival + _LAYOVER if departure is None else int(departure)
    tracks = [Timing(0, 0, timing.track) for timing in old.plan[::-1]]
    train = laid(project, train, calls, tracks, runs, (0, time))
    return replace(project, trains=(*project.trains, train)), train.id


def extend_train(project: Project, train_id: str, station: str, at_start: bool = False) -> Project:
    """Run on to a station, or start from one. The times that it has stay."""
    train = find_timetabled(project, train_id)
    end = 0 if at_start else len(train.calls) - 1
    here = train.calls[end].station
    return _with_way(project, train, end, end, [station, here] if at_start else [here, station])


def reroute_train(
    project: Project, train_id: str, first: int, last: int, via: Sequence[str] = ()
) -> Project:
    """Between two of its calls, take the shortest way through these stations."""
    train = _between(project, train_id, first, last)
    ends = train.calls[first].station, train.calls[last].station
    return _with_way(project, train, first, last, [ends[0], *via, ends[1]])


def cut_train(project: Project, train_id: str, first: int, last: int) -> Project:
    """Keep only the part between two of its calls."""
    train = _between(project, train_id, first, last)
    return with_journeys(project, [only_calls(project, train, range(first, last + 1))])


def shift_trains(project: Project, train_ids: Iterable[str], seconds: int) -> Project:
    """Move trains together, no further than until the first leaves at 00:00 of day 1."""
    trains = [find_train(project, train_id) for train_id in train_ids]
    seconds = max([int(seconds), *map(edits.earliest_shift, trains)])
    return with_trains(project, (slowed(project, shifted(train, seconds)) for train in trains))


def update_trains(project: Project, train_ids: Iterable[str], **fields: Any) -> Project:
    """`edits.update_train` for many. Those timed by their category take the times of a new one."""
    before = project
    for train_id in train_ids:
        project = edits.update_train(project, train_id, **fields)
    project = following(before, project) if "category" in fields else project
    return refitted(project) if fields.keys() & {"category", "length"} else project


def _between(project: Project, train_id: str, first: int, last: int) -> Train:
    find_timetabled(project, train_id, first)
    train = find_timetabled(project, train_id, last)
    if first >= last:
        raise EditError(f"Choose two calls of {train.name}, the earlier one first.")
    return train


def _with_way(
    project: Project, train: Train, first: int, last: int, stations: Sequence[str]
) -> Project:
    """The train with a new way in place of the calls from `first` to `last`, or beyond an end."""
    old = train.calls
    # It stops on the new way if it does at most stations of the old.
    stopping = 2 * sum(call.stop for call in old[1:-1]) >= len(old) - 2
    way = way_through(project, stations, stopping)
    before_start = first == last == 0 and way[-1] == old[0].station
    known = {old[index].station: index for index in range(first + 1, last)}
    middle: list[int | str] = [known.pop(station, station) for station in way[1:-1]]
    if before_start:
        order = [way[0], *middle, *range(len(old))]
    elif first == last:
        order = [*range(len(old)), *middle, way[-1]]
    else:
        order = [*range(first + 1), *middle, *range(last, len(old))]
    calls: list[Call] = []
    for position, each in enumerate(order):
        if isinstance(each, str):
            calls.append(new_call(project, train.category, each, stopping))
        elif each in (0, len(old) - 1) and 0 < position < len(order) - 1:
            stop = new_call(project, train.category, old[each].station, True)
            calls.append(replace(old[each], arrival=0, departure=stop.departure, stop=stop.stop))
        else:
            calls.append(old[each])
    timings = [None if isinstance(each, str) else train.plan[each] for each in order]
    runs = [
        old[b].arrival - old[a].departure
        if isinstance(a, int) and isinstance(b, int) and b == a + 1
        else None
        for a, b in pairwise(order)
    ]
    anchor = order.index(0), old[0].departure
    return with_journeys(project, [laid(project, train, calls, timings, runs, anchor)])
