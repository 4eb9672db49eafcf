"""Where the time grid has its lines, and what they are called."""

import datetime
import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QDate, QLocale

from stringline.model.clock import DAY, HOUR, MINUTE, format_clock
from stringline_gui.charts.scales import Span
from stringline_gui.charts.translation import tr

_STEPS = (
    *(10, 30),
    *(count * MINUTE for count in (1, 2, 5, 10, 30)),
    *(count * HOUR for count in (1, 2, 3, 6, 12)),
    *(count * DAY for count in (1, 7, 28, 112)),
)
_LEAST_FINE_PIXELS = 11


class Steps(NamedTuple):
    """Seconds between the fine lines of the grid, and between the labelled ones."""

    fine: int
    labelled: int


def grid_steps(pixels_per_second: float, label_pixels: float) -> Steps:
    """The finest round steps that leave room; labelled lines always fall on fine ones."""
    labelled = next((s for s in _STEPS if s * pixels_per_second >= label_pixels), _STEPS[-1])
    fine = (s for s in _STEPS if labelled % s == 0 and s * pixels_per_second >= _LEAST_FINE_PIXELS)
    return Steps(next(fine, labelled), labelled)


def multiples(step: int, span: Span) -> np.ndarray:
    """The multiples of a step within a span, from time zero on."""
    return np.arange(math.ceil(max(span.low, 0) / step), math.floor(span.high / step) + 1) * step


def day_name(time: float, first_date: str | None, pattern: str = "ddd d MMM") -> str:
    """`Thu 5 Feb` where the project has a date, else `Day 2`. No time zone is involved."""
    day = int(max(time, 0) // DAY)
    try:
        date = datetime.date.fromisoformat(first_date or "") + datetime.timedelta(days=day)
    except (ValueError, OverflowError):
        return tr("Day {0}").format(day + 1)
    return QLocale().toString(QDate(date.year, date.month, date.day), pattern)


def tick_label(time: int, first_date: str | None) -> str:
    """The time on the clock; the midnight that starts a later day is called by that day."""
    if time > 0 and time % DAY == 0:
        return day_name(time, first_date)
    return format_clock(time % DAY)
