"""What the planner edits, as immutable values."""

from stringline.model.errors import Cancelled, EditError, FileError, StringlineError
from stringline.model.network import (
    Corridor,
    Direction,
    Network,
    Section,
    Station,
    Track,
    shared_tracks,
    split_tracks,
)
from stringline.model.pattern import Member, Pattern
from stringline.model.project import Bounds, Objective, Project, Scenario
from stringline.model.train import (
    Call,
    Category,
    Event,
    LineStyle,
    Link,
    LinkKind,
    Timing,
    Train,
    Window,
)
from stringline.model.works import Possession, SpeedRestriction

__all__ = [
    "Bounds",
    "Call",
    "Cancelled",
    "Category",
    "Corridor",
    "Direction",
    "EditError",
    "Event",
    "FileError",
    "LineStyle",
    "Link",
    "LinkKind",
    "Member",
    "Network",
    "Objective",
    "Pattern",
    "Possession",
    "Project",
    "Scenario",
    "Section",
    "SpeedRestriction",
    "Station",
    "StringlineError",
    "Timing",
    "Track",
    "Train",
    "Window",
    "shared_tracks",
    "split_tracks",
]
