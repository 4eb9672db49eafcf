"""Edits to stations, sections and corridors."""

from collections.abc import Mapping
from itertools import count, islice

from msgspec import UNSET, UnsetType
from msgspec.structs import replace

from stringline.model.edits.parts import (
    find,
    refusing_faults,
    with_item,
    with_possible_works,
    with_trains,
)
from stringline.model.errors import EditError
from stringline.model.network import Corridor, Direction, Track, shared_tracks, split_tracks
from stringline.model.project import Project
from stringline.model.train import Train
from stringline.model.validation import validate_corridor, validate_section, validate_station

MAX_TRACKS = 999


def update_station(
    project: Project,
    station_id: str,
    *,
    tracks: int | None = None,
    name: str | None = None,
    max_wait: int | UnsetType | None = UNSET,
) -> Project:
    """Change a station. A train whose track goes, or turns the other way, gets one that serves."""
    network = project.network
    new = old = find(network.station_by_id, "station", station_id)
    if name is not None:
        if not name.strip():
            raise EditError("A station needs a name.")
        new = replace(new, name=name.strip())
    if max_wait is not UNSET:
        new = replace(new, max_wait=max_wait)
    if tracks is not None:
        if old.layout is not None and tracks != len(old.tracks):
            raise EditError(f"The tracks of {old.name} are those of its layout; change them there.")
        double = all(len(section.tracks) > 1 for section in network.sections_at[station_id])
        new = replace(new, tracks=_resized(old.tracks, tracks, split_by_default=double))
    if new == old:
        return project
    with refusing_faults():
        validate_station(new)
    if new.tracks != old.tracks:
        trains = (_on_station_tracks(project, t, station_id, new.tracks) for t in project.trains)
        project = with_trains(project, trains)
    stations = tuple(new if station is old else station for station in network.stations)
    return with_possible_works(replace(project, network=replace(network, stations=stations)))


def update_section(
    project: Project,
    section_id: str,
    *,
    tracks: int | None = None,
    headway: int | None = None,
    headways: Mapping[str, int] | None = None,
) -> Project:
    """Change a section. A train whose track goes, or turns the other way, gets one that serves."""
    network = project.network
    new = old = find(network.section_by_id, "section", section_id)
    if headway is not None:
        new = replace(new, headway=headway)
    if headways is not None:
        new = replace(new, headways=dict(headways))
    if tracks is not None:
        new = replace(new, tracks=_resized(old.tracks, tracks, split_by_default=True))
    if new == old:
        return project
    if old.layout is not None:
        name = network.section_name(old)
        raise EditError(f"{name} lies in a layout, whose track circuits and signals rule there.")
    with refusing_faults():
        validate_section(project, new)
    if new.tracks != old.tracks:
        trains = (_on_section_tracks(project, t, section_id, new.tracks) for t in project.trains)
        project = with_trains(project, trains)
    sections = tuple(new if section is old else section for section in network.sections)
    return with_possible_works(replace(project, network=replace(network, sections=sections)))


def add_corridor(project: Project, corridor: Corridor) -> Project:
    """Keep a corridor in the project, in place of any that has its name."""
    network = project.network
    if not corridor.name.strip():
        raise EditError("A corridor needs a name.")
    with refusing_faults():
        validate_corridor(network, corridor)
    corridors = tuple(corridor if old.name == corridor.name else old for old in network.corridors)
    if corridor not in corridors:
        corridors += (corridor,)
    return replace(project, network=replace(network, corridors=corridors))


def _resized(tracks: tuple[Track, ...], number: int, split_by_default: bool) -> tuple[Track, ...]:
    """So many tracks, with the names that there are, and split by direction if they were."""
    if not 1 <= number <= MAX_TRACKS:
        raise EditError(f"The number of tracks must be from 1 to {MAX_TRACKS}.")
    if number == len(tracks):
        return tracks
    names = [track.name for track in tracks]
    names += islice((str(n) for n in count(1) if str(n) not in names[: len(tracks)]), number)
    was_split = any(track.direction is not Direction.BOTH for track in tracks)
    split = was_split or (len(tracks) == 1 and split_by_default)
    pattern = split_tracks(number) if split else shared_tracks(number)
    return tuple(Track(name, each.direction) for name, each in zip(names, pattern, strict=False))


def _serving(tracks: tuple[Track, ...], name: str, direction: Direction) -> str:
    names = [track.name for track in tracks if track.serves(direction)]
    return name if name in names else names[0 if direction is Direction.DOWN else -1]


def _on_station_tracks(
    project: Project, train: Train, station: str, tracks: tuple[Track, ...]
) -> Train:
    calls, plan, names = train.calls, train.plan, {track.name for track in tracks}
    for index, call in enumerate(train.calls):
        if call.station == station:
            left = tuple(name for name in call.preferred_tracks if name in names)
            calls = with_item(calls, index, replace(call, preferred_tracks=left))
            leader, at = train, index
            if index == 0 and (turn := project.turns_from.get(train.id)):
                leader, at = project.train_by_id[turn.first.train], turn.first.call
            track = _serving(tracks, leader.plan[at].track, project.direction_at(leader, at))
            plan = with_item(plan, index, replace(plan[index], track=track))
    return replace(train, calls=calls, plan=plan)


def _on_section_tracks(
    project: Project, train: Train, section_id: str, tracks: tuple[Track, ...]
) -> Train:
    plan = train.plan
    for index, call in enumerate(train.calls[:-1]):
        section = project.section_after(train, index)
        if section.id == section_id:
            track = _serving(
                tracks, plan[index].section_track, section.direction_from(call.station)
            )
            plan = with_item(plan, index, replace(plan[index], section_track=track))
    return replace(train, plan=plan)
