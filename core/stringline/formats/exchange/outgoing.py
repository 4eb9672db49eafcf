"""What every writer for another tool needs: the day of a train, and what is left behind."""

import datetime
from collections.abc import Collection
from pathlib import Path

from stringline.model import Bounds, FileError, LinkKind, Project, Train
from stringline.model.clock import DAY, HOUR

#: The last trains of one day's service leave before this.
_END_OF_SERVICE = 30 * HOUR


def refuse_operations(project: Project, path: Path) -> None:
    if any(train.operations for train in project.trains):
        raise FileError(path, "not written, because a dispatching problem has no stations")


def is_one_day(project: Project) -> bool:
    return all(train.plan[0].departure < _END_OF_SERVICE for train in project.trains)


def day_of(train: Train) -> int:
    return train.plan[0].departure // DAY


def weekday_of(project: Project, day: int) -> int:
    """From 0 for Monday, which day 1 is in a project without a date."""
    return (day + (datetime.date.fromisoformat(project.date).weekday() if project.date else 0)) % 7


def stands(train: Train, call: int) -> bool:
    """Whether it stops there, or is held."""
    return train.calls[call].stop or train.plan[call].arrival != train.plan[call].departure


def left_behind(project: Project, held: Collection[str]) -> list[str]:
    """A sentence on what the project has beyond its plan and the things that the format holds."""
    trains, network = project.trains, project.network
    calls = [call for train in trains for call in train.calls]
    kinds = {link.kind for link in project.links}
    has = {
        "requested times that differ from the plan": any(
            (call.arrival, call.departure) != (timing.arrival, timing.departure)
            for train in trains
            for call, timing in zip(train.calls, train.plan, strict=True)
        ),
        "the tracks, lengths and headways of sections": bool(network.sections),
        "the choice of track between stations": any(len(s.tracks) > 1 for s in network.sections),
        "the directions of station tracks": any(
            track.direction != "both" for station in network.stations for track in station.tracks
        ),
        "line speeds": any(section.speed for section in network.sections),
        "headways by category": any(section.headways for section in network.sections),
        "layouts": bool(network.layouts),
        "routes and holds at signals": any(t.route for train in trains for t in train.plan),
        "train dynamics": any(category.speed for category in project.categories),
        "supplements for stopping": any(c.braking or c.starting for c in project.categories),
        "the lengths of single trains": any(train.length for train in trains),
        "priorities": any(train.priority != 1 for train in trains),
        "least dwells": any(call.min_dwell is not None for call in calls),
        "locks": LinkKind.ORDER in kinds or any(t.times_locked or t.keeps_a_track for t in trains),
        "waiting bounds": project.bounds != Bounds()
        or any(each.max_wait is not None for each in calls)
        or any(each.max_wait is not None for each in trains)
        or any(each.max_wait is not None for each in network.stations),
        "time windows": any(call.arrival_window or call.departure_window for call in calls),
        "preferred tracks": any(call.preferred_tracks for call in calls),
        "turnaround times": LinkKind.TURNAROUND in kinds,
        "connections": LinkKind.CONNECTION in kinds,
        "patterns (their trains are written one by one)": bool(project.patterns),
        "possessions": bool(project.possessions),
        "speed restrictions": bool(project.speed_restrictions),
        "other scenarios": bool(project.scenarios),
    }
    lost = [thing for thing, present in has.items() if present and thing not in held]
    return [f"Not written: {'; '.join(lost)}."] if lost else []
