"""Connections and turnarounds in the time-distance diagram, as bows from arrival to departure."""

import numpy as np
from PySide6.QtCore import QPointF

from stringline.model import Link, LinkKind
from stringline.rules import Traffic
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.geometry import distance_to_segments
from stringline_gui.charts.picking import REACH
from stringline_gui.charts.scales import Frame

#: Pixels by which a bow stands off its station's line.
_RISE = 12.0
_MOST_BOWS = 400
#: The corners of a bow, as shares of its length and of its rise.
_TURN = np.linspace(0, np.pi, 13)
_ALONG, _OFF = (1 - np.cos(_TURN)) / 2, np.abs(np.sin(_TURN)) ** 0.6


class LinkLayer:
    """Holds what stays while trains move; the times are read from the traffic that is shown."""

    def __init__(self, traffic: Traffic, axis: DistanceAxis) -> None:
        self._project, self._axis, self._index = traffic.project, axis, traffic.train_index
        self.links: list[Link] = []
        rows = []
        for link in traffic.project.links:
            first, second = link.first, link.second
            calls = traffic.project.train_by_id[first.train].calls
            at = axis.stops_at.get(calls[first.call].station)
            if link.kind is LinkKind.ORDER or not at:
                continue
            before = calls[max(first.call - 1, 0)].station
            after = traffic.project.train_by_id[second.train].calls[second.call :][:2][-1].station
            if before not in axis.stops_at and after not in axis.stops_at:
                continue
            # The bow lies beyond the station, as seen from where the first train comes.
            came_from = axis.stops_at.get(before, at)[0]
            side = -1 if came_from > at[0] or at[0] == 0 else 1
            trains = self._index[first.train], self._index[second.train]
            events = first.call, second.call, first.departure, second.departure
            rows.append((*trains, *events, at[0], side, link.kind is LinkKind.TURNAROUND))
            self.links.append(link)
        table = np.array(rows, np.intp).reshape(-1, 9).T
        self._trains, self._calls, self._departs = table[0:2], table[2:4], table[4:6]
        self._place, self._side, self._turns = axis.places[table[6]], table[7], table[8] > 0

    def for_traffic(self, traffic: Traffic) -> "LinkLayer":
        same = traffic.project.links == self._project.links and traffic.train_index is self._index
        return self if same else LinkLayer(traffic, self._axis)

    def bows(self, frame: Frame, traffic: Traffic) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The links in view, and for each a row of x and a row of y."""
        stays = traffic.stays
        at = stays.train.searchsorted(self._trains) + self._calls
        times = np.where(self._departs, stays.departure[at], stays.arrival[at])
        rows = np.flatnonzero(frame.time.values.meets(times.min(0), times.max(0)))
        start, end = frame.time.to_pixel(times[:, rows, None].astype(float))
        rise = self._side[rows, None] * np.minimum(np.abs(end - start) / 2 + 3, _RISE)
        across = frame.place.to_pixel(self._place[rows, None]) + rise * _OFF
        return rows, *frame.orient(start + (end - start) * _ALONG, across)

    def ends(self, frame: Frame, traffic: Traffic) -> tuple[np.ndarray, ...]:
        """The strokes of the bows that are drawn, for labels to keep clear of."""
        rows, x, y = self.bows(frame, traffic)
        shown = slice(len(rows) if len(rows) <= _MOST_BOWS else 0)
        return tuple(each[shown].ravel() for each in (x[:, :-1], y[:, :-1], x[:, 1:], y[:, 1:]))

    def draw(self, canvas: Canvas, frame: Frame, traffic: Traffic) -> None:
        """A turnaround is a plain bow; a connection is dashed, and ends in a ring."""
        if not self.links:
            return
        rows, x, y = self.bows(frame, traffic)
        if len(rows) > _MOST_BOWS and not canvas.paper:
            return
        ink, turns = faded(canvas.theme.text, 0.7), self._turns[rows]
        for chosen, step in ((turns, 1), (~turns, 2)):
            ends = (each[chosen] for each in (x[:, :-1], y[:, :-1], x[:, 1:], y[:, 1:]))
            strokes = tuple(end[:, ::step].ravel() for end in ends)
            canvas.lines(strokes, pen(ink, 1.0), smooth=not canvas.hurried)
        canvas.dots((x[~turns, 0], y[~turns, 0]), 2.2, ink)
        canvas.dots((x[~turns, -1], y[~turns, -1]), 2.8, canvas.theme.background, pen(ink, 1.3))

    def pick(self, frame: Frame, traffic: Traffic, point: QPointF) -> Link | None:
        if not self.links:
            return None
        rows, x, y = self.bows(frame, traffic)
        if not 0 < len(rows) <= _MOST_BOWS:
            return None
        ends = (each.ravel() for each in (x[:, :-1], y[:, :-1], x[:, 1:], y[:, 1:]))
        distances = distance_to_segments(point.x(), point.y(), *ends).reshape(len(rows), -1).min(1)
        nearest = distances.argmin()
        return self.links[rows[nearest]] if distances[nearest] <= REACH else None
