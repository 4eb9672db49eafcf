"""Small random projects on a coarse grid of times, so that ties and zeros are common."""

from itertools import pairwise

from msgspec.structs import replace
from paper import line, project

from stringline.model import (
    Call,
    Category,
    Event,
    Link,
    LinkKind,
    Section,
    Timing,
    Train,
    shared_tracks,
    split_tracks,
)

STEP = 60


def random_project(random, trains=6, span=12, turnarounds=True):
    """Trains that wander over a ring of four stations, on any tracks."""

    def tracks():
        return random.choice((shared_tracks, split_tracks))(random.randint(1, 3))

    network = line("ABCD")
    ring = (*network.sections, Section("D-A", "D", "A", 0.0, (), 0))
    network = replace(
        network,
        stations=tuple(replace(station, tracks=tracks()) for station in network.stations),
        sections=tuple(
            replace(
                section,
                tracks=tracks(),
                headway=STEP * random.randint(0, 2),
                headways={"G": STEP * random.randint(0, 4)},
            )
            for section in ring
        ),
    )
    made, links = [], []
    for number in range(trains):
        name, origin, start = f"T{number}", random.choice("ABCD"), STEP * random.randint(0, span)
        if turnarounds and made and random.random() < 0.25:
            before = made[-1]
            origin, start = before.calls[-1].station, before.calls[-1].arrival + start // 2
            arrival = Event(before.id, len(before.calls) - 1, False)
            links.append(Link(LinkKind.TURNAROUND, arrival, Event(name, 0, True), STEP))
        made.append(_train(random, network, name, origin, start))
    categories = Category("R", "Regional"), Category("G", "Goods", braking=STEP, starting=2 * STEP)
    return project(network, *made, categories=categories, links=tuple(links))


def _train(random, network, name, origin, start):
    calls = [Call(origin, start, start)]
    for left in reversed(range(random.randint(1, 4))):
        station = random.choice(network.sections_at[calls[-1].station]).other_end(calls[-1].station)
        arrival = calls[-1].departure + STEP * random.randint(0, 4)
        dwell = STEP * random.randint(0, 3) if left else 0
        calls.append(Call(station, arrival, arrival + dwell, stop=bool(dwell) or not left))
    sections = [network.section_between[a.station, b.station] for a, b in pairwise(calls)]
    plan = tuple(
        Timing(
            call.arrival,
            call.departure,
            random.choice(network.station_by_id[call.station].tracks).name,
            random.choice(section.tracks).name if section else "",
        )
        for call, section in zip(calls, [*sections, None], strict=True)
    )
    return Train(name, name, random.choice("RG"), tuple(calls), plan)
