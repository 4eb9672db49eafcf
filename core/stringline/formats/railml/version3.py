"""railML 3: the signals, detectors, platforms, speeds and interlocking on the net elements."""

from collections.abc import Iterator

from stringline.formats.railml.elements import NetElements
from stringline.formats.railml.relations import Relations
from stringline.formats.trackwork.survey import (
    End,
    Itinerary,
    Section,
    Sign,
    Span,
    Spot,
    Stop,
    Survey,
    Way,
    some,
)
from stringline.formats.xml import Element
from stringline.model.layout import NodeKind

_NOT_MAIN = ("distant", "repeater", "shunting")


def read(root: Element, infrastructure: Element, survey: Survey) -> None:
    elements = NetElements(root, infrastructure, survey)
    relations = Relations(infrastructure, elements, survey)
    unplaced = []

    def placed(path: str) -> Iterator[tuple[Element, Spot, Element]]:
        for thing in _things(infrastructure, path):
            if found := elements.spot(thing):
                yield thing, *found
            else:
                unplaced.append(thing.called)

    for border in _things(infrastructure, "borders/border"):
        if border.get("isOpenEnd") == "true" and (found := elements.spot(border)):
            survey.ends.append(End(border.id, _name(border), found[0], NodeKind.LINE_END))
    for buffer, spot, _ in placed("bufferStops/bufferStop"):
        survey.ends.append(End(buffer.id, "", spot, NodeKind.BUFFER_STOP))
    for detector, spot, _ in placed("trainDetectionElements/trainDetectionElement"):
        survey.detectors[detector.id] = spot
    interlocked = {s.at("refersTo", "ref"): s for s in root.all("interlocking//signalIL")}
    for signal, spot, location in placed("signalsIS/signalIS"):
        main = _is_main(signal, interlocked)
        direction = location.get("applicationDirection")
        for up in (True, False) if direction == "both" and main else (direction != "reverse",):
            survey.signals.append(Sign(signal.id, _name(signal), spot, up, main))
    if unplaced:
        survey.warnings.append(f"Left out, for want of a position on a track: {some(unplaced)}.")
    _add_limits(infrastructure, elements, survey)
    _add_stops(infrastructure, elements, survey)
    _add_interlocking(root, relations, survey)
    survey.listed = {
        "signals": len(_things(infrastructure, "signalsIS/signalIS")),
        "switches": len(_things(infrastructure, "switchesIS/switchIS")),
    }


def _things(infrastructure: Element, path: str) -> list[Element]:
    return infrastructure.all(f"functionalInfrastructure/{path}")


def _name(thing: Element) -> str:
    return thing.at("name", "name")


def _is_main(signal: Element, interlocked: dict[str, Element]) -> bool:
    """Where the file has an interlocking, only signals that it knows end a block."""
    if signal.at("isTrainMovementSignal", "type") in _NOT_MAIN:
        return False
    if interlocked:
        return signal.id in interlocked and interlocked[signal.id].get("function") not in _NOT_MAIN
    kinds = [part.tag for part in signal if part.tag.startswith("is") and part.tag != "isValid"]
    return not kinds or "isTrainMovementSignal" in kinds


def _add_limits(infrastructure: Element, elements: NetElements, survey: Survey) -> None:
    temporary = []
    for section in _things(infrastructure, "speeds/speedSection"):
        speed = section.number("maxSpeed") or 0
        if section.get("isTemporary") == "true":
            temporary.append(section.id)
            continue
        for part in section.all("linearLocation/associatedNetElement") if speed > 0 else ():
            if name := elements.track_of(part):
                _, start, end = elements.span(part) or (name, 0.0, survey.tracks[name].length)
                survey.tracks[name].limits.append((min(start, end), max(start, end), speed))
    if temporary:
        survey.warnings.append(f"Temporary speed limits are not applied: {some(temporary)}.")


def _add_stops(infrastructure: Element, elements: NetElements, survey: Survey) -> None:
    station_of: dict[str, str] = {}
    station_on: dict[str, str] = {}
    for point in _things(infrastructure, "operationalPoints/operationalPoint"):
        survey.stations[point.id] = _name(point)
        station_of |= {
            owned.get("ref"): point.id for owned in point.all("opEquipment/ownsPlatform")
        }
        for location in point.all("spotLocation") + point.all("*/associatedNetElement"):
            station_on |= dict.fromkeys(elements.parts_of(location), point.id)
    platforms = _things(infrastructure, "platforms/platform")
    for platform in platforms:
        if platform.id in station_of:
            edges = (edge.get("ref") for edge in platform.all("ownsPlatformEdge"))
            station_of |= dict.fromkeys(edges, station_of[platform.id])
    guessed = []
    for edge in platforms + _things(infrastructure, "platformEdges/platformEdge"):
        stretch, given = edge.first("linearLocation"), edge.first("length")
        parts = stretch.all("associatedNetElement") if stretch else []
        spans = tuple(filter(None, (_oriented(part, elements) for part in parts)))
        tracks = list(filter(None, map(elements.track_of, parts)))
        if not spans and tracks:
            middle = survey.tracks[tracks[0]].length / 2
            spans = (Span(tracks[0], middle, middle),)
            guessed.append(_name(edge) or edge.id)
        elif not spans and not edge.first("ownsPlatformEdge") and (found := elements.spot(edge)):
            spans = (Span(*found[0], found[0].at),)
        if spans:
            station = station_of.get(edge.id) or station_on.get(spans[0].track, "")
            length = max((given and given.number("value")) or 0, 0) or None
            name = _name(edge) or survey.tracks[spans[0].track].name
            survey.stops.append(Stop(station, name, spans, length))
    if guessed:
        survey.warnings.append(
            f"Platforms with no position on their track were put at its middle: {some(guessed)}."
        )


def _oriented(part: Element, elements: NetElements) -> Span | None:
    span = elements.span(part)
    if span and part.get("keepsOrientation") == "false" and span.start < span.end:
        return Span(span.track, span.end, span.start)
    return span


def _add_interlocking(root: Element, relations: Relations, survey: Survey) -> None:
    for section in root.all("interlocking//tvdSection"):
        limits = tuple(part.get("ref") for part in section if part.tag.startswith("hasDemarcating"))
        survey.sections.append(Section(section.at("designator", "entry") or section.id, limits))
    signals = {s.id: s.at("refersTo", "ref") for s in root.all("interlocking//signalIL")}
    switches = {switch.id: switch for switch in root.all("interlocking//switchIL")}

    def ways(setting: Element) -> list[Way]:
        ref, course = setting.at("refersToSwitch", "ref"), setting.get("inPosition")
        switch = switches[ref].at("refersTo", "ref") if ref in switches else ref
        if (switch, course) in relations.branches:
            return [relations.branches[switch, course]]
        # Half of a slip is known by the element that each of its branches leads onto.
        track = (
            switches[ref].at(f"branch{course.title()}", "ref")
            if ref in switches and course in ("left", "right")
            else ""
        )
        every = relations.ways_at.get(switch, [])
        return [way for way in every if track in (leg.spot.track for leg in way)]

    for route in root.all("interlocking//routes/route"):
        entry, end = (route.at(f"route{tag}/refersTo", "ref") for tag in ("Entry", "Exit"))
        settings = tuple(ways(part) for part in route if part.tag.endswith("SwitchInPosition"))
        ends = signals.get(entry, entry), signals.get(end, end)
        survey.itineraries.append(Itinerary(route.id, *ends, settings))
