"""Trains that arrive at a terminus and leave it, and a book of the circuits that they hold."""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model import Call, Category, Event, Link, LinkKind, Project, Timing, Train
from stringline.model.layout import Route
from stringline.rules.blocking import (
    kept_with,
    passage,
    routes_for,
    standing_circuits,
    technical_time,
)

LEAST_TURNAROUND = 240
#: A requested running time is enough for this share of the routes, and is rounded up to 10 s.
_FITTING = 0.9
_ROUNDING = 10

#: A circuit, and from when until when it is held.
Hold = tuple[str, int, int]


class Visit(NamedTuple):
    """An arrival, a departure, or an arrival that turns into a departure."""

    arriving: Train | None
    departing: Train | None

    @property
    def runs(self) -> list[tuple[Train, int]]:
        """Each train, and the call from which it runs through the layout."""
        last = [(self.arriving, len(self.arriving.calls) - 2)] if self.arriving else []
        return last + ([(self.departing, 0)] if self.departing else [])

    @property
    def platform(self) -> str:
        train, _ = self.runs[0]
        return train.plan[-1 if self.arriving else 0].track

    def on(self, routes: Iterable[Route]) -> "Visit":
        """The same visit on these routes, one for each run."""
        trains = [_on(*run, route) for run, route in zip(self.runs, routes, strict=True)]
        return Visit(trains[0] if self.arriving else None, trains[-1] if self.departing else None)


def running_time(project: Project, category: Category, start: str, end: str) -> int:
    layout = project.network.layouts[0]
    routes = layout.routes_between[start, end]
    times = kept_with(
        layout,
        ("technical times", category, start, end),
        lambda: sorted(technical_time(layout, route, category) for route in routes),
    )
    return math.ceil(times[int(_FITTING * len(times))] / _ROUNDING) * _ROUNDING


def movement(project: Project, name: str, category: Category, *way: str, at: int) -> Train:
    """A train between a boundary and the terminus, at the platform at this time; not yet routed."""
    seconds = running_time(project, category, *way)
    start = at - seconds if project.network.station_by_id[way[0]].boundary else at
    calls = Call(way[0], start, start), Call(way[1], start + seconds, start + seconds)
    plan = Timing(start, start, "1", "1"), Timing(start + seconds, start + seconds, "1")
    return Train(name, name, category.id, calls, plan)


def choices(project: Project, visit: Visit) -> dict[str, list[tuple[Route, ...]]]:
    """By platform: the routes for all runs of a visit that keep its times, the usual ones first."""
    by_run = []
    for train, call in visit.runs:
        seconds = train.calls[call + 1].arrival - train.calls[call].departure
        by_platform = defaultdict(list)
        for route in routes_for(project, train, call):
            if passage(project, train, call, route).running_time == seconds:
                berth = route.end if train is visit.arriving else route.start
                by_platform[berth.track].append(route)
        by_run.append(by_platform)
    shared = (track for track in by_run[0] if track in by_run[-1])
    return {track: list(product(*(run[track] for run in by_run))) for track in shared}


def with_visits(project: Project, visits: Iterable[Visit]) -> Project:
    trains, links = list(project.trains), list(project.links)
    for visit in visits:
        trains += [train for train, _ in visit.runs]
        if visit.arriving and visit.departing:
            arrival = Event(visit.arriving.id, len(visit.arriving.calls) - 1, False)
            departure = Event(visit.departing.id, 0, True)
            links.append(Link(LinkKind.TURNAROUND, arrival, departure, LEAST_TURNAROUND))
    trains.sort(key=lambda train: train.calls[0].departure)
    return replace(project, trains=tuple(trains), links=tuple(links))


class Book:
    """When each circuit is held by the trains entered so far."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._held: dict[str, list[tuple[int, int]]] = defaultdict(list)

    def place(self, visit: Visit, platforms: Iterable[str]) -> Visit | None:
        """Enter a visit at the first of these platforms that it can use without a conflict."""
        options = choices(self._project, visit)
        for routes in (routes for track in platforms for routes in options.get(track, ())):
            if not any(self._is_held(*hold) for hold in self._holds(visit, routes)):
                self._enter(self._holds(visit, routes))
                return visit.on(routes)
        return None

    def _holds(self, visit: Visit, routes: Iterable[Route]) -> Iterator[Hold]:
        for (train, call), route in zip(visit.runs, routes, strict=True):
            run, start = passage(self._project, train, call, route), train.plan[call].departure
            stands_on = standing_circuits(run.layout, route.end)
            for use in run.uses:
                end = start + run.starts[use.last_block + use.to_end] + use.lag
                if use.circuit in stands_on and visit.arriving and visit.departing:
                    end = visit.departing.plan[0].departure
                yield use.circuit, start + run.starts[use.first_block] + use.lead, end

    def _enter(self, holds: Iterable[Hold]) -> None:
        for circuit, begin, end in holds:
            insort(self._held[circuit], (begin, end))

    def _is_held(self, circuit: str, begin: int, end: int) -> bool:
        held = self._held[circuit]
        before = bisect_left(held, (end,))
        return before > 0 and held[before - 1][1] > begin


def _on(train: Train, call: int, route: Route) -> Train:
    plan = list(train.plan)
    plan[call] = replace(plan[call], track=route.start.track, route=route.id)
    plan[call + 1] = replace(plan[call + 1], track=route.end.track)
    return replace(train, plan=tuple(plan))
