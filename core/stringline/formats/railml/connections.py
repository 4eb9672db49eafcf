"""railML 2: the tracks, and how their ends, switches and crossings connect."""

from stringline.formats.trackwork.survey import (
    LONGEST_TRACK,
    End,
    Junction,
    Leg,
    Spot,
    Survey,
    Track,
    Way,
)
from stringline.formats.xml import Element
from stringline.model.layout import NodeKind

#: Metres that keep a switch apart from the end of its track and from another at its position.
_APART = 0.5
#: Metres of track put between two switches that the file connects directly.
_BETWEEN_SWITCHES = 20.0


def position(element: Element, track: Element) -> float:
    """`pos`, or else the distance that `absPos` gives from the beginning of the track."""
    at = element.number("pos")
    begin = track.first("trackTopology/trackBegin")
    if at is None and begin:
        mileage, first = element.number("absPos"), begin.number("absPos")
        if mileage is not None and first is not None:
            return abs(mileage - first) + (begin.number("pos") or 0.0)
    if at is None:
        raise element.fault("has no position")
    return at


class Connections:
    """Adds the tracks, junctions and ends to a survey."""

    def __init__(self, infrastructure: Element, survey: Survey) -> None:
        self._survey = survey
        #: Each track with the `pos` of its beginning.
        self.tracks: list[tuple[Element, float]] = []
        #: By the id of a connection: itself, and the track that leads away from it.
        self._connections: dict[str, Element] = {}
        self._legs: dict[str, Leg] = {}
        self._courses: dict[tuple[str, str], list[Way]] = {}
        for track in infrastructure.all("tracks/track"):
            self._add_track(track)
        switches = [
            found for track, origin in self.tracks for found in self._switches(track, origin)
        ]
        #: The connections at the ends of tracks that no junction has taken yet.
        self._free = dict(self._legs)
        for switch, spot in switches:
            self._add_switch(switch, spot)
        while self._free:
            name = next(iter(self._free))
            leg, connection = self._free.pop(name), self._connections[name]
            survey.junctions.append(Junction(name, "", [(leg, self._beyond(connection))]))

    def ways_when(self, switch: str, course: str) -> list[Way]:
        return self._courses.get((switch, course), [])

    def _note(self, connection: Element) -> None:
        if self._connections.setdefault(connection.id, connection) is not connection:
            raise connection.fault("has the id of another connection")

    def _add_track(self, track: Element) -> None:
        survey = self._survey
        begin, end = (track.first(f"trackTopology/track{tag}") for tag in ("Begin", "End"))
        if begin is None or end is None:
            raise track.fault("lacks its trackBegin or its trackEnd")
        if track.id in survey.tracks:
            raise track.fault("has the id of another track")
        origin = begin.number("pos") or 0.0
        length = position(end, track) - origin
        if not 0 <= length <= LONGEST_TRACK:
            raise track.fault(f"would be {length:g} m long")
        survey.tracks[track.id] = Track(max(length, 2 * _APART), track.get("name"))
        self.tracks.append((track, origin))
        for element in (begin, end):
            leg = survey.leg(track.id, element is end)
            if connection := element.first("connection"):
                self._note(connection)
                self._legs[connection.id] = leg
                continue
            buffer = element.first("bufferStop")
            mark = buffer or element.first("openEnd") or element.first("macroscopicNode") or element
            kind = NodeKind.BUFFER_STOP if buffer else NodeKind.LINE_END
            survey.ends.append(End(mark.id, "" if buffer else mark.get("name"), leg.spot, kind))

    def _switches(self, track: Element, origin: float) -> list[tuple[Element, Spot]]:
        found = track.all("trackTopology/connections/switch")
        found += track.all("trackTopology/connections/crossing")
        # Of two at one position, the one where tracks merge comes first.
        found.sort(key=lambda s: (position(s, track), s.at("connection", "orientation")))
        length = self._survey.tracks[track.id].length
        apart = min(_APART, length / (len(found) + 2))
        at, placed = 0.0, []
        for index, switch in enumerate(found):
            given = position(switch, track) - origin
            if not -1 <= given <= length + 1:
                raise switch.fault(f"lies at {given:g} m on a track of {length:g} m")
            at = min(max(given, at + apart), length - apart * (len(found) - index))
            placed.append((switch, Spot(track.id, at)))
            for connection in switch.all("connection"):
                self._note(connection)
        return placed

    def _beyond(self, connection: Element) -> Leg:
        """Take the track that a connection leads onto."""
        ref = connection.get("ref")
        if ref not in self._connections:
            raise connection.fault(f'refers to the connection "{ref}", which is not in the file')
        other = self._connections[ref]
        if other.get("ref") not in self._connections:
            self._beyond(other)
        if ref in self._free:
            return self._free.pop(ref)
        if ref in self._legs or other is connection or other.get("ref") != connection.id:
            raise connection.fault(f'refers to the connection "{ref}", which leads elsewhere')
        names = sorted((connection.id, ref))
        track = " to ".join(names)
        self._survey.tracks.setdefault(track, Track(_BETWEEN_SWITCHES))
        return self._survey.leg(track, connection.id == names[1])

    def _add_switch(self, switch: Element, spot: Spot) -> None:
        connections = switch.all("connection")
        legs = [self._beyond(connection) for connection in connections]
        ahead, behind = Leg(spot, True), Leg(spot, False)
        outgoing = [
            {"outgoing": True, "incoming": False}.get(connection.get("orientation"), leg.up)
            for connection, leg in zip(connections, legs, strict=True)
        ]
        is_crossing = switch.tag == "crossing" and len(legs) == 2
        if is_crossing:
            outgoing[1] = not outgoing[0]
        curves = [(behind if out else ahead, leg) for out, leg in zip(outgoing, legs, strict=True)]
        ways = [(behind, ahead)]
        self._courses[switch.id, switch.get("trackContinueCourse") or "straight"] = ways[:]
        if is_crossing:
            ways.append((legs[0], legs[1]))
            ways += _slips(switch, connections, curves)
        elif switch.tag == "switch":
            ways += curves
        elif legs:
            raise switch.fault(f"has {len(legs)} connections, and a crossing needs 2")
        for connection, curve, out in zip(connections, curves, outgoing, strict=True):
            course, turning = connection.get("course"), curve[1]
            self._courses[switch.id, course] = [curve]
            if course == "straight" and not is_crossing:
                ways.insert(0, ways.pop(ways.index(curve)))
                course, turning = switch.get("trackContinueCourse"), ahead if out else behind
            if course in ("left", "right"):
                self._survey.hands[turning] = course == "left"
            if not is_crossing and (speed := connection.number("maxSpeed") or 0) > 0:
                self._survey.limit_branch(curve[1], speed)
        self._survey.junctions.append(Junction(switch.id, switch.get("name"), ways))


def _slips(crossing: Element, connections: list[Element], curves: list[Way]) -> list[Way]:
    if crossing.get("type") == "doubleSwitchCrossing":
        return curves
    if crossing.get("type") != "simpleSwitchCrossing":
        return []
    first, second = (connection.get("passable") for connection in connections)
    return [curves[first == "false" or (second == "true" and first != "true")]]
