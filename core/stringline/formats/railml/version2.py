"""railML 2: the signals, detectors, platforms, speeds and routes along the tracks."""

from stringline.formats.railml.connections import Connections, position
from stringline.formats.railml.ocps import name_of
from stringline.formats.trackwork.survey import (
    Itinerary,
    Section,
    Sign,
    Span,
    Spot,
    Stop,
    Survey,
    some,
)
from stringline.formats.xml import Element

_MAIN_FUNCTIONS = ("home", "exit", "blocking", "intermediate")
#: Children that make a signal a board.
_BOARDS = ("speed", "milepost", "levelCrossing", "catenary", "trainRadio", "line", "braking")


def read(infrastructure: Element, survey: Survey) -> None:
    connections = Connections(infrastructure, survey)
    for ocp in infrastructure.all("operationControlPoints/ocp"):
        survey.stations[ocp.id] = name_of(ocp)
    profiles = {
        group.id: max(speeds)
        for group in infrastructure.all("infraAttrGroups/infraAttributes")
        if (speeds := list(filter(None, map(_top_speed, group.all("speeds/speed")))))
    }
    owners = {
        ref.get("ref"): ocp.id
        for ocp in infrastructure.all("operationControlPoints/ocp")
        for ref in ocp.all("propEquipment/trackRef")
    }
    off_track = []
    for track, origin in connections.tracks:

        def spot(element: Element, track: Element = track, origin: float = origin) -> Spot:
            at, length = position(element, track) - origin, survey.tracks[track.id].length
            if not -1 <= at <= length + 1:
                off_track.append(element.called)
            return Spot(track.id, min(max(at, 0.0), length))

        for signal in track.all("ocsElements/signals/signal"):
            name = signal.get("name") or signal.get("code")
            for up in _directions(signal, unknown=(True,)):
                survey.signals.append(Sign(signal.id, name, spot(signal), up, _is_main(signal)))
        for detector in track.all("ocsElements/trainDetectionElements/*"):
            survey.detectors[detector.id] = spot(detector)
        edges = track.all("trackElements/platformEdges/platformEdge")
        for edge in edges:
            _add_stop(survey, edge, spot(edge), edge.number("length"), owners)
        served = {edge.get("ocpRef") for edge in edges}
        for point in track.all("trackTopology/crossSections/crossSection"):
            if point.get("ocpRef") and not served & {"", point.get("ocpRef")}:
                _add_stop(survey, point, spot(point), None, owners)
        changes = track.all("trackElements/speedChanges/speedChange")
        _add_limits(survey, track, [(spot(change).at, change) for change in changes], profiles)
    if off_track:
        survey.warnings.append(
            f"Moved to the end of their track, beyond which the file puts them: {some(off_track)}."
        )
    _add_interlocking(infrastructure, survey, connections)
    survey.listed = {
        "signals": len(infrastructure.all("tracks/track/ocsElements/signals/signal")),
        "switches": len(infrastructure.all("tracks/track/trackTopology/connections/switch")),
    }


def _directions(element: Element, unknown: tuple[bool, ...]) -> tuple[bool, ...]:
    return {"up": (True,), "down": (False,), "both": (True, False)}.get(element.get("dir"), unknown)


def _is_main(signal: Element) -> bool:
    if signal.get("type"):
        return signal.get("type") in ("main", "combined")
    is_board = signal.get("switchable") == "false" or any(part.tag in _BOARDS for part in signal)
    return signal.get("function") in _MAIN_FUNCTIONS or not is_board


def _add_stop(
    survey: Survey, element: Element, spot: Spot, length: float | None, owners: dict[str, str]
) -> None:
    station, track = element.get("ocpRef"), survey.tracks[spot.track]
    if station and station not in survey.stations:
        raise element.fault(f'refers to the ocp "{station}", which is not in the file')
    length = length if length and length > 0 else None
    span = Span(spot.track, spot.at, min(spot.at + (length or 0), track.length))
    name = track.name or element.get("name")
    survey.stops.append(Stop(station or owners.get(spot.track, ""), name, (span,), length))


def _top_speed(element: Element) -> float | None:
    speed = None if element.get("vMax") == "end" else element.number("vMax")
    return speed if speed and speed > 0 else None


def _add_limits(
    survey: Survey, track: Element, changes: list[tuple[float, Element]], profiles: dict[str, float]
) -> None:
    """A change holds in its direction up to the next one, which is read for the fastest trains."""
    own = survey.tracks[track.id]
    for ref in track.all("infraAttrGroupRefs/infraAttrGroupRef"):
        if ref.get("ref") in profiles and not changes:
            own.limits.append((0.0, own.length, profiles[ref.get("ref")]))
    for up in (True, False):
        speeds: dict[float, float] = {}
        for at, change in changes:
            if up in _directions(change, unknown=(True, False)):
                given = filter(None, (_top_speed(change), profiles.get(change.get("profileRef"))))
                speeds[at] = max(speeds.get(at, 0.0), min(given, default=0.0))
        places = sorted(speeds, reverse=not up)
        for at, until in zip(places, [*places[1:], own.length if up else 0.0], strict=False):
            if speeds[at] and at != until:
                own.limits.append((min(at, until), max(at, until), speeds[at]))


def _add_interlocking(infrastructure: Element, survey: Survey, connections: Connections) -> None:
    for area in infrastructure.all("areas/area"):
        if area.get("type") == "trackSection":
            limits = tuple(limit.get("ref") for limit in area.all("isLimitedBy"))
            survey.sections.append(Section(area.get("name") or area.id, limits))
    for route in infrastructure.all("routes/route"):
        settings = tuple(
            connections.ways_when(setting.get("switchRef"), setting.get("switchPosition"))
            for setting in route.all("switchAndPosition")
        )
        ends = route.get("entryRef"), route.get("exitRef")
        survey.itineraries.append(Itinerary(route.id, *ends, settings))
