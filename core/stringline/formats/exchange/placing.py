"""Puts another tool's trains on its network, and fits what the file leaves open."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache

from msgspec.structs import replace

from stringline.formats.exchange.ties import links_of
from stringline.formats.exchange.tracks import planned, with_tracks
from stringline.formats.exchange.workings import Notes, NoWay, Tie, Visit, Working
from stringline.formats.inference import Course
from stringline.formats.inference.fitting import (
    Stay,
    fitted_headway,
    fitted_section,
    station_tracks,
)
from stringline.formats.inference.runs import runs_by_section
from stringline.model import Category, Direction, Network, Project, Train, Window
from stringline.model.corridors import shortest_path

#: The headway of a section for which the file has none.
OPEN_HEADWAY = -1


def placed(
    network: Network,
    workings: Sequence[Working],
    ties: Sequence[Tie],
    notes: Notes,
    categories: Sequence[Category] = (),
    growing: Collection[str] = (),
) -> Project:
    """The project, with every given time and track as it is. Raises NoWay.

    Stations and sections without tracks get those that their trains need, and so do the `growing`
    stations where theirs are too few.
    """
    courses = _courses(network, workings)
    if not all(all(course.timed) for course in courses):
        notes.add("Where the file has no time for a train at a station, it is estimated")
    network = _with_sections_fitted(network, courses, notes)
    used = {working.category: Category(working.category, working.category) for working in workings}
    given = {category.id for category in categories}
    visits = [
        [None if halt is None else working.visits[halt] for halt in course.halts]
        for working, course in zip(workings, courses, strict=True)
    ]
    project = Project(
        network=network,
        categories=(*categories, *(used[key] for key in used if key not in given)),
        trains=tuple(map(with_limits, (course.train() for course in courses), visits)),
    )
    project = replace(project, links=links_of(project, ties, notes))
    project = with_stations_fitted(project, growing, notes)
    return with_tracks(project, visits, notes)


def _courses(network: Network, workings: Sequence[Working]) -> list[Course]:
    @cache
    def between(start: str, end: str) -> list[str]:
        if (start, end) in network.section_between:
            return []
        known = {start, end} <= network.station_by_id.keys()
        way = shortest_path(network, start, end, set()) if known else None
        if way is None:
            raise NoWay(f'no line leads from "{start}" to "{end}"')
        return way[1:-1]

    def length(start: str, end: str) -> float:
        return network.section_between[start, end].length

    return [Course.threaded(working.journey, between, length) for working in workings]


def with_limits(train: Train, visits: Sequence[Visit | None]) -> Train:
    """With its least dwells, and the time at which it comes to its first station."""
    calls = [
        replace(call, min_dwell=visit.min_dwell)
        if visit and visit.min_dwell is not None and visit.min_dwell < call.least_dwell
        else call
        for call, visit in zip(train.calls, visits, strict=True)
    ]
    if visits[0] and visits[0].arrival != visits[0].departure:
        calls[0] = replace(calls[0], arrival_window=Window(visits[0].arrival))
    return replace(train, calls=tuple(calls))


def _with_sections_fitted(network: Network, courses: Sequence[Course], notes: Notes) -> Network:
    down = {(section.start, section.end) for section in network.sections}
    runs = runs_by_section(courses, down, published_only=False)
    sections = []
    for section in network.sections:
        own = runs[section.start, section.end]
        if section.headway == OPEN_HEADWAY:
            section = replace(section, headway=fitted_headway(own))
            notes.add("The file has no headways, so 1 to 3 minutes are assumed, as its trains run")
        if not section.tracks:
            headway = max([section.headway, *section.headways.values()])
            _, tracks, taken = fitted_section(own, headway, headway, double=True)
            section = replace(section, tracks=tracks)
            for run, track in zip(own, taken, strict=True):
                courses[run.course].section_tracks[run.call] = track
            notes.add("Lines have two tracks, or as many more as their trains need")
        sections.append(section)
    return replace(network, sections=tuple(sections))


def with_stations_fitted(project: Project, growing: Collection[str], notes: Notes) -> Project:
    """Tracks that serve both ways, at the `growing` stations and those that have none."""
    stations = {s.id: s for s in project.network.stations if not s.tracks or s.id in growing}
    stays = defaultdict(list)
    for index, train in enumerate(project.trains):
        last = len(train.calls) - 1
        for number, call in enumerate(train.calls):
            if call.station in stations and (number or train.id not in project.turns_from):
                turn = project.turns_into.get(train.id) if number == last else None
                until = project.time_of(turn.second) if turn else call.departure
                down = project.direction_at(train, number) is Direction.DOWN
                stays[call.station].append(Stay(call.arrival, until, down, index, number))
    plans = [list(train.plan) for train in project.trains]
    for station in list(stations.values()):
        here = sorted(stays[station.id])
        tracks, taken = station_tracks(here, len(station.tracks) or 2, split=False)
        stations[station.id] = replace(station, tracks=tracks)
        for stay, track in zip(here, taken, strict=True):
            plans[stay.course][stay.call] = replace(plans[stay.course][stay.call], track=track)
        if not station.tracks:
            notes.add("Stations without tracks in the file have two, or what their trains need")
        elif len(tracks) > len(station.tracks):
            notes.add("These stations got further tracks, which their trains need", station.name)
    every = tuple(stations.get(station.id, station) for station in project.network.stations)
    return planned(replace(project, network=replace(project.network, stations=every)), plans)
