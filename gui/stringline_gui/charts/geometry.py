"""Plane geometry on arrays: distances to lines, overlaps of rhomboids, time in use."""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from stringline_gui.charts.scales import Span


def distance_to_segments(
    x: float, y: float, x0: np.ndarray, y0: np.ndarray, x1: np.ndarray, y1: np.ndarray
) -> np.ndarray:
    dx, dy = x1 - x0, y1 - y0
    along = np.clip(((x - x0) * dx + (y - y0) * dy) / np.maximum(dx * dx + dy * dy, 1e-9), 0, 1)
    return np.hypot(x0 + along * dx - x, y0 + along * dy - y)


def signed_area(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Of one polygon to a row; the sign tells its sense of rotation."""
    return (x * np.roll(y, -1, 1) - y * np.roll(x, -1, 1)).sum(1) / 2


def ragged_range(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For counts 2, 0, 3: the owners 0 0 2 2 2 and the steps 0 1 0 1 2."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)


class Edge(NamedTuple):
    """Straight lines across sections, by their times at the near end and at the far end."""

    near: np.ndarray
    far: np.ndarray

    def later(self, seconds: np.ndarray) -> "Edge":
        return Edge(self.near + seconds, self.far + seconds)

    def at(self, along: np.ndarray) -> np.ndarray:
        return self.near[:, None] + (self.far - self.near)[:, None] * along


def _crossing(one: Edge, other: Edge) -> np.ndarray:
    """How far along two edges cross, kept between 0 and 1."""
    near, far = one.near - other.near, one.far - other.far
    return np.clip(near / np.where(near == far, np.inf, near - far), 0, 1)


def between(after: list[Edge], before: list[Edge]) -> tuple[np.ndarray, np.ndarray]:
    """The convex areas that lie after some edges and before others, one to a row.

    Returns the corners' times, and how far along the section they are, from 0 to 1.
    """
    first, last = np.zeros(len(after[0].near)), np.ones(len(after[0].near))
    for left, right in product(after, before):
        crossing = _crossing(left, right)
        first = np.where(left.near > right.near, np.maximum(first, crossing), first)
        last = np.where(left.far > right.far, np.minimum(last, crossing), last)
    last = np.maximum(first, last)
    bends = [_crossing(*pair) for side in (after, before) for pair in combinations(side, 2)]
    along = np.sort(np.clip(np.stack([first, last, *bends], 1), first[:, None], last[:, None]), 1)
    begin = np.max([edge.at(along) for edge in after], axis=0)
    end = np.maximum(begin, np.min([edge.at(along) for edge in before], axis=0))
    return np.hstack([begin, end[:, ::-1]]), np.hstack([along, along[:, ::-1]])


def merged(
    row: np.ndarray, begin: np.ndarray, end: np.ndarray, span: Span, gap: float = 0.0
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each row's intervals, cut to a span and joined where no more than a gap lies between."""
    if not len(row):
        return row, begin, end
    # Laying the rows end to end lets one sort and one running maximum serve them all.
    stride = span.size + gap + 1
    offset = row * stride - span.low
    begins = np.sort(np.clip(begin, *span) + offset)
    ends = np.sort(np.clip(end, *span) + offset)
    breaks = begins[1:] > ends[:-1] + gap
    begins, ends = begins[np.append(True, breaks)], ends[np.append(breaks, True)]
    rows = ((begins + 0.5) // stride).astype(np.intp)
    offset = rows * stride - span.low
    return rows, begins - offset, ends - offset


def share_in_use(
    row: np.ndarray, begin: np.ndarray, end: np.ndarray, span: Span, row_count: int
) -> np.ndarray:
    """For each row, the part of a span that at least one of its intervals covers."""
    rows, begins, ends = merged(row, begin, end, span)
    return np.bincount(rows, ends - begins, row_count) / span.size
