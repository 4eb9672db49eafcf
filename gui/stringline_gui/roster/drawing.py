"""The rosters of one scene as bars along time."""

import heapq

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model import LinkKind, Train
from stringline_gui.charts import time_layers
from stringline_gui.charts.canvas import CENTRE, LEFT, RIGHT, Canvas, faded, halo, mixed, pen
from stringline_gui.charts.picking import REACH, Picked, PickedRun
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.translation import tr

Roster = tuple[Train, ...]
#: Half the height of a bar, in rows.
_HALF = 0.3
_LEAST_ROW_FOR_TEXT = 16


def unit_rows(rosters: list[Roster]) -> list[list[Train]]:
    """As few rows as hold these rosters, which come in order of time.

    Of the rows that are free, a roster takes one that has worked its category, and then one that
    has ended where it starts.
    """
    rows: list[list[Train]] = []
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    for roster in rosters:
        while busy and busy[0][0] < roster[0].plan[0].departure:
            free.append(heapq.heappop(busy)[1])
        if not free:
            free.append(len(rows))
            rows.append([])
        row = min((_misfit(rows[row], roster[0]), row) for row in free)[1]
        free.remove(row)
        rows[row] += roster
        heapq.heappush(busy, (roster[-1].plan[-1].arrival, row))
    return rows


def _misfit(row: list[Train], train: Train) -> tuple[bool, ...]:
    if not row:
        return ()
    return row[-1].category != train.category, row[-1].calls[-1].station != train.calls[0].station


class RosterDrawing:
    """Places are row numbers. Arrays are indexed by bar."""

    def __init__(self, scene: Scene, rows: list[list[Train]], live: frozenset[str]) -> None:
        self.scene, self.rows, self.live = scene, rows, live
        self.trains = [train for row in rows for train in row]
        self.row = np.repeat(np.arange(len(rows)), [len(row) for row in rows]).astype(int)
        self.train = np.array([scene.index_of[train.id] for train in self.trains], np.intp)
        self.begin = np.array([train.plan[0].departure for train in self.trains], float)
        self.end = np.array([train.plan[-1].arrival for train in self.trains], float)
        into, out_of = scene.project.turns_into, scene.project.turns_from
        self._turning = np.array([train.id in into for train in self.trains], bool)
        self._chained = self._turning | np.array([t.id in out_of for t in self.trains], bool)
        self._still = ~scene.mask(live)[self.train]
        self.margin_key: object = self.row.tobytes()

    def detail(self, frame: Frame) -> object:
        return None

    def draw_still(self, canvas: Canvas, frame: Frame, area: QRectF) -> None:
        time, rows = frame.spans_in(area.adjusted(-6, -3, 6, 3))
        self._draw_ground(canvas, frame, frame.time.pixels)
        time_layers.draw_time_grid(canvas, frame, time)
        self._draw_turns(canvas, frame, time, rows)
        seen = time.meets(self.begin, self.end) & rows.meets(self.row, self.row + 1)
        bars = np.flatnonzero(seen & self._still)
        self._draw_bars(canvas, frame, bars, self.begin[bars], self.end[bars])

    def draw_labels(self, canvas: Canvas, frame: Frame) -> None:
        seen = frame.time.values.meets(self.begin, self.end)
        seen &= frame.place.values.meets(self.row, self.row + 1)
        bars = np.flatnonzero(seen & self._still)
        self._draw_names(canvas, frame, bars, self.begin[bars], self.end[bars])
        if frame.place.per_unit < _LEAST_ROW_FOR_TEXT:
            return
        stations = self.scene.project.network.station_by_id
        for bar in self._turns(frame.time.values, frame.place.values):
            stands = np.array([self.end[bar], self.begin[bar + 1]])
            left, right = frame.time.to_pixel(stands).clip(*frame.time.pixels)
            name = stations[self.trains[bar].calls[-1].station].name
            if right - left > min(canvas.tiny.width(name), 30) + 4:
                name, y = canvas.tiny.elided(name, right - left - 4), self.row[bar] + 0.5
                y = frame.place.to_pixel(float(y)) - 6
                canvas.text((left + right) / 2, y, name, canvas.tiny, canvas.theme.text, CENTRE)

    def draw_live(self, canvas: Canvas, frame: Frame, shown: Scene) -> None:
        """During a drag `shown` is the preview, and the bars stay in their rows."""
        now = shown.project.train_by_id
        bars = np.array([b for b in np.flatnonzero(~self._still) if self.trains[b].id in now], int)
        plans = [now[self.trains[bar].id].plan for bar in bars]
        begin = np.array([plan[0].departure for plan in plans], float)
        end = np.array([plan[-1].arrival for plan in plans], float)
        if shown is not self.scene:
            old = _boxes(frame, self.row[bars], self.begin[bars], self.end[bars])
            canvas.boxes(old, faded(canvas.theme.ghost, 0), pen(canvas.theme.ghost, dashed=True))
        self._draw_bars(canvas, frame, bars, begin, end)
        self._draw_names(canvas, frame, bars, begin, end)

    def draw_place_margins(self, canvas: Canvas, frame: Frame, bounds: QRectF) -> None:
        plot, theme = frame.plot, canvas.theme
        with canvas.clipped(QRectF(bounds.left(), plot.top(), bounds.width(), plot.height())):
            self._draw_ground(canvas, frame, Span(bounds.left(), plot.left() - 1))
            step = int(np.ceil(12 / frame.place.per_unit))
            for row in self._rows_in(frame)[::step].tolist():
                y = frame.place.to_pixel(row + 0.5)
                canvas.text(8, y, tr("Unit {0}").format(row + 1), canvas.bold, theme.text, LEFT)
                count = tr("Trains: {0}").format(len(self.rows[row]))
                canvas.text(plot.left() - 6, y, count, canvas.small, theme.muted_text, RIGHT)

    def draw_time_margins(
        self, canvas: Canvas, frame: Frame, bounds: QRectF, cursor: int | None = None
    ) -> None:
        time_layers.draw_ruler(canvas, frame, self.scene.project.date, cursor)
        time_layers.draw_day(canvas, frame, self.scene.project.date)

    def pick(self, frame: Frame, point: QPointF) -> Picked | None:
        time, place = frame.values_at(point)
        outside = np.maximum(self.begin - time, time - self.end) * frame.time.per_unit
        hits = np.flatnonzero((self.row == np.floor(place)) & (outside <= REACH))
        if not len(hits) or not frame.plot.contains(point):
            return None
        train = self.trains[hits[outside[hits].argmin()]]
        left = sum(timing.departure <= time for timing in train.plan[1:-1])
        return PickedRun(train.id, left)

    def bar_of(self, train_id: str) -> int | None:
        return next((n for n, train in enumerate(self.trains) if train.id == train_id), None)

    def _rows_in(self, frame: Frame) -> np.ndarray:
        low, high = frame.place.values
        return np.arange(max(int(low), 0), min(int(high) + 1, len(self.rows)))

    def _draw_ground(self, canvas: Canvas, frame: Frame, across: Span) -> None:
        theme, rows = canvas.theme, self._rows_in(frame)
        for odd, share in ((0, 0.0), (1, 0.7)):
            top = frame.place.to_pixel(rows[rows % 2 == odd].astype(float))
            left, right = (np.full(len(top), side) for side in across)
            colour = mixed(theme.background, theme.panel, share)
            canvas.boxes((left, top, right, top + frame.place.per_unit), colour)

    def _turns(self, time: Span, rows: Span) -> np.ndarray:
        """The bars that turn into the next."""
        row = self.row[:-1]
        turns = self._turning[:-1] & rows.meets(row, row + 1)
        ends = self.end[:-1], self.begin[1:]
        return np.flatnonzero(turns & time.meets(np.minimum(*ends), np.maximum(*ends)))

    def _draw_turns(self, canvas: Canvas, frame: Frame, time: Span, rows: Span) -> None:
        bars, theme = self._turns(time, rows), canvas.theme
        links = (conflict.link for conflict in self.scene.checker.conflicts)
        broken = {each.first.train for each in links if each and each.kind is LinkKind.TURNAROUND}
        red = np.array([self.trains[bar].id in broken for bar in bars], bool)
        middle = self.row[bars] + 0.5
        ends = (*frame.xy(self.end[bars], middle), *frame.xy(self.begin[bars + 1], middle))
        canvas.lines(tuple(side[~red] for side in ends), pen(theme.muted_text, 1.5))
        left, top, right, bottom = _boxes(
            frame, self.row[bars], self.end[bars], self.begin[bars + 1]
        )
        marks = np.minimum(left, right) - 4, top - 4, np.maximum(left, right) + 4, bottom + 4
        canvas.boxes(tuple(side[red] for side in marks), theme.conflict)

    def _draw_bars(
        self, canvas: Canvas, frame: Frame, bars: np.ndarray, begin: np.ndarray, end: np.ndarray
    ) -> None:
        theme, trains = canvas.theme, self.train[bars]
        left, top, right, bottom = boxes = _boxes(frame, self.row[bars], begin, end)
        ring = left - 3, top - 3, right + 3, bottom + 3
        canvas.boxes(tuple(side[self.scene.selected[trains]] for side in ring), halo(theme))
        chained = self._chained[bars]
        for colour, own in self.scene.by_colour(trains, theme):
            for rows, share in ((own & chained, 0.42), (own & ~chained, 0.16)):
                fill = mixed(theme.background, colour, share)
                canvas.boxes(tuple(side[rows] for side in boxes), fill, pen(colour))

    def _draw_names(
        self, canvas: Canvas, frame: Frame, bars: np.ndarray, begin: np.ndarray, end: np.ndarray
    ) -> None:
        if frame.place.per_unit < _LEAST_ROW_FOR_TEXT:
            return
        left, right = (frame.time.to_pixel(t).clip(*frame.time.pixels) for t in (begin, end))
        stations = self.scene.project.network.station_by_id
        for at in np.flatnonzero(right - left > 14).tolist():
            train, room = self.trains[bars[at]], right[at] - left[at] - 4
            first, last = (stations[train.calls[call].station].name for call in (0, -1))
            texts = f"{train.name}   {first} → {last}", f"{train.name} → {last}", train.name
            if text := next((text for text in texts if canvas.small.width(text) <= room), ""):
                x, y = (left[at] + right[at]) / 2, frame.place.to_pixel(self.row[bars[at]] + 0.5)
                canvas.text(x, y, text, canvas.small, canvas.theme.text, CENTRE)


def _boxes(
    frame: Frame, row: np.ndarray, begin: np.ndarray, end: np.ndarray
) -> tuple[np.ndarray, ...]:
    return (*frame.xy(begin, row + 0.5 - _HALF), *frame.xy(end, row + 0.5 + _HALF))
