"""The railway rules: the judge of every plan. It shares no code with the solver."""

from stringline.rules.assignment import assign_tracks
from stringline.rules.checker import Checker, find_conflicts
from stringline.rules.conflict import Conflict, ConflictKind
from stringline.rules.objectives import score
from stringline.rules.sentences import describe, place_name
from stringline.rules.snapping import snap_shifts
from stringline.rules.tables import Blocks, Runs, Stays
from stringline.rules.traffic import Traffic
from stringline.rules.whereabouts import Positions, TrainPosition, positions

__all__ = [
    "Blocks",
    "Checker",
    "Conflict",
    "ConflictKind",
    "Positions",
    "Runs",
    "Stays",
    "Traffic",
    "TrainPosition",
    "assign_tracks",
    "describe",
    "find_conflicts",
    "place_name",
    "positions",
    "score",
    "snap_shifts",
]
