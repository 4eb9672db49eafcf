"""An export under way: how its time is cut into pages, and what heads each of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF

from stringline.model import Corridor
from stringline.model.clock import DAY, HOUR, MINUTE, format_clock
from stringline_gui.charts.canvas import Canvas
from stringline_gui.charts.scales import Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.ticks import day_name
from stringline_gui.charts.time_axis import EMPTY_DAY
from stringline_gui.charts.translation import tr
from stringline_gui.export.options import MILLIMETRE, Options, Unfit
from stringline_gui.export.sheet import Key, Page
from stringline_gui.theme import INK, PAPER, Theme

#: The least room for an hour, in pixels: for headways, for all the minutes, for blocking times.
USUAL, WITH_MINUTES, FINE = 135, 300, 540
_HOURS_PER_PAGE = (1, 2, 3, 4, 6, 8, 12, 24)
_ROUND_LENGTHS = HOUR, 30 * MINUTE, 10 * MINUTE, 5 * MINUTE, MINUTE, 10
#: Readers of PDF take no page over 200 inches.
LONGEST_SHEET = 5000 * MILLIMETRE
_SHORTEST_CUT = 297 * MILLIMETRE
MOST_PAGES = 2000


class Cut(NamedTuple):
    """The time on each page. Pages have one scale, so that they can hang side by side."""

    spans: list[Span]
    #: Along the time axis, in pixels: the plot, and the paper.
    plot: float
    sheet: float


@dataclass(frozen=True)
class Request:
    scene: Scene
    options: Options
    corridor: Corridor | None
    size: QSizeF
    #: Whether the file can hold more than one page.
    paged: bool

    @property
    def theme(self) -> Theme:
        return INK if self.options.black_and_white else PAPER

    def cut(self, traffic: Span | None, plot: float, sheet: float, least: int = USUAL) -> Cut:
        """Lay the time over a plot of so many pixels, on a sheet of so many."""
        scale, whole = self.options.scale, self._whole(traffic, least)
        if scale == "fit":
            return Cut([whole], plot, sheet)
        if scale is not None:
            return self._to_scale(whole, scale * MILLIMETRE / HOUR, plot, sheet)
        crowded = whole.size / HOUR * least > plot
        if self.options.on_roll:
            per_second = max(1.5 * least / HOUR, plot / whole.size)
            return self._to_scale(whole, per_second, plot, sheet)
        if crowded and self.options.minutes and not self.paged:
            return self._to_scale(whole, least / HOUR, plot, sheet)
        hours = max((each for each in _HOURS_PER_PAGE if each * least <= plot), default=1)
        count = math.ceil(whole.size / (hours * HOUR)) if self.paged else 1
        length = whole.size if count == 1 else math.ceil(whole.size / count / HOUR) * HOUR
        return Cut(_split(whole, length), plot, sheet)

    def _whole(self, traffic: Span | None, least: int) -> Span:
        low, high = traffic or EMPTY_DAY
        start, end = self.options.start, self.options.end
        step = 5 * MINUTE if least == FINE and high - low < HOUR else HOUR
        first = int(max(low, 0) // step) * step if start is None else start
        last = math.ceil(high / step) * step if end is None else end
        if last <= first:
            first, last = (first, first + HOUR) if end is None else (max(last - HOUR, 0), last)
        return Span(first, max(last, first + MINUTE))

    def _to_scale(self, whole: Span, per_second: float, plot: float, sheet: float) -> Cut:
        """A roll, or the one sheet of a picture, is as long as the time needs."""
        on_roll, margins = self.options.on_roll, sheet - plot
        room = (LONGEST_SHEET - margins if on_roll or not self.paged else plot) / per_second + 1e-6
        if whole.size <= room:
            length = whole.size
        elif self.paged:
            step = next((each for each in _ROUND_LENGTHS if 2 * each <= room), 1)
            length = max(room // step, 1) * step
        else:
            raise Unfit(
                "at this scale the sheet would be over 5 m long; choose a PDF, a smaller scale "
                "or fewer hours"
            )
        needed = length * per_second
        shortest = _SHORTEST_CUT if on_roll else sheet
        return Cut(_split(whole, length), needed, max(needed + margins, shortest))

    def page(
        self,
        kind: str,
        time: Span | None,
        legend: list[Key],
        draw: Callable[[Canvas, QRectF], None],
        size: QSizeF | None = None,
    ) -> Page:
        project, scale = self.scene.project, self.options.scale
        subtitle = f"{kind} · {self.corridor.name}" if self.corridor else kind
        first, last = (time.low, time.high - 1) if time else (0, 0)
        days = dict.fromkeys(day_name(at, project.date, "ddd d MMM yyyy") for at in (first, last))
        midnight = int(first // DAY * DAY)
        hours = " – ".join(format_clock(int(at) - midnight) for at in time or ())
        if time and isinstance(scale, int | float):
            hours += " · " + tr("{0:g} mm per hour").format(scale)
        return Page(
            size or self.size,
            project.name or tr("Timetable"),
            subtitle,
            " – ".join(days) if time or project.date else "",
            hours,
            legend,
            draw,
            self.theme,
        )


def check_count(pages: float) -> None:
    if pages > MOST_PAGES:
        raise Unfit(
            f"this would take more than {MOST_PAGES:,} pages; choose a smaller scale, larger paper "
            "or fewer hours"
        )


def _split(whole: Span, length: float) -> list[Span]:
    count = math.ceil(whole.size / length)
    check_count(count)
    return [Span(0, length).shifted(whole.low + page * length) for page in range(count)]
