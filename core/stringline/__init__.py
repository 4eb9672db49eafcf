"""Stringline: railway timetables, their conflicts, and plans without them."""

from stringline.api import Report, ReportedConflict, check, load, save, solve
from stringline.model import EditError, FileError, StringlineError

__all__ = [
    "EditError",
    "FileError",
    "Report",
    "ReportedConflict",
    "StringlineError",
    "check",
    "load",
    "save",
    "solve",
]
