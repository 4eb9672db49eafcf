"""The few ways out of one conflict: either train takes another track, or is held."""

import threading
from collections.abc import Iterator

from msgspec.structs import replace

from stringline.model import Project, Train, Window
from stringline.model.clock import HOUR, format_duration
from stringline.model.edits.parts import with_trains
from stringline.rules import Checker, Conflict
from stringline.rules.explaining import Remark, effect_of
from stringline.rules.explaining.remark import closed
from stringline.solver.clash import listed
from stringline.solver.explaining.option import Option
from stringline.solver.explaining.trials import fitted, judged, planned, with_plans_of
from stringline.solver.limits import Limits

_MOST_WAYS = 5
#: For each train: the places to hold it that are offered, and those that are tried.
_HOLDS, _PLACES_TRIED = 2, 4
#: For a refit around one train, and for one of the whole plan.
_GLANCE_SECONDS, _REFIT_SECONDS = 0.05, 0.5


def ways_out(
    checker: Checker, conflict: Conflict, stop: threading.Event | None = None
) -> list[Option]:
    """The cheapest first. Each ends the conflict and adds none; conflicts elsewhere may stay."""
    project, limits = checker.project, Limits(_REFIT_SECONDS, stop=stop)
    trains = [project.train_by_id[train] for train in conflict.trains]
    if any(train.operations for train in trains):
        return []
    found: dict[str, Option] = {}
    for train, call in zip(trains, conflict.calls, strict=True):
        others = [other for other in trains if other is not train]
        for result in _giving_way(checker, conflict, train, call, others, limits):
            option = _option(project, result, train, others)
            twins = option, found.get(option.remark.text, option)
            found[option.remark.text] = min(twins[::-1], key=lambda o: _cost(project, o.checker))
    if not found and not limits.stopped():
        refit = planned(project, Limits(_REFIT_SECONDS, stop=stop))
        if refit is not None:
            result = judged(checker, with_plans_of(project, refit))
            remark = Remark("Refit the whole plan", conflict.trains)
            return [Option(remark, effect_of(project, refit).in_words(refit), result)]
    return sorted(found.values(), key=lambda way: _cost(project, way.checker))[:_MOST_WAYS]


def _cost(project: Project, result: Checker) -> tuple[int, int, int]:
    effect = effect_of(project, result.project)
    return effect.weighted, len(effect.retimed), len(effect.rerouted)


def _giving_way(
    checker: Checker,
    conflict: Conflict,
    train: Train,
    call: int,
    others: list[Train],
    limits: Limits,
) -> Iterator[Checker]:
    project, keep = checker.project, [other.id for other in others]
    kept = [replace(other, times_locked=True) for other in others]

    def best(limited: Train, *pushes: int) -> Checker | None:
        asked = with_trains(project, [limited, *kept])
        results = (
            fitted(checker, project, asked, keep=keep, fit=[train.id], push=push)
            for push in pushes
            if not limits.stopped()
        )
        return min(filter(None, results), key=lambda each: _cost(project, each), default=None)

    if result := best(replace(train, times_locked=True), 0):
        yield result
    if train.times_locked:
        return
    # A train must be held before a station whose track it cannot have.
    last = min(call - (conflict.section is None and conflict.link is None), len(train.calls) - 2)
    last = max(last, 0)
    places = dict.fromkeys((*range(last, max(last - _PLACES_TRIED + 1, -1), -1), 0))
    holds = 0
    for place in places:
        if holds < _HOLDS and (result := best(_held_at(train, place, last), 0, HOUR)):
            holds += 1
            yield result
    # Where it is best held may be far back, and a refit is free to move others around it.
    if all(train.id in each.trains for each in checker.conflicts):
        refit = planned(with_trains(project, kept), Limits(_GLANCE_SECONDS, stop=limits.stop))
        if refit is not None and refit.train_by_id[train.id].plan != train.plan:
            yield judged(checker, with_plans_of(project, refit))
            return
    if result := best(train, 0, HOUR):
        yield result


def _held_at(train: Train, place: int, last: int) -> Train:
    """Asked to run as planned up to a call, and from there to wait no more until past `last`."""
    calls = list(train.calls)
    for index, (call, timing) in enumerate(zip(train.calls[: last + 1], train.plan, strict=False)):
        own = call.departure_window or Window()
        latest = timing.departure if index < place else own.latest
        window = Window(max(timing.departure, own.earliest or 0), latest)
        max_wait = train.waiting_at(index) if index > place else call.max_wait
        calls[index] = replace(call, departure_window=window, max_wait=max_wait)
    return replace(train, calls=tuple(calls))


def _option(project: Project, result: Checker, old: Train, others: list[Train]) -> Option:
    """Put in words what the train really does in the result."""
    new, stations = result.project.train_by_id[old.id], project.network.station_by_id
    holds: list[tuple[int, str]] = []
    tracks: list[str] = []
    held_at, moved_at = [], []
    for index, (call, was, now) in enumerate(zip(old.calls, old.plan, new.plan, strict=True)):
        name, held, moved = stations[call.station].name, len(holds), len(tracks)
        longer = now.departure - was.departure - (now.arrival - was.arrival if index else 0)
        if longer > 0:
            holds.append((longer, name))
        if (at_signals := sum(now.holds) - sum(was.holds)) > 0:
            holds.append((at_signals, f"a signal after {name}"))
        if now.track != was.track:
            tracks.append(f"track {now.track} at {name}")
        elif now.route != was.route and new.plan[index + 1].track == old.plan[index + 1].track:
            tracks.append(f"another route from {name}")
        if now.section_track != was.section_track:
            section = project.network.section_name(project.section_after(old, index))
            tracks.append(f"track {now.section_track} of {section}")
        if len(holds) > held:
            held_at.append((call.station, now.departure))
        if len(tracks) > moved:
            moved_at.append((call.station, now.departure))
    cost = effect_of(project, result.project).in_words(result.project, but=[old.id])
    if holds:
        (seconds, place), *later = holds
        text = f"Hold {old.name} for {format_duration(seconds)} at {place}"
        text = f"Stop {old.name} briefly at {place}" if seconds == 1 else text
        text += _meeting(project, new, others).removesuffix(f" at {place}")
        if later:
            where = later[0][1] if len(later) == 1 else f"{len(later)} more places"
            cost += closed(f" It then waits {format_duration(sum(s for s, _ in later))} at {where}")
    elif tracks:
        more = [f"{len(tracks) - 2} more"] if len(tracks) > 3 else tracks[2:]
        text = f"Put {old.name} on {listed([*tracks[:2], *more])}"
    else:
        text = f"Give {old.name} a new path"
    trains = old.id, *(other.id for other in others)
    return Option(Remark(text, trains, tuple(held_at or moved_at)), cost, result)


def _meeting(project: Project, train: Train, others: list[Train]) -> str:
    """Where the other train now crosses or overtakes this one, if they are together anywhere."""
    for other in others:
        theirs = {call.station: index for index, call in enumerate(other.calls)}
        for index, (call, own) in enumerate(zip(train.calls, train.plan, strict=True)):
            if (at := theirs.get(call.station)) is None or index == len(train.calls) - 1:
                continue
            if own.arrival <= other.plan[at].departure and other.plan[at].arrival <= own.departure:
                onward = theirs.get(train.calls[index + 1].station)
                place = project.network.station_by_id[call.station].name
                if onward == at - 1:
                    return f" to meet {other.name} at {place}"
                if onward == at + 1 and other.plan[at].departure < own.departure:
                    return f" to let {other.name} pass at {place}"
    return ""
