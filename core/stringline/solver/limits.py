"""When a solve must end."""

import math
import threading
import time
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Limits:
    """A solve ends at the first of these that it meets."""

    seconds: float
    #: With a limit on moves the search runs on one thread, and repeats exactly.
    moves: int | None = None
    stop: threading.Event | None = None
    started: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()

    def over(self) -> bool:
        return self.stopped() or self.elapsed >= self.seconds

    @property
    def exact_work(self) -> float:
        """What a run of CP-SAT may take, in its deterministic seconds, if the solve must repeat."""
        return math.inf if self.moves is None else 0.5 + self.moves / 10_000
