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
from stringline.model.project import Bounds, Objective, Project
from stringline.model.train import Call, Category, Event, Link, LinkKind, Timing, Train, Window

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
    "Link",
    "LinkKind",
    "Network",
    "Objective",
    "Project",
    "Section",
    "Station",
    "StringlineError",
    "Timing",
    "Track",
    "Train",
    "Window",
    "shared_tracks",
    "split_tracks",
]
