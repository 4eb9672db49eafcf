"""Edits to the times of a train."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from stringline.model.clock import DAY, LATEST
from stringline.model.edits.parts import find_train, with_trains
from stringline.model.errors import EditError
from stringline.model.project import Project
from stringline.model.train import Call, Category, Timing, Train


def earliest_shift(train: Train) -> int:
    """The most negative shift that keeps the train from leaving before 00:00 of day 1."""
    return -min(train.calls[0].arrival, train.plan[0].arrival)


def shift_train(project: Project, train_id: str, seconds: int) -> Project:
    """Move the request and the plan of a train together, no further than to 00:00 of day 1.

    Its windows stay where they are.
    """
    return with_trains(project, [shifted(find_train(project, train_id), seconds)])


def set_dwell(project: Project, train_id: str, call: int, seconds: int) -> Project:
    """Request and plan this dwell at a call on the way, and move what follows.

    A pass that is given a dwell becomes a requested stop, with its category's supplements.
    """
    train, seconds = find_train(project, train_id, call), int(seconds)
    if call in (0, len(train.calls) - 1):
        raise EditError(f"{train.name} has no dwell where it starts or ends.")
    if seconds < 0:
        raise EditError("A dwell cannot be negative.")
    category, old = project.category_by_id[train.category], train.calls[call]
    halts = not old.stop and seconds > 0
    arrival = old.arrival + halts * category.braking
    new = replace(
        old,
        arrival=arrival,
        departure=arrival + seconds,
        stop=old.stop or halts,
        min_dwell=None if old.min_dwell is None else min(old.min_dwell, seconds),
    )
    later = new.departure - old.departure + halts * category.starting
    calls = (*train.calls[:call], new, *(_later(each, later) for each in train.calls[call + 1 :]))
    dwells = dwells_of(train.plan)
    dwells[call] = seconds
    return with_trains(project, [replanned(replace(train, calls=calls), category, dwells)])


def reset_plan(project: Project, train_ids: Iterable[str]) -> Project:
    """Put these trains back at their requested times, on the tracks that they have."""

    def reset(train: Train) -> Train:
        plan = (
            replace(timing, arrival=call.arrival, departure=call.departure)
            for call, timing in zip(train.calls, train.plan, strict=True)
        )
        return replace(train, plan=tuple(plan))

    return with_trains(project, (reset(find_train(project, train_id)) for train_id in train_ids))


def shifted(train: Train, seconds: int) -> Train:
    seconds = max(int(seconds), earliest_shift(train))
    calls = tuple(_later(call, seconds) for call in train.calls)
    plan = tuple(
        replace(timing, arrival=timing.arrival + seconds, departure=timing.departure + seconds)
        for timing in train.plan
    )
    return _within_calendar(replace(train, calls=calls, plan=plan))


def dwells_of(plan: Sequence[Timing]) -> list[int]:
    return [timing.departure - timing.arrival for timing in plan]


def replanned(train: Train, category: Category, dwells: Sequence[int]) -> Train:
    """The train from its planned start with these dwells, exact running times and nothing early."""
    plan: list[Timing] = []
    was_held = False
    for index, (call, timing, dwell) in enumerate(
        zip(train.calls, train.plan, dwells, strict=True)
    ):
        held = not call.stop and dwell > 0
        if index == 0:
            arrival = max(timing.departure, call.departure)
        else:
            arrival = plan[-1].departure + call.arrival - train.calls[index - 1].departure
            arrival += was_held * category.starting + held * category.braking
        departure = max(arrival + max(dwell, call.least_dwell), call.departure)
        plan.append(replace(timing, arrival=arrival, departure=departure))
        was_held = held
    return _within_calendar(replace(train, plan=tuple(plan)))


def _later(call: Call, seconds: int) -> Call:
    return replace(call, arrival=call.arrival + seconds, departure=call.departure + seconds)


def _within_calendar(train: Train) -> Train:
    if max(train.calls[-1].arrival, train.plan[-1].arrival) > LATEST:
        raise EditError(f"{train.name} would arrive more than {LATEST // DAY} days from the start.")
    return train
