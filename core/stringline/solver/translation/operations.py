"""The steps of a train that is given as a graph of operations: one step for each."""

import numpy as np

from stringline.model import Event, Train
from stringline.model.operations import Operation, Start
from stringline.rules.operations import with_starts
from stringline.solver.itinerary import Claim, ItineraryBuilder, Term, pack_claims, stamp_of
from stringline.solver.problem import FOREVER, NONE, TICK_BITS, Problem
from stringline.solver.translation.resources import Resources


class OperationChain:
    """Like a `Chain`, for one such train."""

    def __init__(self, train: Train, resources: Resources) -> None:
        self.trains = (train,)
        operations = train.operations
        planned = {start.operation: start.time for start in train.starts}
        before: list[list[int]] = [[] for _ in operations]
        depths = [0] * len(operations)
        builder = ItineraryBuilder()
        builder.begin_leg()
        for index, operation in enumerate(operations):
            is_exit = index == len(operations) - 1
            earliest = operation.earliest
            latest = FOREVER if operation.latest is None else operation.latest
            locked_out = (train.times_locked or train.route_locked) and index not in planned
            if locked_out or (index and not before[index]):
                earliest, latest = FOREVER, NONE
            elif train.times_locked:
                earliest, latest = max(earliest, planned[index]), min(latest, planned[index])
            builder.add_step(
                depths[index],
                before[index],
                _claims(operation, resources, is_exit),
                earliest=earliest,
                latest=latest,
                min_duration=0 if is_exit else operation.min_duration,
                reference=planned.get(index, NONE),
                terms=[Term(cost.threshold, cost.rate, cost.penalty) for cost in operation.costs],
                is_exit=is_exit,
            )
            for successor in dict.fromkeys(operation.successors):
                before[successor].append(index)
                depths[successor] = max(depths[successor], depths[index] + 1)
        builder.set_in_force((s.operation, stamp_of(s.time, s.tick)) for s in train.starts)
        self.itinerary = builder.finish()
        self._last_event = depths[-1]

    def event_of(self, event: Event) -> int:
        return self._last_event if event.call else 0

    def replanned(self, steps: list[int], stamps: list[int]) -> list[Train]:
        times = (divmod(stamp, 1 << TICK_BITS) for stamp in stamps)
        starts = tuple(Start(step, *time) for step, time in zip(steps, times, strict=True))
        return [with_starts(self.trains[0], starts)]


def _claims(operation: Operation, resources: Resources, is_exit: bool) -> bytes:
    releases: dict[int, int] = {}
    for use in operation.uses:
        resource = resources.number("named", use.resource)
        releases[resource] = max(releases.get(resource, 0), use.release)
    return pack_claims(
        Claim(resource, lag=FOREVER, to_end=False)
        if is_exit
        else Claim(resource, lag=release, ordered=release == 0)
        for resource, release in releases.items()
    )


def keep_off_standing_trains(problem: Problem) -> None:
    """Keep trains off a resource until the one that stands there at time 0 can have left.

    The rules imply this. Saying it lets trains be planned before the standing one is.
    """
    steps, claims = problem.steps, problem.claims
    owners = np.repeat(np.arange(len(steps)), steps["end_claim"] - steps["first_claim"])
    standing = np.isin(owners, problem.trains["first_step"]) & (steps["latest"][owners] == 0)
    standing &= claims["to_end"]
    if not standing.any():
        return
    takes_time = (steps["min_duration"][owners] + claims["lag"] + steps["earliest"][owners]) > 0
    for claim in np.flatnonzero(standing).tolist():
        holder = steps[owners[claim]]
        others = (claims["resource"] == claims["resource"][claim]) & takes_time
        others = owners[others & (steps["train"][owners] != holder["train"])]
        free = holder["min_duration"] + claims["lag"][claim]
        steps["earliest"][others] = np.maximum(steps["earliest"][others], free)
