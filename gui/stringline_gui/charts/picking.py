"""What the mouse can be over, in any chart. Trains, stations and sections are given by id."""

from dataclasses import dataclass

from stringline.rules import Conflict


@dataclass(frozen=True)
class PickedRun:
    """A train on the section that follows a call."""

    train: str
    call: int


@dataclass(frozen=True)
class PickedCall:
    """A train at a station."""

    train: str
    call: int


@dataclass(frozen=True)
class PickedHandle:
    """The handle that changes the selected train's dwell at a call."""

    train: str
    call: int


@dataclass(frozen=True)
class PickedConflict:
    conflict: Conflict


@dataclass(frozen=True)
class PickedStation:
    station: str


@dataclass(frozen=True)
class PickedSection:
    section: str


PickedTrain = PickedRun | PickedCall | PickedHandle
Picked = PickedTrain | PickedConflict | PickedStation | PickedSection

#: How far from a line, in pixels, the mouse still hits it.
REACH = 5.0
