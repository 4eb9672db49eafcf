"""Reads a file, and works out on the background thread all that the window needs to show it."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from stringline import formats, samples
from stringline.model import Corridor
from stringline.model.corridors import default_corridor
from stringline.rules import Checker
from stringline_gui.files.tasks import Progress
from stringline_gui.files.watch import Stamp, stamp_of


@dataclass(frozen=True)
class Source:
    """A file, with the service day and the line table to read it by."""

    path: Path
    date: datetime.date | str | None = None
    line: Path | None = None

    @property
    def is_table(self) -> bool:
        return self.path.suffix.lower() == ".csv"

    @property
    def is_sample(self) -> bool:
        return self.path.resolve() in [path.resolve() for path in samples.sample_paths()]


@dataclass(frozen=True)
class Loaded:
    source: Source
    checker: Checker
    corridor: Corridor | None
    #: False for an import, which Save must never overwrite.
    is_project_file: bool
    #: From before the reading, so that a change in the middle of it shows.
    stamp: Stamp | None = None


def read(source: Source, progress: Progress) -> Loaded:
    stamp = stamp_of(source.path)
    project = formats.load(source.path, date=source.date, line=source.line, progress=progress)
    checker = Checker(project)
    is_project_file = formats.is_project_file(source.path)
    return Loaded(source, checker, default_corridor(project), is_project_file, stamp)


def source_of(paths: list[Path]) -> Source:
    """What dropped or chosen files mean: one file, a feed's folder, or a timetable and its line."""
    if len(paths) == 2:
        for timetable, line in (paths, paths[::-1]):
            if _is_line_table(line):
                return Source(timetable, line=line)
    path = paths[0]
    in_feed = path.suffix == ".txt" and (path.parent / "stop_times.txt").is_file()
    return Source(path.parent if in_feed else path)


def _is_line_table(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            header = file.readline(1000).lower().replace(b"\0", b"")
    except OSError:
        return False
    return b"km" in header and b"train" not in header
