"""Keeps the members of patterns in step: which there are, their names, requests and links."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import product

from msgspec.structs import replace

from stringline.model import EditError, Link, LinkKind, Member, Pattern, Project, Train, edits
from stringline.model.clock import DAY
from stringline.model.edits.parts import refusing_faults, unused
from stringline.model.edits.times import as_requested, dwells_of, moved_whole, replanned, slowed
from stringline.model.pattern import NEXT_WEEK
from stringline.model.validation.faults import refuse
from stringline.model.validation.links import link_faults, turnaround_faults
from stringline.model.validation.patterns import pattern_faults
from stringline.rules.editing.names import numbered
from stringline.rules.editing.ways import stations_of, with_journeys
from stringline.rules.rerouting import retimed

WEEKDAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"


def day_names(project: Project) -> tuple[str, ...]:
    """The weekdays of the project's seven days. Without a date, the first is a Monday."""
    first = datetime.date.fromisoformat(project.date).weekday() if project.date else 0
    return WEEKDAYS[first:] + WEEKDAYS[:first]


def place_of(train: Train) -> Member:
    assert train.member is not None
    return train.member


def attached(project: Project, pattern: Pattern) -> tuple[Train, Member]:
    """The first member that has the pattern's request; where none has, the first of all."""
    trains = project.members[pattern.id].values()
    if not trains:
        raise EditError(f"The pattern {pattern.name} has no trains.")
    train = min(trains, key=lambda each: place_of(each).detached)
    return train, place_of(train)


def request_of(train: Train) -> tuple[object, ...]:
    """All that the members of a pattern share, but for the time."""
    calls = _with_track_locks(train, set()).calls
    return calls, train.category, train.priority, train.max_wait, train.length


def _with_track_locks(train: Train, locked: set[int]) -> Train:
    """The train with its track locked at these calls only."""
    calls = (
        call if call.track_locked == (n in locked) else replace(call, track_locked=n in locked)
        for n, call in enumerate(train.calls)
    )
    return replace(train, calls=tuple(calls))


def like(project: Project, train: Train, model: Train, seconds: int) -> Train:
    """The train with the request of another, so much later.

    On the same stations it keeps its tracks, and as much of its delay and waiting as it had.
    """
    if model.calls[0].departure + seconds < 0:
        raise EditError(f"{train.name} would have to leave before 00:00 of the first day.")
    own = {"id": train.id, "name": train.name, "member": train.member}
    locks = {"times_locked": train.times_locked, "route_locked": train.route_locked}
    new = replace(moved_whole(model, seconds), **own, **locks)
    if request_of(new) == request_of(train):
        return train
    locked = {index for index, call in enumerate(train.calls) if call.track_locked}
    new = _with_track_locks(new, locked if stations_of(train) == stations_of(new) else set())
    inside = any(timing.route for timing in model.plan)
    if stations_of(train) != stations_of(new) or (inside and new.length != train.length):
        return _as_new(project, new)
    if inside and new.category != train.category:
        return _as_new(project, new)
    plan = tuple(
        replace(
            timing,
            arrival=max(timing.arrival - old.arrival, 0) + call.arrival,
            departure=max(timing.departure - old.departure, 0) + call.departure,
        )
        for timing, old, call in zip(train.plan, train.calls, new.calls, strict=True)
    )
    new = replace(new, plan=plan)
    dwells = [max(dwell, 0) for dwell in dwells_of(plan)]
    return retimed(project, new) if inside else replanned(project, new, dwells)


def _as_new(project: Project, train: Train) -> Train:
    train = as_requested(train)
    return retimed(project, train) if any(t.route for t in train.plan) else slowed(project, train)


def laid_out(project: Project, patterns: Sequence[Pattern], shift: int = 0) -> Project:
    """The project with these new forms of its patterns, and a member in each new place."""
    ids, kept, added, gone = set(project.train_by_id), [], [], []
    names = {train.name for train in project.trains}
    for new in patterns:
        with refusing_faults():
            refuse(f'pattern "{new.name}"', pattern_faults(new))
        old, members = project.pattern_by_id[new.id], project.members[new.id]
        model, place = attached(project, old)
        renamed = (old.name, old.step, bool(old.days)) != (new.name, new.step, bool(new.days))
        names -= {train.name for train in members.values()} if renamed else set()
        places = list(product(new.days or (0,), range(new.count)))
        if not (members.keys() & places) and set(new.days) <= set(old.days):
            raise EditError(f"No train of {new.name} would be left.")
        gone += [
            members[key].id for key in members.keys() - places if renamed or key[0] != NEXT_WEEK
        ]
        # A train that was deleted from every day does not come back with a new day.
        running = {index for _, index in members}
        for day, index in places:
            train, member = members.get((day, index)), Member(new.id, index, day)
            seconds = shift + new.offset(member) - old.offset(place)
            known = index < old.count and (day in (old.days or (0,)) or index not in running)
            if train is None and (known or model.calls[0].departure + seconds < 0):
                continue
            if train is None or renamed:
                name = numbered(new.name, index * new.step)
                name = unused(f"{name} {day_names(project)[day]}" if new.days else name, names)
                names.add(name)
            if train is None:
                added.append(_copy(project, model, seconds, unused(name, ids), name, member))
                ids.add(added[-1].id)
                continue
            train = train if place_of(train).detached else like(project, train, model, seconds)
            kept.append(replace(train, name=name) if renamed else train)
    forms = {pattern.id: pattern for pattern in patterns}
    after = replace(
        project,
        patterns=tuple(forms.get(pattern.id, pattern) for pattern in project.patterns),
        trains=(*project.trains, *added),
    )
    after = with_journeys(after, kept)
    if added and project.links:
        after = _with_links_repeated(after, {train.id for train in added})
    return edits.delete_trains(after, gone)


def _copy(
    project: Project, model: Train, seconds: int, train_id: str, name: str, member: Member
) -> Train:
    train = replace(moved_whole(model, seconds), id=train_id, name=name, member=member)
    train = replace(_with_track_locks(train, set()), times_locked=False, route_locked=False)
    return _as_new(project, train)


def _with_links_repeated(project: Project, new: set[str]) -> Project:
    """Give new members the links of their fellows: of another day, or of two other times."""
    by_offset = {
        pattern.id: {
            pattern.offset(place_of(train)): train
            for (day, _), train in project.members[pattern.id].items()
            if day != NEXT_WEEK
        }
        for pattern in project.patterns
    }
    # A link between patterns, and the seconds between its members: the indexes that have it.
    shapes: dict[tuple[Link, int], set[int]] = {}
    for link in project.links:
        a, b = (project.train_by_id[event.train].member for event in (link.first, link.second))
        if a and b:
            first, second = project.pattern_by_id[a.pattern], project.pattern_by_id[b.pattern]
            shape = _between(link, a.pattern, b.pattern), second.offset(b) - first.offset(a)
            shapes.setdefault(shape, set()).add(a.index)

    def repeats() -> Iterator[Link]:
        for (link, gap), indexes in shapes.items():
            for offset, train in by_offset[link.first.train].items():
                other = by_offset[link.second.train].get(offset + gap)
                wanted = len(indexes) > 1 or place_of(train).index in indexes
                if other and wanted and (train.id in new or other.id in new):
                    yield _between(link, train.id, other.id)

    return with_possible_links(project, list(repeats()))


def _between(link: Link, first: str, second: str) -> Link:
    return replace(
        link, first=replace(link.first, train=first), second=replace(link.second, train=second)
    )


def with_possible_links(project: Project, links: Sequence[Link]) -> Project:
    """Add those of these links that fit their trains, but no second turnaround to one end."""
    arriving, leaving, fit = set(project.turns_into), set(project.turns_from), []
    for link in links:
        turns = link.kind is LinkKind.TURNAROUND
        taken = turns and (link.first.train in arriving or link.second.train in leaving)
        if not taken and not any(link_faults(project, link)):
            fit.append(link)
            arriving.update([link.first.train] * turns)
            leaving.update([link.second.train] * turns)
    after = replace(project, links=(*project.links, *fit))
    with refusing_faults():
        refuse("turnarounds", turnaround_faults(after))
    return after


def with_next_week(project: Project) -> Project:
    """Repeat, a week on, each train of the first day that leaves before the last night is over."""
    weekly = [project.members[pattern.id] for pattern in project.patterns if pattern.days]
    week = NEXT_WEEK * DAY
    trains = [(day, train) for members in weekly for (day, _), train in members.items()]
    night = max((t.calls[-1].arrival for day, t in trains if day != NEXT_WEEK), default=0) - week
    old = {place_of(train): train for day, train in trains if day == NEXT_WEEK}
    ids, names = set(project.train_by_id), {train.name for train in project.trains}
    kept, added = [], []
    for train in (t for day, t in trains if day == 0 and t.calls[0].departure <= night):
        member = replace(place_of(train), day=NEXT_WEEK)
        if member in old:
            kept.append(like(project, old.pop(member), train, week))
        else:
            name = unused(f"{train.name} next week", names)
            copy = _copy(project, train, week, unused(name, ids), name, member)
            added.append(slowed(project, replace(copy, plan=moved_whole(train, week).plan)))
            names.add(name)
            ids.add(copy.id)
    project = with_journeys(project, kept)
    project = replace(project, trains=(*project.trains, *added)) if added else project
    return edits.delete_trains(project, (train.id for train in old.values()))
