"""Minutes at every station: stations far enough apart for them, and a place for each."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline.model.clock import MINUTE
from stringline_gui.charts.canvas import CENTRE, Canvas, Face, mixed
from stringline_gui.charts.graph_labels import draw_numbers
from stringline_gui.charts.label_space import LabelSpace
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.strings import Strings

#: Pixels between two stations: a row of minutes for each of them.
LEAST_SPACING = 20
#: Pixels along time that a minute may move from its own place, away from its train.
_SLIDES = (0, 2, 4, 6, 9, 12, 15)


def spread(places: np.ndarray, pixels: float) -> tuple[np.ndarray, list[Span]]:
    """New places with room between them, and the stretch of them on each page of so many pixels.

    A page starts at the station at which the one before it ends.
    """
    lengths = np.diff(places)
    if not len(lengths):
        return places, [Span(0, 1)]
    count = math.ceil(len(lengths) / max(int(pixels / LEAST_SPACING + 1e-6), 1))
    shares = [_widened(part, LEAST_SPACING / pixels) for part in np.array_split(lengths, count)]
    edges = np.linspace(0, 1, count + 1).tolist()
    return np.append(0, np.cumsum(np.concatenate(shares))) / count, [
        Span(*ends) for ends in pairwise(edges)
    ]


def _widened(lengths: np.ndarray, least: float) -> np.ndarray:
    """Shares of 1, in proportion to the lengths but none under the least."""
    short = np.zeros(len(lengths), bool)
    while not short.all():
        shares = np.where(short, least, lengths * (1 - least * short.sum()) / lengths[~short].sum())
        if not (shares < least).any():
            return shares
        short |= shares < least
    return np.full(len(lengths), 1 / len(lengths))


class _Minute(NamedTuple):
    train: int
    time: int
    #: In pixels along the time and along the corridor.
    at_time: float
    at_place: float
    #: Signs of the ways from the train and from the station to its own corner.
    later: int
    inward: int
    #: Pixels along time that its run covers in a pixel along the corridor.
    slope: float


def _minutes(frame: Frame, scene: Scene, seen: Strings, places: Span) -> Iterator[_Minute]:
    """Every departure, and every arrival that differs from it or has none drawn after it."""
    runs, trains = seen.runs, scene.project.trains
    runs = runs.where(places.meets((runs.start + runs.end) / 2, (runs.start + runs.end) / 2))
    leaving = set(zip(runs.train.tolist(), runs.call.tolist(), strict=True))
    rise = np.abs(runs.end - runs.start) * frame.place.per_unit
    slopes = (runs.arrival - runs.departure) * frame.time.per_unit / np.maximum(rise, 1)
    onward = np.sign(runs.end - runs.start).astype(int)
    for arriving, times, at, real in (
        (0, runs.departure, runs.start, runs.leaves),
        (1, runs.arrival, runs.end, runs.arrives),
    ):
        later = 1 if arriving else -1
        rows = real & frame.time.values.meets(times, times)
        # A run that starts as the page ends is on the next page.
        rows &= runs.departure < frame.time.values.high
        pixels = frame.time.to_pixel(times), frame.place.to_pixel(at)
        columns = runs.train, runs.call + arriving, times, *pixels, -later * onward, slopes
        for index, call, time, at_time, at_place, inward, slope in zip(
            *(column[rows].tolist() for column in columns), strict=True
        ):
            train = trains[index]
            same = train.plan[call].arrival // MINUTE == train.plan[call].departure // MINUTE
            if not (
                train.calls[call].estimated or (arriving and same and (index, call) in leaving)
            ):
                yield _Minute(index, time, at_time, at_place, later, inward, slope)


def _spots(minute: _Minute, along_time: float, along_place: float) -> list[tuple[float, float]]:
    """In its own corner, across the line from there, and then across the station."""
    off, beside = along_place / 2 + 2, along_time / 2 + 3
    line = min(minute.slope * (along_place + 3), 4 * along_time)
    corners = (
        (minute.later, beside, minute.inward),
        (-minute.later, beside + line, minute.inward),
        (-minute.later, beside, -minute.inward),
        (minute.later, beside, -minute.inward),
    )
    return [
        (minute.at_time + later * (clear + slide), minute.at_place + inward * off)
        for slide in _SLIDES
        for later, clear, inward in corners
    ]


def draw_all_labels(canvas: Canvas, frame: Frame, scene: Scene, seen: Strings, places: Span) -> int:
    """The train numbers and the minutes. Returns how many minutes found no room."""
    face, space = Face(8), LabelSpace(frame.plot)
    space.add_lines(*seen.ends(frame))
    width, height = face.width("00"), face.cap_height + 1
    along = frame.orient(width, height)
    # A minute at the edge of the page moves in.
    first, last = frame.time.pixels.padded(-along[0] / 2 - 4)
    colours = [mixed(colour, canvas.theme.text, 0.3) for colour in scene.colours(canvas.theme)]

    def write(minute: _Minute, spots: list[tuple[float, float]], on_lines: float) -> bool:
        for x, y in (frame.orient(min(max(at, first), last), place) for at, place in spots):
            box = QRectF(x - width / 2 - 1, y - height / 2, width + 2, height)
            if space.claim(box, on_lines):
                text = f"{minute.time // MINUTE % 60:02}"
                colour = colours[scene.category[minute.train]]
                if on_lines:
                    canvas.label(QPointF(x, y), text, face, colour)
                else:
                    canvas.text(x, y, text, face, colour, CENTRE)
                return True
        return False

    left = [(minute, _spots(minute, *along)) for minute in _minutes(frame, scene, seen, places)]
    draw_numbers(canvas, frame, scene, seen, space)
    # All get their own corner before any takes that of another.
    for count, on_lines in ((1, 0.0), (8, 0.0), (4, 1.0), (None, 1.0)):
        left = [(each, spots) for each, spots in left if not write(each, spots[:count], on_lines)]
    return len(left)
