"""A crowded day on a single-track line, for benchmarks."""

from random import Random

from msgspec.structs import replace
from tools.samples.building import CATEGORIES, REGIONAL, Leg, network, timed_train

from stringline.model import Corridor, Project
from stringline.model.clock import HOUR, MINUTE
from stringline.rules import assign_tracks, find_conflicts

TRAINS = 24
LEAST_CONFLICTS = 30
_STATIONS = (
    *("Orlby", "Pennock", "Quarnley", "Rushmoor Cross", "Selvedge", "Tarnwick"),
    *("Ulverdale", "Varley Halt", "Wendmere", "Yarrowby"),
)


def single_track_day(seed: int = 0) -> Project:
    """24 trains on a line of ten stations, with at least 30 conflicts."""
    random = Random(seed)
    while True:
        project = _draw(random)
        if len(find_conflicts(project)) >= LEAST_CONFLICTS:
            return project


def _draw(random: Random) -> Project:
    legs = [
        Leg(name, random.choice((2, 2, 3)), random.randint(9, 18), 1, 110) for name in _STATIONS[1:]
    ]
    line = network(_STATIONS[0], 4, (_STATIONS[0], legs))
    line = replace(line, corridors=(Corridor("Line", _STATIONS),))
    trains = []
    for number in range(TRAINS):
        category = CATEGORIES[number // 2 % len(CATEGORIES)]
        way = _STATIONS[:: -1 if number % 2 else 1]
        start = 6 * HOUR + number // 2 * 60 * MINUTE + random.randint(0, 60) * MINUTE
        dwells = dict.fromkeys(way, MINUTE) if category is REGIONAL else {}
        name = f"{category.name[0]} {101 + number}"
        trains.append(timed_train(line, name, category, way, start, dwells))
    return assign_tracks(
        Project("Single-track day", network=line, categories=CATEGORIES, trains=tuple(trains))
    )
