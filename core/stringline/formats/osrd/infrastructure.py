"""RailJSON as a survey."""

import math
from collections import Counter
from pathlib import Path

from stringline.formats.osrd.files import fault
from stringline.formats.osrd.railjson import (
    Endpoint,
    Located,
    OperationalPoint,
    Part,
    RailJson,
    Switch,
    TrackSection,
)
from stringline.formats.trackwork.stops import USUAL_LENGTH
from stringline.formats.trackwork.survey import (
    End,
    Itinerary,
    Junction,
    Leg,
    Point,
    Sign,
    Span,
    Spot,
    Stop,
    Survey,
    Track,
    Way,
    straight_first,
)
from stringline.model.layout import NodeKind

#: For each type of switch and each of its positions, the pairs of ports that it joins.
_Groups = dict[str, list[tuple[str, str]]]
_CROSSED = [("A1", "B1"), ("A2", "B2")]
_BUILT_IN: dict[str, _Groups] = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": _CROSSED},
    "single_slip_switch": {"STATIC": _CROSSED, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {
        f"{a}_{b}": [(a, b)] for a, b in [*_CROSSED, ("A1", "B2"), ("A2", "B1")]
    },
}
_METRES_PER_DEGREE = 111_195


def survey_of(path: Path, infra: RailJson) -> Survey:
    folder = path.absolute().parent.name
    survey = Survey(path, folder if path.stem == "infra" and folder else path.stem)
    lines = _lines(infra.track_sections)
    for section, line in zip(infra.track_sections, lines, strict=True):
        if section.id in survey.tracks:
            raise fault(path, "track section", section.id, "has the id of another")
        name = section.extra("sncf", "track_name").replace("placeholder_track", "")
        survey.tracks[section.id] = Track(max(section.length, 0.1), name, line=line)
    settings = _add_junctions(survey, infra)
    for buffer in infra.buffer_stops:
        spot = _spot(survey, "buffer stop", buffer.id, buffer)
        survey.ends.append(End(buffer.id, "", spot, NodeKind.BUFFER_STOP))
    survey.detectors = {
        each.id: _spot(survey, "detector", each.id, each) for each in infra.detectors
    }
    for signal in infra.signals:
        spot, up = _spot(survey, "signal", signal.id, signal), signal.direction == "START_TO_STOP"
        survey.signals.append(Sign(signal.id, signal.extra("sncf", "label"), spot, up, True))
    _add_limits(survey, infra)
    _add_stops(survey, infra.operational_points)
    for route in infra.routes:
        for switch, group in route.switches_directions.items():
            if (switch, group) not in settings:
                cause = f'sets the switch "{switch}" to "{group}", which is not in the file'
                raise fault(path, "route", route.id, cause)
        up_from = {"START_TO_STOP": True, "STOP_TO_START": False}.get(
            route.entry_point_direction or ""
        )
        ways = tuple(settings[setting] for setting in route.switches_directions.items())
        ends = route.entry_point.id, route.exit_point.id
        survey.itineraries.append(Itinerary(route.id, *ends, ways, up_from))
    switches = sum(len(switch.ports) > 2 for switch in infra.switches)
    survey.listed = {"signals": len(infra.signals), "switches": switches}
    return survey


def secondary_code(point: OperationalPoint) -> str:
    return point.secondary_code or point.extra("sncf", "ch")


def _lines(sections: list[TrackSection]) -> list[list[Point]]:
    """Longitudes and latitudes as metres to the east and the south."""
    given = [section.geo.coordinates if section.geo else [] for section in sections]
    east, north = next((line[0][:2] for line in given if line), (0.0, 0.0))
    across = _METRES_PER_DEGREE * max(abs(math.cos(math.radians(north))), 0.01)
    return [
        [((p[0] - east) * across, (north - p[1]) * _METRES_PER_DEGREE) for p in line]
        for line in given
    ]


def _track(survey: Survey, kind: str, name: str, track: str) -> Track:
    if track not in survey.tracks:
        cause = f'refers to the track section "{track}", which is not in the file'
        raise fault(survey.file, kind, name, cause)
    return survey.tracks[track]


def _spot(survey: Survey, kind: str, name: str, place: Located | Part) -> Spot:
    length = _track(survey, kind, name, place.track).length
    if not -1 <= place.position <= length + 1:
        cause = f'lies at {place.position:g} m on "{place.track}", which is {length:g} m long'
        raise fault(survey.file, kind, name, cause)
    return Spot(place.track, min(max(place.position, 0.0), length))


def _add_junctions(survey: Survey, infra: RailJson) -> dict[tuple[str, str], list[Way]]:
    """Gives the ways of each switch in each of its positions."""

    def leg(name: str, end: Endpoint) -> Leg:
        _track(survey, "switch", name, end.track)
        return survey.leg(end.track, end.endpoint == "END")

    types = _BUILT_IN | {
        kind.id: {name: [(p.src, p.dst) for p in pairs] for name, pairs in kind.groups.items()}
        for kind in infra.switch_types + infra.extended_switch_types
    }
    links = [Switch("link", {"A": k.src, "B": k.dst}, id=k.id) for k in infra.track_section_links]
    settings = {}
    for switch in infra.switches + links:
        if switch.switch_type not in types:
            cause = f'is of the type "{switch.switch_type}", which is not in the file'
            raise fault(survey.file, "switch", switch.id, cause)
        legs = {port: leg(switch.id, end) for port, end in switch.ports.items()}
        if len(set(legs.values())) < len(legs):
            raise fault(survey.file, "switch", switch.id, "has one end of a track at two ports")
        ways: dict[frozenset[Leg], Way] = {}
        for group, pairs in types[switch.switch_type].items():
            for port in (port for pair in pairs for port in pair if port not in legs):
                raise fault(survey.file, "switch", switch.id, f'has no track at its port "{port}"')
            settings[switch.id, group] = [(legs[a], legs[b]) for a, b in pairs if a != b]
            ways |= {frozenset(way): way for way in settings[switch.id, group]}
        if ways:
            ordered = _ranked(survey, list(ways.values()))
            survey.junctions.append(Junction(switch.id, switch.extra("sncf", "label"), ordered))
    return settings


def _ranked(survey: Survey, ways: list[Way]) -> list[Way]:
    """The ports do not say which way is straight, so the map does, or else the longer track."""
    lengths = {way: sum(survey.tracks[leg.spot.track].length for leg in way) for way in ways}
    return straight_first(sorted(ways, key=lambda way: (survey.bend(way), -lengths[way])))


def _add_limits(survey: Survey, infra: RailJson) -> None:
    for section in infra.speed_sections:
        for part in section.track_ranges:
            track = _track(survey, "speed section", section.id, part.track)
            if section.speed_limit and not section.on_routes:
                low, high = sorted((part.begin, part.end))
                track.limits.append((low, high, max(section.speed_limit * 3.6, 1.0)))


def _add_stops(survey: Survey, points: list[OperationalPoint]) -> None:
    for point in points:
        name = " ".join((point.name or point.extra("identifier", "name") or point.id).split())
        code = secondary_code(point)
        survey.stations[point.id] = name if code in ("", "BV", "00") else f"{name} {code}"
        spots = [_spot(survey, "operational point", point.id, part) for part in point.parts]
        names = [p.local_track_name or survey.tracks[p.track].name for p in point.parts]
        uses = Counter(names)
        for spot, track in zip(spots, names, strict=True):
            label = track if track and uses[track] == 1 else spot.track
            survey.stops.append(Stop(point.id, label, (Span(*spot, spot.at),)))
    if survey.stops:
        survey.warnings.append(
            f"RailJSON has no platforms, so each operational point has one of about "
            f"{USUAL_LENGTH:g} m on each of its tracks, for trains of any length."
        )
