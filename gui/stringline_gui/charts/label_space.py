"""The room on a chart that labels have taken, so that no two overlap."""

import math
from bisect import insort
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stringline_gui.charts.geometry import ragged_range

_CELL = 2.0


class LabelSpace:
    """A grid over an area. Labels claim cells in order of priority; one that cannot is dropped."""

    def __init__(self, area: QRectF) -> None:
        self._left, self._top = area.left(), area.top()
        shape = max(int(area.height() / _CELL), 1), max(int(area.width() / _CELL), 1)
        self._labels = np.zeros(shape, bool)
        self._lines = np.zeros(shape, bool)

    def add_lines(self, x0: np.ndarray, y0: np.ndarray, x1: np.ndarray, y1: np.ndarray) -> None:
        """Note lines that labels should keep off."""
        height, width = self._lines.shape
        counts = np.minimum(np.hypot(x1 - x0, y1 - y0) / _CELL, 2 * width).astype(np.intp) + 1
        line, step = ragged_range(counts)
        along = step / counts[line]
        column = ((x0[line] + (x1 - x0)[line] * along - self._left) / _CELL).astype(np.intp)
        row = ((y0[line] + (y1 - y0)[line] * along - self._top) / _CELL).astype(np.intp)
        inside = (column >= 0) & (column < width) & (row >= 0) & (row < height)
        self._lines[row[inside], column[inside]] = True

    def claim(self, box: QRectF, on_lines: float = 0.0) -> bool:
        """Take an upright box if it is free, inside the area, and at most this share on lines."""
        left, top = (box.left() - self._left) / _CELL, (box.top() - self._top) / _CELL
        right, bottom = left + box.width() / _CELL, top + box.height() / _CELL
        height, width = self._labels.shape
        if left < 0 or top < 0 or right >= width or bottom >= height:
            return False
        return self._take(np.s_[int(top) : int(bottom) + 1, int(left) : int(right) + 1], on_lines)

    def claim_turned(
        self, centre: QPointF, width: float, height: float, angle: float, on_lines: float
    ) -> bool:
        """The same for a box turned clockwise about its centre, by radians."""
        # Samples closer than a cell's side leave no hole in the box, at any angle.
        along = np.arange(-width / 2, width / 2 + 1, _CELL * 0.7)[:, None]
        across = np.arange(-height / 2, height / 2 + 1, _CELL * 0.7)
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = centre.x() - self._left, centre.y() - self._top
        half_x = (abs(cos) * (width + 2) + abs(sin) * (height + 2)) / 2
        half_y = (abs(sin) * (width + 2) + abs(cos) * (height + 2)) / 2
        rows, columns = self._labels.shape
        if not (half_x <= x < columns * _CELL - half_x and half_y <= y < rows * _CELL - half_y):
            return False
        column = ((x + along * cos - across * sin) / _CELL).astype(np.intp)
        row = ((y + along * sin + across * cos) / _CELL).astype(np.intp)
        return self._take((row, column), on_lines)

    def _take(self, cells: tuple, on_lines: float) -> bool:
        if self._labels[cells].any() or self._lines[cells].mean() > on_lines:
            return False
        self._labels[cells] = True
        return True


@lru_cache(maxsize=8)
def nudged(
    positions: tuple[float, ...], by_priority: tuple[int, ...], size: float, leeway: float
) -> dict[int, float]:
    """Where those labels go along an axis that fit if each may move by the leeway."""
    kept: list[int] = []
    placed: list[float] = []
    for index in by_priority:
        trial = kept.copy()
        insort(trial, index, key=positions.__getitem__)
        spread = _spread([positions[label] for label in trial], size)
        if all(
            abs(at - positions[label]) <= leeway for label, at in zip(trial, spread, strict=True)
        ):
            kept, placed = trial, spread
    return dict(zip(kept, placed, strict=True))


def _spread(ascending: list[float], size: float) -> list[float]:
    """The nearest positions that are a size apart: labels that collide move as one block."""
    blocks: list[tuple[float, int]] = []
    for index, position in enumerate(ascending):
        total, count = position - index * size, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            other_total, other_count = blocks.pop()
            total, count = total + other_total, count + other_count
        blocks.append((total, count))
    origins = [total / count for total, count in blocks for _ in range(count)]
    return [origin + index * size for index, origin in enumerate(origins)]


def spaced(positions: list[float], sizes: list[float], by_priority: list[int]) -> list[int]:
    """The labels along one axis that fit side by side, the more important first."""
    kept: list[int] = []
    for index in by_priority:
        at, size = positions[index], sizes[index]
        if all(abs(at - positions[other]) >= (size + sizes[other]) / 2 for other in kept):
            kept.append(index)
    return kept
