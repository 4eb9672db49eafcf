"""Edits to which trains there are, what is asked of them and the tracks that they use."""

from collections.abc import Iterable
from typing import Any

from msgspec.structs import replace

from stringline.model.closures import open_tracks
from stringline.model.edits.parts import (
    allow_only,
    find,
    find_timetabled,
    find_train,
    refusing_faults,
    unused,
    with_item,
    with_trains,
)
from stringline.model.edits.times import dwells_of, moved_whole, replanned, slowed
from stringline.model.errors import EditError
from stringline.model.network import Direction, Track
from stringline.model.project import Project
from stringline.model.train import Train, Window
from stringline.model.validation import validate_train


def update_train(project: Project, train_id: str, **fields: Any) -> Project:
    """Change the `name`, `category`, `priority`, `max_wait` or `length` of a train.

    Running times through layouts follow with `rules.routing.refitted`.
    """
    allow_only(fields, "name", "category", "priority", "max_wait", "length")
    if fields.keys() - {"name"}:
        find_timetabled(project, train_id)
    if "name" in fields:
        fields["name"] = fields["name"].strip()
    train = replace(find_train(project, train_id), **fields)
    if any(other.name == train.name and other.id != train_id for other in project.trains):
        raise EditError(f'There is already a train named "{train.name}".')
    with refusing_faults():
        validate_train(project, train)
    if "category" in fields:
        train = replanned(project, train, dwells_of(train.plan))
    return with_trains(project, [train])


def update_call(project: Project, train_id: str, call: int, **fields: Any) -> Project:
    """Change the `max_wait`, `min_dwell`, `preferred_tracks` or either window of a call."""
    allow_only(
        fields, "max_wait", "min_dwell", "arrival_window", "departure_window", "preferred_tracks"
    )
    fields = {name: None if value == Window() else value for name, value in fields.items()}
    train = find_timetabled(project, train_id, call)
    train = replace(train, calls=with_item(train.calls, call, replace(train.calls[call], **fields)))
    with refusing_faults():
        validate_train(project, train)
    if "min_dwell" in fields:
        train = replanned(project, train, dwells_of(train.plan))
    return with_trains(project, [train])


def set_track(project: Project, train_id: str, call: int, track: str) -> Project:
    """Put a train on a station track, and with it the other train of a turnaround there.

    In a layout the routes change too, which is the work of `rules.routing.set_platform`.
    """
    train = find_timetabled(project, train_id, call)
    station = project.network.station_by_id[train.calls[call].station]
    if station.layout is not None and track != train.plan[call].track:
        raise EditError(f"A track of {station.name} is chosen together with a route to it.")
    stays = [(train, call)]
    if call == 0 and (turn := project.turns_from.get(train_id)):
        stays.append((project.train_by_id[turn.first.train], turn.first.call))
    if call == len(train.calls) - 1 and (turn := project.turns_into.get(train_id)):
        stays.append((project.train_by_id[turn.second.train], turn.second.call))
    for each, index in stays:
        if all(free.name != track for free in open_tracks(project, each, index, runs=False)):
            _require_track(station.name, station.tracks, track, project.direction_at(each, index))
    return with_trains(project, (_with_timing(each, index, track=track) for each, index in stays))


def set_section_track(project: Project, train_id: str, call: int, track: str) -> Project:
    """Put the run that leaves this call on a track of its section."""
    train = find_timetabled(project, train_id, call)
    if call == len(train.calls) - 1:
        raise EditError(f"{train.name} has no run after its last call.")
    section = project.section_after(train, call)
    direction = section.direction_from(train.calls[call].station)
    if all(free.name != track for free in open_tracks(project, train, call, runs=True)):
        _require_track(project.network.section_name(section), section.tracks, track, direction)
    return with_trains(project, [_with_timing(train, call, section_track=track)])


def copy_train(project: Project, train_id: str, seconds: int) -> tuple[Project, str]:
    """Add a copy `seconds` later, with its windows but no locks, links or pattern; give its id."""
    original = find_timetabled(project, train_id)
    copy = replace(
        slowed(project, moved_whole(original, seconds)),
        id=unused(original.id, project.train_by_id),
        name=unused(original.name, {train.name for train in project.trains}),
        member=None,
        times_locked=False,
        route_locked=False,
    )
    copy = replace(copy, calls=tuple(replace(call, track_locked=False) for call in copy.calls))
    return replace(project, trains=(*project.trains, copy)), copy.id


def delete_trains(project: Project, train_ids: Iterable[str]) -> Project:
    """Remove these trains and every link to one of them."""
    gone = {find_train(project, train_id).id for train_id in train_ids}
    if not gone:
        return project
    trains = tuple(train for train in project.trains if train.id not in gone)
    links = tuple(
        link for link in project.links if gone.isdisjoint((link.first.train, link.second.train))
    )
    used = {train.member.pattern for train in trains if train.member}
    patterns = tuple(pattern for pattern in project.patterns if pattern.id in used)
    return replace(project, trains=trains, links=links, patterns=patterns)


def _require_track(place: str, tracks: tuple[Track, ...], name: str, direction: Direction) -> None:
    track = find({track.name: track for track in tracks}, f"track at {place} named", name)
    if not track.serves(direction):
        raise EditError(f"Track {name} of {place} is for the other direction.")


def _with_timing(train: Train, call: int, **fields: str) -> Train:
    return replace(train, plan=with_item(train.plan, call, replace(train.plan[call], **fields)))
