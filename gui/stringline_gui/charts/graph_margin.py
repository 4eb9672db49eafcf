"""The distance axis of the diagram: station names, single and double track, kilometres."""

import math
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline_gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.label_space import spaced
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.time_layers import TRACK_BAND

_LINE_HEIGHT = 12.0
_MOST_TRACKS_DRAWN = 4


def importance(axis: DistanceAxis, stops: np.ndarray) -> np.ndarray:
    """By position: above 1 for the ends and junctions, else the share of trains that stop."""
    weights = stops / max(stops.max(initial=0), 1) * 0.9
    for position, station in enumerate(axis.stations):
        weights[position] += min(len(station.tracks), 9) / 100
        if position in (0, len(axis.stations) - 1):
            weights[position] += 2
        elif len(axis.network.sections_at[station.id]) > 2:
            weights[position] += 1
    return weights


def draw_stations(
    canvas: Canvas, frame: Frame, bounds: QRectF, axis: DistanceAxis, weights: np.ndarray
) -> None:
    theme, plot = canvas.theme, frame.plot
    pixels = frame.place.to_pixel(axis.places)
    seen = np.flatnonzero(frame.place.pixels.meets(pixels, pixels))
    _draw_tracks(canvas, frame, axis, pixels, seen)
    at, by_weight = pixels.tolist(), seen[np.argsort(-weights[seen], kind="stable")].tolist()
    widths = [canvas.bold.width(station.name) for station in axis.stations]
    upright = frame.swapped and names_fit_upright(bounds, at, widths)
    room = (plot.top() - bounds.top() if frame.swapped else plot.left() - bounds.left()) - 8
    named = spaced(at, [_LINE_HEIGHT] * len(at), by_weight)
    for position in named:
        face = canvas.bold if weights[position] >= 1 else canvas.normal
        name = axis.stations[position].name
        if upright:
            canvas.text(at[position], plot.top() - TRACK_BAND - 6, name, face, theme.text, CENTRE)
            continue
        name = face.elided(name, room - TRACK_BAND)
        if frame.swapped:
            centre = QPointF(at[position], plot.top() - TRACK_BAND - face.width(name) / 2)
            canvas.turned_text(centre, name, face, theme.text, -math.pi / 2)
        else:
            canvas.text(plot.left() - TRACK_BAND, at[position], name, face, theme.text, RIGHT)
    if not axis.kilometres.any():
        return
    for position in spaced(at, [34.0] * len(at), named) if frame.swapped else named:
        text = f"{axis.kilometres[position]:.1f}"
        if frame.swapped:
            x, y, align = at[position], plot.bottom() + 10, CENTRE
        else:
            x, y, align = plot.right() + 40, at[position], RIGHT
        canvas.text(x, y, text, canvas.small, theme.muted_text, align)
    x, y = plot.right() + (44 if frame.swapped else 48), plot.top() - 13
    canvas.text(
        x, plot.bottom() + 10 if frame.swapped else y, "km", canvas.small, theme.muted_text, RIGHT
    )


def names_fit_upright(bounds: QRectF, at: list[float], widths: list[float]) -> bool:
    """Whether names written across the top stay clear of each other and of the edges."""
    reaches = [Span(x - width / 2, x + width / 2) for x, width in zip(at, widths, strict=True)]
    inside = all(bounds.left() <= span.low and span.high <= bounds.right() for span in reaches)
    return inside and all(one.high + 4 < other.low for one, other in pairwise(reaches))


def _draw_tracks(
    canvas: Canvas, frame: Frame, axis: DistanceAxis, pixels: np.ndarray, seen: np.ndarray
) -> None:
    """A line for each track of a section; a station where trains can meet is a hollow circle."""
    theme, middle = canvas.theme, frame.time.pixels.low - TRACK_BAND / 2 + 0.5
    ends = np.clip(pixels, *frame.place.pixels)
    rails = [
        (middle + (2 * track - count + 1) * 2, ends[leg], ends[leg + 1])
        for leg, section in enumerate(axis.sections)
        for count in [min(len(section.tracks), _MOST_TRACKS_DRAWN)]
        for track in range(count)
    ]
    side, first, last = np.array(rails, float).reshape(-1, 3).T
    canvas.lines(
        (*frame.orient(side, first), *frame.orient(side, last)), pen(theme.muted_text, 1.2)
    )
    radius = float(np.clip(np.median(np.diff(pixels)) / 3, 1.5, 3.5)) if axis.sections else 3.5
    meets = np.array([len(axis.stations[position].tracks) > 1 for position in seen], bool)
    for rows, size, fill in ((meets, radius, theme.background), (~meets, 1.5, theme.muted_text)):
        centres = frame.orient(np.full(rows.sum(), middle), pixels[seen[rows]])
        canvas.dots(centres, size, fill, pen(theme.muted_text, 1.2))
