"""The file to be read, with the options that every reader is given."""

import datetime
import lzma
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from stringline.formats.limits import LARGEST_FILE, check_size
from stringline.formats.text import peek
from stringline.model import FileError

#: Told the share that is done and what is being done. It may raise `Cancelled`.
Progress = Callable[[float, str], None]

HEAD_BYTES = 64 * 1024
#: What a damaged or encrypted zip raises.
ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    RuntimeError,
    ValueError,
    OSError,
)


def silent(fraction: float, text: str) -> None:
    """The progress callback for when nobody is watching."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """A callback for one stage of the work, whose 0 to 1 is `start` to `end` of the whole."""
    return lambda fraction, text: progress(start + (end - start) * fraction, text)


class Shape(StrEnum):
    """How a spreadsheet lays out its timetable."""

    DOWN = "stations-down"
    ACROSS = "stations-across"
    ROWS = "row-per-stop"


@dataclass(frozen=True)
class Choices:
    """What the planner says of a file where Stringline would otherwise judge for itself."""

    shape: Shape | None = None
    #: The names of the sheets to read; empty for all that are not hidden.
    sheets: tuple[str, ...] = ()
    #: The code page of text that is not Unicode.
    encoding: str | None = None


@dataclass(frozen=True)
class Source:
    """A file or folder, and how to read it."""

    path: Path
    date: datetime.date | None = None
    line: Path | None = None
    progress: Progress = silent
    #: Further spreadsheets of the same timetable.
    others: tuple[Path, ...] = ()
    choices: Choices = Choices()

    @cached_property
    def head(self) -> bytes:
        """The first bytes, by which a format is recognised. A folder has none."""
        try:
            return b"" if self.path.is_dir() else read_bytes(self.path, HEAD_BYTES)
        except OSError as error:
            raise unreadable(self.path, error) from error

    @cached_property
    def head_text(self) -> str:
        return peek(self.head)


def read_bytes(path: Path, count: int = -1, *, may_be_empty: bool = False) -> bytes:
    """The bytes of a file, or its first `count`. Raises FileError."""
    try:
        check_size(path, path.stat().st_size, LARGEST_FILE)
        if not path.is_file():
            raise FileError(path, "this is a folder" if path.is_dir() else "this is not a file")
        with path.open("rb") as stream:
            data = stream.read(count)
    except OSError as error:
        raise unreadable(path, error) from error
    if not may_be_empty and len(data) < HEAD_BYTES and not peek(data).strip():
        raise FileError(path, "the file is empty")
    return data


def unreadable(path: Path, error: OSError) -> FileError:
    if isinstance(error, FileNotFoundError):
        return FileError(path, "there is no such file")
    return FileError(path, f"cannot be read ({(error.strerror or str(error)).lower()})")
