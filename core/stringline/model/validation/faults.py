"""The error that validation raises, and the checks that all its parts use."""

import math
from collections.abc import Iterable, Iterator

from stringline.model.clock import DAY, LATEST
from stringline.model.errors import StringlineError

#: No coordinate, length or speed is greater.
FAR = 1e6


class InvalidProject(StringlineError):
    """A project that contradicts itself, with the part of it that does and the cause."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.place[:1].upper()}{self.place[1:]}: {self.cause}."


def refuse(place: str, causes: Iterator[str]) -> None:
    for cause in causes:
        raise InvalidProject(place, cause)


def repeats(what: str, values: Iterable[str]) -> Iterator[str]:
    seen = set()
    for value in values:
        if value in seen:
            yield f'the {what} "{value}" is used twice'
        seen.add(value)


def seconds_faults(what: str, seconds: int | None, least: int = 0) -> Iterator[str]:
    if seconds is not None and not least <= seconds <= LATEST:
        yield f"{what} must be from {least // DAY} to {LATEST // DAY} days, not {seconds} s"


def speed_faults(speed: float | None) -> Iterator[str]:
    if speed is not None and not 0 < speed < math.inf:
        yield f"the speed must be above 0 km/h, not {speed:g}"
