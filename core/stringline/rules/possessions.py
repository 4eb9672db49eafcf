"""The rule that no train uses what a possession has closed."""

from collections.abc import Iterator

import numpy as np

from stringline.model import Possession
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.places import Ints, Mask
from stringline.rules.traffic import Traffic


def possessions(traffic: Traffic, focus: Mask) -> Iterator[Conflict]:
    """One conflict for each stay or run that reaches into a possession."""
    project = traffic.project
    for possession in project.possessions:
        train, call, start, end, here = users(traffic, possession)
        rows = np.flatnonzero(
            here & focus[train] & (start < possession.end) & (end > possession.start)
        )
        spans: dict[tuple[int, int], list[int]] = {}
        for row in rows.tolist():
            times = spans.setdefault((int(train[row]), int(call[row])), [])
            times += int(start[row]), int(end[row]) - (possession.station is not None)
        for (index, at), times in spans.items():
            each = project.trains[index]
            runs = possession.station is None and at + 1 < len(each.calls)
            yield Conflict(
                ConflictKind.POSSESSION,
                (each.id,),
                (at,),
                None if runs else each.calls[at].station,
                project.section_after(each, at).id if runs else None,
                max(min(times), possession.start),
                min(max(times), possession.end),
                possession=possession,
            )


def users(traffic: Traffic, possession: Possession) -> tuple[Ints, Ints, Ints, Ints, Mask]:
    """The train, call, start and end of each row of a table, and which are on what is closed."""
    if possession.station is not None:
        stays, place = traffic.stays, traffic.stations.index[possession.station]
        track = traffic.stations.track_index[place][possession.track]
        here = (stays.station == place) & (stays.track == track) & ~stays.nominal
        return stays.train, stays.call, stays.arrival, stays.until + 1, here
    if possession.section is not None:
        runs, place = traffic.runs, traffic.sections.index[possession.section]
        track = traffic.sections.track_index[place][possession.track]
        here = (runs.section == place) & (runs.track == track) & runs.open_line
        return runs.train, runs.call, runs.departure, runs.arrival, here
    blocks = traffic.blocks
    layout = list(traffic.project.network.layout_by_id).index(possession.layout or "")
    circuits = [traffic.circuit_names(layout).index(name) for name in possession.circuits]
    here = (blocks.layout == layout) & np.isin(blocks.circuit, circuits)
    return blocks.train, blocks.call, blocks.reserved, blocks.released, here
