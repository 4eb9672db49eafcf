"""The network as a map with the corridor marked, for screen and paper."""

from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model import Corridor, Network
from stringline_gui.charts.canvas import Canvas, faded, halo, mixed, pen
from stringline_gui.charts.geometry import distance_to_segments
from stringline_gui.charts.label_space import LabelSpace
from stringline_gui.charts.picking import REACH, PickedSection, PickedStation
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene

#: Stations in view up to which every one has its dot.
_MOST_DOTS = 260
#: Square pixels of map for each name, at the least.
_AREA_PER_NAME = 7000
_PATCH = 30
_LONGEST_NAME = 150
_STATION_REACH = 10
#: Kilometres shown to either side of a station that has no other to give a scale.
_ROOM_AROUND_ONE = 20.0


class NetworkMap:
    """A frame's time axis carries kilometres east, and its place axis kilometres south."""

    def __init__(self, network: Network, was_straight: bool = False) -> None:
        """With `was_straight`, a line that has been bent or branched by hand keeps its stance."""
        self.network = network
        self.index_of = {station.id: index for index, station in enumerate(network.stations)}
        self.starts = np.array([self.index_of[s.start] for s in network.sections], np.intp)
        self.ends = np.array([self.index_of[s.end] for s in network.sections], np.intp)
        self._double = np.array([len(section.tracks) > 1 for section in network.sections], bool)
        self.east = np.array([station.x for station in network.stations], float)
        self.south = np.array([-station.y for station in network.stations], float)
        #: Whether the positions are made up, since the network has none.
        self.improvised = len(self.east) > 1 and not np.ptp(self.east) and not np.ptp(self.south)
        if self.improvised:
            self.east, self.south = self._as_tree()
        self.straight = was_straight or (len(self.east) > 1 and not np.ptp(self.south))

    def fitted(self, area: QRectF) -> Frame:
        """All of it at one scale in both directions. A straight line stands along the long side."""
        east, south = (
            Span(c.min(), c.max()) if len(c) else Span(0, 0) for c in (self.east, self.south)
        )
        if len(self.east) < 2:
            east = east.padded(_ROOM_AROUND_ONE)
        swapped = self.straight and area.height() > area.width() * 0.6
        room = Frame.over(area, Span(0, 1), Span(0, 1), swapped)
        pixels = room.time.pixels.size, room.place.pixels.size
        scale = min(
            max(size * 0.92 - 30, 10) / max(span.size, 1e-6)
            for size, span in zip(pixels, (east, south), strict=True)
        )
        spans = [
            span.padded((size / scale - span.size) / 2)
            for size, span in zip(pixels, (east, south), strict=True)
        ]
        frame = Frame.over(area, spans[0], spans[1], swapped)
        return frame.panned(-min(area.width() / 4, 50), 0) if swapped else frame

    def point(self, frame: Frame, station: str) -> QPointF:
        index = self.index_of[station]
        return frame.point(self.east[index], self.south[index])

    def draw(self, canvas: Canvas, frame: Frame, scene: Scene, corridor: Corridor | None) -> None:
        theme = canvas.theme
        x, y = frame.xy(self.east, self.south)
        ends = x[self.starts], y[self.starts], x[self.ends], y[self.ends]
        for train in scene.selection[:8]:
            route = [call.station for call in scene.project.train_by_id[train].calls]
            canvas.lines(self._along(x, y, route), pen(halo(theme), 11, round_ends=True))
        rail = mixed(theme.background, theme.muted_text, 0.7)
        for rows, width in ((~self._double, 1.0), (self._double, 2.2)):
            canvas.lines(tuple(end[rows] for end in ends), pen(rail, width))
        chosen = list(corridor.stations) if corridor else []
        canvas.lines(self._along(x, y, chosen), pen(theme.categories[0], 4, round_ends=True))
        self._draw_conflicts(canvas, scene, x, y)
        plot = frame.plot
        seen = Span(plot.left(), plot.right()).meets(x, x) & Span(plot.top(), plot.bottom()).meets(
            y, y
        )
        on_corridor, termini = np.zeros((2, len(x)), bool)
        on_corridor[[self.index_of[station] for station in chosen]] = True
        termini[[self.index_of[station] for station in chosen[:1] + chosen[-1:]]] = True
        space = LabelSpace(plot)
        space.add_lines(*(self._along(x, y, chosen) if seen.sum() > _MOST_DOTS else ends))
        named = self._draw_names(
            canvas, space, scene, x, y, seen, on_corridor + 9.0 * termini, plot
        )
        dotted = seen if seen.sum() <= _MOST_DOTS else named
        for rows, radius, colour in (
            (dotted & ~on_corridor, 2.3, theme.muted_text),
            (dotted & on_corridor, 2.6, theme.categories[0]),
            (termini, 4.5, theme.categories[0]),
        ):
            canvas.dots((x[rows], y[rows]), radius, theme.background, pen(colour, radius / 2))

    def draw_trains(self, canvas: Canvas, frame: Frame, scene: Scene, time: int) -> None:
        """A dot for each train where it is at a time."""
        runs, stays = scene.checker.traffic.runs, scene.checker.traffic.stays
        running = np.flatnonzero((runs.departure < time) & (time < runs.arrival))
        standing = np.flatnonzero((stays.arrival <= time) & (time <= stays.departure))
        along = (time - runs.departure[running]) / (runs.arrival - runs.departure)[running]
        along = np.where(runs.down[running], along, 1 - along)
        start, end = self.starts[runs.section[running]], self.ends[runs.section[running]]
        east, south = (
            np.append(c[start] + (c[end] - c[start]) * along, c[stays.station[standing]])
            for c in (self.east, self.south)
        )
        trains = np.append(runs.train[running], stays.train[standing])
        for colour, rows in scene.by_colour(trains, canvas.theme):
            centres = frame.xy(east[rows], south[rows])
            canvas.dots(
                centres, 4.5 if len(trains) < 60 else 2.8, colour, pen(canvas.theme.background)
            )

    def pick(self, frame: Frame, point: QPointF) -> PickedStation | PickedSection | None:
        x, y = frame.xy(self.east, self.south)
        distances = np.hypot(x - point.x(), y - point.y())
        if len(x) and distances.min() <= _STATION_REACH:
            # Where stations crowd, a junction is more likely meant than the halt beside it.
            return PickedStation(self.network.stations[(distances - 2 * self._nodal).argmin()].id)
        ends = x[self.starts], y[self.starts], x[self.ends], y[self.ends]
        distances = distance_to_segments(point.x(), point.y(), *ends)
        if len(distances) and distances.min() <= REACH:
            return PickedSection(self.network.sections[distances.argmin()].id)
        return None

    @cached_property
    def _nodal(self) -> np.ndarray:
        """By station: whether it is a junction or the end of a line."""
        return np.bincount(np.append(self.starts, self.ends), minlength=len(self.east)) != 2

    def _along(self, x: np.ndarray, y: np.ndarray, stations: list[str]) -> tuple[np.ndarray, ...]:
        path = np.array([self.index_of[station] for station in stations], np.intp)
        return x[path[:-1]], y[path[:-1]], x[path[1:]], y[path[1:]]

    def _draw_conflicts(self, canvas: Canvas, scene: Scene, x: np.ndarray, y: np.ndarray) -> None:
        conflicts, red = scene.checker.conflicts, canvas.theme.conflict
        sections = [self.network.section_by_id[s] for s in {c.section for c in conflicts} if s]
        start = np.array([self.index_of[section.start] for section in sections], np.intp)
        end = np.array([self.index_of[section.end] for section in sections], np.intp)
        at = np.array([self.index_of[s] for s in {c.station for c in conflicts} if s], np.intp)
        canvas.dots((x[at], y[at]), 6, faded(red, 0.75))
        canvas.dots(((x[start] + x[end]) / 2, (y[start] + y[end]) / 2), 3.5, red)

    def _draw_names(
        self,
        canvas: Canvas,
        space: LabelSpace,
        scene: Scene,
        x: np.ndarray,
        y: np.ndarray,
        seen: np.ndarray,
        favour: np.ndarray,
        plot: QRectF,
    ) -> np.ndarray:
        """Name the busiest stations that have room, and return which they are."""
        stays = scene.checker.traffic.stays
        origin = stays.call == 0
        calls = np.bincount(stays.station, stays.stop + 4.0 * origin, len(x))
        weight = (calls + 1) * (1 + self._nodal) * (1 + favour / 2) + 1e9 * (favour > 1)
        crowded = seen.sum() > _MOST_DOTS
        most = int(plot.width() * plot.height() / _AREA_PER_NAME) if crowded else _MOST_DOTS
        order = np.flatnonzero(seen)[np.argsort(-weight[seen], kind="stable")]
        if crowded:
            # The best station of each patch, so that names spread over the whole map.
            patches = x[order] // _PATCH * 1e4 + y[order] // _PATCH
            firsts = np.unique(patches, return_index=True)[1]
            order = order[np.union1d(firsts, np.flatnonzero(favour[order] > 1))]
        named, air = np.zeros(len(x), bool), 5 if crowded else 0
        for index in order[: 3 * most].tolist():
            face = canvas.bold if favour[index] > 1 else canvas.small
            name = self.network.stations[index].name
            name = name if canvas.paper else face.elided(name, _LONGEST_NAME)
            width = face.width(name)
            side = width / 2 + 8 + air / 2
            above, flush = 13 + air, width / 2 - 6
            offsets = [(side, 0), (-side, 0), (0, -above), (0, above), (side, -10), (-side, 10)]
            offsets += [(dx, dy) for dx in (flush, -flush) for dy in (-above - 2, above + 2)]
            box = QRectF(-width / 2 - air / 2, -5 - air, width + air, 10 + 2 * air)
            dot = QRectF(x[index] - 3, y[index] - 3, 6, 6)
            if crowded and not space.claim(dot, 1.0) and favour[index] <= 1:
                continue
            for on_lines in (0.0, 0.1, 1.0) if favour[index] > 1 else (0.0,):
                centres = (QPointF(x[index] + dx, y[index] + dy) for dx, dy in offsets)
                free = (c for c in centres if space.claim(box.translated(c), on_lines))
                if (centre := next(free, None)) is not None:
                    colour = canvas.theme.text if favour[index] else canvas.theme.muted_text
                    canvas.label(centre, name, face, colour)
                    named[index] = True
                    break
            if named.sum() >= most:
                break
        return named

    def _as_tree(self) -> tuple[np.ndarray, np.ndarray]:
        """Positions for a network that has none: a line runs east, and each branch lies below."""
        east, south = np.full((2, len(self.east)), np.nan)
        stations, lane = self.network.stations, -1
        for root in np.argsort(
            [len(self.network.sections_at[s.id]) for s in stations], kind="stable"
        ):
            waiting, previous = [(int(root), 0, -2)], -1
            while waiting:
                index, depth, parent = waiting.pop()
                if np.isnan(east[index]):
                    lane += parent != previous
                    east[index], south[index], previous = depth, lane, index
                    for section in self.network.sections_at[stations[index].id]:
                        neighbour = self.index_of[section.other_end(stations[index].id)]
                        waiting.append((neighbour, depth + 1, index))
        return east, south
