"""What possessions and speed restrictions mean for one stay or one run."""

from stringline.model.network import Direction, Section, Track
from stringline.model.project import Project
from stringline.model.train import Train
from stringline.model.works import Possession


def time_lost(project: Project, section: Section, departure: int, running_time: int) -> int:
    """What a run loses to the worst speed restriction in force during its requested duration."""
    return max(
        (
            each.time_lost(section, running_time)
            for each in project.speed_restrictions
            if each.section == section.id and each.start - running_time < departure < each.end
        ),
        default=0,
    )


def open_tracks(project: Project, train: Train, call: int, runs: bool) -> list[Track]:
    """The tracks that a stay, or the run after it, may use at its planned times.

    Those of the other direction count only where all its own are closed: for a run at any time
    during it, for a stay when it arrives.
    """
    timing = train.plan[call]
    tracks: tuple[Track, ...]
    direction: Direction
    if runs:
        section = project.section_after(train, call)
        tracks, direction = section.tracks, section.direction_from(train.calls[call].station)
        here = [each for each in project.possessions if each.section == section.id]
        closed = barred = _closed(here, timing.departure, train.plan[call + 1].arrival)
    else:
        station = project.network.station_by_id[train.calls[call].station]
        tracks, direction = station.tracks, project.direction_at(train, call)
        here = [each for each in project.possessions if each.station == station.id]
        turn = project.turns_into.get(train.id) if call == len(train.calls) - 1 else None
        until = max(timing.departure, project.time_of(turn.second) if turn else 0)
        closed = _closed(here, timing.arrival, until + 1)
        barred = _closed(here, timing.arrival, timing.arrival + 1)
    own = [track for track in tracks if track.serves(direction)]
    diverted = bool(own) and all(track.name in barred for track in own)
    return [track for track in (tracks if diverted else own) if track.name not in closed]


def possession_place(project: Project, possession: Possession) -> str:
    """What is closed, as a noun phrase."""
    network = project.network
    if possession.layout is not None:
        first, *more = possession.circuits
        others = f" and {len(more)} more" if more else ""
        return f"track circuit {first}{others} of {network.layout_by_id[possession.layout].name}"
    if possession.section is not None:
        place = network.section_name(network.section_by_id[possession.section])
    else:
        place = network.station_by_id[possession.station or ""].name
    return f"track {possession.track} of {place}"


def _closed(possessions: list[Possession], start: int, end: int) -> set[str]:
    return {each.track for each in possessions if start < each.end and each.start < end}
