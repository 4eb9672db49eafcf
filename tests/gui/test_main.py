"""The `stringline` command, in a process of its own, on systems that lack things."""

import os
import subprocess
import sys

import pytest

from stringline.samples import demo_path
from stringline_gui import system

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Qt brings all it needs elsewhere")


def run(*arguments, folder, lacking=(), **environment):
    code = f"""
import sys
from stringline_gui import main, system
loads = system._loads
system._loads = lambda file: file not in {lacking!r} and loads(file)
status = main.main()
print("Qt" if "PySide6" in sys.modules else "no Qt")
sys.exit(status)
"""
    dropped = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    kept = {name: value for name, value in os.environ.items() if name not in dropped}
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, env=kept | environment, capture_output=True, text=True, timeout=120
    )


def test_a_command_that_draws_nothing_never_imports_qt(tmp_path):
    done = run("info", demo_path(), folder=tmp_path, lacking=("libEGL.so.1",))
    assert done.returncode == 0
    assert done.stdout.endswith("no Qt\n")


def test_export_needs_no_display(tmp_path):
    done = run("export", demo_path(), "-o", "line.svg", folder=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "<svg" in (tmp_path / "line.svg").read_text(encoding="utf-8")


@linux_only
def test_export_names_a_missing_library(tmp_path):
    done = run("export", demo_path(), "-o", "line.svg", folder=tmp_path, lacking=("libEGL.so.1",))
    assert done.returncode == 2
    assert done.stderr.strip().endswith(system.advice([system.DRAWING[0]]))


@linux_only
def test_the_window_names_a_missing_library_and_does_not_abort(tmp_path):
    done = run(folder=tmp_path, lacking=("libxcb-cursor.so.0",), DISPLAY=":0")
    assert done.returncode == 2
    assert "libxcb-cursor0" in done.stderr or "xcb-util-cursor" in done.stderr
    assert done.stdout == "no Qt\n"


@linux_only
def test_the_window_says_when_there_is_no_display(tmp_path):
    done = run(folder=tmp_path)
    assert done.returncode == 2
    assert "display" in done.stderr
    assert "Traceback" not in done.stderr
