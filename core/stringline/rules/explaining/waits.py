"""Why a train waits: it is let go one second sooner, and the checker names what it runs into."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model import LinkKind, Project, Train
from stringline.model.clock import format_clock, format_duration
from stringline.model.closures import possession_place, time_lost
from stringline.model.edits.parts import with_item, with_trains
from stringline.rules.checker import Checker
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.explaining.remark import Remark, closed, spot_of
from stringline.rules.sentences import place_name

_LONGEST_CHAIN = 12
#: What the trial itself may upset.
_BESIDE_THE_POINT = ConflictKind.RUNNING_TIME, ConflictKind.DWELL, ConflictKind.EARLY


class Wait(NamedTuple):
    """A late start, waiting at a call, or a hold at a signal of the run that leaves the call."""

    call: int
    seconds: int
    signal: int | None = None


def waits_of(train: Train) -> list[Wait]:
    """In running order. Standing until the requested departure is no wait."""
    waits = []
    for index, (call, timing) in enumerate(zip(train.calls[:-1], train.plan, strict=False)):
        late = timing.departure - call.departure
        waits.append(Wait(index, min(train.waiting_at(index), late) if index else late))
        waits += [Wait(index, hold, signal) for signal, hold in enumerate(timing.holds)]
    return [wait for wait in waits if wait.seconds > 0]


def why_waiting(checker: Checker, train_id: str, call: int | None = None) -> list[Remark]:
    """For each wait of a train, those at `call` first, the chain of causes back to its root."""
    project = checker.project
    train = project.train_by_id[train_id]
    if train.operations:
        return []
    told: set[tuple[str, Wait]] = set()
    waits = sorted(waits_of(train), key=lambda wait: wait.call != call)
    chains = [remark for wait in waits for remark in _chain(checker, train, wait, told)]
    return chains + list(_slow_runs(project, train, len(train.calls), 0))


def _chain(
    checker: Checker, train: Train, wait: Wait, told: set[tuple[str, Wait]]
) -> Iterator[Remark]:
    project, behind = checker.project, set[str]()
    for depth in range(_LONGEST_CHAIN):
        told.add((train.id, wait))
        obstacle = _obstacle(checker, train, wait, behind)
        behind.add(train.id)
        yield _remark(project, train, wait, obstacle, depth)
        if obstacle is None or len(obstacle.trains) == 1:
            return
        train, call = _other(project, train, obstacle)
        before = [each for each in waits_of(train) if each.call <= call]
        if not before:
            yield from _root(project, train, call, depth + 1)
            return
        if not (untold := [each for each in before if (train.id, each) not in told]):
            if train.id in behind:
                text = "These trains are timed to each other, so none can go sooner alone."
                yield Remark(text, tuple(sorted(behind)), spot_of(obstacle), depth + 1)
            return
        wait = max(untold, key=lambda each: each.seconds)


def _obstacle(checker: Checker, train: Train, wait: Wait, behind: set[str]) -> Conflict | None:
    """The first conflict that going sooner would add, and that no free track avoids.

    One with the trains that wait `behind` this one leads in a circle, and comes last.
    """
    trial = with_trains(checker.project, [_sooner(checker.project, train, wait)])
    known = {_key(each) for each in checker.conflicts if train.id in each.trains}

    def first_new(judged: Checker) -> Conflict | None:
        found = (each for each in judged.conflicts if train.id in each.trains)
        new = (c for c in found if c.kind not in _BESIDE_THE_POINT and _key(c) not in known)
        return min(new, key=lambda each: not behind.isdisjoint(each.trains), default=None)

    obstacle = first_new(checker.updated(trial))
    if obstacle is not None and obstacle.kind is ConflictKind.TRACK:
        return first_new(checker.on_free_tracks(trial, train.id)) or obstacle
    return obstacle


def _key(conflict: Conflict) -> tuple[object, ...]:
    return conflict.kind, frozenset(zip(conflict.trains, conflict.calls, strict=False))


def _sooner(project: Project, train: Train, wait: Wait) -> Train:
    """With the wait a second shorter, as far as the next departure that is on time anyway."""
    plan, timing = list(train.plan), train.plan[wait.call]
    call, category = train.calls[wait.call], project.category_by_id[train.category]
    gain = 1
    if wait.signal is not None:
        holds = with_item(timing.holds, wait.signal, timing.holds[wait.signal] - 1)
        plan[wait.call] = replace(timing, holds=holds)
    elif timing.departure - timing.arrival == 1 and not call.stop:
        # The stop becomes a pass again, and saves its supplements.
        pays = project.network.station_by_id[call.station].layout is None
        passes = timing.arrival - pays * category.braking
        plan[wait.call] = replace(timing, arrival=passes, departure=passes)
        gain += pays * (category.braking + category.starting)
    else:
        arrival = timing.arrival - (wait.call == 0)
        plan[wait.call] = replace(timing, arrival=arrival, departure=timing.departure - 1)
    for index in range(wait.call + 1, len(plan)):
        timing = plan[index]
        on_time = timing.departure <= train.calls[index].departure and index < len(plan) - 1
        plan[index] = replace(
            timing, arrival=timing.arrival - gain, departure=timing.departure - gain * (not on_time)
        )
        if on_time:
            break
    return replace(train, plan=tuple(plan))


def _other(project: Project, train: Train, conflict: Conflict) -> tuple[Train, int]:
    side = int(conflict.trains[0] == train.id)
    return project.train_by_id[conflict.trains[side]], conflict.calls[side]


def _station(project: Project, train: Train, call: int) -> str:
    return project.network.station_by_id[train.calls[call].station].name


def _remark(
    project: Project, train: Train, wait: Wait, obstacle: Conflict | None, depth: int
) -> Remark:
    here, long = _station(project, train, wait.call), format_duration(wait.seconds)
    if wait.signal is not None:
        fact = f"{train.name} is held {long} at a signal after {here}"
    elif wait.call:
        fact = f"{train.name} {'stops briefly' if wait.seconds == 1 else 'waits ' + long} at {here}"
    else:
        fact = f"{train.name} leaves {here} {long} late"
    spot = train.calls[wait.call].station, train.plan[wait.call].departure
    if obstacle is None:
        why = "its times are locked" if train.times_locked else "it could go sooner"
        return Remark(f"{closed(fact)} Nothing is in its way: {why}.", (train.id,), (spot,), depth)
    trains = tuple(dict.fromkeys((train.id, *obstacle.trains)))
    text = closed(fact + _cause(project, train, obstacle))
    return Remark(text, trains, (spot, *spot_of(obstacle)), depth)


def _cause(project: Project, train: Train, conflict: Conflict) -> str:
    """The rest of the sentence."""
    place = place_name(project, conflict)
    if works := conflict.possession:
        return f": {possession_place(project, works)} is closed until {format_clock(works.end)}"
    if conflict.kind is ConflictKind.WINDOW:
        window = train.calls[conflict.calls[0]].departure_window
        leaves = train.plan[conflict.calls[0]].departure
        if window and window.earliest == leaves:
            return f": it may not leave {place} before {format_clock(leaves)}"
        arrives = train.plan[conflict.calls[0]].arrival
        return f": it may not reach {place} before {format_clock(arrives)}"
    if conflict.kind is ConflictKind.DIRECTION:
        return f": any sooner, it would have to keep to its own track on {place}"
    if len(conflict.trains) == 1:
        return ": any sooner, it would only wait further on, beyond a bound on waiting"
    other, call = _other(project, train, conflict)
    if link := conflict.link:
        if link.first.train == train.id:
            most = format_duration(link.most or 0)
            return f": its {link.kind} to {other.name} at {place} may take {most} at most"
        when, least = format_clock(project.time_of(link.first)), format_duration(link.least)
        if link.kind is LinkKind.ORDER:
            return f": it is locked to follow {other.name}, which is at {place} at {when}"
        verb = "turns" if link.kind is LinkKind.TURNAROUND else "keeps a connection"
        needs = f", and that takes {least}" if link.least else ""
        return f": it {verb} from {other.name}, which reaches {place} at {when}{needs}"
    match conflict.kind:
        case ConflictKind.OPPOSING:
            when = format_clock(other.plan[call + 1].arrival)
            return f": {other.name} comes the other way, and has {place} until {when}"
        case ConflictKind.HEADWAY:
            headway = project.section_after(other, call).headway_behind(other.category)
            return f" to keep {format_duration(headway)} behind {other.name} on {place}"
        case ConflictKind.TRACK:
            track, when = other.plan[call].track, format_clock(conflict.end)
            return f": {other.name} has track {track} of {place} until {when}"
        case ConflictKind.INTERVAL:
            return f" to keep its exact interval with {other.name}"
    layout = project.network.layout_by_id[conflict.layout or ""].name
    circuit, when = conflict.circuits[0], format_clock(conflict.start + 1)
    return f": {other.name} has track circuit {circuit} of {layout} until {when}"


def _root(project: Project, train: Train, call: int, depth: int) -> list[Remark]:
    """The end of a chain: a train that has not waited so far."""
    if slow := list(_slow_runs(project, train, call + 1, depth)):
        return slow
    late = train.plan[call].departure - train.calls[call].departure
    how = f"is {format_duration(late)} late there by a slower route" if late > 0 else "is on time"
    lock = ", and its times are locked" if train.times_locked else ""
    spot = train.calls[call].station, train.plan[call].departure
    return [Remark(f"{train.name} {how}{lock}.", (train.id,), (spot,), depth)]


def _slow_runs(project: Project, train: Train, before: int, depth: int) -> Iterator[Remark]:
    for run in range(min(before, len(train.calls) - 1)) if project.speed_restrictions else ():
        section, leaves = project.section_after(train, run), train.plan[run].departure
        requested = train.calls[run + 1].arrival - train.calls[run].departure
        if lost := time_lost(project, section, leaves, requested):
            place = project.network.section_name(section)
            text = f"{train.name} loses {format_duration(lost)} to a speed restriction on {place}"
            yield Remark(closed(text), (train.id,), ((section.id, leaves),), depth)
