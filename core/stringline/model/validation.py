"""Checks that a project makes sense, so that nothing after it has to."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from stringline.model.clock import DAY, LATEST, format_time
from stringline.model.errors import StringlineError
from stringline.model.network import Corridor, Network, Section, Station, Track
from stringline.model.project import Bounds, Project
from stringline.model.train import Call, Category, Event, Link, LinkKind, Timing, Train

MAX_PRIORITY = 1000
MAX_SHARE = 1000
#: No coordinate or length in kilometres, and no speed in km/h, is greater.
_FAR = 1e6


class InvalidProject(StringlineError):
    """A project that contradicts itself, with the part of it that does and the cause."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.place[:1].upper()}{self.place[1:]}: {self.cause}."


def validate(project: Project) -> None:
    """Raise InvalidProject for the first fault. A conflict in the plan is not a fault."""
    network = project.network
    _refuse("date", _date_faults(project.date))
    _refuse("stations", _repeats("id", (station.id for station in network.stations)))
    _refuse("sections", _repeats("id", (section.id for section in network.sections)))
    _refuse("categories", _repeats("id", (category.id for category in project.categories)))
    _refuse("trains", _repeats("id", (train.id for train in project.trains)))
    _refuse("trains", _repeats("name", (train.name for train in project.trains)))
    for category in project.categories:
        validate_category(category)
    for station in network.stations:
        validate_station(station)
    for section in network.sections:
        validate_section(project, section)
    for corridor in network.corridors:
        validate_corridor(network, corridor)
    tracks = _track_names(network.stations), _track_names(network.sections)
    for train in project.trains:
        _validate_train(project, train, *tracks)
    for number, link in enumerate(project.links, 1):
        _refuse(f"link {number}", _link_faults(project, link))
    _refuse("turnarounds", _turnaround_faults(project))
    validate_bounds(project.bounds)


def validate_category(category: Category) -> None:
    place = f'category "{category.name or category.id}"'
    _refuse(place, _speed_faults(category.speed))
    _refuse(place, _seconds("the braking supplement", category.braking))
    _refuse(place, _seconds("the starting supplement", category.starting))
    if category.colour is not None and not re.fullmatch("#[0-9a-fA-F]{6}", category.colour):
        raise InvalidProject(place, f'"{category.colour}" is not a colour such as #0072b2')


def validate_station(station: Station) -> None:
    place = f'station "{station.name or station.id}"'
    _refuse(place, _track_faults(station.tracks))
    _refuse(place, _seconds("the waiting bound", station.max_wait))
    if not (abs(station.x) <= _FAR and abs(station.y) <= _FAR):
        raise InvalidProject(place, "its position is not within a million kilometres of the origin")


def validate_section(project: Project, section: Section) -> None:
    _refuse(f'section "{section.id}"', _section_faults(project, section))


def validate_corridor(network: Network, corridor: Corridor) -> None:
    place = f'corridor "{corridor.name}"'
    _refuse(place, _path_faults(network, corridor.stations))


def validate_train(project: Project, train: Train) -> None:
    network = project.network
    _validate_train(project, train, _track_names(network.stations), _track_names(network.sections))


def validate_bounds(bounds: Bounds) -> None:
    _refuse("bounds", _seconds("the waiting bound for a stop", bounds.stop_wait))
    _refuse("bounds", _seconds("the waiting bound for a train", bounds.train_wait))
    _refuse("bounds", _seconds("the waiting bound for the plan", bounds.plan_wait))
    _refuse("bounds", _seconds("the bound on total time", bounds.total_time))
    if bounds.stop_wait_share is not None and not 0 <= bounds.stop_wait_share <= MAX_SHARE:
        raise InvalidProject("bounds", f"the share for waiting must be from 0 to {MAX_SHARE}")


def _refuse(place: str, causes: Iterator[str]) -> None:
    for cause in causes:
        raise InvalidProject(place, cause)


def _repeats(what: str, values: Iterable[str]) -> Iterator[str]:
    seen = set()
    for value in values:
        if value in seen:
            yield f'the {what} "{value}" is used twice'
        seen.add(value)


def _seconds(what: str, seconds: int | None, least: int = 0) -> Iterator[str]:
    if seconds is not None and not least <= seconds <= LATEST:
        yield f"{what} must be from {least // DAY} to {LATEST // DAY} days, not {seconds} s"


def _date_faults(date: str | None) -> Iterator[str]:
    try:
        if date is None or datetime.date.fromisoformat(date).isoformat() == date:
            return
    except ValueError:
        pass
    yield f'"{date}" is not a date such as 2026-02-04'


def _speed_faults(speed: float | None) -> Iterator[str]:
    if speed is not None and not 0 < speed < math.inf:
        yield f"the speed must be above 0 km/h, not {speed:g}"


def _track_faults(tracks: tuple[Track, ...]) -> Iterator[str]:
    if not tracks:
        yield "it has no track"
    if not all(track.name for track in tracks):
        yield "a track has no name"
    yield from _repeats("track name", (track.name for track in tracks))


def _section_faults(project: Project, section: Section) -> Iterator[str]:
    network = project.network
    yield from _unknown_stations(network, (section.start, section.end))
    if section.start == section.end:
        yield "it starts and ends at the same station"
    for ends in ((section.start, section.end), (section.end, section.start)):
        if network.section_between[ends].id != section.id:
            yield f'section "{network.section_between[ends].id}" joins the same two stations'
    if not 0 <= section.length <= _FAR:
        yield f"the length must be from 0 to a million kilometres, not {section.length:g}"
    yield from _track_faults(section.tracks)
    yield from _speed_faults(section.speed)
    yield from _seconds("the headway", section.headway)
    for category, headway in section.headways.items():
        if category not in project.category_by_id:
            yield f'it has a headway for the unknown category "{category}"'
        yield from _seconds(f'the headway for "{category}"', headway)


def _unknown_stations(network: Network, stations: Sequence[str]) -> Iterator[str]:
    return (f'there is no station "{s}"' for s in stations if s not in network.station_by_id)


def _path_faults(network: Network, stations: Sequence[str]) -> Iterator[str]:
    if len(stations) < 2:
        yield "it needs at least two stations"
    yield from _unknown_stations(network, stations)
    for ends in pairwise(stations):
        if ends not in network.section_between:
            start, end = (network.station_by_id[station].name for station in ends)
            yield f'no section joins "{start}" and "{end}"'


def _track_names(places: Sequence[Station] | Sequence[Section]) -> dict[str, set[str]]:
    return {place.id: {track.name for track in place.tracks} for place in places}


def _validate_train(
    project: Project,
    train: Train,
    station_tracks: dict[str, set[str]],
    section_tracks: dict[str, set[str]],
) -> None:
    network, place = project.network, f'train "{train.name or train.id}"'
    _refuse(place, _train_faults(project, train))

    def call_faults(index: int) -> Iterator[str]:
        call, timing = train.calls[index], train.plan[index]
        yield from _time_faults("requested", train.calls, index)
        yield from _time_faults("planned", train.plan, index)
        yield from _request_faults(call)
        if timing.track not in station_tracks[call.station]:
            yield f'the station has no track "{timing.track}"'
        if index + 1 == len(train.calls):
            if timing.section_track:
                yield "the last call has a section track, though no run follows"
        elif timing.section_track not in section_tracks[project.section_after(train, index).id]:
            yield f'the section that follows has no track "{timing.section_track}"'

    for index, call in enumerate(train.calls):
        for cause in call_faults(index):
            raise InvalidProject(f'{place} at "{network.station_by_id[call.station].name}"', cause)


def _train_faults(project: Project, train: Train) -> Iterator[str]:
    if not train.name.strip():
        yield "it needs a name"
    if train.category not in project.category_by_id:
        yield f'there is no category "{train.category}"'
    if not 0 <= train.priority <= MAX_PRIORITY:
        yield f"the priority must be from 0 to {MAX_PRIORITY}, not {train.priority}"
    yield from _seconds("the waiting bound", train.max_wait)
    yield from _path_faults(project.network, [call.station for call in train.calls])
    if len(train.plan) != len(train.calls):
        yield f"it has {len(train.calls)} calls but a plan for {len(train.plan)}"


def _time_faults(which: str, times: Sequence[Call] | Sequence[Timing], index: int) -> Iterator[str]:
    arrival, departure = times[index].arrival, times[index].departure
    if not (0 <= arrival <= LATEST and 0 <= departure <= LATEST):
        yield f"a {which} time is before 00:00 or more than {LATEST // DAY} days after it"
    if departure < arrival:
        yield (
            f"the {which} departure {format_time(departure)} "
            f"is before the arrival {format_time(arrival)}"
        )
    if index and arrival < times[index - 1].departure:
        yield (
            f"the {which} arrival {format_time(arrival)} is before the departure "
            f"{format_time(times[index - 1].departure)} from the station before"
        )
    if departure != arrival and index in (0, len(times) - 1):
        yield f"the {which} arrival and departure must be equal at the first and the last call"


def _request_faults(call: Call) -> Iterator[str]:
    if call.max_wait is not None:
        yield from _seconds("the waiting bound", call.max_wait)
    if call.min_dwell is not None and not 0 <= call.min_dwell <= call.departure - call.arrival:
        dwell = call.departure - call.arrival
        yield f"the least dwell must be from 0 to the requested {dwell} s, not {call.min_dwell} s"
    for which, window in (("arrival", call.arrival_window), ("departure", call.departure_window)):
        if window:
            yield from _seconds(f"the earliest {which}", window.earliest)
            yield from _seconds(f"the latest {which}", window.latest)
            if window.latest is not None and window.latest < (window.earliest or 0):
                yield f"the {which} window closes before it opens"


def _link_faults(project: Project, link: Link) -> Iterator[str]:
    for event in (link.first, link.second):
        if event.train not in project.train_by_id:
            yield f'there is no train "{event.train}"'
        train = project.train_by_id[event.train]
        if not 0 <= event.call < len(train.calls):
            yield f'train "{train.name}" has no call {event.call}'
    first, second = project.train_by_id[link.first.train], project.train_by_id[link.second.train]
    if first is second:
        yield f'it links train "{first.name}" to itself'
    yield from _seconds("the least gap", link.least, -LATEST)
    yield from _seconds("the greatest gap", link.most, -LATEST)
    if link.most is not None and link.most < link.least:
        yield "the greatest gap is less than the least"
    if link.kind is LinkKind.TURNAROUND:
        ends = Event(first.id, len(first.calls) - 1, False), Event(second.id, 0, True)
        if (link.first, link.second) != ends:
            yield "a turnaround must lead from a last arrival to a first departure"
        if first.calls[-1].station != second.calls[0].station:
            yield f'train "{second.name}" does not start where "{first.name}" ends'
        if link.least < 0:
            yield "a turnaround cannot take less than no time"


def _turnaround_faults(project: Project) -> Iterator[str]:
    turns = [link for link in project.links if link.kind is LinkKind.TURNAROUND]
    trains = project.train_by_id
    yield from _repeats("arriving train", (trains[turn.first.train].name for turn in turns))
    yield from _repeats("departing train", (trains[turn.second.train].name for turn in turns))
    unreached = dict(project.turns_into)
    for train in project.turns_into.keys() - project.turns_from.keys():
        while turn := unreached.pop(train, None):
            train = turn.second.train
    for train in unreached:
        yield f'train "{trains[train].name}" turns, through others, into itself'
