"""How each view is cut into pages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QRectF, QSizeF

from stringline.model import Corridor
from stringline.model.clock import DAY, HOUR, MINUTE, format_clock
from stringline_gui.charts import time_layers
from stringline_gui.charts.bar_source import BarSource
from stringline_gui.charts.bars import Row
from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.gantt import Gantt
from stringline_gui.charts.graph import Graph, padded_places, swapped_plot
from stringline_gui.charts.network_map import NetworkMap
from stringline_gui.charts.row_orders import RowKind, places_for, usual_kind
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.ticks import day_name
from stringline_gui.charts.time_axis import EMPTY_DAY
from stringline_gui.charts.translation import tr
from stringline_gui.export.layouts import layout_page
from stringline_gui.export.legend import gantt_legend, graph_legend, network_legend
from stringline_gui.export.sheet import Key, Page, chart_bounds

#: The least room for an hour on a page, in pixels of 1/96 inch.
_PIXELS_PER_HOUR = 135
_FINER = 4
_HOURS_PER_PAGE = (1, 2, 3, 4, 6, 8, 12, 24)
_LOWEST_ROW, _HIGHEST_ROW = 12, 24


@dataclass(frozen=True)
class Request:
    scene: Scene
    corridor: Corridor | None
    start: int | None
    end: int | None
    size: QSizeF
    #: Whether the file can hold more than one page.
    paged: bool
    swapped: bool
    even_spacing: bool
    layout: str | None = None
    #: Of the Gantt chart; None for what suits the project. A route is that of `train`, by id.
    rows: RowKind | None = None
    train: str | None = None

    def spans(self, traffic: Span | None, pixels: float, fine: bool = False) -> list[Span]:
        """The time on each page. Pages have one scale, so that they can hang side by side.

        Blocking times are `fine`: they need more room than headways.
        """
        pixels /= _FINER if fine else 1
        low, high = traffic or EMPTY_DAY
        step = 5 * MINUTE if fine and high - low < HOUR else HOUR
        start = int(max(low, 0) // step) * step if self.start is None else self.start
        end = math.ceil(high / step) * step if self.end is None else self.end
        if end <= start:
            start, end = (start, start + HOUR) if self.end is None else (max(end - HOUR, 0), end)
        end = max(end, start + MINUTE)
        fitting = (hours for hours in _HOURS_PER_PAGE if hours * _PIXELS_PER_HOUR <= pixels)
        count = math.ceil((end - start) / (max(fitting, default=1) * HOUR)) if self.paged else 1
        if count == 1:
            return [Span(start, end)]
        length = math.ceil((end - start) / count / HOUR) * HOUR
        return [Span(at, at + length) for at in range(start, end, length)]

    def page(
        self,
        kind: str,
        time: Span | None,
        legend: list[Key],
        draw: partial,
        size: QSizeF | None = None,
    ) -> Page:
        project = self.scene.project
        subtitle = f"{kind} · {self.corridor.name}" if self.corridor else kind
        first, last = (time.low, time.high - 1) if time else (0, 0)
        days = dict.fromkeys(day_name(at, project.date, "ddd d MMM yyyy") for at in (first, last))
        midnight = int(first // DAY * DAY)
        return Page(
            size or self.size,
            project.name or tr("Timetable"),
            subtitle,
            " – ".join(days) if time or project.date else "",
            " – ".join(format_clock(int(at) - midnight) for at in time or ()),
            legend,
            draw,
        )


def _plot(bounds: QRectF, names: list[str]) -> QRectF:
    gutter = time_layers.gutter_width(names, bounds.width() * 0.4)
    return bounds.adjusted(gutter, time_layers.RULER, -time_layers.RIGHT_MARGIN + 12, 0)


def _draw(chart: Graph | Gantt, frame: Frame, canvas: Canvas, bounds: QRectF) -> None:
    with canvas.clipped(frame.plot):
        chart.draw_still(canvas, frame, frame.plot)
        chart.draw_labels(canvas, frame)
    time_layers.draw_border(canvas, frame)
    chart.draw_place_margins(canvas, frame, bounds)
    chart.draw_time_margins(canvas, frame, bounds)


def graph_pages(request: Request) -> list[Page]:
    scene, swapped = request.scene, request.swapped
    axis = DistanceAxis(scene.project.network, request.corridor, request.even_spacing)
    graph = Graph(scene, axis, show_blocking=True)
    legend = graph_legend(graph)
    bounds = chart_bounds(request.size, legend)
    if swapped:
        plot = swapped_plot(bounds, axis, bounds.height() * 0.55)
    else:
        plot = _plot(bounds, [station.name for station in axis.stations])
    places = padded_places(Span(0, 1), plot, swapped)
    fine = bool(axis.sections) and all(section.layout for section in axis.sections)
    spans = request.spans(
        graph.strings.time_span(), plot.height() if swapped else plot.width(), fine
    )
    return [
        request.page(
            tr("Time-distance diagram"),
            time,
            legend,
            partial(_draw, graph, Frame.over(plot, time, places, swapped)),
        )
        for time in spans
    ]


def gantt_pages(request: Request) -> list[Page]:
    """Rows that do not fit go on further pages, or make a single sheet longer."""
    scene, traffic = request.scene, request.scene.checker.traffic
    kind = request.rows or usual_kind(traffic, request.corridor)
    order = places_for(kind, traffic, request.corridor, request.train)
    gantt, title = Gantt(scene, BarSource(traffic, order)), tr("Track occupation")
    busy, fine = gantt.time_span(), bool(len(traffic.blocks.train)) and kind is not RowKind.CORRIDOR
    if kind is RowKind.ROUTE and request.train is not None:
        title = tr("Along the route of {0}").format(scene.project.train_by_id[request.train].name)
        own = gantt.time_span(scene.mask([request.train]))
        busy = own.padded(min(own.size / 2, 10 * MINUTE)) if own else busy
    elif kind is RowKind.PLATFORMS:
        title = tr("Platform occupation")
    elif kind is RowKind.CIRCUITS:
        title = tr("Resources") if traffic.resources else tr("Track circuits")
    if fine or kind is RowKind.ROUTE:
        request = replace(request, corridor=None)
    legend, rows, size = gantt_legend(gantt), gantt.source.rows, QSizeF(request.size)
    plot = _plot(chart_bounds(size, legend), [row.title for row in rows])
    parts = (
        _row_parts(rows, int(plot.height() // _LOWEST_ROW))
        if request.paged
        else [Span(0, max(len(rows), 1))]
    )
    most = max(part.size for part in parts)
    row_height = min(max(plot.height() // most, _LOWEST_ROW), _HIGHEST_ROW)
    size.setHeight(size.height() + max(most * row_height - plot.height(), 0))

    def frame(time: Span, part: Span) -> Frame:
        return Frame.over(
            QRectF(plot.topLeft(), QSizeF(plot.width(), part.size * row_height)), time, part
        )

    return [
        request.page(title, time, legend, partial(_draw, gantt, frame(time, part)), size)
        for time in request.spans(busy, plot.width(), fine and not traffic.resources)
        for part in parts
    ]


def _row_parts(rows: Sequence[Row], most: int) -> list[Span]:
    """Runs of rows of about one length, which keep a station's tracks together where they can."""
    parts, first = [], 0
    while (left := len(rows) - first) > most:
        even = first + math.ceil(left / math.ceil(left / most))
        breaks = [
            at for at in range(first + 1, first + most + 1) if rows[at].group != rows[at - 1].group
        ]
        last = min(breaks, key=lambda at: abs(at - even), default=even)
        parts.append(Span(first, last))
        first = last
    return [*parts, Span(first, max(len(rows), 1))]


def _draw_network(request: Request, canvas: Canvas, bounds: QRectF) -> None:
    network = NetworkMap(request.scene.project.network)
    network.draw(canvas, network.fitted(bounds), request.scene, request.corridor)


def network_pages(request: Request) -> list[Page]:
    legend = network_legend(request.scene)
    return [request.page(tr("Network"), None, legend, partial(_draw_network, request))]


def layout_pages(request: Request) -> list[Page]:
    """The layout asked for; or else all, of which a single sheet has the first on the corridor."""
    network, corridor = request.scene.project.network, request.corridor
    if not network.layouts:
        return network_pages(request)
    on_corridor = {network.station_by_id[s].layout for s in (corridor.stations if corridor else ())}
    layouts = [each for each in network.layouts if request.layout in (None, each.id)]
    layouts.sort(key=lambda layout: layout.id not in on_corridor)
    blank = request.page("", None, [], partial(_draw_network, request))
    return [
        layout_page(blank, request.scene, layout, request.start)
        for layout in (layouts if request.paged else layouts[:1])
    ]


VIEWS = {
    "graph": graph_pages,
    "gantt": gantt_pages,
    "layout": layout_pages,
    "network": network_pages,
}
