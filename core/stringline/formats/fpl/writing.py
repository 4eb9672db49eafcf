"""Writes the plan as an `.fpl` file. Attributes that begin with `sl-` are our own."""

from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

from stringline.formats.atomic import write_atomically
from stringline.formats.exchange import outgoing
from stringline.formats.exchange.lines import chains_of
from stringline.formats.exchange.workings import LONGEST_STEP
from stringline.formats.fpl.reading import ROOT
from stringline.formats.trackwork.survey import some
from stringline.formats.xml import add, decimal, new_root, to_bytes
from stringline.model import FileError, Network, Project, Train
from stringline.model.clock import DAY, format_time

_LINE_VERSION, _NETWORK_VERSION = "012", "101"
#: Kilometres. Stations are ordered by theirs, so no two share one.
_SHORTEST = 0.001
_SHOWN = {"sh": "true", "sz": 1, "sy": 0}


def write(project: Project, path: Path) -> list[Path]:
    outgoing.refuse_operations(project, path)
    if not project.network.stations:
        raise FileError(path, "not written, because the project has no stations")
    routes = _routes(project.network)
    line = routes[0] if len(routes) == 1 else None
    version = _LINE_VERSION if line else _NETWORK_VERSION
    settings = {"tMin": "", "tMax": "", "d": "1111111", "sl-date": project.date}
    root = new_root(ROOT, {}, version=version, name=project.name, **settings)
    numbers = _add_stations(add(root, "stations"), project.network, routes)
    trains, transitions = add(root, "trains"), add(root, "transitions")
    daily, number = outgoing.is_one_day(project), 0
    ids: dict[str, range] = {}
    for train in project.trains:
        parts = _parts(train)
        ids[train.id] = range(number, number + len(parts))
        for number, calls in zip(ids[train.id], parts, strict=True):
            stations = [train.calls[call].station for call in calls]
            rising = line is not None and line.index(stations[0]) < line.index(stations[1])
            tag = "tr" if line is None else "ti" if rising else "ta"
            element = add(trains, tag, id=number, **_heading(project, train, calls[0], daily))
            rows = {s: _row(train, call, calls) for s, call in zip(stations, calls, strict=True)}
            for station in line or stations:
                place = {} if line else {"fpl-id": numbers[station]}
                add(element, "t", **place, **rows.get(station, {"a": "", "d": ""}))
        number += 1
    pairs = [pair for own in ids.values() for pair in pairwise(own)]
    pairs += [(ids[a][-1], ids[turn.second.train][0]) for a, turn in project.turns_into.items()]
    for first, second in pairs:
        add(transitions, "tra", first=first, next=second, staId="LAST", df="1111111")
    write_atomically(path, to_bytes(root))
    return [path]


def omissions(project: Project) -> list[str]:
    notes = []
    if len(_routes(project.network)) > 1:
        notes.append("The network is not one line, so FPLedit opens the file but jTrainGraph not.")
    if split := [train.name for train in project.trains if _parts(train)[1:]]:
        notes.append(f"Trains that come to a station twice are written in parts: {some(split)}.")
    if midnight := [
        train.name
        for train in project.trains
        if not all(timing.arrival % DAY and timing.departure % DAY for timing in train.plan)
    ]:
        notes.append(f"FPLedit takes 00:00 for no time, which these trains have: {some(midnight)}.")
    if slow := [train.name for train in project.trains if _longest_step(train) > LONGEST_STEP]:
        notes.append(f"Clocks cannot show the runs or dwells of over 20 hours of {some(slow)}.")
    return notes + outgoing.left_behind(project, {"the tracks, lengths and headways of sections"})


def _longest_step(train: Train) -> int:
    times = (time for timing in train.plan for time in (timing.arrival, timing.departure))
    return max(later - earlier for earlier, later in pairwise(times))


def _routes(network: Network) -> list[list[str]]:
    alone = ([station] for station, sections in network.sections_at.items() if not sections)
    return [*chains_of(network), *alone]


def _add_stations(parent: Any, network: Network, routes: list[list[str]]) -> dict[str, int]:
    """Gives the number of each station."""
    #: By station, attribute and route.
    values: dict[str, dict[str, dict[int, object]]] = defaultdict(lambda: defaultdict(dict))
    for route, line in enumerate(routes):
        km = 0.0
        for station, after in zip(line, [*line[1:], ""], strict=True):
            values[station]["km"][route] = decimal(km)
            if section := network.section_between.get((station, after)):
                km += max(section.length, _SHORTEST)
                values[station]["tr"][route] = len(section.tracks)
                values[station]["sl-headway"][route] = section.headway
    numbers = {station: number for number, station in enumerate(values, 1)}
    for station_id, own in values.items():
        attributes: dict[str, object]
        if routes[1:]:
            attributes = {
                name: ";".join(f"{route}:{value}" for route, value in by_route.items())
                for name, by_route in own.items()
            }
            attributes |= {"fpl-id": numbers[station_id], "fpl-rt": ",".join(map(str, own["km"]))}
        else:
            attributes = {name: by_route[0] for name, by_route in own.items()}
            attributes["kml"] = attributes["kmr"] = attributes.pop("km")
        place = network.station_by_id[station_id]
        element = add(parent, "sta", name=place.name, **attributes, cl="#000000", **_SHOWN)
        for track in place.tracks:
            add(element, "track", name=track.name)
    return numbers


def _parts(train: Train) -> list[range]:
    """Its calls, cut wherever it would come to a station again. Parts share the call between."""
    parts, start = [], 0
    seen: set[str] = set()
    for index, call in enumerate(train.calls):
        if call.station in seen:
            parts.append(range(start, index))
            start, seen = index - 1, {train.calls[index - 1].station}
        seen.add(call.station)
    return [*parts, range(start, len(train.calls))]


def _heading(project: Project, train: Train, start: int, daily: bool) -> dict[str, object]:
    category, day = project.category_by_id[train.category], train.plan[start].departure // DAY
    weekday = outgoing.weekday_of(project, day)
    how = "stop" if outgoing.stands(train, start) else "pass"
    return {
        "name": train.name,
        "cm": "",
        "cl": category.colour or "#000000",
        **_SHOWN,
        "d": "".join("01"[daily or each == weekday] for each in range(7)),
        "sl-category": category.name,
        "sl-day": day or None,
        "sl-continues": how if start else None,
    }


def _row(train: Train, call: int, calls: range) -> dict[str, object]:
    """A pass has only a departure."""
    timing = train.plan[call]
    arrives = call == calls[-1] or (call != calls[0] and outgoing.stands(train, call))
    return {
        "a": _clock(timing.arrival) if arrives else "",
        "d": _clock(timing.departure) if call != calls[-1] else "",
        "at": timing.track,
        "dt": timing.track,
        "sl-estimated": "true" if train.calls[call].estimated else None,
    }


def _clock(time: int) -> str:
    return format_time(time % DAY).removesuffix(":00")
