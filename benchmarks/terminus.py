"""The engine in the sample terminus: ten crowded peaks, and a whole day's platforming.

python benchmarks/terminus.py [TRAINS ...] [--time-limit S] [--long-time-limit S]
"""

import time
from typing import Any

import reporting
from tools.samples.big_day import big_day
from tools.samples.terminus import peak

from stringline import solver
from stringline.model import Project
from stringline.rules import find_conflicts
from stringline.solver import engine, warmup
from stringline.solver.improving import Methods
from stringline.solver.judging import judged
from stringline.solver.limits import Limits
from stringline.solver.translation import Translation

METHOD = (
    "Delays are in seconds. Each peak is solved for at most {seconds:g} s on two threads: with "
    "everything, without the state resources, and without the temporal decomposition. The largest "
    "is solved again for at most {long:g} s. The baseline is first come, "
    "first served, each train on its best route. The station and its traffic are our own, of the "
    "size of those in Rodriguez (2007) but not the same, so the figures do not compare directly. "
    "Peaks are drawn until their baseline is as late as the paper's."
)
VARIANTS = {
    "no_state_resources": Methods(state_resources=False),
    "no_decomposition": Methods(decomposition=False),
}


def timed(project: Project, seconds: float, seed: int, methods: Methods) -> tuple[Any, float]:
    """Drawing the peak has put its trains in the problem form already, as the window would have."""
    limits = Limits(seconds)
    translation = Translation(project, remember=False)
    outcome = engine.optimise(translation.problem, project.objective, limits, seed, None, methods)
    return judged(translation, outcome, project), limits.elapsed


def main() -> None:
    parser = reporting.arguments(__doc__, time_limit=5)
    parser.add_argument("sizes", nargs="*", type=int, default=range(6, 26, 2), metavar="TRAINS")
    parser.add_argument("--long-time-limit", type=float, default=180, metavar="S")
    parser.add_argument("--no-day", action="store_true", help="leave out the day's platforming")
    options = parser.parse_args()
    warmup.load()
    rows = []
    for trains in options.sizes:
        project = peak(trains, options.seed)
        result, seconds = timed(project, options.time_limit, options.seed, Methods())
        row = {
            "trains": trains,
            "baseline": result.baseline,
            "first_plan_s": result.first_plan_seconds,
            "delay": result.objective,
            "cut_percent": round(100 * (1 - result.objective / max(1, result.baseline))),
            "proven_s": seconds if result.status is solver.Status.OPTIMAL else None,
        }
        for name, methods in VARIANTS.items():
            result, seconds = timed(project, options.time_limit, options.seed, methods)
            row[f"{name}_delay"] = result.objective
            row[f"{name}_proven_s"] = seconds if result.status is solver.Status.OPTIMAL else None
        rows.append(reporting.note(row))
    summary: dict[str, Any] = {"mean_cut_percent": sum(r["cut_percent"] for r in rows) / len(rows)}

    if options.long_time_limit:
        project = peak(max(options.sizes), options.seed)
        result, _ = timed(project, options.long_time_limit, options.seed, Methods())
        summary |= {"largest_long_delay": result.objective, "largest_long_bound": result.bound}
    if not options.no_day:
        day = big_day(options.seed)
        began = time.perf_counter()
        result = solver.platform(day, seed=options.seed)
        summary |= {
            "day_seconds": time.perf_counter() - began,
            "day_trains": len(day.trains),
            "day_conflicts_before": len(find_conflicts(day)),
            "day_conflicts_after": len(find_conflicts(result.project)),
        }
    method = METHOD.format(seconds=options.time_limit, long=options.long_time_limit)
    reporting.report(method, rows, summary, options.json)


if __name__ == "__main__":
    main()
