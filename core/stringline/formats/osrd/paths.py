"""Chooses the routes that take a train by its places, in their order."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from stringline.model.layout import Berth, Layout, Route
from stringline.model.layouts.topology import walk

#: Seconds that count against a stop that the schedule does not have, a reversal, and a route
#: that is not the usual one.
_EXTRA_STOP = 3600.0
_REVERSAL = 1800.0
_UNUSUAL = 30.0


class Goal(NamedTuple):
    """The berths at one of which a train stops, or else the segments of which it passes one."""

    berths: frozenset[Berth] = frozenset()
    segments: frozenset[str] = frozenset()


class Run(NamedTuple):
    route: Route
    #: The index of the goal at which it ends; None for a stop that the schedule does not have.
    goal: int | None


class Paths:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._from: dict[Berth, list[tuple[Route, float, str]]] = defaultdict(list)
        self._found: dict[tuple[Goal, ...], list[Run] | None] = {}
        seen = set()
        for route in layout.routes:
            segments = map(layout.segment_by_id.__getitem__, route.segments)
            cost = sum(3.6 * segment.length / segment.speed for segment in segments)
            cost += _UNUSUAL * ((route.start, route.end) in seen)
            seen.add((route.start, route.end))
            moves = walk(layout, route.origin, route.segments) or []
            self._from[route.start].append((route, cost, moves[-1].target))

    def through(self, goals: tuple[Goal, ...]) -> list[Run] | None:
        if goals not in self._found:
            self._found[goals] = self._search(goals)
        return self._found[goals]

    def _search(self, goals: tuple[Goal, ...]) -> list[Run] | None:
        order = count()
        waiting: list[tuple[float, int, int, Berth, str, tuple[Run, ...]]] = [
            (0.0, next(order), _passed(goals, 1, platform.segments), berth, "", ())
            for berth, platform in self._layout.platform_at.items()
            if berth in goals[0].berths
        ]
        done = set()
        while waiting:
            cost, _, due, berth, head, runs = heapq.heappop(waiting)
            if due == len(goals):
                return list(runs)
            if (due, berth, head) in done:
                continue
            done.add((due, berth, head))
            for route, seconds, end in self._from[berth]:
                then = _passed(goals, due, route.segments)
                stops = route.end in goals[then].berths
                seconds += _EXTRA_STOP * (not stops) + _REVERSAL * (head not in ("", route.origin))
                run = Run(route, then if stops else None)
                entry = cost + seconds, next(order), then + stops, route.end, end, (*runs, run)
                heapq.heappush(waiting, entry)
        return None


def _passed(goals: tuple[Goal, ...], due: int, segments: Sequence[str]) -> int:
    """The goal that is due once a train has run over these segments."""
    for segment in segments:
        while segment in goals[due].segments:
            due += 1
    return due
