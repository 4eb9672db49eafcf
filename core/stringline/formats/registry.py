"""The list of file formats. A new format is a module and one entry here."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from stringline.formats import project_file
from stringline.formats.source import Source
from stringline.model import FileError, Project


@dataclass(frozen=True)
class Reader:
    #: As it reads in the sentence "this is ...".
    name: str
    #: Decides by content, from the head of the file or the names in a folder.
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Project]
    #: Trains by day, for a format with a calendar. Only such a format takes a date.
    service_days: Callable[[Source], dict[datetime.date, int]] | None = None
    takes_line: bool = False


PROJECT = Reader("a Stringline project", project_file.recognises, project_file.read)
#: The first that recognises a file reads it.
READERS = (PROJECT,)
WRITERS: dict[str, Callable[[Project, Path], None]] = {project_file.SUFFIX: project_file.write}


def reader_for(source: Source) -> Reader:
    for reader in READERS:
        if reader.recognises(source):
            return reader
    *others, last = (reader.name for reader in READERS)
    raise FileError(source.path, f"this is not {', '.join(others)} or {last}")


def writer_for(path: Path) -> Callable[[Project, Path], None]:
    if path.suffix.lower() not in WRITERS:
        raise FileError(path, f"the name must end in {' or '.join(WRITERS)} to choose a format")
    return WRITERS[path.suffix.lower()]
