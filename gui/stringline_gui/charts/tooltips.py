"""What a tooltip says of the thing under the mouse."""

from html import escape

import numpy as np

from stringline.model import Project, Train
from stringline.model.clock import format_clock, format_duration
from stringline.rules import Checker, describe
from stringline.rules.tables import rows_of
from stringline_gui.charts.picking import (
    Picked,
    PickedConflict,
    PickedHandle,
    PickedRun,
    PickedSection,
    PickedStation,
    PickedTrain,
)
from stringline_gui.charts.translation import tr

_MOST_CONFLICTS = 3


def tooltip(checker: Checker, element: Picked) -> str:
    """Rich text with a bold first line; names from the project stay plain text in it."""
    return _rich(_lines(checker, element))


def circuit_tooltip(checker: Checker, element: Picked | None, circuit: str, time: float) -> str:
    """The same on a circuit's row, with the blocking time nearest to a time."""
    if element is None:
        return _rich([circuit])
    lines, traffic = _lines(checker, element), checker.traffic
    if isinstance(element, PickedTrain):
        blocks = traffic.blocks
        rows = [
            row
            for row in rows_of(blocks, np.array([traffic.train_index[element.train]]))
            if traffic.circuit_names(blocks.layout[row])[blocks.circuit[row]] == circuit
        ]
        row = min(rows, key=lambda r: max(blocks.reserved[r] - time, time - blocks.released[r]))
        begin, end = (
            format_clock(max(int(at[row]), 0)) for at in (blocks.reserved, blocks.released)
        )
        lines.append(tr("Holds {0} from {1} to {2}").format(circuit, begin, end))
        for name, since, until in (
            (tr("Reserved ahead {0}"), blocks.reserved, blocks.entered),
            (tr("Running {0}"), blocks.entered, blocks.halted),
            (tr("Standing {0}"), blocks.halted, blocks.left),
            (tr("Clearing {0}"), blocks.left, blocks.cleared),
            (tr("Release {0}"), blocks.cleared, blocks.released),
        ):
            if seconds := int(until[row] - since[row]):
                lines.append("    " + name.format(format_duration(seconds)))
    return _rich(lines)


def _rich(plain: list[str]) -> str:
    heading, *lines = map(escape, plain)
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
    if train.operations:
        return [f"{format_clock(leaves)} → {format_clock(arrives)}"]
    if route := train.plan[call].route:
        lines[1] = tr("{0} by route {1}").format(facts[0], route)
    if held := sum(train.plan[call].holds):
        lines.append(tr("Waits {0} at signals").format(format_duration(held)))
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
