"""What a Gantt chart is drawn from: rows, and bars on them, whatever the rows stand for."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from stringline.model.layout import Berth
from stringline_gui.charts.columns import Columns
from stringline_gui.charts.picking import Picked
from stringline_gui.charts.scales import Span


class Part(IntEnum):
    """What a train does with a row's resource, in the order of drawing."""

    #: The headway behind a run.
    RELEASE = 0
    #: A circuit's whole blocking time. What the parts within leave of it is clearing and release.
    BLOCKED = 1
    #: Within a blocking time: before the head enters, and while it runs over the circuit.
    AHEAD = 2
    OCCUPIED = 3
    #: A station track that is kept for the train that this one turns into.
    RESERVED = 4
    RUNNING = 5
    STANDING = 6
    #: Standing for longer than the least dwell.
    WAITING = 7
    #: Within a blocking time: waiting at a signal.
    HELD = 8
    #: An instant, drawn as a symbol.
    PASS = 9


#: By part: whether it gets a name, a halo and a ghost, as the others lie behind or within it.
_OUTER = ~np.isin(list(Part), (Part.RELEASE, Part.AHEAD, Part.OCCUPIED, Part.HELD))


@dataclass(frozen=True)
class Row:
    """One resource. Rows in a run with the same `group` are alternatives under one title."""

    group: int
    title: str
    name: str
    #: Groups where trains stand are set off from those where they run.
    standing: bool
    #: What a click on the title picks.
    element: Picked | None = None
    #: The track circuit or resource whose blocking times the row shows, and the platform there.
    circuit: str = ""
    berth: Berth | None = None
    #: The id of the layout that has the circuit.
    layout: str | None = None


@dataclass(frozen=True, eq=False)
class Bars(Columns):
    row: np.ndarray
    #: The index in the project.
    train: np.ndarray
    call: np.ndarray
    begin: np.ndarray
    end: np.ndarray
    part: np.ndarray

    def outer(self) -> "Bars":
        return self.where(_OUTER[self.part])

    def within(self, time: Span, rows: Span) -> "Bars":
        return self.where(time.meets(self.begin, self.end) & rows.meets(self.row, self.row + 1))


@dataclass(frozen=True, eq=False)
class Clashes(Columns):
    """Where conflicts lie on the rows."""

    #: The index in the list of conflicts that was given.
    conflict: np.ndarray
    row: np.ndarray
    begin: np.ndarray
    end: np.ndarray
