"""The network's tracks, numbered as the resources of a problem."""

import itertools

from stringline.model import Direction, Network, Section
from stringline.solver.itinerary import Claim, pack_claims
from stringline.solver.problem import DOWN_LANE, UP_LANE


class Resources:
    """Hands out claims on a network's tracks, each packed only once."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._numbers: dict[tuple[str, ...], int] = {}
        self._unused = itertools.count()
        self._packed: dict[tuple[object, ...], bytes] = {}

    def number(self, *name: str) -> int:
        # Two solves may share this object; each of these calls is atomic.
        if name not in self._numbers:
            self._numbers.setdefault(name, next(self._unused))
        return self._numbers[name]

    def station_track(self, station: str, track: str, stays: bool) -> bytes:
        """A track is held through the second of departure, or of arrival if the train ends."""
        key = station, track, stays
        if key not in self._packed:
            claim = Claim(self.number("station", station, track), lag=1, to_end=stays)
            self._packed[key] = pack_claims([claim])
        return self._packed[key]

    def section_track(
        self, section: Section, track: str, direction: Direction, duration: int, headway: int
    ) -> bytes:
        key = section.id, track, direction, duration, headway
        if key not in self._packed:
            lane = DOWN_LANE if direction is Direction.DOWN else UP_LANE
            resource = self.number("section", section.id, track)
            claim = Claim(resource, lag=duration, headway=headway, lane=lane, to_end=False)
            self._packed[key] = pack_claims([claim])
        return self._packed[key]
