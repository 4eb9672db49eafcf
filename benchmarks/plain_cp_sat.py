"""The yardstick: a DISPLIB problem as one CP-SAT model, written the way a textbook would."""

import time
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model


def solve_plainly(problem: dict[str, Any], seconds: float, seed: int) -> list[tuple[float, dict]]:
    """Each better solution, with the seconds after which it was found.

    An interval for each use of a resource, and no overlap on each resource. A resource stays
    empty for at least a second between two trains, which is what keeps them from swapping.
    """
    began, model = time.perf_counter(), cp_model.CpModel()
    operations = [operation for train in problem["trains"] for operation in train]
    horizon = max(operation.get("start_lb", 0) for operation in operations)
    horizon += sum(operation.get("min_duration", 0) + 1 for operation in operations)
    horizon += sum(use.get("release_time", 0) for o in operations for use in o.get("resources", []))
    starts, used, intervals = {}, {}, defaultdict(list)
    for number, train in enumerate(problem["trains"]):
        for index, operation in enumerate(train):
            window = operation.get("start_lb", 0), operation.get("start_ub", horizon)
            starts[number, index] = model.new_int_var(*window, "")
            used[number, index] = model.new_bool_var("")
        model.add(used[number, 0] == 1)
        arrivals = defaultdict(list)
        for index, operation in enumerate(train):
            start, end = starts[number, index], model.new_int_var(0, horizon, "")
            ways = {successor: model.new_bool_var("") for successor in operation["successors"]}
            model.add(sum(ways.values()) == used[number, index] if ways else end == horizon)
            model.add(end >= start + operation.get("min_duration", 0))
            for successor, way in ways.items():
                model.add(starts[number, successor] == end).only_enforce_if(way)
                arrivals[successor].append(way)
            for use in operation.get("resources", []):
                name, gap = use["resource"], max(1, use.get("release_time", 0))
                leaving = [way for after, way in ways.items() if name not in _names(train[after])]
                length, freed = (model.new_int_var(0, 2 * horizon, "") for _ in range(2))
                model.add(freed == end + gap * sum(leaving))
                intervals[name].append(
                    model.new_optional_interval_var(start, length, freed, used[number, index], "")
                )
        for index in range(1, len(train)):
            model.add(sum(arrivals[index]) == used[number, index])
    for uses in intervals.values():
        model.add_no_overlap(uses)

    cost: Any = 0
    for term in problem["objective"]:
        key, threshold = (term["train"], term["operation"]), term.get("threshold", 0)
        late, missed = model.new_int_var(0, horizon, ""), model.new_bool_var("")
        model.add(late >= starts[key] - threshold).only_enforce_if(used[key])
        model.add(starts[key] < threshold).only_enforce_if(used[key], ~missed)
        cost += term.get("coeff", 0) * late + term.get("increment", 0) * missed
    model.minimize(cost)

    found: list[tuple[float, dict]] = []

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            times = {key: self.value(starts[key]) for key in starts if self.value(used[key])}
            found.append((time.perf_counter() - began, _solution(problem, times)))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = max(0.01, seconds - (time.perf_counter() - began))
    solver.solve(model, Collector())
    return found


def _names(operation: dict[str, Any]) -> set[str]:
    return {use["resource"] for use in operation.get("resources", [])}


def _solution(problem: dict[str, Any], times: dict[tuple[int, int], int]) -> dict[str, Any]:
    value = 0
    for term in problem["objective"]:
        late = times.get((term["train"], term["operation"]), -1) - term.get("threshold", 0)
        value += term.get("coeff", 0) * late + term.get("increment", 0) if late >= 0 else 0
    order = sorted((time, *key) for key, time in times.items())
    events = [dict(zip(("time", "train", "operation"), event, strict=True)) for event in order]
    return {"objective_value": value, "events": events}
