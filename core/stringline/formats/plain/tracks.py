"""Tracks for the trains of a timetable: those that it gives, and the best for the rest."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec.structs import replace

from stringline.formats.names import folded
from stringline.formats.plain.timetable import Listing, fault
from stringline.model import Direction, Project, Timing, Track, Train

#: The station track and the section track at a call; empty where the choice is free.
_Given = tuple[str, str]


def with_tracks(
    project: Project, path: Path, listings: Sequence[Listing], halts: Sequence[Sequence[int | None]]
) -> Project:
    """`listings` is by train, and `halts` has, by train and call, the index in the listing."""
    from stringline.rules import assign_tracks

    given = [
        list(_given(project, path, *each))
        for each in zip(project.trains, listings, halts, strict=True)
    ]
    project = _kept(project, given)
    free = [
        train.id
        for train, tracks in zip(project.trains, given, strict=True)
        if not (all(map(all, tracks[:-1])) and tracks[-1][0])
    ]
    # A track that the file gives stays even in a conflict, so that the conflict is reported.
    return _kept(assign_tracks(project, free), given) if free else project


def _given(
    project: Project, path: Path, train: Train, listing: Listing, halts: Sequence[int | None]
) -> Iterator[_Given]:
    network = project.network

    def chosen(
        tracks: tuple[Track, ...], way: Direction, names: list[str], halt: int | None, place: str
    ) -> str:
        if halt is None or not names[halt]:
            usable = [track.name for track in tracks if track.serves(way)]
            return usable[0] if len(usable) == 1 else ""
        for track in tracks:
            if folded(track.name) == folded(names[halt]):
                return track.name
        known = ", ".join(track.name for track in tracks)
        raise fault(path, listing, halt, f'{place} has no track "{names[halt]}", only {known}')

    for call, halt in enumerate(halts):
        station = network.station_by_id[train.calls[call].station]
        way = project.direction_at(train, call)
        track = chosen(station.tracks, way, listing.tracks, halt, station.name)
        if call == len(halts) - 1:
            yield track, ""
            return
        section = project.section_after(train, call)
        way, name = section.direction_from(station.id), network.section_name(section)
        yield track, chosen(section.tracks, way, listing.section_tracks, halt, name)


def _kept(project: Project, given: Sequence[Sequence[_Given]]) -> Project:
    """The project with the given tracks, and the first usable one where it has none at all."""

    def timing(train: Train, call: int, track: str, section_track: str) -> Timing:
        old, station = train.plan[call], project.network.station_by_id[train.calls[call].station]
        track = track or old.track or _first(station.tracks, project.direction_at(train, call))
        section_track = section_track or old.section_track
        if not section_track and call < len(train.calls) - 1:
            section = project.section_after(train, call)
            section_track = _first(section.tracks, section.direction_from(station.id))
        return Timing(old.arrival, old.departure, track, section_track)

    trains = tuple(
        replace(train, plan=tuple(timing(train, call, *pair) for call, pair in enumerate(tracks)))
        for train, tracks in zip(project.trains, given, strict=True)
    )
    return replace(project, trains=trains)


def _first(tracks: tuple[Track, ...], way: Direction) -> str:
    return next((track for track in tracks if track.serves(way)), tracks[0]).name
