"""Carries an edit of one member of a pattern over to the others."""

from msgspec.structs import replace

from stringline.model import Pattern, Project, Train
from stringline.model.edits.times import moved_whole, shifted, slowed
from stringline.rules.editing.members import like, place_of, request_of, with_next_week
from stringline.rules.editing.ways import with_journeys


def carry_over(before: Project, after: Project) -> tuple[Project, tuple[str, ...]]:
    """Finish any edit: give the project, and the ids of the trains whose times this has moved.

    Where the request of a member has changed, all that are attached take it. Members that one edit
    changed in different ways, as a paste may, are detached, so that nothing typed is lost.
    """
    if after is before or not after.patterns or after.scenario != before.scenario:
        return after, ()
    trains = [new for pattern in after.patterns for new in _carried(before, after, pattern)]
    carried = with_next_week(with_journeys(after, trains))
    known = after.train_by_id
    moved = (t.id for t in carried.trains if t.id in known and t.plan != known[t.id].plan)
    return carried, tuple(moved)


def _carried(before: Project, after: Project, pattern: Pattern) -> list[Train]:
    def edited(train: Train) -> bool:
        old = before.train_by_id.get(train.id, train)
        return old is not train and request_of(old) != request_of(train)

    members = [t for t in after.members[pattern.id].values() if not place_of(t).detached]
    if not (changed := list(filter(edited, members))):
        return []
    model, origin = changed[0], pattern.offset(place_of(changed[0]))
    # The whole pattern stops where its first train reaches 00:00.
    soonest = model.calls[0].departure - origin + pattern.offset(place_of(members[0]))
    stopped = slowed(after, shifted(model, -soonest)) if soonest < 0 else model
    trains = []
    for train in members:
        member = place_of(train)
        seconds = pattern.offset(member) - origin
        if edited(train) and request_of(moved_whole(model, seconds)) != request_of(train):
            trains.append(replace(train, member=replace(member, detached=True)))
        elif pattern.exact and not any(timing.route for timing in model.plan):
            trains.append(_in_step(after, like(after, train, stopped, seconds), stopped, seconds))
        else:
            trains.append(like(after, train, stopped, seconds))
    return trains


def _in_step(project: Project, train: Train, model: Train, seconds: int) -> Train:
    """The train on its own tracks, at the model's planned times."""
    plan = (
        replace(own, arrival=timing.arrival + seconds, departure=timing.departure + seconds)
        for own, timing in zip(train.plan, model.plan, strict=True)
    )
    return slowed(project, replace(train, plan=tuple(plan)))
