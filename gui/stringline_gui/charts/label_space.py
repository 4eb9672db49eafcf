"""The room on a chart that labels have taken, so that no two overlap."""

import math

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

    def claim(self, box: QRectF, *, over_lines: bool = False) -> bool:
        """Take an upright box if it is free and wholly inside the area."""
        left, top = (box.left() - self._left) / _CELL, (box.top() - self._top) / _CELL
        right, bottom = left + box.width() / _CELL, top + box.height() / _CELL
        height, width = self._labels.shape
        if left < 0 or top < 0 or right >= width or bottom >= height:
            return False
        return self._take(np.s_[int(top) : int(bottom) + 1, int(left) : int(right) + 1], over_lines)

    def claim_turned(
        self, centre: QPointF, width: float, height: float, angle: float, *, over_lines: bool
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
        return self._take((row, column), over_lines)

    def _take(self, cells: tuple, over_lines: bool) -> bool:
        if self._labels[cells].any() or (not over_lines and self._lines[cells].any()):
            return False
        self._labels[cells] = True
        return True


def spaced(positions: list[float], sizes: list[float], by_priority: list[int]) -> list[int]:
    """The labels along one axis that fit side by side, the more important first."""
    kept: list[int] = []
    for index in by_priority:
        at, size = positions[index], sizes[index]
        if all(abs(at - positions[other]) >= (size + sizes[other]) / 2 for other in kept):
            kept.append(index)
    return kept
