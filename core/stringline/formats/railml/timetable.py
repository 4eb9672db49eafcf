"""railML 2: the trains of a timetable, joined from their parts."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, pairwise

from msgspec.structs import replace

from stringline.formats.exchange.days import Days
from stringline.formats.exchange.workings import (
    Notes,
    Tie,
    Visit,
    Working,
    clock_time,
    kind_in,
    name_apart,
    settled,
)
from stringline.formats.inference import Place
from stringline.formats.names import made_unique
from stringline.formats.railml.calendar import operating_periods
from stringline.formats.railml.lines import Lines
from stringline.formats.railml.ocps import OWN
from stringline.formats.xml import Element
from stringline.model import Category, LinkKind
from stringline.model.clock import DAY, HOUR, MINUTE
from stringline.model.edits.parts import unused
from stringline.model.validation import MAX_PRIORITY

#: The fields of a category that are attributes of our own.
CATEGORY_NUMBERS = ("speed", "length", "acceleration", "deceleration")
CATEGORY_SECONDS = ("braking", "starting")
#: A train part takes its times from the first of these that it has.
_SCOPES = ("scheduled", "published", "calculated", "actual", "expected", "earliest", "latest")
_DURATION = re.compile(
    r"P(?:0Y)?(?:0M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.\d*)?S)?)?"
)
_UNREAD = {
    "rolling stock": "rollingstock/*",
    "train groups": "timetable/trainGroups/*",
    "rosters": "timetable/rosterings/*",
    "running time supplements": "timetable//sectionTT/runTimes",
    "statistics": "timetable//ocpTT/statistics",
    "annotations": "timetable/annotations/*",
    "the dayOffset of operating periods": "timetable//operatingPeriod[@dayOffset]",
    "holidays": "timetable//operatingDayDeviance",
}


class Timetable:
    def __init__(
        self, root: Element, places: Mapping[str, Place], lines: Lines | None, notes: Notes
    ) -> None:
        self._root, self._lines, self._notes = root, lines, notes
        #: With a place for each ocp that the file uses but does not describe.
        self.places = dict(places)
        self._stations = {place.id for place in places.values()}
        self.categories = _categories(root)
        self.days: dict[Working, Days] = {}
        self._by_id: dict[str, Working] = {}
        self._connections: list[tuple[Working, str, Element]] = []
        periods = operating_periods(root)
        for train, stages in self._trains():
            working = self._working(train, [parts[0] for parts in stages])
            if any(parts[1:] for parts in stages):
                notes.add("Train parts that run coupled are read as one train", working.name)
            if settled(working, notes):
                refs = (part.at("operatingPeriodRef", "ref") for part in stages[0])
                self.days[working] = _union([periods.get(ref, Days()) for ref in refs])
                self._by_id |= {each.id: working for each in (train, *chain(*stages))}
        name_apart(list(self.days), notes)
        if unread := [thing for thing, path in _UNREAD.items() if root.first(path)]:
            notes.add(f"Not read: {'; '.join(unread)}")

    def ties(self) -> Iterator[Tie]:
        for working, station, connection in self._connections:
            other = self._by_id.get(connection.get("trainRef") or connection.get("trainPartRef"))
            kind = connection.get("connOperation")
            gaps = _seconds(connection, "minConnTime") or 0, _seconds(connection, "maxConnTime")
            if working not in self.days:
                continue
            if other is None or kind not in ("turnaround", "IsWaitingFor", "IsExpectedBy"):
                sentence = "Joining, splitting, meeting and links to other timetables are not kept"
                self._notes.add(sentence, working.name)
            elif kind == "turnaround":
                if station == working.visits[-1].station:
                    yield Tie(LinkKind.TURNAROUND, working, other, station, *gaps)
            else:
                first, second = (other, working) if kind == "IsWaitingFor" else (working, other)
                yield Tie(LinkKind.CONNECTION, first, second, station, *gaps)

    def _trains(self) -> Iterator[tuple[Element, list[list[Element]]]]:
        """Each with its stages, and the parts of those. A part of no train is a train itself."""
        parts: dict[str, Element] = {}
        for part in self._root.all("timetable/trainParts/trainPart"):
            if parts.setdefault(part.id, part) is not part:
                raise part.fault("has the id of another trainPart")
        trains = self._root.all("timetable/trains/train")
        spare = dict(parts)
        # A commercial train is the passengers' view of parts that operational trains move.
        for train in sorted(trains, key=lambda each: each.get("type") == "commercial"):
            stages = []
            for stage in _in_order(train.all("trainPartSequence"), "sequence"):
                refs = [ref.get("ref") for ref in _in_order(stage.all("trainPartRef"), "position")]
                if missing := [ref for ref in refs if ref not in parts]:
                    cause = f'refers to the trainPart "{missing[0]}", which is not in the file'
                    raise train.fault(cause)
                stages += [[parts[ref] for ref in refs]] if refs else []
            ids = {part.id for stage in stages for part in stage}
            if ids and (train.get("type") != "commercial" or ids <= spare.keys()):
                yield train, stages
                for key in ids:
                    spare.pop(key, None)
        yield from ((part, [[part]]) for part in spare.values())

    def _working(self, train: Element, parts: list[Element]) -> Working:
        keys = ("trainNumber", "name", "code")
        name = next((e.get(key) for key in keys for e in (train, parts[0]) if e.get(key)), train.id)
        category = self.categories.get(parts[0].get("categoryRef"))
        priority = train.whole(f"{OWN}priority", 0, MAX_PRIORITY)
        working = Working(name, category.id if category else kind_in(name), [])
        working.priority = 1 if priority is None else priority
        for part in parts:
            rows = _in_order(part.all("ocpsTT/ocpTT"), "sequence")
            scopes = dict.fromkeys(
                times.get("scope")
                for times in part.all("ocpsTT/ocpTT/times")
                if times.get("arrival") or times.get("departure")
            )
            scope = next((each for each in (*_SCOPES, *scopes) if each in scopes), "")
            if others := [each for each in scopes if each not in (scope, "calculated")]:
                self._notes.add("A train has one set of times, so these are not read", *others)
            visits = [self._visit(row, scope) for row in rows]
            for row, visit in zip(rows, visits, strict=True):
                links = row.all("connections/connection")
                self._connections += [(working, visit.station, each) for each in links]
            for row, (visit, after) in zip(rows, pairwise(visits), strict=False):
                key = row.at("sectionTT/trackRef", "ref"), frozenset((visit.station, after.station))
                visit.section_track = self._lines.section_tracks.get(key, "") if self._lines else ""
            working.visits += visits
        return working

    def _visit(self, row: Element, scope: str) -> Visit:
        if not (ref := row.get("ocpRef")):
            raise row.fault("has no ocpRef")
        if ref not in self.places:
            name = unused(ref, self._stations)
            self._stations.add(name)
            self.places[ref] = Place(name, name)
            self._notes.add("The file does not describe these ocps, so their id is their name", ref)
        visit = Visit(self.places[ref].id, None, None)
        by_scope = {times.get("scope"): times for times in row.all("times")}
        for each in (scope, "calculated", "published"):
            if (times := by_scope.get(each)) and not visit.timed:
                visit.arrival, visit.departure = _time(times, "arrival"), _time(times, "departure")
                visit.estimated = visit.timed and each == "calculated" != scope
        visit.estimated = visit.estimated or row.get(f"{OWN}estimated") == "true"
        kind = row.get("ocpType")
        visit.stop = kind != "pass" if kind else None not in (visit.arrival, visit.departure)
        named = self._lines.station_tracks.get(row.get("trackRef"), "") if self._lines else ""
        visit.track = named or row.get("trackInfo")
        visit.switches = tuple(row.get(f"{OWN}via").split())
        if stop := row.first("stopDescription/stopTimes"):
            visit.min_dwell = _seconds(stop, "minimalTime")
        return visit


def _in_order(elements: list[Element], attribute: str) -> list[Element]:
    if not all(each.get(attribute) for each in elements):
        return elements
    return sorted(elements, key=lambda each: each.number(attribute) or 0)


def _time(times: Element, event: str) -> int | None:
    """A train that arrives on the day before its first departure has one time there."""
    time, day = clock_time(times, event), times.whole(f"{event}Day", -1, 400) or 0
    return None if time is None or day < 0 else time + day * DAY


def _seconds(element: Element, attribute: str) -> int | None:
    if not (text := element.get(attribute)):
        return None
    if len(text) > 40 or not (match := _DURATION.fullmatch(text)):
        raise element.fault(f'has {attribute}="{text}", which is not a duration such as PT1M30S')
    units = (DAY, HOUR, MINUTE, 1)
    return sum(int(part or 0) * unit for part, unit in zip(match.groups(), units, strict=True))


def _union(days: list[Days]) -> Days:
    if any(each.dates is None for each in days):
        return Days(frozenset().union(*(each.weekdays for each in days)))
    return Days(dates=frozenset().union(*(e.dates or () for e in days))) if days[1:] else days[0]


def _categories(root: Element) -> dict[str, Category]:
    elements = root.all("timetable/categories/category")
    names = [e.get("code") or e.get("abbreviation") or e.get("name") or e.id for e in elements]
    categories = {}
    for element, name in zip(elements, made_unique(names), strict=True):
        fields = {key: element.number(OWN + key) for key in CATEGORY_NUMBERS}
        fields |= {key: element.whole(OWN + key, 0, DAY) for key in CATEGORY_SECONDS}
        category = Category(name, name, element.get(f"{OWN}colour") or None)
        categories[element.id] = replace(category, **{k: v for k, v in fields.items() if v})
    return categories
