"""Train numbers along their lines, padlocks, and the minutes at stations."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model.clock import MINUTE
from stringline_gui.charts.canvas import CENTRE, Canvas, mixed
from stringline_gui.charts.label_space import LabelSpace
from stringline_gui.charts.scales import Frame
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Runs, Strings

#: With more trains in view than one to so many pixels, a number could belong to any line.
_LEAST_PIXELS_PER_TRAIN = 7
_MOST_NUMBERS = 220
_MOST_RUNS_AVOIDED = 4000
_MOST_RUNS_WITH_MINUTES = 700
_LEAST_PIXELS_PER_MINUTE = 2.2
#: Where along its visible line a number is tried, in turn.
_PLACES = (0.3, 0.6, 0.12, 0.8, 0.45)
_PADLOCK = 11
_HEIGHT = 10.0
_LONGEST_NAME = 130


class Spot(NamedTuple):
    centre: QPointF
    angle: float


def spots_along(
    runs: list[tuple[float, float, float, float]], width: float, swapped: bool
) -> Iterator[Spot]:
    """Places for a label beside a train's line, clear of its bends, on the side without shadow."""
    for share in _PLACES:
        first = last = int(share * len(runs))
        x0, y0, x1, y1 = runs[first]
        # Join runs until they are as long as the label, as far as they lead on from each other.
        while math.hypot(x1 - x0, y1 - y0) < width and last + 1 < len(runs):
            next_x0, next_y0, next_x1, next_y1 = runs[last + 1]
            gap = math.hypot(next_x0 - x1, next_y0 - y1)
            if gap > width / 3 or (next_x1 - x1) * (x1 - x0) < 0 or (next_y1 - y1) * (y1 - y0) < 0:
                break
            last, x1, y1 = last + 1, next_x1, next_y1
        length = math.hypot(x1 - x0, y1 - y0)
        if length < 1:
            continue
        dx, dy = (x1 - x0) / length, (y1 - y0) / length
        out_x, out_y = (-dy, dx) if (dx if swapped else -dy) < 0 else (dy, -dx)
        bulge = max(
            (x - x0) * out_x + (y - y0) * out_y
            for run in runs[first : last + 1]
            for x, y in (run[:2], run[2:])
        )
        along = length / 2 + max(length - width, 0) * (share * len(runs) % 1 - 0.5) * 0.6
        away = bulge + _HEIGHT / 2 + 3
        centre = QPointF(x0 + dx * along + out_x * away, y0 + dy * along + out_y * away)
        yield Spot(centre, math.atan2(dy, dx) if dx >= 0 else math.atan2(-dy, -dx))


def draw_labels(canvas: Canvas, frame: Frame, scene: Scene, seen: Strings) -> None:
    space = LabelSpace(frame.plot)
    if len(seen.runs) <= _MOST_RUNS_AVOIDED:
        space.add_lines(*seen.ends(frame))
    _draw_numbers(canvas, frame, scene, seen.runs, space)
    if frame.time.per_unit * MINUTE >= _LEAST_PIXELS_PER_MINUTE:
        _draw_minutes(canvas, frame, scene, seen.only(scene.selected), space)
        if len(seen.runs) <= _MOST_RUNS_WITH_MINUTES:
            _draw_minutes(canvas, frame, scene, seen.only(~scene.selected), space)


def _numbered(frame: Frame, scene: Scene, runs: Runs) -> list[int]:
    """The trains to number: the selected first, then the locked, then by priority."""
    trains = np.flatnonzero(np.bincount(runs.train))
    crowded = len(trains) * _LEAST_PIXELS_PER_TRAIN > frame.time.pixels.size
    if crowded and len(runs) > _MOST_RUNS_AVOIDED:
        trains = trains[(scene.selected | scene.locked)[trains]]
    priority = np.array([scene.project.trains[train].priority for train in trains], int)
    order = np.lexsort((-priority, ~scene.locked[trains], ~scene.selected[trains]))
    return trains[order][:_MOST_NUMBERS].tolist()


def _draw_numbers(
    canvas: Canvas, frame: Frame, scene: Scene, runs: Runs, space: LabelSpace
) -> None:
    trains = _numbered(frame, scene, runs)
    runs = runs.where(np.isin(runs.train, trains))
    runs = runs.rows(np.argsort(runs.train, kind="stable"))
    ends = _cut_to(frame.plot, np.stack(runs.ends(frame), 1))
    colours = [mixed(colour, canvas.theme.text, 0.25) for colour in scene.colours(canvas.theme)]
    for index in trains:
        train, first, last = (
            scene.project.trains[index],
            *runs.train.searchsorted([index, index + 1]),
        )
        face = canvas.bold if scene.selected[index] else canvas.small
        name = face.elided(train.name, _LONGEST_NAME)
        padlock = _PADLOCK if scene.locked[index] else 0
        width = face.width(name) + padlock + 4
        spot = _free_spot(
            space, spots_along(ends[first:last].tolist(), width, frame.swapped), width
        )
        if spot is None:
            continue
        colour = colours[scene.category[index]]
        onward = QPointF(math.cos(spot.angle), math.sin(spot.angle))
        canvas.label(spot.centre + onward * (padlock / 2), name, face, colour, spot.angle)
        if padlock:
            centre = spot.centre - onward * (width / 2 - padlock / 2)
            canvas.padlock(centre, canvas.theme.text, solid=train.times_locked)


def _free_spot(space: LabelSpace, spots: Iterator[Spot], width: float) -> Spot | None:
    """The first spot clear of lines, or else the first that is at least clear of labels."""
    tried = []
    for spot in spots:
        if space.claim_turned(spot.centre, width, _HEIGHT, spot.angle, over_lines=False):
            return spot
        tried.append(spot)
    for spot in tried:
        if space.claim_turned(spot.centre, width, _HEIGHT, spot.angle, over_lines=True):
            return spot
    return None


def _cut_to(plot: QRectF, ends: np.ndarray) -> np.ndarray:
    """Lines as rows of x0, y0, x1, y1, shortened to their part inside the plot."""
    start, step = ends[:, :2], ends[:, 2:] - ends[:, :2]
    safe = np.where(step == 0, 1e-9, step)
    low = (np.array([plot.left(), plot.top()]) - start) / safe
    high = (np.array([plot.right(), plot.bottom()]) - start) / safe
    enters = np.clip(np.minimum(low, high).max(1, keepdims=True), 0, 1)
    leaves = np.clip(np.maximum(low, high).min(1, keepdims=True), enters, 1)
    return np.hstack([start + step * enters, start + step * leaves])


def _draw_minutes(
    canvas: Canvas, frame: Frame, scene: Scene, seen: Strings, space: LabelSpace
) -> None:
    """A minute stands in the angle between a run and its station; a pass has only one."""
    runs, face = seen.runs, canvas.tiny
    width, height = face.width("00"), face.cap_height + 1
    along_time, along_place = frame.orient(width, height)
    runs = runs.where(np.abs(runs.end - runs.start) * frame.place.per_unit >= along_place + 7)
    colours = [mixed(colour, canvas.theme.text, 0.25) for colour in scene.colours(canvas.theme)]
    onward = np.sign(runs.end - runs.start)
    for arriving, times, places in ((0, runs.departure, runs.start), (1, runs.arrival, runs.end)):
        side = 1 if arriving else -1
        x, y = frame.orient(
            frame.time.to_pixel(times) + side * (along_time / 2 + 3),
            frame.place.to_pixel(places) - side * onward * (along_place / 2 + 3),
        )
        columns = runs.train, runs.call + arriving, times, x, y
        for index, call, time, at_x, at_y in zip(*(c.tolist() for c in columns), strict=True):
            train = scene.project.trains[index]
            stands = train.plan[call].departure > train.plan[call].arrival
            if (
                not stands
                and call < len(train.calls) - 1
                and (arriving or train.calls[call].estimated)
            ):
                continue
            if space.claim(QRectF(at_x - width / 2, at_y - height / 2, width, height)):
                colour = colours[scene.category[index]]
                canvas.text(at_x, at_y, f"{time // MINUTE % 60:02}", face, colour, CENTRE)
