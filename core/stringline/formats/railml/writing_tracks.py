"""Writes a network as railML 2 infrastructure. Ids are numbered, so any name can stand."""

from itertools import count, pairwise
from typing import Any

from stringline.formats.railml.lines import DIRECTIONS
from stringline.formats.railml.ocps import OWN
from stringline.formats.railml.writing_layouts import LayoutWriter
from stringline.formats.xml import add
from stringline.model import Network, Section, Station

_MAIN_DIRECTIONS = {ours: theirs for theirs, ours in DIRECTIONS.items()}


class Infrastructure:
    """Fills the element, and keeps the ids that a timetable refers to."""

    def __init__(self, element: Any, network: Network) -> None:
        self.ocps = {station.id: f"ocp_{n}" for n, station in enumerate(network.stations, 1)}
        #: By the id of a station or a section, and the name of the track.
        self.station_tracks: dict[tuple[str, str], str] = {}
        self.section_tracks: dict[tuple[str, str], str] = {}
        self._tracks, self._numbers = add(element, "tracks"), count(1)
        self.layouts: dict[str, LayoutWriter] = {}
        for number, layout in enumerate(network.layouts, 1):
            self.layouts[layout.id] = LayoutWriter(layout, f"layout{number}", self.ocps)
            self.layouts[layout.id].write(self._tracks)
        for section in network.sections:
            if section.layout is None:
                self._add_section(section)
        for station in network.stations:
            if station.layout is None:
                self._add_station_tracks(station)
        for number, corridor in enumerate(network.corridors, 1):
            sections = (network.section_between[ends] for ends in pairwise(corridor.stations))
            keys = [(s.id, track.name) for s in sections if not s.layout for track in s.tracks]
            if keys:
                line = add(element, "trackGroups/line", id=f"line_{number}", name=corridor.name)
                for key in keys:
                    add(line, "trackRef", ref=self.section_tracks[key])
        for station in network.stations:
            place = {f"{OWN}x": float(station.x), f"{OWN}y": float(station.y)}
            own = self.ocps[station.id]
            ocp = add(element, "operationControlPoints/ocp", id=own, name=station.name, **place)
            for track in () if station.layout else station.tracks:
                add(ocp, "propEquipment/trackRef", ref=self.station_tracks[station.id, track.name])

    def _add_section(self, section: Section) -> None:
        for track in section.tracks:
            key = self.section_tracks[section.id, track.name] = f"track_{next(self._numbers)}"
            way = _MAIN_DIRECTIONS.get(track.direction)
            own = {"type": "mainTrack", "mainDir": way, f"{OWN}headway": section.headway}
            element = add(self._tracks, "track", id=key, name=track.name, **own)
            ends = ("Begin", 0.0, section.start), ("End", section.length * 1000.0, section.end)
            for tag, metres, station in ends:
                end = add(element, f"trackTopology/track{tag}", id=f"{key}_{tag}", pos=metres)
                add(end, "macroscopicNode", ocpRef=self.ocps[station])
            for way, metres in (("up", 0.0), ("down", ends[1][1])) if section.speed else ():
                change = {"id": f"{key}_{way}", "pos": metres, "dir": way, "vMax": section.speed}
                add(element, "trackElements/speedChanges/speedChange", **change)

    def _add_station_tracks(self, station: Station) -> None:
        """They have no length, as a train holds one whatever its own."""
        for track in station.tracks:
            key = self.station_tracks[station.id, track.name] = f"track_{next(self._numbers)}"
            own = {"type": "stationTrack", "mainDir": _MAIN_DIRECTIONS.get(track.direction)}
            element = add(self._tracks, "track", id=key, name=track.name, **own)
            for tag in ("Begin", "End"):
                end = add(element, f"trackTopology/track{tag}", id=f"{key}_{tag}", pos=0)
                add(end, "openEnd", id=f"{key}_{tag}_open")
            point = {"id": f"{key}_ocp", "pos": 0, "ocpRef": self.ocps[station.id]}
            add(element, "trackTopology/crossSections/crossSection", **point)
