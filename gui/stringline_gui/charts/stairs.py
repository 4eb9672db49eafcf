"""Blocking times in the time-distance diagram: a box for each track circuit of a run."""

from dataclasses import dataclass

import numpy as np

from stringline.rules import Traffic
from stringline.rules.places import NO_LAYOUT
from stringline.rules.tables import rows_of
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.columns import Columns
from stringline_gui.charts.distance_axis import DistanceAxis
from stringline_gui.charts.scales import Frame, Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.shadows import BODY_OPACITY

#: Pixels per second from which the boxes are wide enough for an outline.
_OUTLINED = 1 / 12


@dataclass(frozen=True, eq=False)
class Stairs(Columns):
    train: np.ndarray
    begin: np.ndarray
    end: np.ndarray
    #: The places between which the circuit lies.
    near: np.ndarray
    far: np.ndarray

    @classmethod
    def of(cls, traffic: Traffic, axis: DistanceAxis, trains: np.ndarray) -> "Stairs":
        """Of the masked trains."""
        blocks = traffic.blocks
        rows = np.flatnonzero(trains[blocks.train] & (blocks.end > 0))
        found, near, far = circuit_places(traffic, axis, rows)
        rows = rows[found]
        return cls(blocks.train[rows], blocks.reserved[rows], blocks.released[rows], near, far)

    def within(self, time: Span) -> "Stairs":
        return self.where(time.meets(self.begin, self.end))


def circuit_places(
    traffic: Traffic, axis: DistanceAxis, rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which of these rows of `Blocks` lie on the corridor, and between what places."""
    blocks, runs = traffic.blocks, traffic.runs
    if not len(rows):
        return rows, np.zeros(0), np.zeros(0)

    def run_of(rows: np.ndarray) -> np.ndarray:
        run = runs.train.searchsorted(blocks.train[rows]) + blocks.call[rows]
        return np.minimum(run, len(runs.train) - 1)

    metres, all_rows = np.ones(len(runs.train)), rows_of(blocks, np.unique(blocks.train[rows]))
    np.maximum.at(metres, run_of(all_rows), blocks.end[all_rows].astype(float))
    run = run_of(rows)
    known = np.flatnonzero((runs.call[run] == blocks.call[rows]) & (runs.layout[run] != NO_LAYOUT))
    found, leg = axis.find_sections(runs.section[run[known]])
    found = known[found]
    rows, run = rows[found], run[found]
    start, end = (axis.places[at] for at in axis.ends_of(leg, runs.down[run]))
    one, other = (
        start + (end - start) * np.maximum(edge[rows], 0) / metres[run]
        for edge in (blocks.begin, blocks.end)
    )
    return found, np.minimum(one, other), np.maximum(one, other)


def draw_stairs(canvas: Canvas, frame: Frame, scene: Scene, stairs: Stairs) -> None:
    if not len(stairs):
        return
    begin, end = np.clip(
        [stairs.begin, stairs.end], *frame.time.values.padded(frame.time.values.size)
    )
    corners = (*frame.xy(begin, stairs.near), *frame.xy(end, stairs.far))
    for colour, rows in scene.by_colour(stairs.train, canvas.theme):
        outline = pen(faded(colour, 0.35), 0.5 if canvas.paper else 1 / canvas.ratio)
        canvas.boxes(
            tuple(side[rows] if canvas.paper else np.rint(side[rows]) for side in corners),
            faded(colour, BODY_OPACITY),
            outline if frame.time.per_unit >= _OUTLINED else None,
        )
