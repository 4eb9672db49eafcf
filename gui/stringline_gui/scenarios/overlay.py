"""The time-distance diagram with the trains that another scenario runs differently."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from stringline.model import Corridor, EditError, Project
from stringline.model.corridors import path_between
from stringline.rules import Checker, Conflict
from stringline_gui.charts import GraphView, TimeAxis
from stringline_gui.charts.canvas import Canvas, pen
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Strings
from stringline_gui.document import Document

_SMOOTH = 3000


def differing(project: Project, other: Checker, axis: DistanceAxis) -> Strings | None:
    """The other's lines that differ, laid along this axis by the stations that both have."""
    network, trains = other.project.network, project.train_by_id
    changed = [t.id not in trains or trains[t.id].plan != t.plan for t in other.project.trains]
    shared = [station.id for station in axis.stations if station.id in network.station_by_id]
    if len(shared) < 2 or not any(changed):
        return None
    corridor = Corridor("", tuple(shared))
    if any(ends not in network.section_between for ends in pairwise(shared)):
        try:
            corridor = path_between(network, *shared)
        except EditError:
            return None
    own = DistanceAxis(network, corridor, axis.even)
    strings = Strings.of(other.traffic, own, np.array(changed, bool))
    marks = [
        (own.places[there], axis.places[here])
        for station, positions in own.stops_at.items()
        for there, here in zip(positions, axis.stops_at.get(station, ()), strict=False)
    ]
    old, new = np.array(sorted(marks)).T
    runs, dwells = strings.runs, strings.dwells
    return Strings(
        replace(runs, start=np.interp(runs.start, old, new), end=np.interp(runs.end, old, new)),
        replace(dwells, place=np.interp(dwells.place, old, new)),
    )


class ComparisonView(GraphView):
    """The scenario in force is drawn and edited as ever; the other lies over it, dashed."""

    def __init__(self, document: Document, time_axis: TimeAxis) -> None:
        self._other: Checker | None = None
        self._lines: tuple[Scene, Strings | None] | None = None
        super().__init__(document, time_axis)
        self.setAccessibleName(self.tr("Comparison of scenarios"))

    def compare_with(self, other: Project | None) -> None:
        if other is not (self._other.project if self._other else None):
            self._other, self._lines = None if other is None else Checker(other), None
            self.update()

    @property
    def other_lines(self) -> Strings | None:
        graph = self.graph
        if self._other is None:
            return None
        if self._lines is None or self._lines[0] is not graph.scene:
            self._lines = graph.scene, differing(graph.scene.project, self._other, graph.axis)
        return self._lines[1]

    def places_of(self, target: str | Conflict) -> Span | None:
        return super().places_of(target) if self.isVisible() else None

    def fit(self) -> None:
        """Out of sight it leaves the shared time axis to the diagram."""
        if self.isVisible():
            super().fit()

    def draw_above(self, canvas: Canvas, frame: Frame) -> None:
        if (lines := self.other_lines) is not None:
            seen = lines.within(*frame.spans_in(frame.plot))
            few = len(seen.runs) < _SMOOTH
            stroke = pen(canvas.theme.text, 1.4 if few else 1, dashed=few)
            canvas.lines(seen.ends(frame), stroke, smooth=few and not canvas.hurried)
        super().draw_above(canvas, frame)
