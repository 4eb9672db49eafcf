"""Reading and writing files: recognised by content when read, by extension when written."""

import datetime
import os
from pathlib import Path

from stringline.formats import atomic, displib, plain, registry
from stringline.formats.plan import adopt_plan
from stringline.formats.source import Progress, Source, silent
from stringline.model import FileError, Project
from stringline.model.validation import InvalidProject, validate

__all__ = [
    "check_output",
    "day_of",
    "is_project_file",
    "line_table_beside",
    "load",
    "load_plan",
    "plan_faults",
    "save",
    "service_days",
]

AnyPath = str | os.PathLike[str]


def load(
    path: AnyPath,
    *,
    date: datetime.date | str | None = None,
    line: AnyPath | None = None,
    progress: Progress | None = None,
) -> Project:
    """Read a file in any known format. Raises FileError."""
    source = Source(
        Path(path), day_of(path, date), None if line is None else Path(line), progress or silent
    )
    reader = registry.reader_for(source)
    if date is not None and reader.service_days is None:
        raise FileError(path, f"this is {reader.name}, which has no calendar to pick a date from")
    if line is not None and not reader.takes_line:
        raise FileError(path, f"this is {reader.name}, which takes no line table")
    project = reader.read(source)
    source.progress(0.95, "Checking")
    _validated(project, path)
    source.progress(1.0, "Checking")
    return project


def load_plan(project: Project, path: AnyPath) -> Project:
    """The project with the plan that another file holds for the same trains."""
    source = Source(Path(path))
    read_plan = registry.reader_for(source).read_plan
    planned = read_plan(source, project) if read_plan else adopt_plan(project, load(path), path)
    return _validated(planned, path)


def plan_faults(
    project: Project, path: AnyPath, objective: int
) -> list[tuple[tuple[str, ...], int, str]]:
    """Breaches in how a file lists the plan that `load_plan` read: train names, time, sentence."""
    source = Source(Path(path))
    if registry.reader_for(source) is not registry.SOLUTION:
        return []
    return list(displib.listing_faults(source, project, objective))


def save(project: Project, path: AnyPath) -> list[Path]:
    """Write the format that the extension names, atomically, and return the files written."""
    return registry.writer_for(Path(path))(project, Path(path))


def check_output(path: AnyPath, project: Project | None = None) -> None:
    """Raise now the FileError that `save` would raise for this name, folder or project."""
    if registry.writer_for(Path(path)) is displib.write and project is not None:
        displib.check_writable(project, Path(path))
    atomic.check_writable(Path(path))


def service_days(path: AnyPath) -> dict[datetime.date, int]:
    """The number of trains on each day that has any; empty if the file has no calendar."""
    source = Source(Path(path))
    count = registry.reader_for(source).service_days
    return count(source) if count else {}


def is_project_file(path: AnyPath) -> bool:
    """Whether this is a Stringline project, which Save may write over, and not an import."""
    try:
        return registry.PROJECT.recognises(Source(Path(path)))
    except FileError:
        return False


def line_table_beside(path: AnyPath) -> Path | None:
    """The line table that seems to belong to a CSV timetable, if one lies in its folder."""
    try:
        is_timetable = registry.reader_for(Source(Path(path))) is registry.TIMETABLE
    except FileError:
        return None
    return plain.line_table_beside(Path(path)) if is_timetable else None


def _validated(project: Project, path: AnyPath) -> Project:
    try:
        validate(project)
    except InvalidProject as error:
        raise FileError(path, error.cause, error.place) from error
    return project


def day_of(path: AnyPath, date: datetime.date | str | None) -> datetime.date | None:
    """The service day that was asked of a file. Raises FileError if it is no date."""
    if isinstance(date, datetime.datetime):
        return date.date()
    if not isinstance(date, str):
        return date
    try:
        return datetime.date.fromisoformat(date.strip())
    except ValueError:
        raise FileError(path, f'"{date}" is not a date such as 2026-02-04') from None
