"""The stations of an `.fpl` file, and the lines that their kilometres make."""

import math
from collections import defaultdict
from itertools import pairwise

from stringline.formats.exchange.lines import drawn
from stringline.formats.exchange.placing import OPEN_HEADWAY
from stringline.formats.exchange.workings import Notes
from stringline.formats.names import made_unique
from stringline.formats.xml import Element
from stringline.model import Corridor, Network, Section, Station, Track, split_tracks

_MOST_TRACKS = 100


class Stations:
    """A station's id is its name, made unique."""

    def __init__(self, root: Element, notes: Notes) -> None:
        elements = root.all("stations/sta")
        names = [each.get("name") or f"Station {n}" for n, each in enumerate(elements, 1)]
        self.elements = dict(zip(made_unique(names), elements, strict=True))
        self.is_network = (root.number("version") or 0) >= 100
        self.by_number = {each.get("fpl-id"): name for name, each in self.elements.items()}
        if self.is_network and len(self.by_number) < len(elements):
            raise root.fault("has two stations with the same fpl-id")
        #: By the two stations of a run: its route, and whether kilometres rise along it.
        self._ways: dict[tuple[str, str], tuple[str, bool]] = {}
        routes = self._routes()
        sections: list[Section] = []
        for route, line in routes.items():
            for start, end in pairwise(line):
                if (start, end) in self._ways:
                    notes.add("Two routes between the same stations are read as one, from", start)
                    continue
                self._ways[start, end], self._ways[end, start] = (route, True), (route, False)
                sections.append(self._section(f"{route}-{len(sections) + 1}", route, start, end))
        lines = [tuple(line) for line in routes.values() if line[1:]]
        titles = made_unique([f"{line[0]} – {line[-1]}" for line in lines])
        stations = tuple(Station(name, name, _tracks(each)) for name, each in self.elements.items())
        network = Network(stations, tuple(sections), tuple(map(Corridor, titles, lines)))
        self.network = drawn(network, lines)

    def usual_track(self, station: str, run: tuple[str, str]) -> str:
        route, rising = self._ways.get(run, ("", True))
        return self._values(station, "dTi" if rising else "dTa").get(route, "")

    def _values(self, station: str, attribute: str) -> dict[str, str]:
        """By route. A network writes them as `0:12.5;1:0.0`, or one for all its routes."""
        text = self.elements[station].get(attribute)
        if not self.is_network:
            return {"0": text} if text else {}
        if text and ":" not in text:
            routes = self.elements[station].get("fpl-rt") or "0"
            return {route.strip(): text for route in routes.split(",")}
        pairs = (part.partition(":") for part in text.split(";"))
        return {route.strip(): value.strip() for route, _, value in pairs if value.strip()}

    def _number(self, station: str, route: str, *attributes: str) -> float | None:
        for attribute in attributes:
            if text := self._values(station, attribute).get(route):
                try:
                    if math.isfinite(number := float(text.replace(",", "."))):
                        return number
                except ValueError:
                    pass
                raise self.elements[station].fault(f'has "{text}" as {attribute}, not a number')
        return None

    def _routes(self) -> dict[str, list[str]]:
        if not self.is_network:
            return {"0": list(self.elements)}
        routes = defaultdict(list)
        for station in self.elements:
            for route in self._values(station, "km"):
                routes[route].append(station)
        return {
            route: sorted(line, key=lambda station: self._number(station, route, "km") or 0.0)
            for route, line in routes.items()
        }

    def _section(self, section_id: str, route: str, start: str, end: str) -> Section:
        """A station may have one kilometre on its left and another on its right."""
        left = self._number(start, route, "kmr", "km", "kml") or 0.0
        right = self._number(end, route, "kml", "km", "kmr") or 0.0
        tracks = self._number(start, route, "tr") or 1
        if not 1 <= tracks <= _MOST_TRACKS:
            raise self.elements[start].fault(f"has a line of {tracks:g} tracks")
        headway = self._number(start, route, "sl-headway")
        seconds = OPEN_HEADWAY if headway is None else int(min(abs(headway), 1e6))
        length = round(abs(right - left), 6)
        return Section(section_id, start, end, length, split_tracks(int(tracks)), seconds)


def _tracks(station: Element) -> tuple[Track, ...]:
    names = dict.fromkeys(track.get("name") for track in station.all("track"))
    return tuple(Track(name) for name in names if name)
