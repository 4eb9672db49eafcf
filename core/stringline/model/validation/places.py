"""Validates stations, sections and corridors."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from stringline.model.network import Corridor, Network, Section, Station, Track
from stringline.model.project import Project
from stringline.model.validation.faults import (
    FAR,
    InvalidProject,
    refuse,
    repeats,
    seconds_faults,
    speed_faults,
)


def validate_station(station: Station) -> None:
    place = f'station "{station.name or station.id}"'
    refuse(place, _track_faults(station.tracks))
    refuse(place, seconds_faults("the waiting bound", station.max_wait))
    if not (abs(station.x) <= FAR and abs(station.y) <= FAR):
        raise InvalidProject(place, "its position is not within a million kilometres of the origin")


def validate_section(project: Project, section: Section) -> None:
    refuse(f'section "{section.id}"', _section_faults(project, section))


def validate_corridor(network: Network, corridor: Corridor) -> None:
    place = f'corridor "{corridor.name}"'
    refuse(place, path_faults(network, corridor.stations))


def path_faults(network: Network, stations: Sequence[str]) -> Iterator[str]:
    if len(stations) < 2:
        yield "it needs at least two stations"
    yield from _unknown_stations(network, stations)
    for ends in pairwise(stations):
        if ends not in network.section_between:
            start, end = (network.station_by_id[station].name for station in ends)
            yield f'no section joins "{start}" and "{end}"'


def _track_faults(tracks: tuple[Track, ...]) -> Iterator[str]:
    if not tracks:
        yield "it has no track"
    if not all(track.name for track in tracks):
        yield "a track has no name"
    yield from repeats("track name", (track.name for track in tracks))


def _section_faults(project: Project, section: Section) -> Iterator[str]:
    network = project.network
    yield from _unknown_stations(network, (section.start, section.end))
    if section.start == section.end:
        yield "it starts and ends at the same station"
    for ends in ((section.start, section.end), (section.end, section.start)):
        if network.section_between[ends].id != section.id:
            yield f'section "{network.section_between[ends].id}" joins the same two stations'
    if section.layout is not None:
        if section.layout not in network.layout_by_id:
            yield f'there is no layout "{section.layout}"'
        for station in (network.station_by_id[end] for end in (section.start, section.end)):
            if station.layout != section.layout:
                yield f'it lies in a layout to which "{station.name}" does not belong'
    if not 0 <= section.length <= FAR:
        yield f"the length must be from 0 to a million kilometres, not {section.length:g}"
    yield from _track_faults(section.tracks)
    yield from speed_faults(section.speed)
    yield from seconds_faults("the headway", section.headway)
    for category, headway in section.headways.items():
        if category not in project.category_by_id:
            yield f'it has a headway for the unknown category "{category}"'
        yield from seconds_faults(f'the headway for "{category}"', headway)


def _unknown_stations(network: Network, stations: Sequence[str]) -> Iterator[str]:
    return (f'there is no station "{s}"' for s in stations if s not in network.station_by_id)
