"""Passing times that keep clear of other trains, where a timetable gives none.

An even share of the running time would have an express overtake or meet trains on the open line,
which would then seem to need further tracks. So each express is moved, within reason, to the times
at which it hinders fewest of the trains placed before it.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stringline.formats.inference.course import Course, Ends
from stringline.formats.inference.fitting import LEAST_HEADWAY, MODEST_HEADWAY, USUAL_HEADWAY
from stringline.formats.inference.runs import Run
from stringline.formats.source import Progress

#: A run may take from this share of its even time to this multiple of it.
_QUICKEST, _SLOWEST = 0.65, 2.5
#: No passing time moves further, in seconds.
_FURTHEST = 900
_STEPS = np.linspace(-1, 1, 21)
#: What it costs to come closer to a train than each headway. A meet on single track costs 1.
_HEADWAY_COSTS = ((USUAL_HEADWAY, 0.15), (MODEST_HEADWAY, 0.6), (LEAST_HEADWAY, 0.4))
#: The cost of a run of five minutes that takes twice its even time.
_UNEVEN_COST = 0.5


def choose_passing_times(
    courses: Sequence[Course],
    published: dict[Ends, list[Run]],
    double: set[Ends],
    progress: Progress,
) -> None:
    """Change the untimed calls of the courses, those with least freedom first."""
    placed = _Placed(published, double)
    gaps = [(course, first, last) for course in courses for first, last in course.gaps()]
    gaps.sort(key=lambda gap: gap[2] - gap[1])
    for done, (course, first, last) in enumerate(gaps):
        if done % 20 == 0:
            progress(done / len(gaps), "Estimating passing times")
        sections = list(pairwise(course.stations[first : last + 1]))
        times = [*course.departures[first:last], course.arrivals[last]]
        if any(map(placed.hinders, sections, times, times[1:])):
            times = _best_times(placed, sections, times)
            course.pass_at(first + 1, times[1:-1])
        for ends, departure, arrival in zip(sections, times, times[1:], strict=False):
            placed.add(ends, departure, arrival)


class _Placed:
    """The (departure, arrival) of the runs whose times are settled, by where from and where to."""

    def __init__(self, published: dict[Ends, list[Run]], double: set[Ends]) -> None:
        self._runs: dict[Ends, list[tuple[int, int]]] = {}
        self._longest: dict[Ends, int] = {}
        self._double = double | {ends[::-1] for ends in double}
        for section, runs in published.items():
            for down, ends in ((True, section), (False, section[::-1])):
                self._runs[ends] = [(r.departure, r.arrival) for r in runs if r.down == down]
                self._longest[ends] = max((b - a for a, b in self._runs[ends]), default=0)

    def add(self, ends: Ends, departure: int, arrival: int) -> None:
        insort(self._runs[ends], (departure, arrival))
        self._longest[ends] = max(self._longest[ends], arrival - departure)

    def alongside(self, ends: Ends, start: int, end: int) -> list[tuple[int, int]]:
        return self._during(ends, start - USUAL_HEADWAY, end + USUAL_HEADWAY)

    def opposing(self, ends: Ends, start: int, end: int) -> list[tuple[int, int]]:
        return [] if ends in self._double else self._during(ends[::-1], start, end)

    def hinders(self, ends: Ends, departure: int, arrival: int) -> bool:
        return bool(self.opposing(ends, departure, arrival)) or any(
            max(min(departure - left, arrival - came), min(left - departure, came - arrival))
            < USUAL_HEADWAY
            for left, came in self.alongside(ends, departure, arrival)
        )

    def _during(self, ends: Ends, start: int, end: int) -> list[tuple[int, int]]:
        runs = self._runs[ends]
        low = bisect_left(runs, (start - self._longest[ends],))
        return [run for run in runs[low : bisect_left(runs, (end,))] if run[1] > start]


def _best_times(placed: _Placed, sections: list[Ends], even: list[int]) -> list[int]:
    """The cheapest time at each station, by dynamic programming; the first and last stay."""
    reach = [min(_FURTHEST, (time - even[0]) // 2, (even[-1] - time) // 2) for time in even]
    windows = [(even[i] - reach[i], even[i + 1] + reach[i + 1]) for i in range(len(sections))]
    alongside = [placed.alongside(e, *window) for e, window in zip(sections, windows, strict=True)]
    opposing = [placed.opposing(e, *window) for e, window in zip(sections, windows, strict=True)]

    options = [np.array([even[0]])]
    costs = np.zeros(1)
    choices = []
    for run in range(len(sections)):
        station = run + 1
        # Exact fits: just as an opposing train comes or goes, or a headway from another.
        fits = [left for left, _ in opposing[run]]
        near = [came for _, came in alongside[run]]
        if station < len(sections):
            fits += [came for _, came in opposing[station]]
            near += [left for left, _ in alongside[station]]
        fits += [time + gap for time in near for gap in (-USUAL_HEADWAY, USUAL_HEADWAY)]
        times = {time for time in fits if abs(time - even[station]) <= reach[station]}
        times.update((even[station] + _STEPS * reach[station]).round().astype(int).tolist())
        options.append(np.array(sorted(times)))
        total = costs[:, None] + _run_costs(
            options[run], options[station], even[station] - even[run], alongside[run], opposing[run]
        )
        choices.append(total.argmin(axis=0))
        costs = total.min(axis=0)

    chosen, best = 0, [even[-1]]
    for run in reversed(range(len(sections))):
        chosen = choices[run][chosen]
        best.append(int(options[run][chosen]))
    return best[::-1]


def _run_costs(
    departures: np.ndarray,
    arrivals: np.ndarray,
    even: int,
    alongside: list[tuple[int, int]],
    opposing: list[tuple[int, int]],
) -> np.ndarray:
    """The cost of a run, by its departure and its arrival."""
    duration = arrivals - departures[:, None]
    costs: np.ndarray = (duration - even) ** 2 * (_UNEVEN_COST / 300 / max(even, 30))
    costs[(duration < _QUICKEST * even) | (duration > _SLOWEST * even)] = np.inf
    if alongside:
        left, came = np.array(alongside).T
        behind, later = departures[:, None] - left, arrivals - came[:, None]
        for headway, cost in _HEADWAY_COSTS:
            clear = (behind >= headway) * 1.0 @ (later >= headway)
            clear += (behind <= -headway) * 1.0 @ (later <= -headway)
            costs += cost * (len(alongside) - clear)
    if opposing:
        left, came = np.array(opposing).T
        costs += (departures[:, None] < came) * 1.0 @ (arrivals > left[:, None])
    return costs
