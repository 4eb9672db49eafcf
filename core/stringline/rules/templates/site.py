"""Fits a template to the tracks and lines of a station, and puts it into the network."""

import math
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import chain, count

from msgspec.structs import replace

from stringline.model import Corridor, Direction, Network, Project, Section, Station
from stringline.model.layout import Berth
from stringline.model.layouts.attach import attach
from stringline.model.layouts.sketch import BOTH_WAYS, LEFT, RIGHT
from stringline.model.layouts.templates import Approach, Template, template_layout
from stringline.rules.blocking import length_of

#: A layout reaches so many metres along a line, but takes no more than this share of it.
_REACH, _MOST_SHARE = 1200.0, 0.4
_LEAST_PLATFORM = 200.0
#: In km/h, where the line's speed is not known.
USUAL_SPEED = 130.0
_COMPASS = ("east", "north", "west", "south")


def rebuilt(
    project: Project, station: Station, template: Template
) -> tuple[Network, dict[str, str]]:
    """The network with the layout, and the id of the boundary towards each neighbour, by its id."""
    network = project.network
    lines = network.sections_at[station.id]
    boundaries: dict[str, Station] = {}
    for line in lines:
        stations = (*network.stations, *boundaries.values())
        neighbour = network.station_by_id[line.other_end(station.id)]
        boundaries[neighbour.id] = _boundary(station, neighbour, line, stations)
    ids = {neighbour: boundary.id for neighbour, boundary in boundaries.items()}
    left, right = (lines, ()) if template is Template.TERMINUS else _sides(project, station)
    tracks = [track.name for track in station.tracks]
    if template is Template.PASSING_LOOP:
        while len(tracks) <= max(len(line.tracks) for line in lines):
            tracks.append(next(str(number) for number in count(1) if str(number) not in tracks))
    # Tracks are listed with those for down trains first, and those trains run along the top
    # only where down is to the right.
    tracks = tracks if left[0].end == station.id else tracks[::-1]
    calling = (t for t in project.trains if any(call.station == station.id for call in t.calls))
    layout = template_layout(
        _free(station.id, network.layout_by_id),
        station.name,
        [Berth(station.id, track) for track in tracks],
        max([_LEAST_PLATFORM, *(length_of(project, train) for train in calling)]),
        (_approaches(station, left, ids, RIGHT), _approaches(station, right, ids, LEFT)),
        (min(map(_reach, left)), min(map(_reach, right), default=0.0)),
    )
    sections = {line.id: line for line in network.sections}
    for line in lines:
        end = "start" if line.start == station.id else "end"
        sections[line.id] = replace(line, **{end: ids[line.other_end(station.id)]})
    stations = (*network.stations, *boundaries.values())
    joined = attach(Network(stations, tuple(sections.values()), (), network.layouts), layout)
    sections = dict(joined.section_by_id)
    for line in lines:
        boundary = ids[line.other_end(station.id)]
        inner = joined.section_between[boundary, station.id]
        rest = max(round(line.length - inner.length, 3), 0.0)
        sections[line.id] = replace(sections[line.id], length=rest)
        # The section inside points the same way as its line.
        ends = (station.id, boundary) if line.start == station.id else (boundary, station.id)
        sections[inner.id] = replace(inner, start=ends[0], end=ends[1])
    corridors = tuple(_through(corridor, station.id, ids) for corridor in network.corridors)
    return replace(joined, sections=tuple(sections.values()), corridors=corridors), ids


def _reach(line: Section) -> float:
    return min(_REACH, _MOST_SHARE * 1000 * line.length)


def _free(name: str, taken: Container[str]) -> str:
    names = chain([name], (f"{name} {number}" for number in count(2)))
    return next(each for each in names if each not in taken)


def _boundary(
    station: Station, neighbour: Station, line: Section, stations: Sequence[Station]
) -> Station:
    east, north = neighbour.x - station.x, neighbour.y - station.y
    side = _COMPASS[round(math.atan2(north, east) / (math.pi / 2)) % 4]
    share = _reach(line) / (1000 * line.length or 1)
    return Station(
        _free(f"{station.id} {side}", {each.id for each in stations}),
        _free(f"{station.name} {side}", {each.name for each in stations}),
        line.tracks,
        round(station.x + share * east, 3),
        round(station.y + share * north, 3),
    )


def _sides(project: Project, station: Station) -> tuple[Sequence[Section], Sequence[Section]]:
    """The lines on the left and on the right, such that few trains have to reverse."""
    network = project.network
    lines = {line.other_end(station.id): line for line in network.sections_at[station.id]}
    through = Counter(
        frozenset((before.station, after.station))
        for train in project.trains
        for before, call, after in zip(train.calls, train.calls[1:], train.calls[2:], strict=False)
        if call.station == station.id
    )
    # Lines begin on the side from which they lead down, and change sides while that helps.
    left = {neighbour for neighbour, line in lines.items() if line.end == station.id}

    def worth(on_left: set[str]) -> int:
        if len(on_left) in (0, len(lines)):
            return -1
        return sum(n for ends, n in through.items() if len(ends) == 2 and len(ends & on_left) == 1)

    while worth(better := max((left ^ {each} for each in lines), key=worth)) > worth(left):
        left = better
    east = {neighbour: network.station_by_id[neighbour].x for neighbour in lines}
    if min(east[n] for n in lines if n not in left) < min(east[n] for n in left):
        left = lines.keys() - left
    from_north = sorted(lines, key=lambda neighbour: -network.station_by_id[neighbour].y)
    return [lines[n] for n in from_north if n in left], [
        lines[n] for n in from_north if n not in left
    ]


def _approaches(
    station: Station, lines: Sequence[Section], boundaries: dict[str, str], inwards: int
) -> list[Approach]:
    def of(line: Section) -> Iterator[Approach]:
        down = inwards if line.end == station.id else -inwards
        ways = {Direction.DOWN: down, Direction.UP: -down, Direction.BOTH: BOTH_WAYS}
        for track in line.tracks[::down]:
            berth = Berth(boundaries[line.other_end(station.id)], track.name)
            yield Approach(berth, ways[track.direction], line.speed or USUAL_SPEED)

    return [approach for line in lines for approach in of(line)]


def _through(corridor: Corridor, station: str, boundaries: dict[str, str]) -> Corridor:
    stations = list(corridor.stations[:1])
    for here in corridor.stations[1:]:
        if station in (stations[-1], here):
            stations.append(boundaries[stations[-1] if here == station else here])
        stations.append(here)
    return replace(corridor, stations=tuple(stations))
