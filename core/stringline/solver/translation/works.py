"""Possessions and speed restrictions, as the spans of time in which a step may start.

A possession cannot move, so it needs no place in the order of trains. A step that claims what it
closes is written once for before it and once for after.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stringline.model import Project, Section
from stringline.model.closures import time_lost
from stringline.solver.problem import CLAIM, FOREVER
from stringline.solver.translation.allowances import Span
from stringline.solver.translation.resources import Resources


class _Bar(NamedTuple):
    """A step starts at `reopens` or later, or else starts (or ends, with `to_end`) by `by`."""

    reopens: int
    by: int
    to_end: bool


class Works:
    def __init__(self, project: Project, resources: Resources) -> None:
        self._project = project
        self._closed: dict[int, list[tuple[int, int]]] = {}
        self._bars: dict[bytes, list[_Bar]] = {}
        for each in project.possessions:
            names = [("circuit", each.layout or "", circuit) for circuit in each.circuits]
            if each.station is not None:
                names.append(("station", each.station, each.track))
            if each.section is not None:
                names.append(("section", each.section, each.track))
            for name in names:
                self._closed.setdefault(resources.number(*name), []).append((each.start, each.end))
        self.closes_anything = bool(project.possessions)
        #: The ids of the stations and of the sections that have a possession.
        self.stations = {each.station for each in project.possessions}
        self.sections = {each.section for each in project.possessions}

    def openings(self, claims: bytes, span: Span) -> Iterator[tuple[Span, int]]:
        """The parts of a span in which these claims can be taken, and by when the step must end."""
        bars = self._bars_to(claims)
        for earliest, latest in _cut(span, (bar.reopens for bar in bars)):
            ahead = [bar for bar in bars if earliest < bar.reopens]
            latest = min([latest, *(bar.by for bar in ahead)])
            if earliest <= latest:
                end_by = min((bar.by for bar in ahead if bar.to_end), default=FOREVER)
                yield Span(earliest, latest), end_by

    def all_closed(self, own: list[bytes], span: Span) -> list[Span]:
        """The parts of a span in which a step can start on none of its own tracks."""
        tracks = [self._bars_to(claims) for claims in own]
        cuts = (time for bars in tracks for bar in bars for time in (bar.by + 1, bar.reopens))
        return [
            part
            for part in (_cut(span, cuts) if tracks else ())
            if all(any(bar.by < part.earliest < bar.reopens for bar in bars) for bars in tracks)
        ]

    def slowed(self, section: Section, running: int, span: Span) -> list[tuple[Span, int]]:
        """The parts of a span of departures, each with the time lost to speed restrictions."""
        if not self._project.speed_restrictions:
            return [(span, 0)]
        cuts = [
            time
            for each in self._project.speed_restrictions
            if each.section == section.id and each.time_lost(section, running)
            for time in (each.start - running + 1, each.end)
        ]
        if not cuts:
            return [(span, 0)]
        parts = _cut(span, cuts)
        return [(part, time_lost(self._project, section, part.earliest, running)) for part in parts]

    def _bars_to(self, claims: bytes) -> list[_Bar]:
        if claims not in self._bars:
            rows = np.frombuffer(claims, CLAIM)[["resource", "lead", "lag", "to_end"]].tolist()
            self._bars[claims] = [
                _Bar(end - lead, start - lag, to_end)
                for resource, lead, lag, to_end in rows
                for start, end in self._closed.get(resource, ())
            ]
        return self._bars[claims]


def _cut(span: Span, times: Iterable[int]) -> list[Span]:
    """The span in parts, with a new one beginning at each of these times."""
    inside = sorted({time for time in times if span.earliest < time <= span.latest})
    return [Span(a, b - 1) for a, b in pairwise((span.earliest, *inside, span.latest + 1))]
