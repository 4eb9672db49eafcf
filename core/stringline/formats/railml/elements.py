"""railML 3: the net elements as tracks, and where on them a location lies."""

import math
from collections import defaultdict
from itertools import pairwise

from stringline.formats.trackwork.survey import (
    LONGEST_TRACK,
    Point,
    Span,
    Spot,
    Survey,
    Track,
    some,
)
from stringline.formats.xml import Element

#: Metres, for an element whose length nothing gives.
_USUAL_LENGTH = 500.0
_METRES_PER_UNIT = {"km": 1000.0, "kilometre": 1000.0, "kilometer": 1000.0, "mi": 1609.344}


class NetElements:
    """Adds the elements of the microscopic level to a survey as its tracks."""

    def __init__(self, root: Element, infrastructure: Element, survey: Survey) -> None:
        self._survey = survey
        self._all: dict[str, Element] = {}
        for element in infrastructure.all("topology/netElements/netElement"):
            if self._all.setdefault(element.id, element) is not element:
                raise element.fault("has the id of another netElement")
        self._units = {
            system.id: _METRES_PER_UNIT.get(system.get("units").lower().rstrip("s"), 1.0)
            for system in root.all(".//linearPositioningSystem")
        }
        fine = {name: e for name, e in self._all.items() if not e.first("*/elementPart")}
        for level in infrastructure.all("topology/networks/network/level"):
            listed = {resource.get("ref") for resource in level.all("networkResource")}
            if level.get("descriptionLevel").lower() in ("meso", "macro") and fine.keys() - listed:
                fine = {name: element for name, element in fine.items() if name not in listed}
        #: By element and positioning system: metres of mileage by intrinsic coordinate.
        self._mileage = {name: self._mileage_of(element) for name, element in fine.items()}
        drawing = _drawing(infrastructure, list(fine))
        survey.is_drawn = bool(drawing)
        lines = drawing or {name: _map_line(element) for name, element in fine.items()}
        lengths = self._lengths(infrastructure, fine, lines)
        for name, element in fine.items():
            if not 0 <= lengths[name] <= LONGEST_TRACK:
                raise element.fault(f"would be {lengths[name]:g} m long")
            survey.tracks[name] = Track(max(lengths[name], 1.0), line=lines[name])
        for track in infrastructure.all("functionalInfrastructure/tracks/track"):
            for part in track.all("linearLocation/associatedNetElement"):
                if covered := self.track_of(part):
                    survey.tracks[covered].name = track.at("name", "name")

    def track_of(self, location: Element, attribute: str = "netElementRef") -> str | None:
        """None for an element of a coarser level. Raises FileError if there is no such element."""
        name = location.get(attribute)
        if name not in self._all:
            raise location.fault(f'refers to the netElement "{name}", which is not in the file')
        return name if name in self._mileage else None

    def parts_of(self, location: Element) -> list[str]:
        """The tracks that a location's element is, or is made of."""
        if name := self.track_of(location):
            return [name]
        parts = self._all[location.get("netElementRef")].all("*/elementPart")
        return [part.get("ref") for part in parts if part.get("ref") in self._mileage]

    def spot(self, thing: Element) -> tuple[Spot, Element] | None:
        """Where a thing stands, and the location that says so."""
        for location in thing.all("spotLocation"):
            if name := self.track_of(location):
                at = self._metres(name, location, "pos", "linearCoordinate", "intrinsicCoord")
                if at is not None:
                    return Spot(name, at), location
        return None

    def span(self, part: Element) -> Span | None:
        """An associated element's stretch; None if it is of another level or gives none."""
        if not (name := self.track_of(part)):
            return None
        start, end = (
            self._metres(name, part, f"pos{end}", f"linearCoordinate{end}", f"intrinsicCoord{end}")
            for end in ("Begin", "End")
        )
        return None if start is None or end is None else Span(name, start, end)

    def _metres(self, name: str, place: Element, pos: str, linear: str, share: str) -> float | None:
        """The first of the three ways to give a position that puts it on the element."""
        length = self._survey.tracks[name].length
        given = [place.number(pos)]
        for coordinate in place.all(linear):
            system, measure = coordinate.get("positioningSystemRef"), coordinate.number("measure")
            known = sorted(self._mileage[name].get(system, {}).items())
            for (a, low), (b, high) in pairwise(known) if measure is not None else ():
                part = ((measure or 0) * self._units.get(system, 1) - low) / (
                    high - low or math.nan
                )
                if -1e-6 <= part <= 1 + 1e-6:
                    given.append((a + (b - a) * part) * length)
        intrinsic = place.number(share)
        given.append(None if intrinsic is None else intrinsic * length)
        on_it = (at for at in given if at is not None and -1 <= at <= length + 1)
        return next((min(max(at, 0.0), length) for at in on_it), None)

    def _mileage_of(self, element: Element) -> dict[str, dict[float, float]]:
        mileage: dict[str, dict[float, float]] = defaultdict(dict)
        for point in element.all("associatedPositioningSystem/intrinsicCoordinate"):
            for coordinate in point.all("linearCoordinate"):
                system, measure = (
                    coordinate.get("positioningSystemRef"),
                    coordinate.number("measure"),
                )
                if measure is not None:
                    metres = measure * self._units.get(system, 1.0)
                    mileage[system][point.number("intrinsicCoord") or 0.0] = metres
        return mileage

    def _lengths(
        self, infrastructure: Element, fine: dict[str, Element], lines: dict[str, list[Point]]
    ) -> dict[str, float]:
        """An element's own, or else from its mileage, or else its share of its track's."""
        lengths = {}
        for name, element in fine.items():
            spans = (abs(m[1] - m[0]) for m in self._mileage[name].values() if 0 in m and 1 in m)
            if length := element.number("length") or next(spans, None):
                lengths[name] = length
        drawn = {name: sum(math.dist(*pair) for pair in pairwise(lines[name])) for name in fine}
        for track in infrastructure.all("functionalInfrastructure/tracks/track"):
            parts = filter(
                None, map(self.track_of, track.all("linearLocation/associatedNetElement"))
            )
            names, total = list(dict.fromkeys(parts)), track.first("length")
            rest = (total and total.number("value")) or 0.0
            rest -= sum(lengths.get(name, 0.0) for name in names)
            shares = {name: drawn[name] or 1.0 for name in names if name not in lengths}
            if rest > 0:
                lengths |= {n: rest * share / sum(shares.values()) for n, share in shares.items()}
        if unknown := [name for name in fine if name not in lengths]:
            self._survey.warnings.append(
                f"The file gives no length for {some(unknown)}: {_USUAL_LENGTH:g} m is assumed."
            )
        return dict.fromkeys(unknown, _USUAL_LENGTH) | lengths


def _point(coordinate: Element) -> Point:
    return coordinate.number("x") or 0.0, coordinate.number("y") or 0.0


def _drawing(infrastructure: Element, names: list[str]) -> dict[str, list[Point]]:
    """The first visualisation that draws every one of these elements."""
    for picture in infrastructure.all("infrastructureVisualizations/*"):
        lines = {
            line.get("refersToElement"): [_point(point) for point in line.all("coordinate")]
            for line in picture.all("linearElementProjection")
        }
        if all(len(lines.get(name, ())) > 1 for name in names):
            return lines
    return {}


def _map_line(element: Element) -> list[Point]:
    points = element.all("associatedPositioningSystem/intrinsicCoordinate/geometricCoordinate")
    return [(x, -y) for x, y in map(_point, points)]
