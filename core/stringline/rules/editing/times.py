"""Edits to one arrival, departure or stop, and the times that a planner types for them."""

import re

from msgspec.structs import replace

from stringline.model import EditError, Project, Train, edits
from stringline.model.clock import DAY, HOUR, LATEST, MINUTE, format_clock
from stringline.model.edits.parts import find_timetabled, with_item, with_trains
from stringline.model.edits.times import dwells_of, replanned
from stringline.rules.blocking import planned_passage

_DAYS = r"(?:\s+\+([0-9]{1,3}))?"
_CLOCKS = (
    re.compile(r"([0-9]{1,4})[:.,h ]([0-5][0-9])(?:[:.]([0-5][0-9]))?" + _DAYS),
    re.compile(r"([0-9]{1,2})([0-5][0-9])()" + _DAYS),
    re.compile(r"([0-9]{1,2})([0-5][0-9])([0-5][0-9])" + _DAYS),
)
_CHANGE = re.compile(r"([+\-−])\s*(?:([0-9]{1,5})\s*s|([0-9]{1,4})(?::([0-5][0-9]))?)")
#: A time of day is read as across midnight if that puts it at most so far from the last.
_OVERNIGHT = 12 * HOUR
#: The same for a first departure, from the time that it had.
_NEARBY = 3 * HOUR


def read_time(text: str, old: int | None = None, after: int | None = None) -> int:
    """The time meant by `705`, `7.05`, `7:05:30`, `00:02 +1`, or `+2`, `-0:30` and `+45s`.

    `old` is the time in the field, which a signed entry changes by minutes. `after` is the train's
    time before it, which tells the day. Anything in doubt raises EditError.
    """
    text = text.strip()
    if change := _CHANGE.fullmatch(text):
        if old is None:
            raise EditError(f'There is no time here for "{text}" to change.')
        seconds = int(change[2] or change[4] or 0) + int(change[3] or 0) * MINUTE
        time = old + (seconds if change[1] == "+" else -seconds)
    elif clock := next(filter(None, (each.fullmatch(text) for each in _CLOCKS)), None):
        hours, minutes, seconds, days = (int(part or 0) for part in clock.groups())
        if hours >= 48 and ":" not in text:
            raise EditError(f'"{text}" is not a time such as 705, 7.05, 7:05:30 or +2.')
        time = hours * HOUR + minutes * MINUTE + seconds
        time = time + days * DAY if clock[4] or time >= DAY else _on_its_day(time, old, after)
    elif text:
        raise EditError(f'"{text}" is not a time such as 705, 7.05, 7:05:30 or +2.')
    else:
        raise EditError("Type a time such as 705, 7.05, 7:05:30 or +2.")
    if not 0 <= time <= LATEST:
        raise EditError(
            f'"{text}" gives a time before the first day or after the {LATEST // DAY}th.'
        )
    if after is not None and time < after:
        raise EditError(f"{format_clock(time)} is before the time above it, {format_clock(after)}.")
    return time


def _on_its_day(clock: int, old: int | None, after: int | None) -> int:
    if old is not None:
        nearest = old + (clock - old + DAY // 2) % DAY - DAY // 2
        if abs(nearest - old) <= _NEARBY and nearest >= (after or 0):
            return nearest
    time = clock + (after if after is not None else old or 0) // DAY * DAY
    return (
        time + DAY
        if after is not None and time < after <= time + DAY <= after + _OVERNIGHT
        else time
    )


def type_time(project: Project, train_id: str, call: int, departure: bool, text: str) -> Project:
    """`set_time` for what was typed over a planned time."""
    train = find_timetabled(project, train_id, call)
    timing = train.plan[call]
    old, after = timing.arrival, train.plan[call - 1].departure if call else None
    if departure and _stands(train, call):
        old, after = timing.departure, timing.arrival
    return set_time(project, train_id, call, departure, read_time(text, old, after))


def set_time(project: Project, train_id: str, call: int, departure: bool, time: int) -> Project:
    """Plan an arrival or a departure for this time, in the request too, and move what follows.

    A departure changes the dwell. An arrival, and the one time of a pass, changes the run before.
    """
    train, time = find_timetabled(project, train_id, call), int(time)
    timing, departure = train.plan[call], departure and _stands(train, call)
    if time == (timing.departure if departure else timing.arrival):
        return project
    if call == 0:
        after = edits.shift_train(project, train_id, time - timing.departure)
    elif departure and time >= timing.arrival:
        after = edits.set_dwell(project, train_id, call, time - timing.arrival)
    elif departure:
        raise EditError(f"{train.name} arrives only at {format_clock(timing.arrival)}.")
    else:
        after = with_trains(
            project, [_with_longer_run(project, train, call, time - timing.arrival)]
        )
    timing = after.train_by_id[train_id].plan[call]
    if (reached := timing.departure if departure else timing.arrival) != time:
        raise EditError(
            f"{train.name} cannot keep {format_clock(time)} there: it would be "
            f"{format_clock(reached)}."
        )
    return after


def set_stop(project: Project, train_id: str, call: int, stop: bool) -> Project:
    """Turn a pass into a stop with the category's dwell and supplements, or a stop into a pass."""
    train = find_timetabled(project, train_id, call)
    old, category = train.calls[call], project.category_by_id[train.category]
    station = project.network.station_by_id[old.station]
    if old.stop == stop:
        return project
    if call in (0, len(train.calls) - 1):
        raise EditError(f"{train.name} starts or ends at {station.name}, so it stops there.")
    if station.layout is not None:
        raise EditError(f"In a layout, re-route {train.name} to stop at {station.name} or not.")
    before, after = train.calls[call - 1], train.calls[call + 1]
    if stop:
        braking, starting = category.braking, category.starting
    else:
        braking = -min(category.braking, old.arrival - before.departure)
        starting = -min(category.starting, after.arrival - old.departure)
    dwells = dwells_of(train.plan)
    dwells[call] = max(dwells[call], category.dwell) if stop else 0
    arrival = old.arrival + braking
    new = replace(
        old, arrival=arrival, departure=arrival + stop * category.dwell, stop=stop, min_dwell=None
    )
    train = _later_from(train, call + 1, new.departure - old.departure + starting)
    train = replace(train, calls=with_item(train.calls, call, new))
    return with_trains(project, [replanned(project, train, dwells)])


def _stands(train: Train, call: int) -> bool:
    """Whether the train has an arrival and a departure of their own there."""
    timing = train.plan[call]
    stops = train.calls[call].stop or timing.departure > timing.arrival
    return stops and 0 < call < len(train.calls) - 1


def _with_longer_run(project: Project, train: Train, call: int, seconds: int) -> Train:
    leaves = train.plan[call - 1]
    requested = train.calls[call].arrival - train.calls[call - 1].departure
    runs, least = {}, 0
    if leaves.route:
        way = planned_passage(project, train, call - 1)
        runs = {call - 1: train.plan[call].arrival + seconds - leaves.departure}
        seconds, least = runs[call - 1] - sum(leaves.holds) - requested, way.technical_time
    if requested + seconds < least:
        soonest = format_clock(leaves.departure + least + sum(leaves.holds))
        raise EditError(f"{train.name} cannot be there before {soonest}.")
    train = _later_from(train, call, seconds)
    exact = with_item(train.calls, call, replace(train.calls[call], estimated=False))
    return replanned(project, replace(train, calls=exact), dwells_of(train.plan), runs)


def _later_from(train: Train, call: int, seconds: int) -> Train:
    later = (
        replace(each, arrival=each.arrival + seconds, departure=each.departure + seconds)
        for each in train.calls[call:]
    )
    return replace(train, calls=(*train.calls[:call], *later))
