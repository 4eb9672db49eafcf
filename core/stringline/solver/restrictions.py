"""The locks and bounds of a project, each of which can be named and lifted."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model import Link, LinkKind, Project, Train, Window
from stringline.model.clock import format_duration, format_time
from stringline.model.closures import possession_place
from stringline.solver import easing
from stringline.solver.easing import Ease, change_call, change_train


@dataclass(frozen=True, eq=False)
class Restriction:
    #: A noun phrase, such as "the lock on the times of G 101".
    name: str
    #: Ids of the trains that it is about.
    trains: tuple[str, ...]
    lift: Callable[[Project], Project]
    #: Lifting it, as a command.
    lifting: str
    #: The ways to loosen it by degrees.
    eases: tuple[Ease, ...] = ()


class Clash(NamedTuple):
    #: Ids of trains that have no plan together under the restrictions, and would have with any
    #: one train or restriction less. Where time ran out, there may be more than are needed.
    trains: tuple[str, ...]
    restrictions: tuple[Restriction, ...]
    #: The project as it was solved, in which the trains of an edit are locked.
    asked: Project
    #: Those trains alone, under no other restrictions than these.
    core: Project


def restrictions_of(project: Project, moved: Iterable[str] = ()) -> list[Restriction]:
    """Those that a planner would least like to be told about come last."""
    pinned = set(moved)
    return [
        *(each for train in project.trains for each in _locks(train, train.id in pinned)),
        *(_link(project, link) for link in project.links if _restricts(link)),
        *(each for train in project.trains for each in _train_bounds(project, train)),
        *_exact_patterns(project),
        *_possessions(project),
        *_station_bounds(project),
        *_plan_bounds(project),
    ]


def _locks(train: Train, pinned: bool) -> Iterator[Restriction]:
    free, who = partial(change_train, train.id), train.name
    if train.times_locked:
        name = f"{who} where it was put" if pinned else f"the lock on the times of {who}"
        command = f"Let {who} move from where it was put" if pinned else f"Free the times of {who}"
        yield Restriction(name, (train.id,), partial(free, times_locked=False), command)
    if train.route_locked:
        name = f"the track chosen for {who}" if pinned else f"the lock on the route of {who}"
        command = f"Let {who} take other tracks" if pinned else f"Free the route of {who}"
        yield Restriction(name, (train.id,), partial(free, route_locked=False), command)


def _bound(
    subject: str, seconds: int, trains: tuple[str, ...], change: easing.Change, field: str
) -> Restriction:
    return Restriction(
        f"the bound of {format_duration(seconds)} on {subject}",
        trains,
        partial(change, **{field: None}),
        f"Lift the bound on {subject}",
        (easing.raising(subject, seconds, change, field),),
    )


def _train_bounds(project: Project, train: Train) -> Iterator[Restriction]:
    own = (train.id,)
    if train.max_wait is not None:
        subject = f"the waiting of {train.name}"
        yield _bound(subject, train.max_wait, own, partial(change_train, train.id), "max_wait")
    for index, call in enumerate(train.calls):
        place = project.network.station_by_id[call.station].name
        who, change = f"{train.name} at {place}", partial(change_call, train.id, index)
        if call.track_locked:
            name, command = f"the lock on the platform of {who}", f"Free the platform of {who}"
            yield Restriction(name, own, partial(change, track_locked=False), command)
        if call.max_wait is not None:
            yield _bound(f"the waiting of {who}", call.max_wait, own, change, "max_wait")
        for event, verb in (("arrival", "reach"), ("departure", "leave")):
            field = f"{event}_window"
            if window := getattr(call, field):
                yield Restriction(
                    f"the {event} of {who} {_span(window)}",
                    own,
                    partial(change, **{field: None}),
                    f"Lift the window on the {event} of {who}",
                    easing.widening(f"Let {train.name} {verb} {place}", window, change, field),
                )


def _span(window: Window) -> str:
    if window.latest is None:
        return f"no earlier than {format_time(window.earliest or 0)}"
    if window.earliest is None:
        return f"no later than {format_time(window.latest)}"
    return f"between {format_time(window.earliest)} and {format_time(window.latest)}"


def _restricts(link: Link) -> bool:
    return link.kind is not LinkKind.TURNAROUND or link.least > 0 or link.most is not None


def _link(project: Project, link: Link) -> Restriction:
    first, second = (project.train_by_id[event.train] for event in (link.first, link.second))
    place = project.network.station_by_id[first.calls[link.first.call].station].name
    name = {
        LinkKind.CONNECTION: f"the connection from {first.name} to {second.name} at {place}",
        LinkKind.TURNAROUND: f"the time for {first.name} to turn into {second.name} at {place}",
        LinkKind.ORDER: f"the lock that keeps {first.name} ahead of {second.name} from {place}",
    }[link.kind]
    eased = (replace(link, least=0, most=None),) if link.kind is LinkKind.TURNAROUND else ()

    def lift(project: Project) -> Project:
        return replace(
            project, links=(*(other for other in project.links if other != link), *eased)
        )

    command = f"Give up {name}"
    return Restriction(name, (first.id, second.id), lift, command, easing.of_link(name, link))


def _exact_patterns(project: Project) -> Iterator[Restriction]:
    def lift(pattern_id: str, project: Project) -> Project:
        eased = (replace(p, exact=False) if p.id == pattern_id else p for p in project.patterns)
        return replace(project, patterns=tuple(eased))

    for pattern in project.patterns:
        trains = tuple(train.id for train in project.members[pattern.id].values())
        if pattern.exact and len(trains) > 1:
            name = f"the exact interval of {format_duration(pattern.interval)} of {pattern.name}"
            yield Restriction(name, trains, partial(lift, pattern.id), f"Give up {name}")


def _possessions(project: Project) -> Iterator[Restriction]:
    def lift(possession_id: str, project: Project) -> Project:
        others = (each for each in project.possessions if each.id != possession_id)
        return replace(project, possessions=tuple(others))

    for each in project.possessions:
        span = f"from {format_time(each.start)} to {format_time(each.end)}"
        name = f"the possession of {possession_place(project, each)} {span}"
        eases = easing.of_possession(possession_place(project, each), each)
        yield Restriction(name, (), partial(lift, each.id), f"Cancel {name}", eases)


def _station_bounds(project: Project) -> Iterator[Restriction]:
    for station in project.network.stations:
        if station.max_wait is not None:
            change = partial(easing.change_station, station.id)
            yield _bound(f"waiting at {station.name}", station.max_wait, (), change, "max_wait")


def _plan_bounds(project: Project) -> Iterator[Restriction]:
    subjects = {
        "stop_wait": "waiting at any stop",
        "stop_wait_share": "waiting at any stop",
        "train_wait": "the waiting of any train",
        "plan_wait": "the waiting of all trains together",
        "total_time": "the total time",
    }
    for field, subject in subjects.items():
        bound = getattr(project.bounds, field)
        if bound is not None and field == "stop_wait_share":
            yield Restriction(
                f"the bound of {bound:.0%} of the run before on {subject}",
                (),
                partial(easing.change_bounds, stop_wait_share=None),
                f"Lift the share that bounds {subject}",
                (easing.raising_share(bound),),
            )
        elif bound is not None:
            yield _bound(subject, bound, (), easing.change_bounds, field)
