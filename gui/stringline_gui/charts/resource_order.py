"""Lines up the resources of a dispatching problem, which has no map, as its trains meet them."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from stringline.model import Train

#: More new resources in a row than this, off the middle of what is known, make a branch line.
_LONGEST_SIDING = 6


def resources_in_order(trains: Sequence[Train], count: int) -> list[str]:
    """The longest journey gives the spine, into which the others are woven until `count` are in.

    Parallel tracks come out side by side, and branch lines one after another at the end.
    """
    order: list[str] = []
    for train in sorted(trains, key=lambda train: -len(train.operations)):
        if len(order) >= count:
            break
        order = _woven(order, _met_by(train))
    return order


def _met_by(train: Train) -> list[str]:
    """On any of its ways, by the number of operations before the first that takes each."""
    depth = [0] * len(train.operations)
    for index, operation in enumerate(train.operations):
        for successor in operation.successors:
            depth[successor] = max(depth[successor], depth[index] + 1)
    ways = (train.operations[i] for i in sorted(range(len(depth)), key=depth.__getitem__))
    return list(dict.fromkeys(use.resource for operation in ways for use in operation.uses))


def _woven(order: list[str], met: list[str]) -> list[str]:
    rank: dict[str, float] = {name: index for index, name in enumerate(order)}
    known = [rank[name] for name in met if name in rank]
    if sum(1 if later > earlier else -1 for earlier, later in pairwise(known)) < 0:
        met = met[::-1]
    stretches = [(old, list(names)) for old, names in groupby(met, key=rank.__contains__)]
    for at, (old, names) in enumerate(stretches):
        if old:
            continue
        before = rank[stretches[at - 1][1][-1]] if at else None
        after = rank[stretches[at + 1][1][0]] if at + 1 < len(stretches) else None
        short = len(names) <= _LONGEST_SIDING
        if before is not None and (short or after is not None):
            place = before + 0.5
        elif after is not None and (short or after <= _LONGEST_SIDING):
            place = after - 0.5 if short else -1
        else:
            place = len(order)
        rank |= dict.fromkeys(names, place)
    return sorted(rank, key=rank.__getitem__)
