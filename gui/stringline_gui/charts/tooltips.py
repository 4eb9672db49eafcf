"""What a tooltip says of the thing under the mouse."""

from html import escape

from stringline.model import Project, Train
from stringline.model.clock import format_clock, format_duration
from stringline.rules import Checker, describe
from stringline_gui.charts.picking import (
    Picked,
    PickedConflict,
    PickedHandle,
    PickedRun,
    PickedSection,
    PickedStation,
)
from stringline_gui.charts.translation import tr

_MOST_CONFLICTS = 3


def tooltip(checker: Checker, element: Picked) -> str:
    """Rich text with a bold first line; names from the project stay plain text in it."""
    heading, *lines = map(escape, _lines(checker, element))
    return "<p style='white-space:pre'>" + "<br>".join([f"<b>{heading}</b>", *lines]) + "</p>"


def _lines(checker: Checker, element: Picked) -> list[str]:
    project, network = checker.project, checker.project.network
    if isinstance(element, PickedConflict):
        return [tr("Conflict"), describe(project, element.conflict)]
    if isinstance(element, PickedStation):
        station = network.station_by_id[element.station]
        return [station.name, tr("Tracks: {0}").format(len(station.tracks))]
    if isinstance(element, PickedSection):
        section = network.section_by_id[element.section]
        facts = section.length, len(section.tracks), format_duration(section.headway)
        return [
            network.section_name(section),
            tr("{0:.1f} km, tracks: {1}, headway {2}").format(*facts),
        ]
    train = project.train_by_id[element.train]
    lines = [f"{train.name} · {project.category_by_id[train.category].name}"]
    lines += (_run if isinstance(element, PickedRun) else _call)(project, train, element.call)
    if train.delay:
        lines.append(tr("{0} late at its destination").format(format_duration(train.delay)))
    if train.times_locked:
        lines.append(tr("Times locked"))
    if train.route_locked:
        lines.append(tr("Route locked"))
    here = train.id, element.call
    conflicts = [c for c in checker.conflicts if here in zip(c.trains, c.calls, strict=False)]
    lines += [describe(project, conflict) for conflict in conflicts[:_MOST_CONFLICTS]]
    if isinstance(element, PickedHandle):
        lines.append(tr("Drag to change the dwell."))
    return lines


def _station(project: Project, train: Train, call: int) -> str:
    return project.network.station_by_id[train.calls[call].station].name


def _run(project: Project, train: Train, call: int) -> list[str]:
    leaves, arrives = train.plan[call].departure, train.plan[call + 1].arrival
    start, end = _station(project, train, call), _station(project, train, call + 1)
    facts = format_duration(arrives - leaves), train.plan[call].section_track
    lines = [
        f"{start} {format_clock(leaves)} → {end} {format_clock(arrives)}",
        tr("{0} on track {1}").format(*facts),
    ]
    estimated = train.calls[call].estimated or train.calls[call + 1].estimated
    return [*lines, tr("Passing times are estimated")] if estimated else lines


def _call(project: Project, train: Train, call: int) -> list[str]:
    timing = train.plan[call]
    times = dict.fromkeys(map(format_clock, (timing.arrival, timing.departure)))
    facts = _station(project, train, call), " – ".join(times), timing.track
    lines = [tr("{0} {1}, track {2}").format(*facts)]
    if waiting := train.waiting_at(call):
        lines.append(tr("Waits {0}").format(format_duration(waiting)))
    return lines
