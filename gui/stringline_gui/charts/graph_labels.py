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

#: With more of the plot under lines than this share, a number could belong to any of them.
_MOST_INK, _MOST_LINES = 0.25, 11_000
_MOST_NUMBERS = 200
_MOST_RUNS_WITH_MINUTES = 700
_LEAST_PIXELS_PER_MINUTE = 2.2
#: Where along its visible line a number is tried, in turn.
_PLACES = (0.3, 0.6, 0.12, 0.8, 0.45)
#: The share of a number that may lie on other lines.
_FEW_LINES = 0.1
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
    trains = np.flatnonzero(np.bincount(seen.runs.train))
    ends = seen.ends(frame)
    cut = _cut_to(frame.plot, np.stack(ends, 1)) if len(ends[0]) <= _MOST_LINES else None
    area = frame.plot.width() * frame.plot.height()
    if cut is not None and np.hypot(*(cut[:, 2:] - cut[:, :2]).T).sum() <= _MOST_INK * area:
        space.add_lines(*cut.T)
    else:
        trains = trains[(scene.selected | scene.locked)[trains]]
    _draw_numbers(canvas, frame, scene, seen.runs, _by_priority(scene, trains), space)
    if frame.time.per_unit * MINUTE >= _LEAST_PIXELS_PER_MINUTE:
        _draw_minutes(canvas, frame, scene, seen.only(scene.selected), space)
        if len(seen.runs) <= _MOST_RUNS_WITH_MINUTES:
            _draw_minutes(canvas, frame, scene, seen.only(~scene.selected), space)


def _by_priority(scene: Scene, trains: np.ndarray) -> list[int]:
    """The trains to number: the selected first, then the locked, then by priority."""
    priority = np.array([scene.project.trains[train].priority for train in trains], int)
    order = np.lexsort((-priority, ~scene.locked[trains], ~scene.selected[trains]))
    return trains[order][:_MOST_NUMBERS].tolist()


def _draw_numbers(
    canvas: Canvas, frame: Frame, scene: Scene, runs: Runs, trains: list[int], space: LabelSpace
) -> None:
    runs = runs.where(np.isin(runs.train, trains))
    runs = runs.rows(np.argsort(runs.train, kind="stable"))
    ends = _cut_to(frame.plot, np.stack(runs.ends(frame), 1))
    colours = [mixed(colour, canvas.theme.text, 0.25) for colour in scene.colours(canvas.theme)]
    # Among minutes, numbers stand out in bold.
    usual = canvas.small_bold if len(runs) <= _MOST_RUNS_WITH_MINUTES else canvas.small
    for index in trains:
        train, first, last = (
            scene.project.trains[index],
            *runs.train.searchsorted([index, index + 1]),
        )
        face = canvas.bold if scene.selected[index] else usual
        name = face.elided(train.name, _LONGEST_NAME)
        padlock = _PADLOCK if scene.locked[index] else 0
        width = face.width(name) + padlock + 4
        spots = spots_along(ends[first:last].tolist(), width, frame.swapped)
        spot = _free_spot(space, spots, width, scene.selected[index] or scene.locked[index])
        if spot is None:
            continue
        colour = colours[scene.category[index]]
        onward = QPointF(math.cos(spot.angle), math.sin(spot.angle))
        canvas.label(spot.centre + onward * (padlock / 2), name, face, colour, spot.angle)
        if padlock:
            centre = spot.centre - onward * (width / 2 - padlock / 2)
            canvas.padlock(centre, canvas.theme.text, solid=train.times_locked)


def _free_spot(space: LabelSpace, spots: Iterator[Spot], width: float, wanted: bool) -> Spot | None:
    """The first spot clear of lines, or else across a few; a wanted label may cover any."""
    tried = []
    for spot in spots:
        if space.claim_turned(spot.centre, width, _HEIGHT, spot.angle, 0):
            return spot
        tried.append(spot)
    for on_lines in (_FEW_LINES, 1.0) if wanted else (_FEW_LINES,):
        for spot in tried:
            if space.claim_turned(spot.centre, width, _HEIGHT, spot.angle, on_lines):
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
    roomy = np.abs(runs.end - runs.start) * frame.place.per_unit >= along_place + 7
    colours = [
        mixed(colour, canvas.theme.muted_text, 0.35) for colour in scene.colours(canvas.theme)
    ]
    onward = np.sign(runs.end - runs.start)
    for arriving, times, places in ((0, runs.departure, runs.start), (1, runs.arrival, runs.end)):
        side = 1 if arriving else -1
        time_pixel = frame.time.to_pixel(times) + side * (along_time / 2 + 3)
        inward = -side * onward * (along_place / 2 + 3)
        columns = (
            runs.train,
            runs.call + arriving,
            times,
            time_pixel,
            frame.place.to_pixel(places),
            inward,
            roomy,
        )
        for index, call, time, at_time, at_place, step, room in zip(
            *(c.tolist() for c in columns), strict=True
        ):
            train = scene.project.trains[index]
            terminal = call in (0, len(train.calls) - 1)
            stands = train.plan[call].departure > train.plan[call].arrival
            if not (
                terminal or (room and (stands or not (arriving or train.calls[call].estimated)))
            ):
                continue
            # Where a line ends, there is room beyond it too.
            spots = [(at_time, at_place + step)] * room
            spots += [(at_time - side * 5, at_place - step * 1.05)] * terminal
            for x, y in (frame.orient(*spot) for spot in spots):
                if space.claim(QRectF(x - width / 2, y - height / 2, width, height)):
                    colour = colours[scene.category[index]]
                    canvas.text(x, y, f"{time // MINUTE % 60:02}", face, colour, CENTRE)
                    break
