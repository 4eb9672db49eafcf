"""A day on a line that ends in the terminus: double track near the city, and single beyond."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from msgspec.structs import replace
from tools.samples.building import CATEGORIES, EXPRESS, FREIGHT, REGIONAL, Leg, network, timed_train
from tools.samples.terminus import INTERCITY, LINES, STATION, STOPPING, SUBURBAN, arnmouth
from tools.samples.visits import Book, Visit, movement, running_time, with_visits

from stringline.model import Call, Category, Corridor, Network, Project, Timing, Train
from stringline.model.clock import HOUR, MINUTE
from stringline.rules import Checker, assign_tracks

#: Where the line joins the layout of the terminus.
_CITY = "Wyke Junction"
_LEGS = (
    Leg("Belwick", 2, 7.2, 2, 120, 160),
    Leg("Corran Bridge", 3, 8.6, 2, 160, 175),
    Leg("Dunhollow", 4, 10.4, 2, 160, 190),
    Leg("Eskerby", 2, 8.1, 2, 160, 170),
    Leg("Fallowmere", 5, 11.3, 2, 160, 155),
    Leg("Garrowby Mill", 2, 9.4, 1, 130, 140),
    Leg("Hethe Moor", 3, 10.8, 1, 130, 160),
    Leg("Islecombe", 3, 8.7, 1, 110, 185),
    Leg("Kestwick", 2, 10.2, 1, 130, 200),
    Leg("Lindenholt", 3, 9.1, 1, 130, 180),
    Leg("Marlhaven", 4, 8.4, 2, 120, 165),
)
_DOWN = (_CITY, *(leg.station for leg in _LEGS))
_UP = _DOWN[::-1]
_LINE = network(_CITY, 2, (_CITY, _LEGS))

_ALL_STOPS = dict.fromkeys(_DOWN, 30) | {"Dunhollow": 60, "Fallowmere": 120}
_MAIN_STOPS = {"Fallowmere": 120, "Islecombe": 60}


class _Service(NamedTuple):
    """Trains that leave at the same minute of several hours, numbered in steps of two."""

    prefix: str
    number: int
    category: Category
    way: tuple[str, ...]
    hours: range
    minute: int
    dwells: dict[str, int]


#: These services are timed to meet at stations, and have no conflicts among themselves.
_SERVICES = (
    _Service("IC", 101, EXPRESS, _DOWN, range(6, 21, 2), 10, _MAIN_STOPS),
    _Service("IC", 102, EXPRESS, _UP, range(7, 22, 2), 21, _MAIN_STOPS),
    _Service("R", 2101, REGIONAL, _DOWN, range(5, 23), 41, _ALL_STOPS | {"Kestwick": 120}),
    _Service("R", 2102, REGIONAL, _UP, range(5, 23), 33, _ALL_STOPS),
    _Service("R", 2301, REGIONAL, _DOWN[:6], range(6, 20), 15, _ALL_STOPS),
    _Service("R", 2302, REGIONAL, _UP[-6:], range(6, 20), 2, _ALL_STOPS),
)
#: Freight has asked for paths in these hours, down and up in turn.
_FREIGHT_HOURS = (4, 6, 8, 10, 13, 15, 19, 21)
#: The other lines each have a train an hour, which turns at the terminus.
_OTHER_HOURS = range(6, 20)
_TURNAROUNDS = range(8 * MINUTE, 75 * MINUTE)


def demo(seed: int = 0) -> Project:
    """A clock-face passenger timetable, and freight requests that do not yet fit into it."""
    random = Random(seed)
    project = _with_terminus(_line_day(random), random)
    return replace(project, name="Arnmouth – Marlhaven")


def _line_day(random: Random) -> Project:
    """The trains outside the terminus."""
    trains = tuple(train for service in _SERVICES for train in _trains(service))
    project = assign_tracks(Project("", None, _LINE, CATEGORIES, trains))
    for index, hour in enumerate(_FREIGHT_HOURS):
        checker, name = Checker(project), f"G {4501 + index}"
        way = _UP[:-1] if index % 2 else _DOWN[1:]
        starts = (hour * HOUR + minute * MINUTE for minute in random.sample(range(60), 4))
        requests = (timed_train(_LINE, name, FREIGHT, way, start, {}) for start in starts)
        trials = (
            checker.with_free_tracks(replace(project, trains=(*project.trains, request)), name)
            for request in requests
        )
        project = min(map(checker.updated, trials), key=lambda trial: len(trial.conflicts)).project
    return project


def _trains(service: _Service) -> Iterator[Train]:
    for index, hour in enumerate(service.hours):
        name = f"{service.prefix} {service.number + 2 * index}"
        start = hour * HOUR + service.minute * MINUTE
        yield timed_train(_LINE, name, service.category, service.way, start, service.dwells)


def _with_terminus(line: Project, random: Random) -> Project:
    """Passenger trains run on to the terminus and turn there, among those of its other lines."""
    city = arnmouth().network
    edge = city.station_by_id[_CITY]
    beyond = (
        replace(s, x=round(s.x + edge.x, 1), y=round(s.y + edge.y, 1)) for s in _LINE.stations[1:]
    )
    corridors = Corridor("Marlhaven line", (STATION, *_DOWN)), *city.corridors[1:]
    whole = Network(
        (*city.stations, *beyond), _LINE.sections + city.sections, corridors, city.layouts
    )
    freight = tuple(train for train in line.trains if train.category == FREIGHT.id)
    project = Project("", None, whole, (INTERCITY, STOPPING, FREIGHT, SUBURBAN), freight)
    trains = [_extended(project, train) for train in line.trains if train not in freight]
    platforms = [track.name for track in city.station_by_id[STATION].tracks]
    book, visits = _platformed(project, list(_turned(trains)), platforms)
    others = [boundary for boundary, _ in LINES if boundary != _CITY]
    for number, boundary in enumerate(others):
        usual, minute = random.sample(platforms, len(platforms)), 10 * number + random.randrange(5)
        for hour in _OTHER_HOURS:
            name = f"S {3000 + 100 * number + 2 * hour}", f"S {3001 + 100 * number + 2 * hour}"
            for at in range(hour * HOUR + minute * MINUTE, (hour + 2) * HOUR, MINUTE):
                arriving = movement(project, name[0], SUBURBAN, boundary, STATION, at=at)
                departing = movement(project, name[1], SUBURBAN, STATION, boundary, at=at + 900)
                if placed := book.place(Visit(arriving, departing), usual):
                    visits.append(placed)
                    break
    return with_visits(project, visits)


def _platformed(
    project: Project, visits: list[Visit], platforms: list[str]
) -> tuple[Book, list[Visit]]:
    """Visits at the platforms nearest to their line. One that finds none goes first next time."""
    nearest = sorted(platforms, key=lambda track: abs(int(track) - 6))
    for _ in range(100):
        book = Book(project)
        placed = [book.place(visit, nearest) for visit in visits]
        if all(placed):
            return book, placed
        visits = [v for _, v in sorted(zip(placed, visits, strict=True), key=lambda p: bool(p[0]))]
    raise ValueError("the trains of the line do not fit into the terminus")


def _extended(project: Project, train: Train) -> Train:
    """A train that begins or ends at the edge of the layout, run through to the terminus."""
    category, calls, plan = project.category_by_id[train.category], train.calls, train.plan
    if calls[0].station == _CITY:
        at = calls[0].departure - running_time(project, category, STATION, _CITY)
        at -= at % MINUTE
        calls = Call(STATION, at, at), replace(calls[0], stop=False), *calls[1:]
        return replace(train, calls=calls, plan=(Timing(at, at, "1", "1"), *plan))
    at = calls[-1].arrival + running_time(project, category, _CITY, STATION)
    at += -at % 30
    calls = *calls[:-1], replace(calls[-1], stop=False), Call(STATION, at, at)
    plan = *plan[:-1], replace(plan[-1], section_track="1"), Timing(at, at, "1")
    return replace(train, calls=calls, plan=plan)


def _turned(trains: list[Train]) -> Iterator[Visit]:
    """Each arrival with the next departure of its category, and then the departures left over."""
    leaving = sorted(
        (t for t in trains if t.calls[0].station == STATION), key=lambda t: t.calls[0].departure
    )
    arriving = (train for train in trains if train not in leaving)
    for train in sorted(arriving, key=lambda each: each.calls[-1].arrival):
        gaps = ((t, t.calls[0].departure - train.calls[-1].arrival) for t in leaving)
        partner = next(
            (t for t, gap in gaps if gap in _TURNAROUNDS and t.category == train.category), None
        )
        leaving = [each for each in leaving if each is not partner]
        yield Visit(train, partner)
    yield from (Visit(None, train) for train in leaving)
