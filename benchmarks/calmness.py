"""How much the solver's answer to a drop disturbs the other trains."""

from typing import NamedTuple

from stringline.model import Project, Train

#: Two trains bear on each other if they are at one station or layout within so many seconds.
NEAR = 15 * 60


class Disturbance(NamedTuple):
    #: The largest change of any time, in seconds, for each train whose times changed.
    shifts: list[int]
    #: Trains that changed their tracks or routes alone.
    rerouted: int
    #: Changed trains that no chain of changed trains, each near the next, joins to the dragged one.
    unrelated: int


def disturbance(before: Project, after: Project, dragged: str) -> Disturbance:
    pairs = zip(before.trains, after.trains, strict=True)
    changed = {old.id: (old, new) for old, new in pairs if old.plan != new.plan}
    presence = {train: _presence(before, *versions) for train, versions in changed.items()}
    linked = {frozenset((link.first.train, link.second.train)) for link in before.links}
    others = changed.keys() - {dragged}
    apart, reached = set(others), [dragged] if dragged in changed else []
    for one in reached:
        near = {o for o in apart if {one, o} in linked or _near(presence[one], presence[o])}
        apart -= near
        reached += near
    shifts = [_shift(*changed[train]) for train in others]
    return Disturbance([shift for shift in shifts if shift], shifts.count(0), len(apart))


def _shift(old: Train, new: Train) -> int:
    return max(
        max(abs(b.arrival - a.arrival), abs(b.departure - a.departure))
        for a, b in zip(old.plan, new.plan, strict=True)
    )


def _presence(project: Project, *versions: Train) -> dict[str, tuple[int, int]]:
    """By station or layout: from the earliest approach to the latest time on the run beyond."""
    presence: dict[str, tuple[int, int]] = {}
    for train in versions:
        for call, request in enumerate(train.calls):
            place = project.network.station_by_id[request.station].layout or request.station
            begin = train.plan[max(call - 1, 0)].departure
            end = train.plan[min(call + 1, len(train.plan) - 1)].arrival
            first, last = presence.get(place, (begin, end))
            presence[place] = min(first, begin), max(last, end)
    return presence


def _near(one: dict[str, tuple[int, int]], other: dict[str, tuple[int, int]]) -> bool:
    return any(
        one[place][0] <= other[place][1] + NEAR and other[place][0] <= one[place][1] + NEAR
        for place in one.keys() & other.keys()
    )
