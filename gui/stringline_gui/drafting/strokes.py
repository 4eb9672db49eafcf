"""One drag with a tool in hand: drawing a train, linking two, or selecting within a box."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model import EditError, Link, LinkKind, Project, Train
from stringline.model.clock import MINUTE, format_clock
from stringline.model.corridors import shortest_path
from stringline_gui.charts import GanttView, GraphView
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.picking import PickedRun, PickedTrain
from stringline_gui.charts.scales import Span
from stringline_gui.charts.time_layers import draw_tip
from stringline_gui.charts.translation import tr
from stringline_gui.drafting.desk import Desk
from stringline_gui.drafting.link_form import LinkForm, describe_link, proposed_link
from stringline_gui.drafting.new_trains import TrainForm, usual_category, with_train

Chart = GraphView | GanttView
View = TypeVar("View", bound=Chart)
#: A time snaps to the largest of these that is no wider than so many pixels.
_STEPS, _STEP_PIXELS = (30 * MINUTE, 15 * MINUTE, 5 * MINUTE), 8
#: Pixels within which the mouse counts as on a station's line.
ON_STATION = 7


class Stroke(ABC, Generic[View]):
    """Its ends are times and places, so that a zoom in the middle moves nothing.

    Making one, and finishing it, may raise EditError.
    """

    def __init__(self, desk: Desk, chart: View, point: QPointF) -> None:
        self.desk, self.chart = desk, chart
        self.start = self.end = chart.frame().values_at(point)

    @property
    def project(self) -> Project:
        return self.desk.document.project

    @property
    def times(self) -> Span:
        return Span(*sorted((self.start[0], self.end[0])))

    @property
    def places(self) -> Span:
        return Span(*sorted((self.start[1], self.end[1])))

    def move_to(self, point: QPointF) -> None:
        self.end = self.chart.frame().values_at(point)

    @abstractmethod
    def draw(self, canvas: Canvas) -> None: ...

    @abstractmethod
    def finish(self) -> None: ...

    def snapped(self, time: float) -> int:
        scale = self.chart.frame().time.per_unit
        step = next((each for each in _STEPS if each * scale <= _STEP_PIXELS), MINUTE)
        return max(round(time / step) * step, 0)

    def draw_box(self, canvas: Canvas, times: Span, places: Span) -> None:
        frame, ink = self.chart.frame(), canvas.theme.cursor
        box = QRectF(frame.point(times.low, places.low), frame.point(times.high, places.high))
        with canvas.clipped(frame.plot):
            canvas.rounded(box.adjusted(0, -2, 0, 2), faded(ink, 0.12), pen(ink, dashed=True))

    def draw_tip(self, canvas: Canvas, *lines: str) -> None:
        frame = self.chart.frame()
        draw_tip(canvas, frame.plot, frame.point(*self.end), list(lines), "")


def nearest_station(chart: GraphView, place: float) -> int:
    """Its position on the corridor."""
    return int(np.abs(chart.graph.axis.places - place).argmin())


class TrainStroke(Stroke[GraphView]):
    """From a station at a time to another station. The category decides the slope."""

    def __init__(self, desk: Desk, chart: GraphView, point: QPointF) -> None:
        super().__init__(desk, chart, point)
        if not chart.graph.axis.sections:
            raise EditError(tr("A train needs a line to run on; add one first."))
        self._departure = self.snapped(self.start[0])
        self._first = self._last = nearest_station(chart, self.start[1])
        self._train: Train | None = None
        self._fault = ""

    def move_to(self, point: QPointF) -> None:
        super().move_to(point)
        if (last := nearest_station(self.chart, self.end[1])) != self._last:
            self._last, self._train, self._fault = last, None, ""
            if last != self._first:
                self._draft()

    def draw(self, canvas: Canvas) -> None:
        frame, axis, ink = self.chart.frame(), self.chart.graph.axis, canvas.theme.cursor
        start = frame.xy(np.array([self._departure]), axis.places[[self._first]])
        lines = [f"{axis.stations[self._first].name} {format_clock(self._departure)}"]
        if self._train is None:
            lines.append(self._fault or tr("Drag to the station where it ends"))
        else:
            corners = [
                (time, axis.places[axis.stops_at[call.station][0]])
                for call in self._train.calls
                if call.station in axis.stops_at
                for time in (call.arrival, call.departure)
            ]
            x, y = frame.xy(*np.array(corners).T)
            with canvas.clipped(frame.plot):
                canvas.lines((x[:-1], y[:-1], x[1:], y[1:]), pen(ink, 2.2, round_ends=True))
            arrives = format_clock(self._train.plan[-1].arrival)
            lines.append(f"→ {axis.stations[self._last].name} {arrives}")
        canvas.dots(start, 4, canvas.theme.selection, pen(ink, 1.5))
        self.draw_tip(canvas, *lines)

    def finish(self) -> None:
        """A mere click starts a train there, to the far end of the corridor."""
        stations, last = self.chart.graph.axis.stations, self._last
        if last == self._first:
            last = 0 if 2 * last >= len(stations) else len(stations) - 1
        via = self._via(last)
        TrainForm(
            self.desk, stations[self._first].id, stations[last].id, self._departure, via
        ).run()

    def _via(self, last: int) -> str | None:
        """A station that keeps the train on the corridor, where that is not the shortest way."""
        low, high = sorted((self._first, last))
        ids = [station.id for station in self.chart.graph.axis.stations[low : high + 1]]
        if len(ids) < 3:
            return None
        shortest = shortest_path(self.project.network, ids[0], ids[-1], set()) or ()
        off = [station for station in ids if station not in shortest]
        return off[len(off) // 2] if off else None

    def _draft(self) -> None:
        stations = self.chart.graph.axis.stations
        way = stations[self._first].id, self._via(self._last), stations[self._last].id
        try:
            project, train = with_train(
                self.project, list(filter(None, way)), self._departure, usual_category(self.desk)
            )
            self._train = project.train_by_id[train]
        except EditError as error:
            self._fault = str(error)


class LinkStroke(Stroke[Chart]):
    """From the train that arrives to the one that leaves."""

    def __init__(self, desk: Desk, chart: Chart, point: QPointF) -> None:
        super().__init__(desk, chart, point)
        first = chart.pick(point)
        if not isinstance(first, PickedTrain):
            raise EditError(tr("Start on the train that arrives, and drag to the one that leaves."))
        self._first = first
        self._link: Link | None = None
        self._hint = tr("Drag to the train that leaves")

    def move_to(self, point: QPointF) -> None:
        super().move_to(point)
        second, self._link = self.chart.pick(point), None
        self._hint = tr("Drag to the train that leaves")
        if isinstance(second, PickedTrain) and second.train != self._first.train:
            try:
                self._link = proposed_link(
                    self.project, self._first.train, second.train, self._station(second)
                )
            except EditError as error:
                self._hint = str(error)

    def draw(self, canvas: Canvas) -> None:
        frame, theme = self.chart.frame(), canvas.theme
        x, y = frame.xy(*np.array([self.start, self.end]).T)
        stroke = pen(theme.cursor, 1.6, dashed=self._link is None)
        canvas.lines((x[:1], y[:1], x[1:], y[1:]), stroke)
        canvas.dots((x, y), 3.5, theme.selection, pen(theme.cursor))
        name = self.project.train_by_id[self._first.train].name
        lines = describe_link(self.project, self._link) if self._link else (name, self._hint)
        self.draw_tip(canvas, *lines)

    def finish(self) -> None:
        if self._link is None:
            raise EditError(self._hint.removesuffix(".") + ".")
        known = (k for k in self.project.links if k.kind is not LinkKind.ORDER)
        same = (k for k in known if (k.first, k.second) == (self._link.first, self._link.second))
        LinkForm(self.desk, next(same, self._link)).run()

    def _station(self, second: PickedTrain) -> str:
        """The one under the mouse, or else that of a turnaround, or else the nearest."""
        one, other = (self.project.train_by_id[each.train] for each in (self._first, second))
        near, under = other.calls[second.call].station, not isinstance(second, PickedRun)
        if isinstance(self.chart, GraphView):
            axis, at = self.chart.graph.axis, nearest_station(self.chart, self.end[1])
            pixels = abs(axis.places[at] - self.end[1]) * self.chart.frame().place.per_unit
            near, under = axis.stations[at].id, pixels <= ON_STATION
        follows = one.plan[-1].arrival <= other.plan[0].departure
        turns = follows and one.calls[-1].station == other.calls[0].station
        return other.calls[0].station if turns and not under else near


class BandStroke(Stroke[Chart]):
    """Selects the trains that run through a box; with `adding`, besides those selected."""

    def __init__(self, desk: Desk, chart: Chart, point: QPointF, adding: bool) -> None:
        super().__init__(desk, chart, point)
        self._kept = desk.document.selection if adding else ()

    def draw(self, canvas: Canvas) -> None:
        self.draw_box(canvas, self.times, self.places)
        count = len(self._caught())
        self.draw_tip(canvas, tr("1 train") if count == 1 else tr("{0} trains").format(count))

    def finish(self) -> None:
        self.desk.document.select([*self._kept, *self._caught()])
        self.desk.put_down()

    def _caught(self) -> list[str]:
        times, places = self.times, self.places
        if isinstance(self.chart, GanttView):
            found = self.chart.gantt.bars.outer().within(times, places).train
        else:
            strings = self.chart.graph.strings
            runs, dwells = strings.runs, strings.dwells
            seconds = np.maximum(runs.arrival - runs.departure, 1)
            shares = ((np.array(times)[:, None] - runs.departure) / seconds).clip(0, 1)
            at = runs.start + (runs.end - runs.start) * shares
            running = times.meets(runs.departure, runs.arrival) & places.meets(at.min(0), at.max(0))
            standing = times.meets(dwells.arrival, dwells.departure)
            standing &= places.meets(dwells.place, dwells.place)
            found = np.append(runs.train[running], dwells.train[standing])
        return [self.project.trains[index].id for index in np.unique(found).tolist()]
