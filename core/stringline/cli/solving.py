"""A solve that shows its progress, and that Ctrl+C ends with the best plan so far."""

import threading
import time
from concurrent.futures import Future, wait

from stringline.cli import output, reports
from stringline.model import Project
from stringline.solver.result import Result

_TICK = 0.1


def solve_with_progress(
    project: Project, time_limit: float, seed: int = 0, iterations: int | None = None
) -> Result:
    """The search has a thread of its own, because only the main one hears Ctrl+C."""
    from stringline import solver
    from stringline.solver import warmup

    stop = threading.Event()
    outcome: Future[Result] = Future()
    status = "Looking for a plan"
    began: float | None = None

    def on_plan(result: Result) -> None:
        nonlocal status
        status = f"{reports.standing(project.objective, result.objective)}. Ctrl+C keeps this plan"

    def search() -> None:
        nonlocal began
        try:
            warmup.load()
            began = time.monotonic()
            outcome.set_result(
                solver.solve(
                    project,
                    time_limit=time_limit,
                    seed=seed,
                    iterations=iterations,
                    on_plan=on_plan,
                    stop=stop,
                )
            )
        except BaseException as error:
            outcome.set_exception(error)

    if not warmup.is_compiled():
        output.note("Compiling the solver, which is needed only once.")
    with output.progress_bar() as progress:
        threading.Thread(target=search, name="solver", daemon=True).start()
        while not outcome.done():
            try:
                if began is None:
                    progress(0.0, "Starting the solver")
                else:
                    progress((time.monotonic() - began) / time_limit, status)
                wait([outcome], _TICK)
            except KeyboardInterrupt:
                # Before the search there is nothing to keep, and a second Ctrl+C insists.
                if began is None or stop.is_set():
                    raise
                stop.set()
    return outcome.result()
