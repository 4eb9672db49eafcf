"""Lays a train along stations: its running times, its tracks, and the links that it keeps."""

import math
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from msgspec.structs import replace

from stringline.model import Call, Category, EditError, Event, Project, Section, Timing, Train
from stringline.model.clock import HOUR
from stringline.model.closures import open_tracks
from stringline.model.corridors import path_between, shortest_path
from stringline.model.edits.parts import find, refusing_faults, with_trains
from stringline.model.edits.times import as_requested, dwells_of, replanned, slowed
from stringline.model.validation import validate_train
from stringline.model.validation.links import link_faults
from stringline.rules.blocking import planned_passage
from stringline.rules.routing import USUAL_SPEED, routed

#: Running times are rounded up to so many seconds.
_ROUND = 30


def line_time(section: Section, category: Category, starts: bool, brakes: bool) -> int:
    """At the lower of the line's speed and the train's, with the supplements for stops."""
    speed = min((each for each in (section.speed, category.speed) if each), default=USUAL_SPEED)
    steps = math.ceil(round(section.length * HOUR / speed / _ROUND, 6))
    return max(steps, 1) * _ROUND + starts * category.starting + brakes * category.braking


def way_through(project: Project, stations: Sequence[str], stopping: bool) -> list[str]:
    """The shortest way from each station to the next. In a layout, `stopping` goes by platforms."""
    network = project.network
    names = [find(network.station_by_id, "station", station).name for station in stations]
    if len(stations) < 2 or any(a == b for a, b in pairwise(stations)):
        raise EditError("A train needs to run from one station to another.")
    way = [stations[0]]
    for (start, end), (here, there) in zip(pairwise(stations), pairwise(names), strict=True):
        leg = shortest_path(network, start, end, set())
        if leg is None:
            raise EditError(f"No line leads from {here} to {there}.")
        way += path_between(network, start, end).stations[1:] if stopping else leg[1:]
    return way


def new_call(project: Project, category: str, station_id: str, stop: bool) -> Call:
    """A call whose times give only its dwell. Trains stop at a layout's platforms."""
    station = project.network.station_by_id[station_id]
    stop = stop if station.layout is None else not station.boundary
    return Call(station_id, 0, stop * project.category_by_id[category].dwell, stop)


def laid(
    project: Project,
    train: Train,
    calls: Sequence[Call],
    timings: Sequence[Timing | None],
    runs: Sequence[int | None],
    anchor: tuple[int, int],
) -> Train:
    """The train with these calls and their dwells, planned as requested.

    A timing or a running time that is None is worked out. `anchor` is a call and its departure.
    """
    calls, category = with_ends(calls), project.category_by_id[train.category]
    blank = (timing or Timing(0, 0, "") for timing in timings)
    train = on_tracks(project, replace(train, calls=tuple(calls), plan=tuple(blank)))
    inside = any(project.network.station_by_id[call.station].layout for call in calls)
    if inside:
        untimed = replace(train, calls=tuple(replace(c, arrival=0, departure=0) for c in calls))
        train = routed(project, as_requested(untimed), {}, {})
    times = [(0, 0)]
    for run, (known, (start, end)) in enumerate(zip(runs, pairwise(tuple(calls)), strict=True)):
        section = project.section_after(train, run)
        if known is None and section.layout:
            known = planned_passage(project, train, run).technical_time
        elif known is None:
            known = line_time(section, category, start.stop, end.stop)
        arrival = times[-1][1] + known
        leaves_layout = section.layout and project.network.station_by_id[end.station].boundary
        if leaves_layout:
            calls[run + 1] = replace(end, stop=run + 2 == len(calls), min_dwell=None)
        times.append((arrival, arrival + (0 if leaves_layout else end.departure - end.arrival)))
    start_time = anchor[1] - times[anchor[0]][1]
    if start_time < 0:
        raise EditError(f"{train.name} would have to leave before 00:00 of the first day.")
    timed = (
        replace(call, arrival=start_time + arrival, departure=start_time + departure)
        for call, (arrival, departure) in zip(calls, times, strict=True)
    )
    train = as_requested(replace(train, calls=tuple(timed)))
    train = routed(project, train, {}, {}) if inside else slowed(project, train)
    with refusing_faults():
        validate_train(project, train)
    return train


def with_ends(calls: Sequence[Call]) -> list[Call]:
    """The calls, with the first and the last as an origin and a destination."""
    first, *between, last = calls
    return [
        replace(first, arrival=first.departure, stop=True, min_dwell=None),
        *between,
        replace(last, departure=last.arrival, stop=True, min_dwell=None),
    ]


def on_tracks(project: Project, train: Train) -> Train:
    """The train on tracks that exist and serve it; its own where they do."""
    network, plan = project.network, []
    for index, timing in enumerate(train.plan):
        station = network.station_by_id[train.calls[index].station]
        tracks = open_tracks(project, train, index, runs=False) or station.tracks
        names = [each.name for each in (station.tracks if station.layout else tracks)]
        timing = replace(timing, track=timing.track if timing.track in names else names[0])
        if index == len(train.calls) - 1:
            plan.append(replace(timing, section_track="", route="", holds=()))
            continue
        section = project.section_after(train, index)
        names = [t.name for t in open_tracks(project, train, index, runs=True) or section.tracks]
        if timing.section_track not in names:
            timing = replace(timing, section_track=names[0])
        plan.append(timing if section.layout else replace(timing, route="", holds=()))
    return replace(train, plan=tuple(plan))


def only_calls(project: Project, train: Train, indexes: Sequence[int]) -> Train:
    """The train with these of its calls, at the times that it has."""
    calls = with_ends([train.calls[index] for index in indexes])
    first, *between, last = (train.plan[index] for index in indexes)
    plan = replace(first, arrival=first.departure), *between, replace(last, departure=last.arrival)
    train = on_tracks(project, replace(train, calls=tuple(calls), plan=plan))
    return replanned(project, train, dwells_of(train.plan))


def with_journeys(project: Project, trains: Iterable[Train]) -> Project:
    """Put in trains whose stations may differ. A link follows its call, or goes with it."""
    after = with_trains(project, trains)
    moved = {
        new.id: _same_calls(old, new)
        for old, new in zip(project.trains, after.trains, strict=True)
        if old is not new and stations_of(old) != stations_of(new)
    }
    if not moved or not project.links:
        return after

    def followed(event: Event) -> Event:
        calls = moved.get(event.train)
        return event if calls is None else replace(event, call=calls.get(event.call, -1))

    links = (replace(k, first=followed(k.first), second=followed(k.second)) for k in project.links)
    return replace(after, links=tuple(link for link in links if not any(link_faults(after, link))))


def stations_of(train: Train) -> list[str]:
    return [call.station for call in train.calls]


def _same_calls(old: Train, new: Train) -> dict[int, int]:
    matcher = SequenceMatcher(None, stations_of(old), stations_of(new), autojunk=False)
    return {a + n: b + n for a, b, size in matcher.get_matching_blocks() for n in range(size)}
