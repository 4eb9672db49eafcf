"""The edits that need running times: routes, platforms and new trains."""

import math
from collections.abc import Mapping, Sequence
from itertools import count, pairwise

from msgspec.structs import replace

from stringline.model import Call, Category, EditError, Project, Section, Timing, Train, edits
from stringline.model.edits.parts import find, find_train, refusing_faults, with_trains
from stringline.model.edits.times import as_requested
from stringline.model.layout import Berth
from stringline.model.validation import validate_train
from stringline.rules.blocking import layout_after, length_of, planned_passage, takes
from stringline.rules.rerouting import rerouted

#: The speed in km/h of a new train where neither it nor the line has one.
USUAL_SPEED = 80.0


def set_route(project: Project, train_id: str, call: int, route_id: str) -> Project:
    """Put the run that leaves this call on a route, and the train on the berths at its ends."""
    train = find_train(project, train_id, call)
    if call == len(train.calls) - 1 or project.section_after(train, call).layout is None:
        raise EditError(f"{train.name} runs through no layout after this call.")
    route = find(layout_after(project, train, call).route_by_id, "route", route_id)
    if (route.start.station, route.end.station) != tuple(c.station for c in train.calls[call:][:2]):
        raise EditError(f'Route "{route_id}" does not join the stations of this run.')
    tracks = {call: route.start.track, call + 1: route.end.track}
    return _moved(project, train, tracks, {call: route_id})


def set_platform(project: Project, train_id: str, call: int, track: str) -> Project:
    """Put a train on a track of any station; in a layout, with the routes to it and from it."""
    train = find_train(project, train_id, call)
    station = project.network.station_by_id[train.calls[call].station]
    if station.layout is None:
        return edits.set_track(project, train_id, call, track)
    find({each.name: each for each in station.tracks}, f"track at {station.name} named", track)
    return _moved(project, train, {call: track}, {})


def add_train(
    project: Project,
    name: str,
    category_id: str,
    places: Sequence[Berth | str],
    departure: int,
    dwell: int = 60,
) -> tuple[Project, str]:
    """Add a train that runs as quickly as it can through these berths or stations; give its id.

    It stands for `dwell` at each on the way that is no boundary.
    """
    name, network = name.strip(), project.network
    category = find(project.category_by_id, "category", category_id)
    if any(train.name == name for train in project.trains):
        raise EditError(f'There is already a train named "{name}".')
    if len(places) < 2:
        raise EditError("A train needs at least two stations.")
    if dwell < 0:
        raise EditError("A dwell cannot be negative.")
    ids = [place if isinstance(place, str) else place.station for place in places]
    stations = [find(network.station_by_id, "station", station) for station in ids]
    for start, end in pairwise(stations):
        if (start.id, end.id) not in network.section_between:
            raise EditError(f"No line or route leads from {start.name} to {end.name}.")
    ids_to_try = (name if number == 1 else f"{name} ({number})" for number in count(1))
    train = Train(
        next(each for each in ids_to_try if each not in project.train_by_id),
        name,
        category_id,
        tuple(Call(station, 0, 0) for station in ids),
        (),
    )
    train = replace(train, plan=tuple(_first_tracks(project, train, c) for c in range(len(ids))))
    tracks = {call: place.track for call, place in enumerate(places) if isinstance(place, Berth)}
    for call, track in tracks.items():
        named = {each.name: each for each in stations[call].tracks}
        find(named, f"track at {stations[call].name} named", track)
    train = routed(project, train, tracks, {})

    calls = [Call(ids[0], int(departure), int(departure))]
    for run, station in enumerate(stations[1:]):
        section = project.section_after(train, run)
        arrival = calls[-1].departure + (
            planned_passage(project, train, run).technical_time
            if section.layout
            else _line_time(section, category)
        )
        ends = run == len(ids) - 2
        stands = 0 if ends or station.boundary else int(dwell)
        calls.append(Call(station.id, arrival, arrival + stands, stop=ends or not station.boundary))
    train = as_requested(replace(train, calls=tuple(calls)))
    with refusing_faults():
        validate_train(project, train)
    return replace(project, trains=(*project.trains, train)), train.id


def refitted(project: Project) -> Project:
    """Mend the berths, routes, holds and running times of trains after a layout or stock changed.

    A train that no route serves any more refuses the edit.
    """
    inside = {station.id for station in project.network.stations if station.layout}
    mended: dict[str, Train] = {}
    for train in project.trains:
        if any(
            c.station in inside or t.route for c, t in zip(train.calls, train.plan, strict=True)
        ):
            for start, end in pairwise(call.station for call in train.calls):
                if (start, end) not in project.network.section_between:
                    raise EditError(f"No route would be left for {train.name}.")
            mended[train.id] = routed(project, train, {}, {})
    before, project = project, with_trains(project, mended.values())
    for turn in project.turns_into.values():
        ids = turn.first.train, turn.second.train
        first, second = (project.train_by_id[train] for train in ids)
        was = before.train_by_id[first.id].plan[-1], before.train_by_id[second.id].plan[0]
        if first.plan[-1].track != second.plan[0].track and was[0].track == was[1].track:
            project = _on_one_platform(project, first)
    return project


def _on_one_platform(project: Project, arriving: Train) -> Project:
    station = project.network.station_by_id[arriving.calls[-1].station]
    for track in (arriving.plan[-1].track, *(each.name for each in station.tracks)):
        try:
            return _moved(project, arriving, {len(arriving.calls) - 1: track}, {})
        except EditError:
            continue
    raise EditError(f"No platform of {station.name} would be left for {arriving.name} to turn at.")


def _moved(
    project: Project, train: Train, tracks: Mapping[int, str], routes: Mapping[int, str]
) -> Project:
    """Reroute a train, and the trains of its turnarounds for as far as their platform changes."""
    moved = [routed(project, train, tracks, routes)]
    for turns, end in ((project.turns_into, -1), (project.turns_from, 0)):
        old, new = train, moved[0]
        asked = end % len(train.calls) in tracks
        while (turn := turns.get(new.id)) and (asked or new.plan[end].track != old.plan[end].track):
            event = turn.second if end else turn.first
            old, asked = project.train_by_id[event.train], False
            new = routed(project, old, {event.call: new.plan[end].track}, {})
            moved.append(new)
    return with_trains(project, moved)


def routed(
    project: Project, train: Train, tracks: Mapping[int, str], routes: Mapping[int, str]
) -> Train:
    if found := rerouted(project, train, tracks, routes):
        return found
    network, length, places = project.network, length_of(project, train), []
    for call, track in tracks.items():
        station = network.station_by_id[train.calls[call].station]
        places.append(f"track {track} of {station.name}")
        layout = network.layout_by_id.get(station.layout or "")
        if layout and not takes(layout, Berth(station.id, track), length):
            raise EditError(f"{train.name} is {length:g} m long, too long for {places[-1]}.")
    by = f" by {' and '.join(places)}" if places else ""
    raise EditError(f"No route and platform can take {train.name}{by}.")


def _first_tracks(project: Project, train: Train, call: int) -> Timing:
    station = project.network.station_by_id[train.calls[call].station]
    way = project.direction_at(train, call)
    track = next((each for each in station.tracks if each.serves(way)), station.tracks[0])
    if call == len(train.calls) - 1:
        return Timing(0, 0, track.name)
    section = project.section_after(train, call)
    way = section.direction_from(station.id)
    onward = next((each for each in section.tracks if each.serves(way)), section.tracks[0])
    return Timing(0, 0, track.name, onward.name)


def _line_time(section: Section, category: Category) -> int:
    """From rest to rest, at the lower of the line's speed and the train's."""
    speeds = [speed for speed in (section.speed, category.speed) if speed]
    speed = min(speeds, default=USUAL_SPEED) / 3.6
    lost = speed / (2 * category.acceleration) + speed / (2 * category.deceleration)
    return math.ceil(section.length * 1000 / speed + lost)
