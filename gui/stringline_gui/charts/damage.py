"""The stretches of time in which two scenes look different, so that only those are drawn again."""

import numpy as np
from msgspec.structs import replace

from stringline.rules import ConflictKind
from stringline.rules.tables import rows_of
from stringline_gui.charts.scales import Span
from stringline_gui.charts.scene import Scene

_MOST_TRAINS = 200
#: Conflicts that are drawn where both trains are.
_SHARED = ConflictKind.HEADWAY, ConflictKind.OPPOSING, ConflictKind.CIRCUIT, ConflictKind.RESOURCE


def damage(
    old: Scene, new: Scene, old_live: frozenset[str], new_live: frozenset[str]
) -> list[Span] | None:
    """None where anything may differ. Live trains are no part of the picture."""
    changed = old.checker.traffic.changed_trains(new.project)
    if (
        changed is None
        or old.index_of is not new.index_of
        or old.proposal is not None
        or new.proposal is not None
        or replace(old.project, trains=()) != replace(new.project, trains=())
    ):
        return None
    trains = (old_live ^ new_live).union(new.project.trains[index].id for index in changed)
    trains |= set(old.selection) ^ set(new.selection)
    trains -= old_live & new_live
    if len(trains) > _MOST_TRAINS:
        return None
    return [span for scene in (old, new) for span in _times_of(scene, trains)]


def _times_of(scene: Scene, trains: frozenset[str]) -> list[Span]:
    conflicts = [c for c in scene.conflicts_of(trains) if c.kind not in _SHARED]
    spans = [Span(c.start, c.end) for c in conflicts if c.station or c.section]
    stays, blocks = scene.checker.traffic.stays, scene.checker.traffic.blocks
    for index in np.flatnonzero(scene.mask(trains.union(*(c.trains[:1] for c in conflicts)))):
        calls, holds = rows_of(stays, np.array([index])), rows_of(blocks, np.array([index]))
        times = np.concatenate(
            [
                stays.requested_arrival[calls],
                stays.arrival[calls],
                stays.until[calls] + scene.longest_headway,
                blocks.reserved[holds],
                blocks.released[holds],
            ]
        )
        spans.append(Span(float(times.min()), float(times.max())))
    return spans
