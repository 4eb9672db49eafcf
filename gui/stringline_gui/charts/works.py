"""Possessions and speed restrictions as boxes, in the time-distance diagram and the Gantt chart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model import Possession, Project, SpeedRestriction
from stringline.model.layout import Berth
from stringline.rules import Traffic
from stringline_gui.charts.bars import Row
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.label_space import LabelSpace
from stringline_gui.charts.picking import PickedSection, PickedStation
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.stairs import circuit_places
from stringline_gui.charts.stakes import resource_numbers
from stringline_gui.charts.translation import tr

Work = Possession | SpeedRestriction
#: Pixels: the breadth of a box at a station, and the gap between the strokes of a hatching.
_LEAST_BREADTH, _HATCH = 9.0, 9


class WorkBox(NamedTuple):
    work: Work
    places: Span

    def rectangle(self, frame: Frame) -> QRectF:
        limits = frame.time.pixels.padded(2000)
        times = frame.time.to_pixel(np.array([self.work.start, self.work.end], float)).clip(*limits)
        places = Span(*map(frame.place.to_pixel, map(float, self.places)))
        places = places.padded(max(_LEAST_BREADTH - places.size, 0) / 2)
        return QRectF(
            QPointF(*frame.orient(float(times[0]), places.low)),
            QPointF(*frame.orient(max(float(times[1]), float(times[0]) + 2), places.high)),
        )

    @property
    def captions(self) -> tuple[str, ...]:
        """The longest first."""
        work = self.work
        if isinstance(work, SpeedRestriction):
            what = f"{work.speed:g} km/h"
        elif work.circuits:
            what = tr("{0} closed").format(", ".join(work.circuits))
        else:
            what = tr("Track {0} closed").format(work.track)
        named = (f"{work.name}: {what}", work.name) if work.name else ()
        return *named, what, tr("Closed") if isinstance(work, Possession) else f"{work.speed:g}"


def track_of(row: Row) -> Berth | None:
    """The station track that a row of the Gantt chart stands for, if any."""
    element = row.element
    if isinstance(element, PickedStation):
        return Berth(element.station, row.name)
    return row.berth


def on_corridor(traffic: Traffic, axis: DistanceAxis) -> list[WorkBox]:
    project = traffic.project
    works: list[Work] = [*project.speed_restrictions, *project.possessions]
    return [WorkBox(work, span) for work in works for span in _spans(traffic, axis, work)]


def _spans(traffic: Traffic, axis: DistanceAxis, work: Work) -> Iterator[Span]:
    places = axis.places
    if isinstance(work, SpeedRestriction) or work.section is not None:
        for leg in axis.legs_of.get(work.section or "", ()):
            yield Span(places[axis.first[leg]], places[axis.last[leg]])
    elif work.station is not None:
        yield from (Span(places[at], places[at]) for at in axis.stops_at.get(work.station, ()))
    elif work.layout in axis.ids:
        # A circuit has a place on the corridor only by the runs that use it.
        layout = [each.id for each in traffic.project.network.layouts].index(work.layout)
        numbers = resource_numbers(traffic)
        wanted = [numbers[layout, circuit] for circuit in work.circuits]
        rows = np.flatnonzero(np.isin(traffic.blocks.resource, wanted))
        _, near, far = circuit_places(traffic, axis, rows)
        if len(near):
            yield Span(float(near.min()), float(far.max()))


def on_rows(project: Project, rows: Sequence[Row]) -> list[WorkBox]:
    works: list[Work] = [*project.speed_restrictions, *project.possessions]
    return [
        WorkBox(work, Span(number, number + 1))
        for work in works
        for number, row in enumerate(rows)
        if covers(work, row)
    ]


def covers(work: Work, row: Row) -> bool:
    if isinstance(work, SpeedRestriction):
        return row.element == PickedSection(work.section)
    if work.section is not None:
        return row.element == PickedSection(work.section) and row.name == work.track
    if work.station is not None:
        return track_of(row) == Berth(work.station, work.track)
    return row.layout == work.layout and row.circuit in work.circuits


def draw_works(canvas: Canvas, frame: Frame, boxes: Sequence[WorkBox], time: Span) -> None:
    """A possession is hatched in grey; a speed restriction is a pale amber."""
    theme = canvas.theme
    for box in boxes:
        if box.work.end < time.low or box.work.start > time.high:
            continue
        area = box.rectangle(frame)
        corners = tuple(np.array([side]) for side in area.getCoords())  # type: ignore[attr-defined]
        if isinstance(box.work, SpeedRestriction):
            canvas.boxes(corners, faded(theme.selection, 0.17), pen(theme.categories[2]))
            continue
        canvas.boxes(corners, faded(theme.muted_text, 0.12), pen(theme.muted_text))
        # The strokes are counted from the start, so that they meet when the picture has scrolled.
        seen = area.intersected(frame.plot.adjusted(-4, -4, 4, 4))
        left, top, right, bottom = seen.left(), seen.top(), seen.right(), seen.bottom()
        origin = frame.point(box.work.start, box.places.low)
        first = left + top + (origin.x() + origin.y() - left - top) % _HATCH
        level = np.arange(first, right + bottom, _HATCH)
        x0, x1 = np.maximum(left, level - bottom), np.minimum(right, level - top)
        canvas.lines((x0, level - x0, x1, level - x1), pen(faded(theme.muted_text, 0.45), 0.8))


def draw_captions(
    canvas: Canvas, frame: Frame, boxes: Sequence[WorkBox], space: LabelSpace
) -> None:
    face = canvas.small
    for box in reversed(boxes):
        area = box.rectangle(frame).intersected(frame.plot)
        fitting = (text for text in box.captions if face.width(text) <= area.width() - 8)
        if (text := next(fitting, None)) is None:
            continue
        size = QRectF(0, 0, face.width(text) + 2, 10)
        # In it, or else just above or below it.
        inside = [area.top() + 4 + 13 * n for n in range(min(int(area.height() - 4) // 13, 4))]
        for top in inside or (area.top() - 12, area.bottom() + 2):
            if space.claim(spot := size.translated(area.left() + 4, top), 1.0):
                canvas.label(spot.center(), text, face, canvas.theme.text)
                break


def work_at(frame: Frame, boxes: Sequence[WorkBox], point: QPointF) -> Work | None:
    """Of those under a point, the smallest."""
    areas = ((box.rectangle(frame), box.work) for box in boxes)
    hits = [(area.width() * area.height(), work) for area, work in areas if area.contains(point)]
    return min(hits, key=lambda hit: hit[0])[1] if hits else None
