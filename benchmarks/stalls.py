"""How soon the window is usable, and how long its event loop pauses while work goes on behind it.

    python benchmarks/stalls.py [FILE ...] [--cold] [--json]

A timer ticks every 5 ms, and a stall is the time between two ticks. Each file is opened and
looked at for a second; one long train is moved and the rest refitted; then it is solved for three
seconds. The default files are the samples and, where STRINGLINE_DATA has them, Caltrain and
Romania. With --cold the solver's cache is empty, as on the first start. Run it on a display, or
under xvfb-run.
"""

# The clock starts before the imports, which are most of the time to start.
# ruff: noqa: E402
import time

STARTED = time.perf_counter()

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from stringline.model import edits
from stringline.samples import demo_path, sample_paths
from stringline_gui.application import show_window
from stringline_gui.files.source import Source
from stringline_gui.notices import Topic
from stringline_gui.solving.thread import Readiness
from stringline_gui.window import Window

TICK_MILLISECONDS = 5
#: A phase goes on for so many ticks after its work, to take in the repaint that follows.
LAST_TICKS = 10
SOLVE_SECONDS = 3


def watch(begin: Callable[[], object], done: Callable[[], bool]) -> dict[str, float]:
    """Run the event loop from `begin()` until `done()`, and time its longest pause."""
    loop, timer = QEventLoop(), QTimer()
    ticks, after = [time.perf_counter()], []

    def tick() -> None:
        ticks.append(time.perf_counter())
        if len(ticks) == 2:
            begin()
        elif done():
            after.append(ticks[-1])
        if len(after) == LAST_TICKS:
            loop.quit()

    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start(TICK_MILLISECONDS)
    loop.exec()
    timer.stop()
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    return {"seconds": round(after[0] - ticks[1], 2), "stall_ms": round(1000 * stall)}


def load(window: Window, path: Path) -> dict[str, float]:
    files = window.files
    return watch(partial(files.load, Source(path)), lambda: files.tasks.current is None)


def pause(seconds: float) -> dict[str, float]:
    """The planner does nothing, while the solver reads the project."""
    end = time.perf_counter() + seconds
    return watch(lambda: None, lambda: time.perf_counter() > end)


def move_a_train(window: Window) -> None:
    document = window.document
    drawn = set(document.corridor.stations if document.corridor else ())
    train = max(document.project.trains, key=lambda t: sum(c.station in drawn for c in t.calls))
    document.select([train.id])
    document.apply("Move", edits.shift_train(document.project, train.id, 600), moved=[train.id])


def solve_briefly(window: Window) -> None:
    window.solver.solve()
    QTimer.singleShot(1000 * SOLVE_SECONDS, window.solver.stop)


def default_files() -> list[Path]:
    root = Path(__file__).resolve().parents[1]
    gtfs = Path(os.environ.get("STRINGLINE_DATA", root.parent / "shared" / "data")) / "gtfs"
    feeds = [gtfs / "caltrain-2026" / "feed", gtfs / "romania" / "feed"]
    return [*sample_paths(), *filter(Path.exists, feeds)]


def measure(files: list[Path]) -> dict[str, dict[str, float]]:
    window = show_window()
    solver = window.solver
    rows = {"start, with the demo": load(window, demo_path())}
    rows["start, with the demo"]["seconds"] = round(time.perf_counter() - STARTED, 2)
    rows["prepare the solver"] = watch(lambda: None, lambda: solver.readiness is Readiness.READY)
    for path in files:
        name = path.parent.name if path.name == "feed" else path.stem
        rows[f"open {name}"] = load(window, path)
        rows[f"look at {name}"] = pause(1)
        rows[f"refit {name}"] = watch(partial(move_a_train, window), lambda: not solver.busy)
        rows[f"solve {name}"] = watch(partial(solve_briefly, window), lambda: not solver.busy)
        if window.notices.current.get(Topic.ERROR):
            sys.exit(window.notices.current[Topic.ERROR].text)
    solver.close()
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--cold", action="store_true", help="start with no compiled solver")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CONFIG_HOME"] = scratch
        if options.cold:
            os.environ["XDG_CACHE_HOME"] = scratch
        rows = measure(options.files or default_files())
    if options.json:
        print(json.dumps({"stall_ms": max(r["stall_ms"] for r in rows.values()), "phases": rows}))
        return
    print(f"{'Phase':<26}{'Takes (s)':>10}{'Longest stall (ms)':>20}")
    for phase, row in rows.items():
        print(f"{phase:<26}{row['seconds']:>10.2f}{row['stall_ms']:>20}")


if __name__ == "__main__":
    main()
