"""Conflicts in the planner's words."""

from stringline.model import Link, LinkKind, Objective, Project, Train, Window
from stringline.model.clock import format_clock, format_duration
from stringline.model.closures import possession_place, time_lost
from stringline.model.layout import Berth
from stringline.rules import operations
from stringline.rules.blocking import known_passage, length_of
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.intervals import first_out_of_step
from stringline.rules.journeys import misses, route_fault
from stringline.rules.objectives import score


def place_name(project: Project, conflict: Conflict) -> str:
    """The name of the station or the section of a conflict, or of its circuits."""
    network = project.network
    if conflict.circuits:
        names = " – ".join(dict.fromkeys((conflict.circuits[0], conflict.circuits[-1])))
        return (
            f"{network.layout_by_id[conflict.layout].name}: {names}" if conflict.layout else names
        )
    if conflict.kind is ConflictKind.OPERATION:
        starts = project.train_by_id[conflict.trains[0]].starts
        return f"Operation {starts[conflict.position].operation if starts else 0}"
    if conflict.section is not None:
        return network.section_name(network.section_by_id[conflict.section])
    if conflict.station is not None:
        return network.station_by_id[conflict.station].name
    return "Whole plan"


def describe(project: Project, conflict: Conflict) -> str:
    """One sentence on a conflict that was found in this project."""
    if conflict.link:
        return _broken_link(project, conflict.link, place_name(project, conflict))
    if closed := conflict.possession:
        return (
            f"{project.train_by_id[conflict.trains[0]].name} needs "
            f"{possession_place(project, closed)} at {format_clock(conflict.start)}, during its "
            f"possession from {format_clock(closed.start)} to {format_clock(closed.end)}."
        )
    if len(conflict.trains) == 2:
        return _two_trains(project, conflict)
    return _one_train(project, conflict)


def _two_trains(project: Project, conflict: Conflict) -> str:
    first, second = (project.train_by_id[train] for train in conflict.trains)
    (a, b), place = conflict.calls, place_name(project, conflict)
    both, when = f"{first.name} and {second.name}", format_clock(conflict.start)
    if conflict.circuits:
        return _same_circuits(project, conflict, first, second)
    if conflict.kind is ConflictKind.INTERVAL:
        _, planned, requested = first_out_of_step(first, second) or (0, 0, 0)
        return (
            f"At {place}, {second.name} is {format_duration(planned)} after {first.name}, "
            f"but their interval is {format_duration(requested)}."
        )
    if conflict.kind is ConflictKind.TRACK:
        return f"{both} both need track {first.plan[a].track} of {place} at {when}."
    if conflict.kind is ConflictKind.OPPOSING:
        return f"{both} run towards each other on one track of {place} at {when}."
    gap = min(
        second.plan[b].departure - first.plan[a].departure,
        second.plan[b + 1].arrival - first.plan[a + 1].arrival,
    )
    if gap < 0:
        return f"{second.name} runs into {first.name} from behind on {place} after {when}."
    headway = project.section_after(first, a).headway_behind(first.category)
    return (
        f"{second.name} is {format_duration(gap)} behind {first.name} on {place} at {when}, "
        f"where the headway is {format_duration(headway)}."
    )


def _same_circuits(project: Project, conflict: Conflict, first: Train, second: Train) -> str:
    name, *more = conflict.circuits
    when = format_clock(conflict.start)
    others = f" and {len(more)} more" if more else ""
    if conflict.layout is None:
        what = f"resource {name}{others}"
        return (
            f"Train {second.name} takes {what} at {when}, before train {first.name} has freed it."
        )
    what = f"track circuit {name}{others} of {project.network.layout_by_id[conflict.layout].name}"
    return f"{first.name} and {second.name} both need {what} at {when}."


def _one_train(project: Project, conflict: Conflict) -> str:
    train, index = project.train_by_id[conflict.trains[0]], conflict.calls[0]
    call, timing, place = train.calls[index], train.plan[index], place_name(project, conflict)
    bounds, name = project.bounds, train.name
    match conflict.kind:
        case ConflictKind.OPERATION:
            return f"Train {name} {dict(operations.faults(train))[conflict.position]}."
        case ConflictKind.ROUTE:
            return f"On {place}, {name} {route_fault(project, train, index)}."
        case ConflictKind.PLATFORM_LENGTH:
            network = project.network
            layout = network.layout_by_id[network.station_by_id[call.station].layout or ""]
            room = layout.platform_at[Berth(call.station, timing.track)].length
            return (
                f"{name} is {length_of(project, train):g} m long, "
                f"but platform {timing.track} of {place} takes {room:g} m."
            )
        case ConflictKind.STOP_WAIT if conflict.section is not None:
            excess = _over(max(timing.holds), bounds.stop_wait)
            return f"At a signal on {place}, {name} waits {excess}."
        case ConflictKind.RUNNING_TIME:
            taken = format_duration(train.plan[index + 1].arrival - timing.departure)
            due = format_duration(_running_time(project, train, index))
            return f"{name} takes {taken} over {place}, but its running time is {due}."
        case ConflictKind.DWELL:
            dwell = timing.departure - timing.arrival
            stands = f"{name} stands for {format_duration(dwell)} at {place}"
            if dwell < call.least_dwell:
                return f"{stands}, but its least dwell is {format_duration(call.least_dwell)}."
            if 0 < index < len(train.calls) - 1:
                return f"{stands}, where it leaves the layout and cannot wait."
            return f"{stands}, where its journey starts or ends."
        case ConflictKind.EARLY:
            early = max(call.arrival - timing.arrival, call.departure - timing.departure)
            return f"{name} is {format_duration(early)} earlier than requested at {place}."
        case ConflictKind.WINDOW:
            if call.departure_window and misses(call.departure_window, timing.departure):
                return f"{name} leaves {place} {_missed(call.departure_window, timing.departure)}."
            return f"{name} reaches {place} {_missed(call.arrival_window, timing.arrival)}."
        case ConflictKind.DIRECTION:
            track = timing.track if conflict.section is None else timing.section_track
            return f"{name} uses track {track} of {place}, which is for the other direction."
        case ConflictKind.STOP_WAIT:
            share, approach = (
                bounds.stop_wait_share,
                call.arrival - train.calls[index - 1].departure,
            )
            excess = _over(
                train.waiting_at(index),
                call.max_wait,
                project.network.station_by_id[call.station].max_wait,
                bounds.stop_wait,
                None if share is None else int(share * approach),
            )
            return f"At {place}, {name} waits {excess}."
        case ConflictKind.TRAIN_WAIT:
            return (
                f"In all, {name} waits {_over(train.waiting, train.max_wait, bounds.train_wait)}."
            )
        case ConflictKind.PLAN_WAIT:
            waiting = score(project, Objective.WAITING)
            return f"All trains together wait {_over(waiting, bounds.plan_wait)}."
        case _:
            total = score(project, Objective.TOTAL_TIME)
            return f"Until {name} arrives the plan takes {_over(total, bounds.total_time)}."


def _running_time(project: Project, train: Train, run: int) -> int:
    if way := known_passage(project, train, run):
        return way.running_time + sum(train.plan[run].holds)
    category = project.category_by_id[train.category]
    requested = train.calls[run + 1].arrival - train.calls[run].departure
    section = project.section_after(train, run)
    return (
        requested
        + time_lost(project, section, train.plan[run].departure, requested)
        + category.starting * _pays(project, train, run)
        + category.braking * _pays(project, train, run + 1)
    )


def _pays(project: Project, train: Train, call: int) -> bool:
    """Whether the train is held where it was to pass a plain station."""
    plain = project.network.station_by_id[train.calls[call].station].layout is None
    return (
        plain
        and not train.calls[call].stop
        and train.plan[call].departure > train.plan[call].arrival
    )


def _missed(window: Window | None, time: int) -> str:
    if window and window.earliest is not None and time < window.earliest:
        return (
            f"at {format_clock(time)}, before its window opens at {format_clock(window.earliest)}"
        )
    latest = window.latest if window else None
    return f"at {format_clock(time)}, after its window closes at {format_clock(latest or 0)}"


def _over(seconds: int, *bounds: int | None) -> str:
    bound = min(bound for bound in bounds if bound is not None)
    return f"{format_duration(seconds)}, but the bound is {format_duration(bound)}"


def _broken_link(project: Project, link: Link, place: str) -> str:
    first, second = project.train_by_id[link.first.train], project.train_by_id[link.second.train]
    gap = project.time_of(link.second) - project.time_of(link.first)
    if link.kind is LinkKind.ORDER and gap < 0:
        return f"{second.name} leaves {place} before {first.name}, against their locked order."
    subject = f"The {link.kind} from {first.name} to {second.name} at {place}"
    if gap < link.least:
        return f"{subject} has {format_duration(gap)}, but needs {format_duration(link.least)}."
    if link.most is not None and gap > link.most:
        return f"{subject} takes {_over(gap, link.most)}."
    return f"{subject} changes from track {first.plan[-1].track} to track {second.plan[0].track}."
