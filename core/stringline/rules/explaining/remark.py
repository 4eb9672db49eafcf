"""A sentence together with what it points at."""

from typing import NamedTuple

from stringline.rules.conflict import Conflict


class Remark(NamedTuple):
    text: str
    #: Train ids, its subject first.
    trains: tuple[str, ...] = ()
    #: The id of a station or a section, and a time there.
    spots: tuple[tuple[str, int], ...] = ()
    #: How many remarks lead to this one in a chain of causes.
    depth: int = 0


def closed(text: str) -> str:
    """With one full stop, also after a name that ends in one."""
    return text.removesuffix(".") + "."


def spot_of(conflict: Conflict) -> tuple[tuple[str, int], ...]:
    place = conflict.section or conflict.station
    return ((place, conflict.start),) if place else ()
