"""From an `.fpl` file to a project."""

import datetime
from collections import Counter

from msgspec.structs import replace

from stringline.formats.exchange import days
from stringline.formats.exchange.placing import placed
from stringline.formats.exchange.workings import (
    Notes,
    NoWay,
    Tie,
    Visit,
    Working,
    clock_time,
    kind_in,
    name_apart,
    settled,
)
from stringline.formats.fpl.stations import Stations
from stringline.formats.source import Source
from stringline.formats.xml import Element, read_xml, root_tag
from stringline.model import FileError, LinkKind, Project
from stringline.model.clock import DAY, LATEST

ROOT = "jTrainGraph_timetable"
#: A train along the list of stations, one against it, and one in a network.
_TRAINS = ("ti", "ta", "tr")
_UNREAD = {
    "shunting moves": ["trains/*/t/shMove"],
    "the links between a train and its copies": ["trains/*/tl"],
    "line speeds": ["stations/sta[@fpl-vmax]"],
    "locomotives, loads and brakes": ["trains/*[@fpl-tfz]", "trains/*[@fpl-last]", "vehicles/*"],
    "comments": ["trains/*[@cm]"],
    "colours and line styles": ["trains/*[@cl]"],
    "stops at the entry board and train reports": ["trains/*/t[@fpl-zlm]", "trains/*/t[@fpl-tr]"],
    "print settings": ["bfpl_attrs", "afpl_attrs", "kfpl_attrs"],
}


def recognises(source: Source) -> bool:
    """Also true of jTrainGraph's files of stations alone."""
    return root_tag(source.head_text).startswith("jTrainGraph")


def service_days(source: Source) -> dict[datetime.date, int]:
    return days.trains_by_day(map(_days, _trains(read_xml(source.path))))


def read(source: Source) -> Project:
    source.progress(0.0, "Reading trains")
    root, notes = read_xml(source.path), Notes()
    stations = Stations(root, notes)
    if not stations.elements:
        raise FileError(source.path, "the file has no stations")
    elements = {_working(each, stations, notes): each for each in _trains(root)}
    ties = _transitions(root, elements, notes)
    whole = {w: _days(each) for w, each in elements.items() if settled(w, notes)}
    name_apart(list(whole), notes)
    workings, date = days.chosen(source, whole, notes)
    for working in () if source.date else workings:
        working.shift((elements[working].whole("sl-day", 0, LATEST // DAY) or 0) * DAY)
    ties = [tie for tie in ties if tie.first in whole and tie.second in whole]
    source.progress(0.5, "Choosing tracks")
    try:
        project = placed(stations.network, workings, ties, notes)
    except NoWay as error:
        raise FileError(source.path, str(error)) from error
    if unread := [thing for thing, paths in _UNREAD.items() if any(_has(root, p) for p in paths)]:
        notes.add(f"Not read: {'; '.join(unread)}")
    return replace(
        project,
        name=root.get("name") or source.path.stem,
        date=date or root.get("sl-date") or None,
        warnings=tuple(notes),
    )


def _has(root: Element, path: str) -> bool:
    attribute = path.partition("@")[2].rstrip("]")
    return any(not attribute or each.get(attribute) not in ("", "0") for each in root.all(path))


def _trains(root: Element) -> list[Element]:
    return [each for each in root.all("trains/*") if each.tag in _TRAINS]


def _days(train: Element) -> days.Days:
    mask = train.get("d") or "1111111"
    if (weekdays := days.marked_in(mask)) is None or len(mask) != len(days.WEEK):
        raise train.fault(f'has d="{mask}", which is not a week such as 1111100')
    return days.Days(weekdays)


def _working(train: Element, stations: Stations, notes: Notes) -> Working:
    name, rows = train.get("name") or "Train", train.all("t")
    if stations.is_network:
        for row in rows:
            if row.get("fpl-id") not in stations.by_number:
                raise train.fault(f"calls at a station {row.get('fpl-id')} that is not in the file")
        places = [stations.by_number[row.get("fpl-id")] for row in rows]
    else:
        places = list(stations.elements)
        if len(rows) != len(places):
            raise train.fault(f"has {len(rows)} rows of times for {len(places)} stations")
    if train.tag == "ta":
        rows, places = rows[::-1], places[::-1]
    visits = []
    for index, (row, place) in enumerate(zip(rows, places, strict=True)):
        arrival, departure = clock_time(row, "a"), clock_time(row, "d")
        run = places[max(index - 1, 0)], places[min(max(index, 1), len(places) - 1)]
        visits.append(
            Visit(
                place,
                arrival,
                departure,
                stop=arrival is not None and departure is not None,
                estimated=row.get("sl-estimated") == "true",
                track=row.get("at") or row.get("dt"),
                usual_track=stations.usual_track(place, run),
            )
        )
        if row.get("dt") not in ("", visits[-1].track):
            notes.add("Trains that change track in a station stay on the first", name)
    timed = [index for index, visit in enumerate(visits) if visit.timed]
    visits = visits[timed[0] : timed[-1] + 1] if timed else []
    return Working(name, train.get("sl-category") or kind_in(name), visits)


def _transitions(root: Element, elements: dict[Working, Element], notes: Notes) -> list[Tie]:
    """The turnarounds. The parts of a train that was split for writing are joined instead."""
    ids = {w: e.get("id") for w, e in elements.items() if e.get("islink").lower() != "true"}
    uses = Counter(ids.values())
    by_id = {key: working for working, key in ids.items() if uses[key] == 1}
    ties = []
    for transition in root.all("transitions/tra"):
        first, second = by_id.get(transition.get("first")), by_id.get(transition.get("next"))
        if not (first and second and first.visits and second.visits) or first is second:
            notes.add(
                "Turnarounds of copies, or of trains without an id of their own, are not kept"
            )
        elif second in elements and (how := elements[second].get("sl-continues")):
            first.visits[-1].stop = how == "stop"
            first.visits += second.visits
            by_id[transition.get("next")] = first
            del elements[second]
        else:
            ties.append((first, second))
    return [Tie(LinkKind.TURNAROUND, a, b, a.visits[-1].station) for a, b in ties]
