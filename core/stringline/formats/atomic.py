"""Writing a file so that a failure at any moment leaves the old one whole."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from stringline.model import FileError


def check_writable(path: Path) -> None:
    """Raise FileError now if `path` could not be written later. Nothing is left behind."""
    try:
        scratch = _scratch_beside(_target(path))
        scratch.touch(exist_ok=False)
        scratch.unlink()
    except OSError as error:
        raise _refusal(path, error) from error


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the file, flush to the disk, and only then take its place."""
    try:
        target = _target(path)
        scratch = _scratch_beside(target)
        try:
            with scratch.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            with contextlib.suppress(OSError):
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise _refusal(path, error) from error


def _target(path: Path) -> Path:
    """The file to replace: a symbolic link stays, and what it points to changes."""
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise FileError(path, "cannot be written, because its folder does not exist")
    if target.exists() and not target.is_file():
        kind = "a folder" if target.is_dir() else "not an ordinary file"
        raise FileError(path, f"cannot be written, because it is {kind}")
    if target.exists() and not os.access(target, os.W_OK):
        raise FileError(path, "cannot be written, because it is read-only")
    return target


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _refusal(path: Path, error: OSError) -> FileError:
    return FileError(path, f"cannot be written ({(error.strerror or str(error)).lower()})")
