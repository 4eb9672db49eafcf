"""Where the compiled kernel is cached, and compiling it ahead of its first use."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

_READY = "ready"


@cache
def cache_folder() -> Path:
    """A folder of the user's, named after the kernel's source.

    Numba would keep its cache beside the source, which may be read-only, and would not notice a
    change to a function in another file than its caller.
    """
    here = Path(__file__).parent
    entry = here / "kernel" / "entry.py"
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    digest.update(os.fsencode(f"{entry} {entry.stat().st_mtime}"))
    for source in [here / "problem.py", *sorted(entry.parent.glob("*.py"))]:
        digest.update(source.read_bytes())
    folder = _user_cache() / "stringline" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="stringline-"))
    return folder


def _user_cache() -> Path:
    if chosen := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(chosen)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def is_compiled() -> bool:
    return (cache_folder() / _READY).exists()


@cache
def load_kernel() -> None:
    """Load the kernel from the cache, compiling it first if it is not there."""
    from stringline.solver.itinerary import assemble
    from stringline.solver.search import Search, prepared

    Search(prepared(assemble([]))).clear()
    (cache_folder() / _READY).touch()


def load() -> None:
    """Load all that a solve may need, so that the first one is as quick as any other."""
    load_kernel()
    import stringline.solver.exact  # noqa: F401


if __name__ == "__main__":
    load_kernel()
