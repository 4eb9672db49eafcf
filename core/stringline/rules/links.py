"""The rule on connections, turnarounds and locked orders."""

from collections.abc import Iterator

import numpy as np

from stringline.model import Link, LinkKind, Project
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.places import Mask
from stringline.rules.traffic import Traffic


def links(traffic: Traffic, focus: Mask) -> Iterator[Conflict]:
    """Linked events keep their gap, and a turnaround keeps its track."""
    project = traffic.project
    ids = {project.trains[index].id for index in np.flatnonzero(focus).tolist()}
    for link in project.links:
        if (link.first.train in ids or link.second.train in ids) and _is_broken(project, link):
            first, second = link.first, link.second
            times = project.time_of(first), project.time_of(second)
            yield Conflict(
                ConflictKind(link.kind.value),
                (first.train, second.train),
                (first.call, second.call),
                project.train_by_id[second.train].calls[second.call].station,
                None,
                min(times),
                max(times),
                link,
            )


def _is_broken(project: Project, link: Link) -> bool:
    gap = project.time_of(link.second) - project.time_of(link.first)
    if gap < link.least or (link.most is not None and gap > link.most):
        return True
    first, second = project.train_by_id[link.first.train], project.train_by_id[link.second.train]
    return link.kind is LinkKind.TURNAROUND and first.plan[-1].track != second.plan[0].track
