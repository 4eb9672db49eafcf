"""The locks and bounds of a project, each of which can be named and lifted."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from msgspec.structs import replace

from stringline.model import Link, LinkKind, Project, Train, Window
from stringline.model.clock import format_duration, format_time
from stringline.model.closures import possession_place


@dataclass(frozen=True, eq=False)
class Restriction:
    #: A noun phrase, such as "the lock on the times of G 101".
    name: str
    #: Ids of the trains that it is about.
    trains: tuple[str, ...]
    lift: Callable[[Project], Project]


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


def _change_train(train_id: str, project: Project, **fields: object) -> Project:
    trains = (replace(t, **fields) if t.id == train_id else t for t in project.trains)
    return replace(project, trains=tuple(trains))


def _clear_call(train_id: str, index: int, field: str, project: Project) -> Project:
    calls = list(project.train_by_id[train_id].calls)
    calls[index] = replace(calls[index], **{field: False if field == "track_locked" else None})
    return _change_train(train_id, project, calls=tuple(calls))


def _locks(train: Train, pinned: bool) -> Iterator[Restriction]:
    free = partial(_change_train, train.id)
    if train.times_locked:
        name = (
            f"{train.name} where it was put" if pinned else f"the lock on the times of {train.name}"
        )
        yield Restriction(name, (train.id,), partial(free, times_locked=False))
    if train.route_locked:
        name = (
            f"the track chosen for {train.name}"
            if pinned
            else f"the lock on the route of {train.name}"
        )
        yield Restriction(name, (train.id,), partial(free, route_locked=False))


def _train_bounds(project: Project, train: Train) -> Iterator[Restriction]:
    if train.max_wait is not None:
        name = f"the bound of {format_duration(train.max_wait)} on the waiting of {train.name}"
        yield Restriction(name, (train.id,), partial(_change_train, train.id, max_wait=None))
    for index, call in enumerate(train.calls):
        who = f"{train.name} at {project.network.station_by_id[call.station].name}"
        names = {
            "track_locked": call.track_locked and f"the lock on the platform of {who}",
            "max_wait": call.max_wait is not None
            and f"the bound of {format_duration(call.max_wait)} on the waiting of {who}",
            "arrival_window": call.arrival_window
            and f"the arrival of {who} {_span(call.arrival_window)}",
            "departure_window": call.departure_window
            and f"the departure of {who} {_span(call.departure_window)}",
        }
        for field, phrase in names.items():
            if phrase:
                yield Restriction(phrase, (train.id,), partial(_clear_call, train.id, index, field))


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

    return Restriction(name, (first.id, second.id), lift)


def _exact_patterns(project: Project) -> Iterator[Restriction]:
    def lift(pattern_id: str, project: Project) -> Project:
        eased = (replace(p, exact=False) if p.id == pattern_id else p for p in project.patterns)
        return replace(project, patterns=tuple(eased))

    for pattern in project.patterns:
        trains = tuple(train.id for train in project.members[pattern.id].values())
        if pattern.exact and len(trains) > 1:
            name = f"the exact interval of {format_duration(pattern.interval)} of {pattern.name}"
            yield Restriction(name, trains, partial(lift, pattern.id))


def _possessions(project: Project) -> Iterator[Restriction]:
    def lift(possession_id: str, project: Project) -> Project:
        others = (each for each in project.possessions if each.id != possession_id)
        return replace(project, possessions=tuple(others))

    for each in project.possessions:
        span = f"from {format_time(each.start)} to {format_time(each.end)}"
        name = f"the possession of {possession_place(project, each)} {span}"
        yield Restriction(name, (), partial(lift, each.id))


def _station_bounds(project: Project) -> Iterator[Restriction]:
    def lift(station_id: str, project: Project) -> Project:
        stations = project.network.stations
        freed = (replace(s, max_wait=None) if s.id == station_id else s for s in stations)
        return replace(project, network=replace(project.network, stations=tuple(freed)))

    for station in project.network.stations:
        if station.max_wait is not None:
            name = f"the bound of {format_duration(station.max_wait)} on waiting at {station.name}"
            yield Restriction(name, (), partial(lift, station.id))


def _plan_bounds(project: Project) -> Iterator[Restriction]:
    def lift(field: str, project: Project) -> Project:
        return replace(project, bounds=replace(project.bounds, **{field: None}))

    subjects = {
        "stop_wait": "waiting at any stop",
        "stop_wait_share": "waiting at any stop",
        "train_wait": "the waiting of any train",
        "plan_wait": "the waiting of all trains together",
        "total_time": "the total time",
    }
    for field, subject in subjects.items():
        bound = getattr(project.bounds, field)
        if bound is not None:
            share = field == "stop_wait_share"
            amount = f"{bound:.0%} of the run before" if share else format_duration(bound)
            yield Restriction(f"the bound of {amount} on {subject}", (), partial(lift, field))
