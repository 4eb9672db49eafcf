"""What a Gantt chart is drawn from: rows, and bars on them, whatever the rows stand for."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np

from stringline.rules import Conflict
from stringline_gui.charts.columns import Columns
from stringline_gui.charts.picking import Picked, PickedCall, PickedRun
from stringline_gui.charts.scales import Span
from stringline_gui.charts.scene import Scene


class Part(IntEnum):
    """What a train does with a row's resource, in the order of drawing."""

    #: Held after the train has left: clearing and release, or the headway.
    RELEASE = 0
    #: Held for a train that is not there yet.
    RESERVED = 1
    RUNNING = 2
    STANDING = 3
    #: Standing for longer than the least dwell.
    WAITING = 4
    #: An instant, drawn as a symbol.
    PASS = 5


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


@dataclass(frozen=True, eq=False)
class Bars(Columns):
    row: np.ndarray
    #: The index in the project.
    train: np.ndarray
    call: np.ndarray
    begin: np.ndarray
    end: np.ndarray
    part: np.ndarray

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


class BarSource(Protocol):
    """Turns a plan into bars. Each kind of resource has its own."""

    rows: Sequence[Row]
    #: The ids of the places whose conflicts may lie on the rows.
    places: frozenset[str]

    def bars(self, scene: Scene, trains: np.ndarray) -> Bars:
        """The bars of the masked trains."""

    def clashes(self, scene: Scene, conflicts: Sequence[Conflict]) -> Clashes: ...

    def picked(self, row: int, train: str, call: int) -> PickedRun | PickedCall:
        """What a bar stands for."""
