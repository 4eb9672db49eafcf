"""One move of the annealing: take a few trains out, put them back, and keep the result or not."""

import math

from stringline.solver.kernel.chance import between, uniform
from stringline.solver.kernel.choosing import choose_seed, choose_trains
from stringline.solver.kernel.compiling import compiled, merged
from stringline.solver.kernel.journal import commit, keep_if_best, roll_back
from stringline.solver.kernel.pathfinding import Manner
from stringline.solver.kernel.placing import adopt, insert, remove, waiting_left
from stringline.solver.kernel.retiming import retime
from stringline.solver.kernel.state import CHANGES, State
from stringline.solver.kernel.tally import energy
from stringline.solver.problem import FOREVER, NONE, Problem

#: The settings that a move chooses among. Each has an arm, from the first arm of its kind on.
_SIZES = (1, 2, 3, 4, 6, 9)
#: In usual step durations.
_PUSHES = (0.0, 0.5, 2.0, 8.0)
_WAYS = 3
_SIZE_ARMS, _PUSH_ARMS, _WAY_ARMS, _CLOSE_UP_ARMS = 0, 8, 16, 24
#: The share of choices made blindly, and how fast an arm forgets.
_EXPLORATION = 0.3
_MEMORY = 0.9995

#: The first search for a path looks this many usual step durations past the train's old lateness.
_FIRST_LOOK = 4


@compiled
def _pull(state: State, first_arm: int, count: int) -> int:
    """Choose a setting, in proportion to what each has gained for its work."""
    control, arms = state.control[0], state.arms
    if uniform(control) < _EXPLORATION:
        return between(control, 0, count)
    choice, seen = 0, 0.0
    for index in range(count):
        weight = arms[first_arm + index].gain / arms[first_arm + index].work
        seen += weight
        if uniform(control) * seen < weight:
            choice = index
    return choice


@compiled
def fit_in(
    problem: Problem, state: State, train: int, push: int, lateness: int, most_delay: float
) -> bool:
    """Insert a train and make room for it, within a delay for the whole plan.

    After False the plan may be in disorder, and must be rolled back if the train is in it.
    """
    control, row = state.control[0], problem.trains[train]
    spare = (most_delay - control.delay - row.least_cost) / max(row.rate, 1)
    if spare < 0:
        return False
    most_lateness = int(min(FOREVER // 4, spare + row.cushion))
    max_wait = waiting_left(problem, state)
    if control.rationed:
        max_wait //= row.end_leg - row.first_leg
    push_rate = control.usual_rate * (0.5 + 2.5 * uniform(control) ** 2)
    manner = Manner(push, push_rate, max_wait, NONE)
    lateness += int(_FIRST_LOOK * control.usual_duration)
    if not insert(problem, state, train, manner, lateness, most_lateness):
        return False
    return retime(problem, state, False, most_delay)


@merged
def _rebuild(
    problem: Problem, state: State, count: int, push: int, close_up: bool, most_energy: float
) -> bool:
    """Take the chosen trains out and put them back in a random order. False if that went wrong."""
    control, chosen = state.control[0], state.chosen
    may_miss, old_delay = control.missing, control.delay
    for index in range(count):
        remove(problem, state, chosen[index])
    if close_up and not retime(problem, state, True, math.inf):
        return False
    # Where others have not closed up yet, they may still give back some delay.
    most_delay = most_energy if close_up else most_energy + 0.5 * (old_delay - control.delay)
    for index in range(count):
        if index or uniform(control) < 0.5:
            swap = between(control, index, count)
            chosen[index], chosen[swap] = chosen[swap], chosen[index]
        train = chosen[index]
        wants_old_path = control.calm or control.objective == CHANGES
        if (
            wants_old_path
            and uniform(control) < 0.5
            and adopt(problem, state, train, problem.in_force)
        ):
            placed = retime(problem, state, False, most_delay)
        else:
            lateness = max(0, state.saved_tallies[train].end - problem.trains[train].soonest_end)
            placed = fit_in(problem, state, train, push, lateness, most_delay)
        if not placed and (state.tallies[train].length or not may_miss):
            return False
    return retime(problem, state, True, math.inf) and control.missing <= may_miss


@merged
def try_move(problem: Problem, state: State) -> bool:
    """Make one move. False if no train has anything to gain."""
    control = state.control[0]
    seed = choose_seed(problem, state)
    if seed == NONE:
        return False
    size, push = _pull(state, _SIZE_ARMS, len(_SIZES)), _pull(state, _PUSH_ARMS, len(_PUSHES))
    way, close_up = _pull(state, _WAY_ARMS, _WAYS), _pull(state, _CLOSE_UP_ARMS, 2)
    old_work, old_missing, old_energy = (
        control.work,
        control.missing,
        energy(control, state.tallies),
    )
    most_energy = old_energy - control.temperature * math.log(1.0 - uniform(control))
    if old_missing:
        most_energy = math.inf

    count = choose_trains(problem, state, seed, way, _SIZES[size])
    seconds = int(_PUSHES[push] * control.usual_duration)
    gain = 0.0
    if _rebuild(problem, state, count, seconds, close_up == 1, most_energy) and (
        energy(control, state.tallies) <= most_energy
    ):
        commit(state)
        keep_if_best(problem, state)
        gain = math.sqrt(max(0.0, old_energy - energy(control, state.tallies)))
    else:
        roll_back(problem, state)

    control.moves += 1
    control.work += 100
    for index in (_SIZE_ARMS + size, _PUSH_ARMS + push, _WAY_ARMS + way, _CLOSE_UP_ARMS + close_up):
        arm = state.arms[index]
        arm.gain = arm.gain * _MEMORY + gain + 1e-3
        arm.work = arm.work * _MEMORY + control.work - old_work
    return True
