"""A day on a line that is double track near the city and single beyond."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from msgspec.structs import replace
from tools.samples.building import CATEGORIES, EXPRESS, FREIGHT, REGIONAL, Leg, network, timed_train

from stringline.model import Category, Corridor, Project, Train
from stringline.model.clock import HOUR, MINUTE
from stringline.rules import Checker, assign_tracks

_CITY = "Arnmouth"
_LEGS = (
    Leg("Belwick", 2, 7.2, 2, 120, 20),
    Leg("Corran Bridge", 3, 8.6, 2, 160, 5),
    Leg("Dunhollow", 4, 10.4, 2, 160, -10),
    Leg("Eskerby", 2, 8.1, 2, 160, 10),
    Leg("Fallowmere", 5, 11.3, 2, 160, 25),
    Leg("Garrowby Mill", 2, 9.4, 1, 130, 40),
    Leg("Hethe Moor", 3, 10.8, 1, 130, 20),
    Leg("Islecombe", 3, 8.7, 1, 110, -5),
    Leg("Kestwick", 2, 10.2, 1, 130, -20),
    Leg("Lindenholt", 3, 9.1, 1, 130, 0),
    Leg("Marlhaven", 4, 8.4, 2, 120, 15),
)
_DOWN = (_CITY, *(leg.station for leg in _LEGS))
_UP = _DOWN[::-1]
_LINE = replace(network(_CITY, 6, (_CITY, _LEGS)), corridors=(Corridor("Marlhaven line", _DOWN),))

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


def demo(seed: int = 0) -> Project:
    """A clock-face passenger timetable, and freight requests that do not yet fit into it."""
    random = Random(seed)
    trains = tuple(train for service in _SERVICES for train in _trains(service))
    project = assign_tracks(Project("Arnmouth – Marlhaven", None, _LINE, CATEGORIES, trains))
    for index, hour in enumerate(_FREIGHT_HOURS):
        checker, name, way = Checker(project), f"G {4501 + index}", _UP if index % 2 else _DOWN
        starts = (hour * HOUR + minute * MINUTE for minute in random.sample(range(60), 4))
        requests = (timed_train(_LINE, name, FREIGHT, way, start, {}) for start in starts)
        trials = (
            checker.with_free_tracks(replace(project, trains=(*project.trains, request)), name)
            for request in requests
        )
        project = min(map(checker.updated, trials), key=lambda trial: len(trial.conflicts)).project
    in_order = sorted(project.trains, key=lambda train: train.calls[0].departure)
    return replace(project, trains=tuple(in_order))


def _trains(service: _Service) -> Iterator[Train]:
    for index, hour in enumerate(service.hours):
        name = f"{service.prefix} {service.number + 2 * index}"
        start = hour * HOUR + service.minute * MINUTE
        yield timed_train(_LINE, name, service.category, service.way, start, service.dwells)
