"""Builders for cases small enough to work out on paper."""

from itertools import pairwise

from stringline.model import (
    Call,
    Category,
    Corridor,
    Network,
    Project,
    Section,
    Station,
    Timing,
    Train,
    shared_tracks,
    split_tracks,
)
from stringline.model.clock import parse_time


def line(names="ABC", tracks=2, section_tracks=1, headway=120):
    """Stations 10 km apart. `tracks` is one count, or a count for each station."""
    counts = [tracks] * len(names) if isinstance(tracks, int) else tracks
    make = split_tracks if section_tracks > 1 else shared_tracks
    stations = tuple(
        Station(name, name, make(count), x=10.0 * index)
        for index, (name, count) in enumerate(zip(names, counts, strict=True))
    )
    sections = tuple(
        Section(f"{a}-{b}", a, b, 10.0, split_tracks(section_tracks), headway)
        for a, b in pairwise(names)
    )
    return Network(stations, sections, (Corridor("Line", tuple(names)),))


def train(name, calls, track="1", section_track="1", category="R", **fields):
    """A train planned as requested, from text such as `A 7:00, B 7:10 7:11, C 7:20`.

    A call on the way with one time is a pass.
    """
    parts = [part.split() for part in calls.split(",")]
    requested = tuple(
        Call(
            station,
            parse_time(times[0]),
            parse_time(times[-1]),
            stop=len(times) == 2 or index in (0, len(parts) - 1),
        )
        for index, (station, *times) in enumerate(parts)
    )
    plan = tuple(
        Timing(call.arrival, call.departure, track, section_track if index < len(parts) - 1 else "")
        for index, call in enumerate(requested)
    )
    return Train(name, name, category, requested, plan, **fields)


def project(network, *trains, **fields):
    fields.setdefault("categories", (Category("R", "Regional"),))
    return Project(name="Paper", network=network, trains=trains, **fields)
