"""Saves that fail or are killed, and files that an earlier release saved."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from stringline import formats
from stringline.formats.atomic import write_atomically
from stringline.model import FileError
from stringline.model.clock import format_time

SAVED = Path(__file__).parent / "saved"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork, owners and limits")

#: Forking happens in a process of its own, which has none of the test run's threads.
PRELUDE = """
import os, random, resource, signal, sys, time
from pathlib import Path
from msgspec.structs import replace
from stringline import formats
from stringline.model import FileError

old = formats.load(sys.argv[1])
new = replace(old, warnings=("A long remark. " * 20,) * 1000)
path = Path("plan.stringline")
formats.save(old, path)
"""

KILLING = """
chance, seen = random.Random(6), set()
began = time.perf_counter()
for project in (new, old):
    formats.save(project, path)
round_trip = min(time.perf_counter() - began, 0.02)
for _ in range(200):
    ready, tell = os.pipe()
    if not (child := os.fork()):
        try:
            formats.save(old, path)
            os.write(tell, b"!")
            while True:
                formats.save(new, path)
                formats.save(old, path)
        finally:
            os._exit(1)
    os.close(tell)
    os.read(ready, 1)
    os.close(ready)
    time.sleep(chance.uniform(0, 2 * round_trip))
    os.kill(child, signal.SIGKILL)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    seen.add([old, new].index(formats.load(path)))
print(len(seen))
"""

FAILING = """
{}
try:
    formats.save(new, path)
except FileError as error:
    print(error)
assert formats.load(path) == old and os.listdir() == [path.name]
"""


def run(code, folder):
    command = [sys.executable, "-c", PRELUDE + code, SAVED / "version-1.stringline"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@posix_only
def test_200_saves_killed_at_random_each_leave_the_old_file_or_the_new(tmp_path):
    assert run(KILLING, tmp_path) == "2"
    assert list(tmp_path.glob(".plan.stringline.*.tmp")), "no kill fell in the middle of a write"


@posix_only
def test_a_write_that_runs_out_of_room_half_way_says_so(tmp_path):
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))"
    assert run(FAILING.format(limit), tmp_path) == (
        "plan.stringline: cannot be written, because it would be larger than the system allows."
    )


def test_the_remains_of_a_killed_save_go_with_a_later_one(tmp_path):
    stale, fresh, other = (
        tmp_path / name for name in (".a[1].0123abcd.tmp", ".a[1].89abcdef.tmp", ".a[1].notes.tmp")
    )
    for path in (stale, fresh, other):
        path.touch()
    for path in (stale, other):
        os.utime(path, (0, 0))
    write_atomically(tmp_path / "a[1]", b"new")
    assert set(tmp_path.iterdir()) == {tmp_path / "a[1]", fresh, other}


def test_a_read_only_folder_is_named_as_the_cause(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    path = tmp_path / "plan.stringline"
    path.write_bytes(b"old")
    with monkeypatch.context() as patch, pytest.raises(FileError, match="its folder is read-only"):
        patch.setattr(Path, "open", refuse)
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"


@posix_only
def test_a_save_keeps_the_owner_and_the_group_and_moves_the_date(tmp_path):
    path = tmp_path / "plan.stringline"
    path.write_bytes(b"old")
    owners = (1234, 4321) if os.getuid() == 0 else (os.getuid(), os.getgroups()[-1])
    os.chown(path, *owners)
    path.chmod(0o660)
    os.utime(path, (0, 0))
    write_atomically(path, b"")
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owners, 0o660)
    assert status.st_mtime > 0


#: By train, the arrival and departure at each call: as requested, and as planned.
TIMES = {
    "R 1": (
        "23:55:00 23:55:00, 23:59:00 24:02:00, 24:10:00 24:10:00",
        "23:56:00 23:56:00, 24:00:00 24:03:00, 24:11:00 24:11:00",
    ),
    "G 2": (
        "25:00:00 25:00:00, 25:10:00 25:10:00, 25:20:00 25:20:00",
        "25:00:00 25:00:00, 25:10:00 25:10:00, 25:20:00 25:20:00",
    ),
    "G 3": ("00:01:40 00:01:40, 00:03:11 00:03:11", "00:01:40 00:01:40, 00:03:36 00:03:36"),
    "4": ("00:00:05 00:00:05, 00:00:35 00:00:35", "00:00:05 00:00:05, 00:00:50 00:00:50"),
}


def times(project):
    return {
        train.name: tuple(
            ", ".join(f"{format_time(at.arrival)} {format_time(at.departure)}" for at in calls)
            for calls in (train.calls, train.plan)
        )
        for train in project.trains
    }


def test_an_upgrade_changes_no_time_in_a_file_of_version_1(tmp_path):
    opened = formats.load(SAVED / "version-1.stringline")
    (path,) = formats.save(opened, tmp_path / "again.stringline")
    for project in (opened, formats.load(path)):
        assert (project.date, times(project)) == ("2026-03-05", TIMES)
        (winter,) = project.scenarios
        assert times(winter.project) == {name: TIMES[name] for name in ("G 3", "R 1")}
