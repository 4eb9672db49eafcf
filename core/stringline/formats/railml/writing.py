"""Writes the network and the plan as railML 2.2."""

import datetime
from collections import defaultdict
from pathlib import Path
from typing import Any

from stringline.formats.atomic import write_atomically
from stringline.formats.exchange import outgoing
from stringline.formats.railml.ocps import NAMESPACE, OWN
from stringline.formats.railml.timetable import CATEGORY_NUMBERS, CATEGORY_SECONDS
from stringline.formats.railml.writing_tracks import Infrastructure
from stringline.formats.xml import add, new_root, to_bytes
from stringline.model import FileError, Link, LinkKind, Project, Train
from stringline.model.clock import DAY, format_time

_RAILML = "http://www.railml.org/schemas/2013"
_HELD = {
    "the tracks, lengths and headways of sections",
    "the choice of track between stations",
    "the directions of station tracks",
    "line speeds",
    "layouts",
    "train dynamics",
    "supplements for stopping",
    "priorities",
    "least dwells",
    "turnaround times",
    "connections",
}


def write(project: Project, path: Path) -> list[Path]:
    outgoing.refuse_operations(project, path)
    if not project.network.sections and not project.network.layouts:
        raise FileError(path, "not written, because the project has no line and no layout")
    root = new_root("railml", {None: _RAILML, "sl": NAMESPACE}, version="2.2")
    element = add(root, "infrastructure", id="infrastructure", name=project.name or None)
    infrastructure = Infrastructure(element, project.network)
    if project.trains:
        element = add(root, "timetable", id="timetable", name=project.name or None)
        _Timetable(element, project, infrastructure).write()
    write_atomically(path, to_bytes(root))
    return [path]


def omissions(project: Project) -> list[str]:
    notes = []
    if project.network.layouts:
        notes.append(
            "Layouts are written without their drawing, routes, signal aspects, "
            "setting and release times, usable platform lengths and the names of track circuits."
        )
    if any(k.kind is LinkKind.CONNECTION and not _can_hold(project, k) for k in project.links):
        notes.append("Only connections from an arrival to a departure at one station are written.")
    return notes + outgoing.left_behind(project, _HELD)


def _can_hold(project: Project, link: Link) -> bool:
    first, second = (project.train_by_id[e.train].calls[e.call] for e in (link.first, link.second))
    onward = link.second.departure and not link.first.departure and link.least >= 0
    return link.kind is not LinkKind.ORDER and onward and first.station == second.station


class _Timetable:
    def __init__(self, element: Any, project: Project, infrastructure: Infrastructure) -> None:
        self._element, self._project, self._ids = element, project, infrastructure
        self._numbers = {train.id: number for number, train in enumerate(project.trains, 1)}
        #: Without a calendar, later days are counted in each train's times.
        dated = project.date is not None and not outgoing.is_one_day(project)
        self._days = {train.id: outgoing.day_of(train) * dated for train in project.trains}
        #: By train and call: the link, what railML calls it there, and the other train.
        self._links: dict[tuple[str, int], list[tuple[Link, str, str]]] = defaultdict(list)
        for link in (link for link in project.links if _can_hold(project, link)):
            turns = link.kind is LinkKind.TURNAROUND
            own, other = (link.first, link.second) if turns else (link.second, link.first)
            operation = "turnaround" if turns else "IsWaitingFor"
            self._links[own.train, own.call].append((link, operation, other.train))

    def write(self) -> None:
        self._add_calendar()
        categories = {}
        for number, category in enumerate(self._project.categories, 1):
            fields = (*CATEGORY_NUMBERS, *CATEGORY_SECONDS, "colour")
            own = {OWN + field: getattr(category, field) or None for field in fields}
            key = categories[category.id] = f"category_{number}"
            add(self._element, "categories/category", id=key, name=category.name, **own)
        for train in self._project.trains:
            part = add(
                self._element,
                "trainParts/trainPart",
                id=f"part_{self._numbers[train.id]}",
                trainNumber=train.name,
                categoryRef=categories[train.category],
            )
            add(part, "operatingPeriodRef", ref=f"days_{self._days[train.id]}")
            rows = add(part, "ocpsTT")
            for call in range(len(train.calls)):
                self._add_call(rows, train, call)
        trains = add(self._element, "trains")
        for train in self._project.trains:
            number = self._numbers[train.id]
            own = {f"{OWN}priority": None if train.priority == 1 else train.priority}
            key = f"train_{number}"
            element = add(
                trains, "train", id=key, type="operational", trainNumber=train.name, **own
            )
            stage = add(element, "trainPartSequence", sequence=1)
            add(stage, "trainPartRef", ref=f"part_{number}", position=1)

    def _add_calendar(self) -> None:
        path, days = "operatingPeriods/operatingPeriod", sorted(set(self._days.values()))
        if self._project.date is None:
            code = "1111111" if outgoing.is_one_day(self._project) else "1000000"
            add(add(self._element, path, id="days_0"), "operatingDay", operatingCode=code)
            return
        start = datetime.date.fromisoformat(self._project.date)
        end = start.fromordinal(min(start.toordinal() + days[-1], start.max.toordinal()))
        period = "timetablePeriods/timetablePeriod"
        add(self._element, period, id="period", startDate=start, endDate=end)
        for day in days:
            mask = "0" * day + "1" + "0" * (days[-1] - day)
            add(self._element, path, id=f"days_{day}", timetablePeriodRef="period", bitMask=mask)

    def _add_call(self, rows: Any, train: Train, index: int) -> None:
        call, timing, last = train.calls[index], train.plan[index], len(train.calls) - 1
        stands = outgoing.stands(train, index)
        row = add(
            rows,
            "ocpTT",
            sequence=index + 1,
            ocpRef=self._ids.ocps[call.station],
            trackRef=self._ids.station_tracks.get((call.station, timing.track)),
            trackInfo=timing.track,
            ocpType="stop" if stands else "pass",
            **{f"{OWN}estimated": "true" if call.estimated else None},
        )
        events = {"arrival": timing.arrival} if index and (stands or index == last) else {}
        events |= {"departure": timing.departure} if index < last else {}
        times: dict[str, object] = {}
        for event, time in events.items():
            day = time // DAY - self._days[train.id]
            times |= {event: format_time(time % DAY), f"{event}Day": day or None}
        add(row, "times", scope="scheduled", **times)
        for link, operation, other in self._links.get((train.id, index), ()):
            add(
                row,
                "connections/connection",
                trainRef=f"train_{self._numbers[other]}",
                minConnTime=f"PT{link.least}S",
                maxConnTime=None if link.most is None else f"PT{link.most}S",
                connOperation=operation,
            )
        if index < last:
            section = self._project.section_after(train, index)
            if section.layout and timing.route:
                row.set(f"{OWN}via", self._ids.layouts[section.layout].switches_on(timing.route))
            if track := self._ids.section_tracks.get((section.id, timing.section_track)):
                way = "up" if call.station == section.start else "down"
                add(row, "sectionTT/trackRef", ref=track, dir=way)
        if 0 < index < last and call.least_dwell < timing.departure - timing.arrival:
            add(row, "stopDescription/stopTimes", minimalTime=f"PT{call.least_dwell}S")
