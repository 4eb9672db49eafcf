"""What the two threads of a solve do with a valid plan until the time is up."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from stringline.solver.limits import Limits
from stringline.solver.record import Record
from stringline.solver.search import CHUNK, Search

#: Temperatures at the start and the end of a cooling, in usual step durations of delay.
_HOT, _COLD = 1.0, 0.03
#: The first cooling takes this many seconds, and each one after it this many times the last.
_FIRST_COOLING, _GROWTH = 0.1, 3.0


@dataclass(frozen=True)
class Methods:
    """The parts of the exact search. Benchmarks switch them off to show what each is worth."""

    state_resources: bool = True
    decomposition: bool = True


def improve(
    search: Search,
    record: Record,
    limits: Limits,
    seed: int,
    methods: Methods,
    report: Callable[[], None],
) -> None:
    """Better the record until the limits are met or it is proven best. `report` is called often."""
    if limits.moves is not None:
        _improve_repeatably(search, record, limits, seed, report)
        return
    failed = threading.Event()

    def done() -> bool:
        return record.proven or limits.over() or failed.is_set()

    with ThreadPoolExecutor(1, "stringline-search") as pool:
        other = Search(search.problem, search.objective, seed + 1)
        second = pool.submit(_anneal_and_prove, other, record, limits, seed, methods, done)
        try:
            for seconds in _coolings(limits):
                _cool(search, record, limits, seconds, done, report)
                if done():
                    break
        finally:
            failed.set()
        second.result()


def _coolings(limits: Limits) -> Iterator[float]:
    """Ever longer, so that there is a good plan at any time; the last takes all that is left."""
    seconds = _FIRST_COOLING
    while not limits.over():
        left = limits.seconds - limits.elapsed
        yield seconds if left > seconds * (1 + _GROWTH / 2) else left
        seconds *= _GROWTH


def _temperature(search: Search, progress: float) -> float:
    scale = search.usual_duration * search.usual_rate
    return scale * _HOT * (_COLD / _HOT) ** progress


def _cool(
    search: Search,
    record: Record,
    limits: Limits,
    seconds: float,
    done: Callable[[], bool],
    report: Callable[[], None] = lambda: None,
) -> None:
    """Anneal from the record for this long."""
    search.load(record.best[1])
    began = limits.elapsed
    while not done() and (progress := (limits.elapsed - began) / seconds) < 1:
        search.improve(CHUNK, _temperature(search, progress))
        record.offer(search)
        report()


def _anneal_and_prove(
    search: Search,
    record: Record,
    limits: Limits,
    seed: int,
    methods: Methods,
    done: Callable[[], bool],
) -> None:
    """The second thread gives CP-SAT turns between its coolings, for as long as they pay."""
    _cool(search, record, limits, _FIRST_COOLING / 2, done)
    if done():
        return
    from stringline.solver import exact, proving

    def until(seconds: float) -> Callable[[], bool]:
        end = limits.elapsed + seconds
        return lambda: done() or limits.elapsed >= end

    windows, window_share, provable = proving.Windows(seed), 0.2, True
    for seconds in _coolings(limits):
        if provable:
            effort = exact.Effort(until(max(1.0, seconds)), seed=seed)
            provable = proving.prove(search, record, effort, methods.state_resources)
        if methods.decomposition:
            before, spent = search.best, until(seconds * window_share)
            while not spent():
                windows.improve(search, record, done)
            window_share = min(1.0, window_share * 2) if search.best < before else window_share / 3
        _cool(
            search, record, limits, min(seconds, max(0.01, limits.seconds - limits.elapsed)), done
        )
        if done():
            break


def _improve_repeatably(
    search: Search, record: Record, limits: Limits, seed: int, report: Callable[[], None]
) -> None:
    assert limits.moves is not None
    while search.moves < limits.moves and not (record.proven or limits.over()):
        gaining = search.improve(CHUNK, _temperature(search, search.moves / limits.moves))
        record.offer(search)
        report()
        if not gaining:
            break
    if not (record.proven or limits.over()):
        from stringline.solver import exact, proving

        proving.prove(search, record, exact.Effort(limits.over, limits.exact_work, seed))


def descend(search: Search, give_up: Callable[[], bool], patience: int, most: int) -> None:
    """Take only moves that lose nothing, until `patience` chunks in a row gain nothing."""
    idle = 0
    for _ in range(most):
        before = search.best
        if idle >= patience or give_up() or not search.improve(CHUNK, 0.0):
            return
        idle = idle + 1 if search.best == before else 0
