"""What the checker reports."""

from enum import StrEnum

from msgspec import Struct

from stringline.model import Link, Possession


class ConflictKind(StrEnum):
    """The rule that is broken."""

    HEADWAY = "headway"
    OPPOSING = "opposing"
    TRACK = "track"
    RUNNING_TIME = "running-time"
    DWELL = "dwell"
    EARLY = "early"
    WINDOW = "window"
    DIRECTION = "direction"
    STOP_WAIT = "stop-wait"
    TRAIN_WAIT = "train-wait"
    PLAN_WAIT = "plan-wait"
    TOTAL_TIME = "total-time"
    CONNECTION = "connection"
    TURNAROUND = "turnaround"
    ORDER = "order"
    CIRCUIT = "circuit"
    ROUTE = "route"
    PLATFORM_LENGTH = "platform-length"
    RESOURCE = "resource"
    OPERATION = "operation"
    POSSESSION = "possession"
    INTERVAL = "interval"


class Conflict(Struct, frozen=True, gc=False):
    """One breach of a rule, at a station or on a section, from `start` to `end`.

    A bound on the whole plan has no place, and names the train that adds most to the breach.
    """

    kind: ConflictKind
    #: Train ids, the leader first.
    trains: tuple[str, ...]
    #: The index of a call for each train; for a run, the call that it leaves.
    calls: tuple[int, ...]
    station: str | None
    section: str | None
    start: int
    end: int
    #: The link that is broken, for a connection, a turnaround or an order.
    link: Link | None = None
    #: The track circuits or the resources at stake, and the id of the layout that has the circuits.
    circuits: tuple[str, ...] = ()
    layout: str | None = None
    #: For a conflict over an operation, its position in the train's starts.
    position: int = 0
    possession: Possession | None = None


def in_time_order(
    conflict: Conflict,
) -> tuple[int, int, str, tuple[str, ...], tuple[int, ...], str, tuple[str, ...], int]:
    """A sort key that does not depend on the order in which conflicts were found."""
    return (
        conflict.start,
        conflict.end,
        conflict.kind,
        conflict.trains,
        conflict.calls,
        conflict.section or "",
        conflict.circuits,
        conflict.position,
    )
