"""How each view is cut into pages."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, QSizeF

from stringline.model.clock import MINUTE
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
from stringline_gui.charts.translation import tr
from stringline_gui.export import minutes
from stringline_gui.export.layouts import layout_page
from stringline_gui.export.legend import gantt_legend, graph_legend, network_legend
from stringline_gui.export.request import FINE, USUAL, WITH_MINUTES, Request
from stringline_gui.export.sheet import Page, chart_bounds, draw_footnote

_LOWEST_ROW, _HIGHEST_ROW = 12, 24


def _plot(bounds: QRectF, names: list[str]) -> QRectF:
    gutter = time_layers.gutter_width(names, bounds.width() * 0.5)
    return bounds.adjusted(gutter, time_layers.RULER, -time_layers.RIGHT_MARGIN + 12, 0)


def _draw(chart: Graph | Gantt, frame: Frame, canvas: Canvas, bounds: QRectF) -> None:
    with canvas.clipped(frame.plot):
        chart.draw_still(canvas, frame, frame.plot)
        chart.draw_labels(canvas, frame)
    _draw_margins(chart, frame, canvas, bounds)


def _draw_with_minutes(
    graph: Graph, frame: Frame, places: Span, canvas: Canvas, bounds: QRectF
) -> None:
    seen = graph.strings.within(frame.time.values, frame.place.values)
    with canvas.clipped(frame.plot):
        graph.draw_still(canvas, frame, frame.plot)
        dropped = minutes.draw_all_labels(canvas, frame, graph.scene, seen, places)
    _draw_margins(graph, frame, canvas, bounds)
    if dropped:
        note = tr("Minutes that found no room at this scale: {0}").format(dropped)
        draw_footnote(canvas, bounds, note)


def _draw_margins(chart: Graph | Gantt, frame: Frame, canvas: Canvas, bounds: QRectF) -> None:
    time_layers.draw_border(canvas, frame)
    chart.draw_place_margins(canvas, frame, bounds)
    chart.draw_time_margins(canvas, frame, bounds)


def graph_pages(request: Request) -> list[Page]:
    """With all minutes, stations that do not fit go on further pages or make a sheet longer."""
    scene, options, swapped = request.scene, request.options, request.options.swapped
    axis = DistanceAxis(scene.project.network, request.corridor, options.even_spacing)
    graph = Graph(scene, axis, show_blocking=True)
    legend = graph_legend(graph, request.theme)
    # The width of a roll is for the stations.
    size = request.size.transposed() if swapped and options.on_roll else request.size
    bounds = chart_bounds(size, legend)
    if swapped:
        plot = swapped_plot(bounds, axis, bounds.height() * 0.55)
    else:
        plot = _plot(bounds, [station.name for station in axis.stations])

    def turned(across: float, down: float) -> tuple[float, float]:
        return (down, across) if swapped else (across, down)

    (along, across), sheet = (
        turned(plot.width(), plot.height()),
        turned(size.width(), size.height()),
    )
    fine = bool(axis.sections) and all(section.layout for section in axis.sections)
    least = FINE if fine else WITH_MINUTES if options.minutes else USUAL
    cut = request.cut(graph.strings.time_span(), along, sheet[0], least)
    parts, added = [Span(0, 1)], 0.0
    if options.minutes:
        room = across / padded_places(Span(0, 1), plot, swapped).size
        added = 0 if request.paged else max(len(axis.sections) * minutes.LEAST_SPACING - room, 0)
        axis.places, parts = minutes.spread(axis.places, room + added)
        graph = Graph(scene, axis, show_blocking=True)
    plot.setSize(QSizeF(*turned(cut.plot, across + added)))
    size = QSizeF(*turned(cut.sheet, sheet[1] + added))

    def page(time: Span, part: Span) -> Page:
        frame = Frame.over(plot, time, padded_places(part, plot, swapped), swapped)
        draw = partial(_draw, graph, frame)
        if options.minutes:
            draw = partial(_draw_with_minutes, graph, frame, part)
        return request.page(tr("Time-distance diagram"), time, legend, draw, size)

    return [page(time, part) for time in cut.spans for part in parts]


def gantt_pages(request: Request) -> list[Page]:
    """Rows that do not fit go on further pages, or make a single sheet longer."""
    scene, traffic = request.scene, request.scene.checker.traffic
    kind = request.options.row_kind or usual_kind(traffic, request.corridor)
    train = request.options.train
    order = places_for(kind, traffic, request.corridor, train)
    gantt, title = Gantt(scene, BarSource(traffic, order)), tr("Track occupation")
    busy, fine = gantt.time_span(), bool(len(traffic.blocks.train)) and kind is not RowKind.CORRIDOR
    if kind is RowKind.ROUTE and train is not None:
        title = tr("Along the route of {0}").format(scene.project.train_by_id[train].name)
        own = gantt.time_span(scene.mask([train]))
        busy = own.padded(min(own.size / 2, 10 * MINUTE)) if own else busy
    elif kind is RowKind.PLATFORMS:
        title = tr("Platform occupation")
    elif kind is RowKind.CIRCUITS:
        title = tr("Resources") if traffic.resources else tr("Track circuits")
    if fine or kind is RowKind.ROUTE:
        request = replace(request, corridor=None)
    legend = gantt_legend(gantt, request.theme)
    rows, size = gantt.source.rows, QSizeF(request.size)
    plot = _plot(chart_bounds(size, legend), [row.title for row in rows])
    parts = (
        _row_parts(rows, int(plot.height() // _LOWEST_ROW))
        if request.paged
        else [Span(0, max(len(rows), 1))]
    )
    least = FINE if fine and not traffic.resources else USUAL
    cut = request.cut(busy, plot.width(), size.width(), least)
    size.setWidth(cut.sheet)
    most = max(part.size for part in parts)
    row_height = min(max(plot.height() // most, _LOWEST_ROW), _HIGHEST_ROW)
    size.setHeight(size.height() + max(most * row_height - plot.height(), 0))

    def frame(time: Span, part: Span) -> Frame:
        return Frame.over(
            QRectF(plot.topLeft(), QSizeF(cut.plot, part.size * row_height)), time, part
        )

    return [
        request.page(title, time, legend, partial(_draw, gantt, frame(time, part)), size)
        for time in cut.spans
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
    legend = network_legend(request.scene, request.theme)
    return [request.page(tr("Network"), None, legend, partial(_draw_network, request))]


def layout_pages(request: Request) -> list[Page]:
    """The layout asked for; or else all, of which a single sheet has the first on the corridor."""
    network, corridor = request.scene.project.network, request.corridor
    if not network.layouts:
        return network_pages(request)
    on_corridor = {network.station_by_id[s].layout for s in (corridor.stations if corridor else ())}
    layouts = [each for each in network.layouts if request.options.layout in (None, each.id)]
    layouts.sort(key=lambda layout: layout.id not in on_corridor)
    blank = request.page("", None, [], partial(_draw_network, request))
    return [
        layout_page(blank, request.scene, layout, request.options.start)
        for layout in (layouts if request.paged else layouts[:1])
    ]


CHARTS = {
    "graph": graph_pages,
    "gantt": gantt_pages,
    "layout": layout_pages,
    "network": network_pages,
}
