"""From a railML file to a project: a layout, lines, a timetable, or any of them together."""

import datetime
import re
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath

from msgspec.structs import replace

from stringline.formats.exchange import days
from stringline.formats.exchange.placing import (
    placed,
    with_limits,
    with_stations_fitted,
)
from stringline.formats.exchange.ties import links_of
from stringline.formats.exchange.workings import Notes, NoWay, Tie, Working
from stringline.formats.inference import Place, infer_project
from stringline.formats.names import made_unique
from stringline.formats.railml import version2, version3
from stringline.formats.railml.lines import Lines
from stringline.formats.railml.ocps import OWN, places_of
from stringline.formats.railml.timetable import Timetable
from stringline.formats.source import Source, part_of
from stringline.formats.trackwork.building import Built, build
from stringline.formats.trackwork.survey import Span, Survey
from stringline.formats.xml import Element, read_xml, root_tag
from stringline.model import FileError, Project, Station, shared_tracks
from stringline.model.layout import Berth, LineEnd, Segment
from stringline.model.layouts.attach import attach
from stringline.model.layouts.routes import derive_routes

_ONE_WAY = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?)>([0-9]{1,9}(?:\.[0-9]+)?)")


def recognises(source: Source) -> bool:
    return root_tag(source.head_text).lower() in ("railml", "infrastructure")


def service_days(source: Source) -> dict[datetime.date, int]:
    root = read_xml(source.path)
    return days.trains_by_day(Timetable(root, places_of(root), None, Notes()).days.values())


def read(source: Source) -> Project:
    source.progress(0.0, "Reading railML")
    root, notes = read_xml(source.path), Notes()
    parts = [root] if root.tag == "infrastructure" else root.all("infrastructure")
    kinds = ("topology/netElements/netElement", "tracks/track/trackTopology")
    infrastructure = next((part for part in parts if any(map(part.first, kinds))), None)
    if infrastructure and parts[1:]:
        notes.add(f"Of the file's {len(parts)} infrastructures, only one was read")
    has_trains = root.first("timetable/trainParts/trainPart") is not None
    if source.date and not has_trains:
        raise FileError(source.path, "this railML file has no timetable to pick a date from")
    if not has_trains and root.first("timetable/*/*"):
        notes.add("The file's timetable was not read, because it has no trainPart of railML 2")
    if not has_trains and infrastructure is None:
        raise FileError(source.path, "this railML file has no tracks, and no trains of railML 2")

    if infrastructure and not has_trains and not _has_lines(infrastructure):
        survey = Survey(source.path, _name(infrastructure))
        if infrastructure.first(kinds[0]):
            version3.read(root, infrastructure, survey)
        else:
            version2.read(infrastructure, survey)
        survey.warnings += notes
        return build(survey, source.progress).project

    places = places_of(root)
    lines = Lines(infrastructure, places) if infrastructure else None
    railway = _railway(source, infrastructure, lines, places) if infrastructure and lines else None
    timetable = Timetable(root, places, lines, notes)
    workings, date = days.chosen(source, timetable.days, notes)
    if has_trains and not workings:
        raise FileError(source.path, f"no train can be read. {next(iter(notes), '')}")
    project = _with_trains(source, railway, timetable, workings, notes)
    return replace(
        project,
        name=root.at("timetable", "name") or _name(infrastructure or root),
        date=date,
        warnings=(*project.warnings, *notes),
    )


def _name(infrastructure: Element) -> str:
    """Its own, unless that is the path of the drawing that it was exported from."""
    name = infrastructure.get("name") or infrastructure.at("name", "name")
    if name and PureWindowsPath(name).name == name:
        return name
    stem = infrastructure.file.stem
    return stem[:1].upper() + stem[1:]


def _has_lines(infrastructure: Element) -> bool:
    """Whether a track is just a line from one ocp to another, or a layout of our own."""
    return any(
        len(track.all("trackTopology/*/macroscopicNode[@ocpRef]")) == 2 or track.get(f"{OWN}layout")
        for track in infrastructure.all("tracks/track")
    )


def _railway(
    source: Source, infrastructure: Element, lines: Lines, places: Mapping[str, Place]
) -> Project:
    """The file's lines and its layout as one network, with the warnings on the layout."""
    network = lines.network()
    if not lines.has_layout:
        return Project(network=network)
    for track in lines.plain:
        track.remove()
    survey = Survey(source.path, infrastructure.at("tracks/track", f"{OWN}layout"))
    survey.name = survey.name or _name(infrastructure)
    version2.read(infrastructure, survey)
    survey.stations = {ocp: place.id for ocp, place in places.items()}
    built = build(survey, part_of(source.progress, 0.1, 0.6))
    (layout,) = built.project.network.layouts
    ends = _line_ends(built, infrastructure, places)
    segments = _one_way(built, infrastructure)
    if (ends, segments) != (layout.line_ends, layout.segments):
        layout = derive_routes(replace(layout, line_ends=ends, segments=segments, routes=()))
    network = attach(network, layout)
    listed = built.project.network.layouts[0].listed
    network = replace(network, layouts=(replace(network.layouts[0], listed=listed),))
    return replace(built.project, network=network)


def _line_ends(
    built: Built, infrastructure: Element, places: Mapping[str, Place]
) -> tuple[LineEnd, ...]:
    """A line end that names an ocp is a track of that station."""
    (layout,) = built.project.network.layouts
    berths = {end.node: end.berth for end in layout.line_ends}
    taken: dict[str, list[str]] = {}
    for berth in layout.platform_at:
        taken.setdefault(berth.station, []).append(berth.track)
    for mark in infrastructure.all("tracks/track/trackTopology/*/macroscopicNode"):
        spot, place = built.cutting.spots.get(mark.id), places.get(mark.get("ocpRef"))
        if spot and place and (node := built.cutting.node_at.get(spot)) in berths:
            names = taken.setdefault(place.id, [])
            names.append(made_unique([*names, mark.get(f"{OWN}track") or str(len(names) + 1)])[-1])
            berths[str(node)] = Berth(place.id, names[-1])
    return tuple(LineEnd(berth, node) for node, berth in berths.items())


def _one_way(built: Built, infrastructure: Element) -> tuple[Segment, ...]:
    """The layout's segments, turned and marked where a track of our own is one-way."""
    (layout,) = built.project.network.layouts
    segments = dict(layout.segment_by_id)
    for track in infrastructure.all("tracks/track"):
        for pair in _ONE_WAY.findall(track.get(f"{OWN}oneWay")):
            start, end = map(float, pair)
            inner = Span(track.id, min(start, end) - 0.1, max(start, end) - 0.1)
            for key in segments.keys() & built.cutting.within(inner):
                old = layout.segment_by_id[key]
                turned = replace(old, start=old.end, end=old.start, bends=old.bends[::-1])
                segments[key] = replace(old if start < end else turned, one_way=True)
    return tuple(segments.values())


def _with_trains(
    source: Source,
    railway: Project | None,
    timetable: Timetable,
    workings: Sequence[Working],
    notes: Notes,
) -> Project:
    ties, categories = list(dict.fromkeys(timetable.ties())), list(timetable.categories.values())
    if railway and not workings:
        bare = placed(railway.network, (), (), notes, categories or railway.categories)
        return replace(bare, warnings=railway.warnings)
    if railway:
        attempt = Notes()
        try:
            project = placed(railway.network, workings, ties, attempt, categories)
        except NoWay as error:
            notes.add(f"The file's tracks were not used, because {error}")
        else:
            notes.extend(attempt)
            return replace(project, warnings=railway.warnings)
    project = _inferred(source, list(timetable.places.values()), workings, ties, notes)
    known = {category.id: category for category in (*project.categories, *categories)}
    return replace(project, categories=tuple(known.values()))


def _inferred(
    source: Source, places: list[Place], workings: Sequence[Working], ties: list[Tie], notes: Notes
) -> Project:
    served = {visit.station for working in workings for visit in working.visits}
    project = infer_project(
        [place for place in places if place.id in served],
        [working.journey for working in workings],
        part_of(source.progress, 0.6, 0.95),
    )
    trains = []
    for train, working in zip(project.trains, workings, strict=True):
        given = {(visit.station, visit.departure): visit for visit in working.visits}
        trains.append(
            with_limits(train, [given.get((c.station, c.departure)) for c in train.calls])
        )
        if any(visit.track for visit in working.visits):
            notes.add("The tracks that trains name were not read, because they join no line")
    stations = project.network.stations
    left, below = min(s.x for s in stations), min(s.y for s in stations) - 2
    unserved = (
        Station(place.id, place.name, shared_tracks(2), *(place.position or (left + 2 * n, below)))
        for n, place in enumerate(place for place in places if place.id not in served)
    )
    network = replace(project.network, stations=(*stations, *unserved))
    project = replace(project, network=network, trains=tuple(trains))
    project = replace(project, links=links_of(project, ties, notes))
    turning = {project.train_by_id[train].calls[0].station for train in project.turns_from}
    return with_stations_fitted(project, turning, Notes())
