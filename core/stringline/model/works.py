"""Engineering works: tracks that are closed for a time, and sections that are slow."""

import math

from stringline.model.clock import HOUR
from stringline.model.network import Section
from stringline.model.value import Value


class Possession(Value, frozen=True):
    """Closed from `start` until just before `end`: one track of a station or of a section, or
    track circuits of a layout."""

    id: str
    start: int
    end: int
    station: str | None = None
    section: str | None = None
    track: str = ""
    layout: str | None = None
    circuits: tuple[str, ...] = ()
    name: str = ""


class SpeedRestriction(Value, frozen=True):
    """A limit in km/h on all tracks of a section, from `start` until just before `end`."""

    id: str
    section: str
    start: int
    end: int
    speed: float
    #: The kilometres that it covers; None for the whole section.
    length: float | None = None
    name: str = ""

    def time_lost(self, section: Section, running_time: int) -> int:
        """Seconds added to a run that was requested to take so long."""
        if not section.length:
            return 0
        share = min((self.length or section.length) / section.length, 1.0)
        lost = share * (section.length * HOUR / self.speed - running_time)
        return max(0, math.ceil(round(lost, 6)))
