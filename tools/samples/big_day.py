"""A day of 1,700 trains at a terminus of 8 double-track lines and 32 platforms, for benchmarks."""

from random import Random

from msgspec.structs import replace
from tools.samples.terminus import draw_visit, empty_terminus
from tools.samples.terminus_layout import Line
from tools.samples.visits import Book, Visit, choices, with_visits

from stringline.model import Project, Train
from stringline.model.clock import HOUR, MINUTE

TRAINS = 1700
_LINES = "Ashgate, Brayford, Coldharbour, Denholt, Elmstow, Farwick, Gorsey, Highmere"
_OPENS, _HOURS = 5 * HOUR, 19


def big_day(seed: int = 0, trains: int = TRAINS) -> Project:
    """The times of `platformed_day` on random platforms and routes, so full of conflicts."""
    random = Random(seed)
    project, visits = _day(random, trains)
    options = (random.choice(list(choices(project, visit).values())) for visit in visits)
    scrambled = (v.on(random.choice(routes)) for v, routes in zip(visits, options, strict=True))
    return with_visits(project, scrambled)


def platformed_day(seed: int = 0, trains: int = TRAINS) -> Project:
    """The same day on platforms and routes that have no conflict."""
    return with_visits(*_day(Random(seed), trains))


def _day(random: Random, trains: int) -> tuple[Project, list[Visit]]:
    """Every train turns round, and prefers three neighbouring platforms."""
    project = empty_terminus("Stennholm Central", [Line(name, 2) for name in _LINES.split(", ")])
    book, visits = Book(project), []
    # Fewer trains take a shorter day and are as dense; more than fit make it longer.
    length = _HOURS * HOUR * trains // TRAINS
    while len(visits) < trains // 2:
        at = _OPENS + random.randrange(0, length + 1, 30)
        stay = random.randint(6, 20) * MINUTE
        visit = draw_visit(project, random, 500 + len(visits), at, stay, "turns")
        platforms = list(choices(project, visit))
        liked = random.randrange(len(platforms))
        platforms = [
            track for _, track in sorted((abs(i - liked), t) for i, t in enumerate(platforms))
        ]
        if placed := book.place(visit, platforms):
            arriving, departing = (train for train, _ in placed.runs)
            best = tuple(platforms[:3])
            visits.append(Visit(_preferring(arriving, 1, best), _preferring(departing, 0, best)))
        else:
            length += 1
    return project, visits


def _preferring(train: Train, call: int, tracks: tuple[str, ...]) -> Train:
    calls = list(train.calls)
    calls[call] = replace(calls[call], preferred_tracks=tracks)
    return replace(train, calls=tuple(calls))
