"""The engine on the DISPLIB dispatching problems, beside one plain CP-SAT model.

python benchmarks/displib.py [NAME or FILE ...] [--plot docs/quality.png] [--records FOLDER]
"""

import csv
import json
import runpy
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import reporting
from plain_cp_sat import solve_plainly

import stringline
from stringline import solver
from stringline.solver import warmup

MARKS = (1, 10, 60)
GROUPS = {
    "nor1_to_nor4_and_smi": ("nor1", "nor2", "nor3", "nor4", "smi"),
    "nor5_and_wab": ("nor5", "wab"),
}
METHOD = (
    "One run of {seconds:g} s for each problem on two threads, timed from the loaded problem with "
    "the kernel cached. A figure is the objective of the last plan reported by then, as a multiple "
    "of the best known (the objective itself where that is 0 or unknown). The plan behind every "
    "figure has passed verify_displib.py. The plain model has {plain:g} s on two threads, "
    "building it included."
)

#: Seconds, and the objective of the best plan by then.
Trace = list[tuple[float, int]]


def main() -> None:
    parser = reporting.arguments(__doc__, time_limit=60)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a file, or how names begin")
    parser.add_argument("--plain-time-limit", type=float, metavar="S", help="0 leaves it out")
    parser.add_argument("--plot", type=Path, help="draw quality against time into this PNG")
    parser.add_argument("--records", type=Path, help="keep plans that beat the best known here")
    options = parser.parse_args()
    folder = reporting.public_data("displib")
    reporting.require(folder, options.json)
    verify = runpy.run_path(str(folder.parents[1] / "tools" / "verify_displib.py"))["verify"]
    with (folder / "best_known.csv").open() as table:
        known = {row["instance"]: row for row in csv.DictReader(table)}
    files = [Path(name) for name in options.names if Path(name).is_file()] or [
        file
        for file in sorted(folder.glob("problems/*.json"))
        if file.stem.startswith(tuple(options.names) or "")
    ]
    plain = options.time_limit if options.plain_time_limit is None else options.plain_time_limit
    warmup.load()

    rows, curves = [], {}
    for file in files:
        problem, published = json.loads(file.read_text()), known.get(file.stem, {})
        best = int(published.get("best_known", 0))
        row: dict[str, Any] = {"instance": file.stem, "best_known": best if published else None}
        ours = _run_engine(file, row, lambda plan, p=problem: verify(p, plan), best, options)
        found = solve_plainly(problem, plain, options.seed) if plain else []
        theirs = [(seconds, verify(problem, plan)) for seconds, plan in found]
        for name, trace, limit in (("after", ours, options.time_limit), ("plain", theirs, plain)):
            for mark in (mark for mark in MARKS if mark <= limit):
                value = _by(trace, mark if mark < limit else float("inf"))
                row[f"{name}_{mark}_s"] = value / best if value is not None and best else value
        if best:
            row["open_search"] = int(published["open_cpsat_lns_600s_8_threads"]) / best
            curves[file.stem] = [[(t, v / best) for t, v in trace] for trace in (ours, theirs)]
        rows.append(reporting.note(row))
    method = METHOD.format(seconds=options.time_limit, plain=plain)
    reporting.report(method, rows, _summary(rows), options.json)
    if options.plot:
        from quality_plot import draw

        draw(curves, options.time_limit, plain, options.plot)


def _run_engine(
    file: Path, row: dict[str, Any], verify: Callable[[dict], int], best: int, options: Any
) -> Trace:
    project, plans = stringline.load(file), []
    began = time.perf_counter()

    def keep(result: solver.Result) -> None:
        if result.has_plan:
            plans.append((time.perf_counter() - began, result))

    result = solver.solve(project, time_limit=options.time_limit, seed=options.seed, on_plan=keep)
    keep(result)
    row |= {"status": str(result.status), "objective": result.objective, "bound": result.bound}
    row["first_plan_s"] = plans[0][0] if plans else None
    counted = {max((i for i, (t, _) in enumerate(plans) if t <= mark), default=0) for mark in MARKS}
    with tempfile.TemporaryDirectory() as scratch:
        written = Path(scratch) / file.name
        for index in sorted({*counted, 0, len(plans) - 1}) if plans else ():
            stringline.save(plans[index][1].project, written)
            assert verify(json.loads(written.read_text())) == plans[index][1].objective
        if options.records and result.objective is not None and result.objective < best:
            kept = options.records / file.name
            old = json.loads(kept.read_text())["objective_value"] if kept.exists() else best
            if result.objective < old:
                options.records.mkdir(parents=True, exist_ok=True)
                shutil.copy(written, kept)
    return [(seconds, plan.objective or 0) for seconds, plan in plans]


def _by(trace: Trace, seconds: float) -> int | None:
    return min((value for time, value in trace if time <= seconds), default=None)


def _summary(rows: list[dict[str, Any]]) -> dict[str, Any]:
    summary = {}
    for group, names in GROUPS.items():
        for mark in MARKS:
            members = [r for r in rows if r["instance"].startswith(names) and r["best_known"]]
            ratios = [row.get(f"after_{mark}_s") for row in members]
            if ratios and all(ratios):
                summary[f"{group}_mean_after_{mark}_s"] = statistics.geometric_mean(ratios)
                summary[f"{group}_worst_after_{mark}_s"] = max(ratios)
    return summary


if __name__ == "__main__":
    main()
