"""The files of a feed, wherever they lie in its folder or archive."""

import zipfile
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from stringline.formats import limits
from stringline.formats.source import ZIP_FAULTS, Source, read_bytes, unreadable
from stringline.formats.table import Table, find_header
from stringline.formats.text import peek
from stringline.model import FileError

_CORE_FILES = {"stop_times.txt", "trips.txt", "stops.txt", "routes.txt"}
_CORE_COLUMNS = ("trip_id", "stop_id", "route_id", "service_id", "agency_name")
_CHUNK = 1 << 20


def recognises(source: Source) -> bool:
    return bool(_members(source))


class Feed:
    def __init__(self, source: Source) -> None:
        self.path = source.path
        self._members = _members(source)
        self._packed = source.head.startswith(b"PK")

    def table(self, name: str, *required: str) -> Table:
        table = self.optional_table(name, *required)
        if table is None:
            state = "is empty" if name in self._members else "is missing"
            raise FileError(self.path, f"the feed's {name} {state}")
        return table

    def optional_table(self, name: str, *required: str) -> Table | None:
        if name not in self._members:
            return None
        member = self._members[name]
        file = self.path / member if self._packed else Path(member)
        data = self._unpacked(member) if self._packed else read_bytes(file, may_be_empty=True)
        if not peek(data[:1000]).strip():
            return None
        return Table(data, file, required)

    def _unpacked(self, member: str) -> bytes:
        try:
            with zipfile.ZipFile(self.path) as archive:
                limits.check_unpacking(self.path / member, [archive.getinfo(member)])
                with archive.open(member) as stream:
                    return b"".join(iter(lambda: stream.read(_CHUNK), b""))
        except ZIP_FAULTS as error:
            cause = f"{member} cannot be unpacked, because the archive is damaged or encrypted"
            raise FileError(self.path, cause) from error


def _members(source: Source) -> dict[str, str]:
    """Paths or archive members by their file name in small letters; empty if this is no feed."""
    path = source.path
    if source.head.startswith(b"PK"):
        try:
            with zipfile.ZipFile(path) as archive:
                return _one_feed(path, archive.namelist())
        except ZIP_FAULTS as error:
            raise FileError(path, "the zip file is cut off or damaged") from error
    try:
        if not source.head:
            files = [*path.glob("*"), *path.glob("*/*")]
        elif path.suffix.lower() == ".txt" and _looks_like_a_member(source):
            # A file dialog cannot pick a folder, so any file of a feed stands for all of it.
            files = list(path.parent.glob("*"))
        else:
            return {}
    except OSError as error:
        raise unreadable(path, error) from error
    return _one_feed(path, (file.as_posix() for file in files))


def _looks_like_a_member(source: Source) -> bool:
    header = source.head_text.splitlines()[:1]
    return any(find_header(header, [column]) for column in _CORE_COLUMNS)


def _one_feed(path: Path, names: Iterable[str]) -> dict[str, str]:
    folders: dict[PurePosixPath, dict[str, str]] = {}
    for name in names:
        member = PurePosixPath(name)
        folders.setdefault(member.parent, {})[member.name.lower()] = name
    feeds = [folder for folder, files in folders.items() if len(_CORE_FILES & files.keys()) > 1]
    top = [folder for folder in feeds if len(folder.parts) == min(len(f.parts) for f in feeds)]
    if len(top) > 1:
        raise FileError(path, f"this holds {len(top)} GTFS feeds; open one of them")
    return folders[top[0]] if top else {}
