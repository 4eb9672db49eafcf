"""How quickly a train can run over a route: when its head passes each point."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from stringline.model import Category
from stringline.rules.course import Course

_KMH = 1 / 3.6


class Stock(NamedTuple):
    """What matters of a train to its running, in metres and seconds."""

    length: float
    top_speed: float
    acceleration: float
    deceleration: float

    @classmethod
    def of(cls, category: Category, length: float | None = None) -> "Stock":
        top_speed = category.speed * _KMH if category.speed else math.inf
        return cls(
            length or category.length, top_speed, category.acceleration, category.deceleration
        )


class Phase(NamedTuple):
    """From this point to the next phase the head runs at a constant acceleration."""

    metres: float
    seconds: float
    speed: float
    acceleration: float


class Profile(NamedTuple):
    """The quickest run over a route. The last phase runs on beyond its end."""

    phases: tuple[Phase, ...]

    def seconds_at(self, metres: float) -> float:
        phase = self.phases[max(bisect_left(self.phases, metres, key=lambda p: p.metres) - 1, 0)]
        distance = metres - phase.metres
        if distance <= 0:
            return phase.seconds
        speed = math.sqrt(max(phase.speed**2 + 2 * phase.acceleration * distance, 0))
        return phase.seconds + 2 * distance / (phase.speed + speed)

    def metres_at(self, seconds: float) -> float:
        phase = self.phases[max(bisect_right(self.phases, seconds, key=lambda p: p.seconds) - 1, 0)]
        time = seconds - phase.seconds
        return phase.metres + phase.speed * time + phase.acceleration * time**2 / 2


def quickest_run(course: Course, stock: Stock) -> Profile:
    """Full power up to each limit, and the brakes as late as they can be applied."""
    points, limits = _limits(course, stock)
    speeds = [min(pair) for pair in pairwise((limits[0], *limits, limits[-1]))]
    lengths = [end - begin for begin, end in pairwise(points)]
    if course.from_rest:
        speeds[0] = 0.0
    if course.to_rest:
        speeds[-1] = 0.0
    for i, length in enumerate(lengths):
        speeds[i + 1] = min(speeds[i + 1], _faster(speeds[i], stock.acceleration, length))
    for i, length in reversed(list(enumerate(lengths))):
        speeds[i] = min(speeds[i], _faster(speeds[i + 1], stock.deceleration, length))

    up, down = stock.acceleration, stock.deceleration
    phases, time = [], 0.0
    for begin, length, limit, (entry, leaving) in zip(
        points, lengths, limits, pairwise(speeds), strict=False
    ):
        meeting = (2 * up * down * length + down * entry**2 + up * leaving**2) / (up + down)
        peak = max(min(limit, math.sqrt(meeting)), entry, leaving)
        rising, falling = (peak**2 - entry**2) / (2 * up), (peak**2 - leaving**2) / (2 * down)
        steady = length - rising - falling
        for offset, seconds, speed, acceleration in (
            (0.0, (peak - entry) / up, entry, up),
            (rising, steady / peak, peak, 0.0),
            (length - falling, (peak - leaving) / down, peak, -down),
        ):
            if seconds > 0:
                phases.append(Phase(begin + offset, time, speed, acceleration))
                time += seconds
    return Profile((*phases, Phase(points[-1], time, speeds[-1], 0.0)))


def given_run(course: Course, seconds: Sequence[float]) -> Profile:
    """An even speed over each segment, which takes the seconds given for it."""
    phases = [
        Phase(stretch.begin, start, stretch.segment.length / taken, 0.0)
        for stretch, start, taken in zip(
            course.ahead, accumulate(seconds, initial=0.0), seconds, strict=False
        )
    ]
    return Profile((*phases, Phase(course.edges[-1], sum(seconds), phases[-1].speed, 0.0)))


def _faster(speed: float, acceleration: float, metres: float) -> float:
    return math.sqrt(speed**2 + 2 * acceleration * metres)


def _limits(course: Course, stock: Stock) -> tuple[list[float], list[float]]:
    """Points of the head, and the limit between each two. One holds until the tail is through."""
    total = course.edges[-1]
    zones: list[tuple[float, float, float]] = []
    for stretch in course.behind + course.ahead:
        limit, begin = min(stretch.segment.speed * _KMH, stock.top_speed), stretch.begin
        if zones and zones[-1][2] == limit:
            begin = zones.pop()[0]
        zones.append((begin, stretch.end + stock.length, limit))
    points = sorted({0.0, total, *(p for zone in zones for p in zone[:2] if 0 < p < total)})
    limits = [min(limit for begin, end, limit in zones if begin <= p < end) for p in points[:-1]]
    return points, limits
