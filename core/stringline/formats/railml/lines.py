"""railML 2: tracks without switches or signals, as sections and station tracks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from stringline.formats.exchange.lines import drawn
from stringline.formats.exchange.placing import OPEN_HEADWAY
from stringline.formats.inference import Place
from stringline.formats.names import made_unique
from stringline.formats.railml.connections import position
from stringline.formats.railml.ocps import OWN
from stringline.formats.xml import Element
from stringline.model import Corridor, Direction, Network, Section, Station, Track
from stringline.model.clock import DAY

#: railML's up is towards higher positions, which is our down.
DIRECTIONS = {"up": Direction.DOWN, "down": Direction.UP}
_DETAILS = ("trackTopology/connections/*", "ocsElements/signals/signal")
_ENDS = ("trackTopology/trackBegin", "trackTopology/trackEnd")


class _Stretch(NamedTuple):
    """Track from one ocp to the next, which it leaves towards higher positions or lower ones."""

    start: str
    end: str
    metres: float
    track: Element
    up: bool


class Lines:
    def __init__(self, infrastructure: Element, places: Mapping[str, Place]) -> None:
        self._infrastructure, self._places = infrastructure, places
        tracks = infrastructure.all("tracks/track")
        detailed = _detailed(tracks)
        self.has_layout = bool(detailed)
        self.plain = [t for t in tracks if t.id not in detailed and all(map(t.first, _ENDS))]
        #: By the id of a connection: its track, and whether that is entered at its beginning.
        self._entries = {
            connection.id: (track, end == _ENDS[0])
            for track in self.plain
            for end in _ENDS
            for connection in track.all(f"{end}/connection")
        }
        #: The names of station tracks by id, and of section tracks by id and two stations.
        self.station_tracks = {track.id: track.get("name") or track.get("code") for track in tracks}
        self.section_tracks: dict[tuple[str, frozenset[str]], str] = {}
        self._sections_of: dict[str, list[Section]] = defaultdict(list)
        stretches = defaultdict(list)
        for track in self.plain:
            for stretch in self._stretches(track):
                stretches[frozenset(stretch[:2])].append(stretch)
        self.sections = [self._section(n, each) for n, each in enumerate(stretches.values(), 1)]

    def network(self) -> Network:
        """Stations for which the file has no tracks have none."""
        own = self._tracks_at_stations()
        stations = tuple(
            Station(place.id, place.name, own.get(place.id, ()), *(place.position or (0.0, 0.0)))
            for place in self._places.values()
        )
        network = Network(stations, tuple(self.sections), tuple(self._corridors()))
        return network if all(p.position for p in self._places.values()) else drawn(network)

    def _marks(self, track: Element) -> list[tuple[float, str]]:
        """The stations on a track, in order."""
        ends = [end for path in _ENDS for end in track.all(path)]
        found = [(end, end.at("macroscopicNode", "ocpRef")) for end in ends]
        found += [(c, c.get("ocpRef")) for c in track.all("trackTopology/crossSections/*")]
        known = ((position(e, track), self._places[o].id) for e, o in found if o in self._places)
        return sorted(known, key=lambda mark: mark[0])

    def _stretches(self, track: Element) -> Iterator[_Stretch]:
        marks = self._marks(track)
        for (a, start), (b, end) in pairwise(marks):
            if start != end:
                yield _Stretch(start, end, b - a, track, True)
        for up in (True, False) if marks else ():
            at, start = marks[-1 if up else 0]
            beyond = self._beyond(track, at, up)
            # The same stretch is found from its other end.
            if beyond and beyond[0] != start and (track.id, up) < beyond[2]:
                yield _Stretch(start, beyond[0], beyond[1], track, up)

    def _beyond(
        self, track: Element, at: float, up: bool
    ) -> tuple[str, float, tuple[str, bool]] | None:
        """The next station over connections, the metres to it, and the way back from there."""
        metres = 0.0
        for _ in self._entries:
            end = track.all(_ENDS[up])[0]
            metres += abs(position(end, track) - at)
            if (ref := end.at("connection", "ref")) not in self._entries:
                break
            track, up = self._entries[ref]
            at = position(track.all(_ENDS[not up])[0], track)
            if marks := self._marks(track):
                there, station = marks[0 if up else -1]
                return station, metres + abs(there - at), (track.id, not up)
        return None

    def _section(self, number: int, stretches: list[_Stretch]) -> Section:
        first = stretches[0]
        start, end = first[:2] if first.up else first[1::-1]
        given = [each.track.get("name") or str(n) for n, each in enumerate(stretches, 1)]
        tracks = []
        for name, each in zip(made_unique(given), stretches, strict=True):
            way = DIRECTIONS.get(each.track.get("mainDir"), Direction.BOTH)
            if way is not Direction.BOTH and (each.start == start) != each.up:
                way = Direction.UP if way is Direction.DOWN else Direction.DOWN
            tracks.append(Track(name, way if stretches[1:] else Direction.BOTH))
            self.section_tracks[each.track.id, frozenset(each[:2])] = name
        headway = first.track.whole(f"{OWN}headway", 0, 400 * DAY)
        changes = first.track.all("trackElements/speedChanges/speedChange")
        speeds = (each.number("vMax") or 0 for each in changes if each.get("vMax") != "end")
        section = Section(
            f"s{number}",
            start,
            end,
            round(first.metres / 1000, 6),
            tuple(tracks),
            OPEN_HEADWAY if headway is None else headway,
            speed=max((speed for speed in speeds if 1 <= speed <= 1000), default=None),
        )
        for each in stretches:
            self._sections_of[each.track.id].append(section)
        return section

    def _tracks_at_stations(self) -> dict[str, tuple[Track, ...]]:
        """Where a station has tracks of its own, those that run through it count as well."""
        at: dict[str, dict[str, Element]] = defaultdict(dict)
        by_id = {track.id: track for track in self.plain}
        for ocp in self._infrastructure.all("operationControlPoints/ocp"):
            refs = (ref.get("ref") for ref in ocp.all("propEquipment/trackRef"))
            at[self._places[ocp.id].id] |= {ref: by_id[ref] for ref in refs if ref in by_id}
        for track in self.plain:
            for point in track.all("trackTopology/crossSections/*"):
                if place := self._places.get(point.get("ocpRef")):
                    at[place.id][track.id] = track
        found = {}
        for station, tracks in at.items():
            if tracks.keys() - self._sections_of.keys():
                given = [self.station_tracks[key] or str(n) for n, key in enumerate(tracks, 1)]
                names = made_unique(given)
                self.station_tracks |= dict(zip(tracks, names, strict=True))
                ways = (DIRECTIONS.get(t.get("mainDir"), Direction.BOTH) for t in tracks.values())
                found[station] = _both_ways(tuple(map(Track, names, ways)))
        return found

    def _corridors(self) -> Iterator[Corridor]:
        """The lines whose tracks are listed in order."""
        names = set()
        for line in self._infrastructure.all("trackGroups/line"):
            refs = (ref.get("ref") for ref in line.all("trackRef"))
            pairs = [
                *dict.fromkeys((s.start, s.end) for r in refs for s in self._sections_of.get(r, ()))
            ]
            way = list(pairs[0]) if pairs else []
            if pairs[1:] and way[1] not in pairs[1]:
                way.reverse()
            for ends in pairs[1:]:
                if way[-1] in ends:
                    way.append(ends[ends[0] == way[-1]])
            name = line.get("name") or line.get("code") or line.id
            if pairs and len(set(way)) == len(pairs) + 1 and name not in names:
                names.add(name)
                yield Corridor(name, tuple(way))


def _both_ways(tracks: tuple[Track, ...]) -> tuple[Track, ...]:
    """A main direction is no more than a habit where no track has the other."""
    if all(any(track.serves(way) for track in tracks) for way in DIRECTIONS.values()):
        return tracks
    return tuple(replace(track, direction=Direction.BOTH) for track in tracks)


def _detailed(tracks: list[Element]) -> set[str]:
    """The ids of tracks with switches or signals, and of all that connect to those."""
    own = {track.id: track.all("trackTopology//connection") for track in tracks}
    owner = {connection.id: key for key, connections in own.items() for connection in connections}
    found = [t.id for t in tracks if any(map(t.first, _DETAILS)) or t.get(f"{OWN}layout")]
    seen = set(found)
    for track in found:
        others = {owner.get(connection.get("ref"), track) for connection in own[track]} - seen
        seen |= others
        found += others
    return seen
