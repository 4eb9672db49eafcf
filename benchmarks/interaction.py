"""How quickly the window answers the mouse, and how calmly the solver answers a drop.

Run it on a display of 1600x900 or more, or under `xvfb-run -s "-screen 0 1600x900x24"`. Without a
display Qt draws off screen, which leaves out the copy to the screen. Feeds need STRINGLINE_DATA.
"""

# The clock starts before the imports, which are most of the time to start.
# ruff: noqa: E402
import time

STARTED = time.perf_counter()

import argparse
import os
import sys
import tempfile
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from asking import answer_times
from calmness import NEAR, disturbance
from dense_line import dense_line
from hand import Hand
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from reporting import note, public_data, report
from table_scrolling import background_rests, scroll_frames

from stringline.model.clock import DAY, HOUR, MINUTE
from stringline.samples import demo_path
from stringline_gui import system
from stringline_gui.application import show_window
from stringline_gui.charts.picking import PickedCall, PickedRun
from stringline_gui.files.source import Source
from stringline_gui.notices import Topic
from stringline_gui.solving.control import Mode
from stringline_gui.solving.thread import Readiness

Row = dict[str, Any]

MOVES, SOLVE_SECONDS = 4, 3
REPLANS = ("line", "terminus", "network")
CASES = ("frame", "frame_day", *REPLANS, "table", "explain")
METHOD = """\
Mouse events on the window at 1600x900 ({platform}), {drags} seeded drags for each case; times \
are 95th percentiles in milliseconds unless named longest. Frames: 2,000 trains of 25 stations, \
three hours or the day in view, from a mouse move until it is painted, the slower of dragging \
and panning, in strokes of {moves} moves; the list of conflicts follows five times a second, and \
labels once the chart rests; select and zoom are the longest pause after a press or a notch; \
recheck is the part until the conflicts are known. Replans: each sample is solved for {solve} s, \
then one train at a time is dragged and the drop undone; from the release until both charts have \
painted a plan without conflicts, or the solver has given up (unsolved). Stall: the longest gap \
between the ticks of a 2 ms timer during each drop, in the worst case. Moved: other trains whose \
times a drop changed; shift: the largest change to each, in seconds. Unrelated: changed trains \
that no chain of changed trains, each linked to the next or within {near} minutes of it at a \
station, joins to the dragged one. Usable: seconds from the start of this script until the demo \
is drawn. Table: the same 2,000 trains, from a click in the trough of a scroll bar, which \
turns a whole page, until it is painted; the slower of the timetable and the station sheet, \
once the solver has read the project; just opened is the timetable while it still does. \
Explain: Caltrain, one round for every five drags, each with a train moved into a conflict; from \
the question until the panel has the whole answer, the slowest of the ways out, why the held \
train waits, and finding and relaxing the clash with both trains locked. Path search: end to \
end, leaving within two hours."""


def p95(values: list[float]) -> float | None:
    return round(float(np.percentile(values, 95)), 1) if values else None


def load(hand: Hand, path: Path) -> float:
    """Open a file, and give the longest stall."""
    files = hand.window.files
    loading = hand.watch(partial(files.load, Source(path)), lambda: files.tasks.current is None)
    if error := hand.window.notices.current.get(Topic.ERROR):
        sys.exit(error.text)
    return max(loading.stall, hand.settle().stall)


def grip(hand: Hand, random: Random, hours: float | None = None) -> QPoint:
    """A point on a train in the middle of the view; given `hours`, the view goes to any train."""
    graph = hand.graph
    while True:
        runs, span = graph.graph.strings.runs, graph.time_axis.span
        if hours is None:
            runs = runs.where(span.padded(-span.size / 4).meets(runs.departure, runs.departure))
        row = random.randrange(len(runs))
        middle = (runs.departure[row] + runs.arrival[row]) / 2
        if hours is not None:
            graph.time_axis.set_range(middle - hours * HOUR / 2, middle + hours * HOUR / 2)
        point = graph.frame().point(middle, (runs.start[row] + runs.end[row]) / 2)
        if isinstance(graph.pick(point.toPoint().toPointF()), PickedRun | PickedCall):
            hand.settle()
            return point.toPoint()


def frames(hand: Hand, random: Random, drags: int, start: int, end: int) -> Row:
    times: dict[str, list[float]] = {k: [] for k in ("recheck", "drag", "pan", "select", "zoom")}
    middle = Qt.MouseButton.MiddleButton
    hand.settle(partial(hand.graph.time_axis.set_range, start, end))
    for _ in range(drags):
        point, step = grip(hand, random), QPoint(random.choice((-1, 1)) * random.randint(6, 20), 0)
        times["select"].append(hand.take_hold(point).stall)
        for count in range(1, MOVES + 1):
            checked, painted = hand.move(point + step * count)
            times["recheck"] += [checked] if checked else []
            times["drag"].append(painted)
        hand.escape()
        hand.release(point)
        QTest.qWait(20)
        hand.press(point, middle)
        times["pan"] += [hand.move(point + step * count)[1] for count in (1, 2, 1, 0)]
        hand.release(point, middle)
    for count in range(max(drags // 5, 2)):
        times["zoom"].append(hand.settle(partial(hand.wheel, point, (1, -1)[count % 2])).stall)
    return {f"{name}_ms": p95(values) for name, values in times.items()}


def replans(hand: Hand, random: Random, drags: int, hours: float, minutes: int) -> Row:
    """With so many hours in view, drag by up to so many minutes either way."""
    document, solver = hand.window.document, hand.window.solver
    QTimer.singleShot(1000 * SOLVE_SECONDS, solver.stop)
    solving = hand.settle(solver.solve, SOLVE_SECONDS + 0.1)
    if document.checker.conflicts:
        hand.settle(solver.solve)
    if document.checker.conflicts:
        sys.exit(f"{document.project.name} has no plan without conflicts to start from.")
    before, times, stalls, calm = document.project, [], [], []
    clashed = unsolved = 0

    def replanned() -> bool:
        return not hand.unpainted and not (document.checker.conflicts and solver.busy)

    while len(times) < drags:
        point = grip(hand, random, hours)
        seconds = random.choice((-1, 1)) * random.uniform(1, minutes) * MINUTE
        way = QPoint(round(seconds * hand.graph.frame().time.per_unit), 0)
        hand.take_hold(point)
        for share in (0.5, 1):
            hand.move(point + way * share)
        if not document.previewing:
            hand.release(point + way)
            continue
        clashed += bool(document.shown.conflicts)
        drop = hand.watch(partial(hand.release, point + way), replanned)
        times.append(drop.milliseconds)
        stalls.append(max(drop.stall, hand.settle().stall))
        unsolved += bool(document.checker.conflicts)
        calm.append(disturbance(before, document.project, document.selection[0]))
        document.undo()
        document.select([])
    moved, shifts = [len(each.shifts) for each in calm], [s for each in calm for s in each.shifts]
    return {
        "replan_ms": p95(times),
        "median_ms": round(float(np.median(times)), 1),
        "stall_ms": p95(stalls),
        "longest_stall_ms": round(max(*stalls, solving.stall), 1),
        "clashed": clashed,
        "unsolved": unsolved,
        "moved_mean": round(float(np.mean(moved)), 2),
        "moved_most": max(moved),
        "rerouted_mean": round(float(np.mean([each.rerouted for each in calm])), 2),
        "shift_median_s": round(float(np.median(shifts))) if shifts else None,
        "shift_most_s": max(shifts, default=None),
        "unrelated": sum(each.unrelated for each in calm),
    }


def measure(cases: list[str], drags: int, seed: int) -> tuple[list[Row], Row]:
    window = show_window()
    window.resize(1600, 900)
    hand, solver, rows = Hand(window), window.solver, {}
    load(hand, demo_path())
    usable = time.perf_counter() - STARTED
    preparing = hand.watch(lambda: None, lambda: solver.readiness is Readiness.READY)
    ready = time.perf_counter() - STARTED
    for case, span in (("frame", (7 * HOUR, 10 * HOUR)), ("frame_day", (0, DAY))):
        if case in cases:
            solver.set_mode(Mode.OFF)
            window.document.open(dense_line())
            hand.settle(seconds=2)
            rows[case] = note({"case": case, **frames(hand, Random(seed), drags, *span)})
    if "table" in cases:
        solver.set_mode(Mode.OFF)
        window.document.open(dense_line())
        early = scroll_frames(window, Random(seed), 10)["timetable_ms"]
        hand.watch(lambda: None, background_rests)
        scrolls = scroll_frames(window, Random(seed + 1), drags) | {"just_opened_ms": early}
        rows["table"] = note({"case": "table"} | {k: p95(each) for k, each in scrolls.items()})
    solver.set_mode(Mode.LIVE)
    for case, path, hours, minutes in (
        ("line", demo_path().with_name("week.stringline"), 6, 30),
        ("terminus", demo_path().with_name("terminus.stringline"), 0.5, 5),
        ("network", public_data("gtfs") / "romania" / "feed", 4, 30),
    ):
        if case in cases and path.exists():
            opening = {"case": case, "opening_stall_ms": round(load(hand, path), 1)}
            rows[case] = note(opening | replans(hand, Random(seed), drags, hours, minutes))
    caltrain = public_data("gtfs") / "caltrain-2026" / "feed"
    if "explain" in cases and caltrain.exists():
        load(hand, caltrain)
        answers, unanswered = answer_times(hand, Random(seed), max(drags // 5, 1))
        found = {f"{kind}_ms": p95(each) for kind, each in answers.items()}
        rows["explain"] = note({"case": "explain", **found, "unanswered": unanswered})
    solver.close()

    def worst(keys: tuple[str, ...], *cases: str) -> float | None:
        found = (rows[case].get(key) for case in cases or rows if case in rows for key in keys)
        return max(filter(None, found), default=None)

    return list(rows.values()), {
        "recheck_ms": worst(("recheck_ms",)),
        **{f"replan_{case}_ms": worst(("replan_ms",), case) for case in REPLANS},
        **{f"{case}_ms": worst(("drag_ms", "pan_ms"), case) for case in CASES[:2]},
        "table_scroll_ms": worst(("timetable_ms", "sheet_ms")),
        "explain_ms": worst(("why_ms", "ways_out_ms", "relax_ms")),
        "path_search_ms": worst(("path_search_ms",)),
        "stall_ms": worst(("stall_ms",)),
        "longest_stall_ms": worst(("longest_stall_ms",)),
        "unrelated_trains_moved": sum(row.get("unrelated", 0) for row in rows.values()),
        "usable_seconds": round(usable, 2),
        "solver_ready_seconds": round(ready, 2),
        "preparing_stall_ms": round(preparing.stall, 1),
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--drags", type=int, default=100, help="for each case")
    parser.add_argument("--cases", nargs="*", choices=CASES, default=list(CASES))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cold", action="store_true", help="start with no compiled solver")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    options = parser.parse_args()
    if options.drags < 1:
        parser.error("--drags must be 1 or more")
    if not system.has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CONFIG_HOME"] = scratch
        if options.cold:
            os.environ["XDG_CACHE_HOME"] = scratch
        rows, summary = measure(options.cases, options.drags, options.seed)
    facts = {"drags": options.drags, "solve": SOLVE_SECONDS, "moves": MOVES, "near": NEAR // MINUTE}
    method = METHOD.format(platform=QGuiApplication.platformName(), **facts)
    if not options.json:
        keys = dict.fromkeys(key for row in rows for key in row if key != "case")
        rows = [{"measure": key} | {row["case"]: row.get(key) for row in rows} for key in keys]
    report(method, rows, summary, options.json)


if __name__ == "__main__":
    main()
