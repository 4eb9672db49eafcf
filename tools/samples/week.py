"""A week on a branching network: 200 trips with 3,000 runs, under waiting bounds."""

from random import Random

from msgspec.structs import replace
from tools.samples.building import CATEGORIES, EXPRESS, FREIGHT, REGIONAL, Leg, network, timed_train

from stringline.model import Bounds, Corridor, Network, Project, Train, Window
from stringline.model.clock import DAY, HOUR, MINUTE
from stringline.model.corridors import path_between
from stringline.model.edits import shift_train
from stringline.rules import Checker, assign_tracks

BOUNDS = Bounds(stop_wait=20 * MINUTE, train_wait=40 * MINUTE, plan_wait=16 * HOUR)

_CAPITAL = "Stennholm"
_TRUNK = "Ostrand, Vellinby, Harnesund, Tollerud, Brennvik, Askmyra, Lovhamra, Korsvalla"
_NORTH = "Nyrbacka, Granhed, Ulvsele, Myrtjarn, Renvalla, Isfors, Malmkulle"
_COAST = (
    "Edsmora, Lillvad, Sorvena, Alkarr, Hedlunda, Tangby, Grimsmala, Sandvret, Skarnas, Havsunda"
)
_LAKE = "Ekvreta, Bjorkhed, Valmsta, Furuvad, Kvarnlid, Rosseby, Almnora, Sjovalla"
_TOWNS = {"Tollerud", "Korsvalla", "Ulvsele", "Alkarr", "Grimsmala", "Furuvad"}
#: The far end of each line, and its trips in the week. They have 15, 18 and 12 sections.
_TRIPS = {"Malmkulle": 80, "Havsunda": 60, "Sjovalla": 60}
_PREFIX = {EXPRESS.id: "IC", REGIONAL.id: "R", FREIGHT.id: "G"}


def week(seed: int = 0) -> Project:
    """The week as requested, with conflicts. Every fourth trip has a window for its departure."""
    request = _request(Random(seed))
    # Windows close well after the departures of one valid plan, so the week can be solved.
    valid = held_at_origins(request)
    trains = tuple(
        _with_window(train, held.plan[0].departure + 3 * HOUR) if number % 4 == 0 else train
        for number, (train, held) in enumerate(zip(request.trains, valid.trains, strict=True))
    )
    return replace(request, trains=trains)


def held_at_origins(project: Project) -> Project:
    """A plan without conflicts in which, first come, first served, trains only start later."""
    checker = Checker(replace(project, trains=()))
    for train in project.trains:
        trial = replace(project, trains=(*checker.project.trains, train))
        checker = checker.updated(trial)
        while (checker := checker.updated(checker.with_free_tracks(trial, train.id))).conflicts:
            trial = shift_train(trial, train.id, 5 * MINUTE)
    pairs = zip(project.trains, checker.project.trains, strict=True)
    return replace(project, trains=tuple(replace(train, plan=held.plan) for train, held in pairs))


def _with_window(train: Train, latest: int) -> Train:
    first = train.calls[0]
    window = Window(first.departure, latest - latest % (30 * MINUTE))
    return replace(train, calls=(replace(first, departure_window=window), *train.calls[1:]))


def _network(random: Random) -> Network:
    def legs(names: str, bearing: int, double: int = 0) -> list[Leg]:
        return [
            Leg(
                name,
                4 if name in _TOWNS or name in _TRIPS else random.choice((2, 2, 3)),
                random.randint(16, 30) / 2,
                2 if index < double else 1,
                140 if index < double else 110,
                bearing + random.randint(-20, 20),
            )
            for index, name in enumerate(names.split(", "))
        ]

    lines = network(
        _CAPITAL,
        6,
        (_CAPITAL, legs(_TRUNK, 0, double=6)),
        ("Korsvalla", legs(_NORTH, 50)),
        ("Korsvalla", legs(_COAST, -25)),
        ("Tollerud", legs(_LAKE, -60)),
    )
    corridors: tuple[Corridor, ...] = tuple(path_between(lines, _CAPITAL, end) for end in _TRIPS)
    return replace(lines, corridors=corridors)


def _request(random: Random) -> Project:
    lines = _network(random)
    trains = []
    for line, (corridor, trips) in enumerate(zip(lines.corridors, _TRIPS.values(), strict=True), 1):
        for trip in range(trips):
            slot, day = divmod(trip // 2, 7)
            slots = -(-trips // 14)
            category = (REGIONAL, EXPRESS, FREIGHT)[(slot + line) % 3]
            start = day * DAY + 5 * HOUR + slot * 16 * HOUR // slots // MINUTE * MINUTE
            start += random.randint(0, 120) * MINUTE
            way = corridor.stations[:: -1 if trip % 2 else 1]
            dwells = {
                REGIONAL.id: dict.fromkeys(way, MINUTE),
                EXPRESS.id: dict.fromkeys(_TOWNS, 2 * MINUTE),
            }.get(category.id, {})
            name = f"{_PREFIX[category.id]} {day + 1}{line}{2 * slot + trip % 2 + 1:02}"
            trains.append(timed_train(lines, name, category, way, start, dwells))
    trains.sort(key=lambda train: train.calls[0].departure)
    name = "A week on the Stennholm network"
    return assign_tracks(Project(name, None, lines, CATEGORIES, tuple(trains), bounds=BOUNDS))
