"""Recovery copies on the disk. Each belongs to the window that holds its lock."""

import datetime
import secrets
from contextlib import suppress
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QSettings

from stringline import formats
from stringline.formats.atomic import write_atomically
from stringline.model import FileError, Project
from stringline_gui.files.watch import Stamp


def own_folder() -> Path:
    """The user's folder for Stringline, in which the copies and the log lie."""
    settings = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Stringline", "x")
    return Path(settings.fileName()).parent


class Origin(msgspec.Struct, frozen=True):
    """What a copy is a copy of. Work that was never saved has only a title."""

    title: str = ""
    path: str | None = None
    stamp: Stamp | None = None


class Copy:
    """An ordinary project file, with its origin and its lock beside it."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or own_folder() / "recovery" / f"{secrets.token_hex(8)}.stringline"
        self._note = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        # A lock lapses with its process, and never by age.
        self._lock.setStaleLockTime(0)

    @property
    def origin(self) -> Origin:
        try:
            return msgspec.json.decode(self._note.read_bytes(), type=Origin)
        except (OSError, msgspec.DecodeError):
            return Origin()

    def claim(self) -> bool:
        """Take the lock, unless a window that is still running has it."""
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Origin) -> None:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            cause = f"the folder cannot be made ({error.strerror})"
            raise FileError(self.path.parent, cause) from error
        self.claim()
        write_atomically(self._note, msgspec.json.encode(origin))
        formats.save(project, self.path)

    def discard(self) -> None:
        if self._lock.isLocked():
            with suppress(OSError):
                self.path.unlink(missing_ok=True)
                self._note.unlink(missing_ok=True)
            self.release()


def abandoned() -> list[tuple[datetime.datetime, Copy]]:
    """The copies of windows that have ended, each with the time of its writing; newest first."""
    found = []
    for path in (own_folder() / "recovery").glob("*.stringline"):
        copy = Copy(path)
        if copy.claim():
            with suppress(OSError):
                found.append((datetime.datetime.fromtimestamp(path.stat().st_mtime), copy))
            copy.release()
    return sorted(found, key=lambda each: each[0], reverse=True)
