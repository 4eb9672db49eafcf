"""The distance axis of the diagram: station names, single and double track, kilometres."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline_gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.label_space import nudged, spaced
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.time_layers import TRACK_BAND

#: A name may stand so far from its station; a leader then points there.
_LINE_HEIGHT, _LEEWAY = 12.0, 7.0
_LEAST_SPACING = 6
_MOST_TRACKS_DRAWN = 4


def importance(axis: DistanceAxis, stops: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """By position, from the trains that stop, start and end there. A main station has 1 or more."""
    traffic = stops + 3 * ends
    weights = traffic / max(traffic.max(initial=0), 1) * 0.8
    for position, station in enumerate(axis.stations):
        junction = len(axis.network.sections_at[station.id]) > 2
        if position in (0, len(axis.stations) - 1):
            weights[position] += 2
        elif (junction and weights[position] > 0.2) or ends[position] > ends.max() / 4:
            weights[position] += 1
        weights[position] += 0.1 * junction + min(len(station.tracks), 9) / 100
        if station.boundary:
            weights[position] = min(weights[position], 0.1)
    return weights


@lru_cache(maxsize=8)
def _apart(places: tuple[float, ...], by_weight: tuple[int, ...], size: float) -> np.ndarray:
    return np.array(spaced(list(places), [size] * len(places), list(by_weight)), np.intp)


def marked_stations(frame: Frame, axis: DistanceAxis, weights: np.ndarray) -> np.ndarray:
    """The positions that get a line and a symbol: all, unless they would run together."""
    by_weight = np.argsort(-weights, kind="stable")
    size = _LEAST_SPACING / float(f"{frame.place.per_unit:.4g}")
    return _apart(tuple(axis.places.tolist()), tuple(by_weight.tolist()), size)


def draw_stations(
    canvas: Canvas, frame: Frame, bounds: QRectF, axis: DistanceAxis, weights: np.ndarray
) -> None:
    theme, plot = canvas.theme, frame.plot
    pixels = frame.place.to_pixel(axis.places)
    marked = marked_stations(frame, axis, weights)
    seen = marked[frame.place.pixels.meets(pixels[marked], pixels[marked])]
    _draw_tracks(canvas, frame, axis, pixels, seen)
    at, by_weight = pixels.tolist(), seen.tolist()
    widths = [canvas.bold.width(station.name) for station in axis.stations]
    upright = frame.swapped and names_fit_upright(bounds, at, widths)
    room = (plot.top() - bounds.top() if frame.swapped else plot.left() - bounds.left()) - 8
    named = nudged(tuple(at), tuple(by_weight), _LINE_HEIGHT, _LEEWAY)
    side = frame.time.pixels.low - TRACK_BAND
    for position, pixel in named.items():
        face = canvas.bold if weights[position] >= 1 else canvas.normal
        name = axis.stations[position].name
        colour = theme.muted_text if axis.stations[position].boundary else theme.text
        if upright:
            canvas.text(at[position], side - 6, name, face, colour, CENTRE)
            continue
        name = face.elided(name, room - TRACK_BAND)
        if frame.swapped:
            centre = QPointF(pixel, side - 2 - face.width(name) / 2)
            canvas.turned_text(centre, name, face, colour, -math.pi / 2)
        else:
            canvas.text(side - 2, pixel, name, face, colour, RIGHT)
    if not upright:
        labels, stations = np.array(list(named.values())), pixels[list(named)]
        sides = np.full(len(named), side)
        leaders = (*frame.orient(sides, labels), *frame.orient(sides + 8, stations))
        canvas.lines(leaders, pen(theme.strong_grid))
    if axis.kilometres.any():
        _draw_kilometres(canvas, frame, axis, at, [p for p in by_weight if p in named])


def _draw_kilometres(
    canvas: Canvas, frame: Frame, axis: DistanceAxis, at: list[float], by_weight: list[int]
) -> None:
    plot, face, colour = frame.plot, canvas.small, canvas.theme.muted_text
    for position in spaced(at, [34.0 if frame.swapped else 10.0] * len(at), by_weight):
        text = f"{axis.kilometres[position]:.1f}"
        if frame.swapped:
            canvas.text(at[position], plot.bottom() + 10, text, face, colour, CENTRE)
        else:
            canvas.text(plot.right() + 42, at[position], text, face, colour, RIGHT)
    y = plot.bottom() + 10 if frame.swapped else plot.top() - 13
    canvas.text(plot.right() + 42, y, "km", face, colour, RIGHT)


def names_fit_upright(bounds: QRectF, at: list[float], widths: list[float]) -> bool:
    """Whether names written across the top stay clear of each other and of the edges."""
    reaches = [Span(x - width / 2, x + width / 2) for x, width in zip(at, widths, strict=True)]
    inside = all(bounds.left() <= span.low and span.high <= bounds.right() for span in reaches)
    return inside and all(one.high + 4 < other.low for one, other in pairwise(reaches))


def _draw_tracks(
    canvas: Canvas, frame: Frame, axis: DistanceAxis, pixels: np.ndarray, seen: np.ndarray
) -> None:
    """A line for each track, a band for a layout, and a hollow circle where trains can meet."""
    theme, middle = canvas.theme, frame.time.pixels.low - TRACK_BAND / 2 + 0.5
    ends = np.clip(pixels, *frame.place.pixels)
    rails = [
        (middle + (2 * track - count + 1) * 2, ends[leg], ends[leg + 1])
        for leg, section in enumerate(axis.sections)
        for count in [min(len(section.tracks), _MOST_TRACKS_DRAWN)]
        for track in range(0 if section.layout else count)
    ]
    legs = np.flatnonzero([section.layout is not None for section in axis.sections])
    across = np.full(len(legs), middle)
    band = (*frame.orient(across, ends[legs]), *frame.orient(across, ends[legs + 1]))
    canvas.lines(band, pen(theme.strong_grid, 7))
    side, first, last = np.array(rails, float).reshape(-1, 3).T
    canvas.lines(
        (*frame.orient(side, first), *frame.orient(side, last)), pen(theme.muted_text, 1.2)
    )
    radius = float(np.clip(np.median(np.diff(pixels)) / 3, 2.0, 3.5)) if axis.sections else 3.5
    seen = seen[[not axis.stations[position].boundary for position in seen]]
    meets = np.array([len(axis.stations[position].tracks) > 1 for position in seen], bool)
    for rows, size, fill in ((meets, radius, theme.background), (~meets, 1.5, theme.muted_text)):
        centres = frame.orient(np.full(rows.sum(), middle), pixels[seen[rows]])
        canvas.dots(centres, size, fill, pen(theme.muted_text, 1.2))
