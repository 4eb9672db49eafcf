"""One train in a CP-SAT model: which of its steps it uses, and when."""

from collections import defaultdict, namedtuple
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from ortools.sat.python import cp_model

from stringline.solver.exact.scope import Scope
from stringline.solver.problem import FOREVER, STEP, Problem

#: A Boolean variable, or True.
Literal: TypeAlias = Any
#: A variable, a linear expression or a number.
Expression: TypeAlias = Any

Step = namedtuple("Step", STEP.names or ())  # type: ignore[misc]


class Instant(NamedTuple):
    """The time of an event. `tick` is 0 unless the events of one second are being ordered."""

    seconds: Expression
    tick: Expression
    earliest: int
    latest: int


def conditions(*literals: Literal) -> list[Literal]:
    """The literals that are not simply true, each once."""
    return list({literal.index: literal for literal in literals if literal is not True}.values())


class Path:
    """The variables of one train, and the rules that concern it alone.

    Steps go by their numbers in the problem. `ticks` is how many events may share a second.
    """

    def __init__(
        self, model: cp_model.CpModel, problem: Problem, scope: Scope, train: int, ticks: int
    ) -> None:
        self.model, self.train, self.ticks = model, train, ticks
        self.steps: dict[int, Any] = {}
        self.predecessors: dict[int, list[int]] = {}
        self.successors: dict[int, list[int]] = defaultdict(list)
        self.earliest: dict[int, int] = {}
        self.latest: dict[int, int] = {}
        self.by_event: dict[int, list[int]] = defaultdict(list)
        self.events: dict[int, Instant] = {}
        self.used: dict[int, Literal] = {}
        self.ends: dict[int, Instant] = {}
        #: By a step and its successor: true, given that the step is used, if that one is next.
        self.taken: dict[tuple[int, int], Literal] = {}
        self._any: dict[frozenset[int], Literal] = {}
        self._keep_reachable(problem, scope)
        if not self.steps:
            model.add_bool_or([])
            return
        self._count_paths()
        self._time_events()
        self._choose_one_path()
        self._keep_bounds_and_durations()

    def start(self, step: int) -> Instant:
        return self.events[self.steps[step].event]

    def any_of(self, steps: Iterable[int]) -> Literal:
        """A literal that is true at least when one of the steps is used."""
        steps = list(steps)
        by_event: dict[int, int] = defaultdict(int)
        for step in steps:
            by_event[self.steps[step].event] += self._paths_through[step]
        if self._paths in by_event.values():
            return True
        literals = conditions(*(self.used[step] for step in steps))
        if len(literals) == 1:
            return literals[0]
        key = frozenset(literal.index for literal in literals)
        if key not in self._any:
            self._any[key] = self.model.new_bool_var("")
            self.model.add_max_equality(self._any[key], literals)
        return self._any[key]

    def _keep_reachable(self, problem: Problem, scope: Scope) -> None:
        """Keep the steps that lie on some path within the scope, and narrow their times."""
        first, end = (int(problem.trains[key][self.train]) for key in ("first_step", "end_step"))
        reached: dict[int, tuple[Any, list[int]]] = {}
        for number in range(first, end):
            earliest, latest = int(scope.earliest[number]), int(scope.latest[number])
            if earliest > latest:
                continue
            step: Any = Step(*problem.steps[number].item())
            listed = problem.predecessors[step.first_predecessor : step.end_predecessor].tolist()
            before = [other for other in listed if other in reached]
            if listed:
                ready = (self.earliest[other] + reached[other][0].min_duration for other in before)
                gone = (self.latest[other] + reached[other][0].max_duration for other in before)
                earliest = max(earliest, min(ready, default=FOREVER))
                latest = min(latest, max(gone, default=-1))
            if earliest <= latest:
                reached[number] = step, before
                self.earliest[number], self.latest[number] = earliest, latest
        for number, (step, before) in reversed(reached.items()):
            if not step.is_exit:
                last = max((self.latest[other] for other in self.successors[number]), default=-1)
                self.latest[number] = min(self.latest[number], last - step.min_duration)
            if self.earliest[number] <= self.latest[number]:
                self.steps[number] = step
                for other in before:
                    self.successors[other].append(number)
        for number in sorted(self.steps):
            listed = reached[number][1]
            self.predecessors[number] = [other for other in listed if other in self.steps]
            step = self.steps.pop(number)
            if self.predecessors[number] or not listed:
                self.steps[number] = step
                self.by_event[step.event].append(number)
        for number in self.steps:
            self.successors[number] = [s for s in self.successors[number] if s in self.steps]

    def _count_paths(self) -> None:
        into: dict[int, int] = {}
        out_of: dict[int, int] = {}
        for step in self.steps:
            into[step] = sum(into[other] for other in self.predecessors[step]) or 1
        for step in reversed(self.steps):
            out_of[step] = sum(out_of[s] for s in self.successors[step]) + self.steps[step].is_exit
        self._paths_through = {step: into[step] * out_of[step] for step in self.steps}
        self._paths = sum(out_of[step] for step in self.steps if not self.predecessors[step])

    def _instant(self, steps: list[int]) -> Instant:
        earliest = min(self.earliest[step] for step in steps)
        latest = max(self.latest[step] for step in steps)
        seconds = self.model.new_int_var(earliest, latest, "") if earliest < latest else earliest
        tick = self.model.new_int_var(0, self.ticks - 2, "") if self.ticks > 1 else 0
        return Instant(seconds, tick, earliest, latest)

    def _time_events(self) -> None:
        self.events = {event: self._instant(steps) for event, steps in self.by_event.items()}

    def _choose_one_path(self) -> None:
        """As many paths enter a junction as leave it. Steps with the same successors share one."""
        model = self.model
        for step, before in self.predecessors.items():
            if step not in self.steps:
                continue
            if self._paths_through[step] == self._paths:
                self.used[step] = True
            elif len(before) == 1 and len(self.successors[before[0]]) == 1:
                self.used[step] = self.used[before[0]]
            else:
                self.used[step] = model.new_bool_var("")
        model.add_exactly_one(self.used[step] for step in self.steps if not self.predecessors[step])

        junctions: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for step, row in self.steps.items():
            if not row.is_exit:
                junctions[tuple(self.successors[step])].append(step)
        arrivals: dict[int, list[Literal]] = defaultdict(list)
        for after, before in junctions.items():
            ways = []
            for step in after:
                only_from_here = len(self.predecessors[step]) == len(before)
                ways.append(self.used[step] if only_from_here else model.new_bool_var(""))
                if not only_from_here:
                    arrivals[step].append(ways[-1])
                self.taken |= {(other, step): ways[-1] for other in before}
            if len(before) > 1 or len(after) != 1 or ways[0] is not self.used[before[0]]:
                model.add(sum(self.used[step] for step in before) == sum(ways))
            self.ends |= dict.fromkeys(before, self._junction_time(after, ways))
        for step, ways in arrivals.items():
            model.add(sum(ways) == self.used[step])

    def _junction_time(self, after: tuple[int, ...], ways: list[Literal]) -> Instant:
        if not after:
            return Instant(0, 0, 0, 0)
        if len({self.steps[step].event for step in after}) == 1:
            return self.start(after[0])
        instant = self._instant(list(after))
        for step, way in zip(after, ways, strict=True):
            self.require(instant.seconds == self.start(step).seconds, way)
            self.require(instant.tick == self.start(step).tick, way)
        return instant

    def _keep_bounds_and_durations(self) -> None:
        alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for step, row in self.steps.items():
            times = row.min_duration, row.max_duration, self.earliest[step], self.latest[step]
            alike[row.event, id(self.ends.get(step)), *times].append(step)
        for (_, _, shortest, longest, earliest, latest), steps in alike.items():
            used, start, end = self.any_of(steps), self.start(steps[0]), self.ends.get(steps[0])
            if earliest > start.earliest:
                self.require(start.seconds >= earliest, used)
            if latest < start.latest:
                self.require(start.seconds <= latest, used)
            if end is None:
                continue
            self.require(end.seconds - start.seconds >= shortest, used)
            if longest < FOREVER:
                self.require(end.seconds - start.seconds <= longest, used)
            if shortest == 0 and self.ticks > 1:
                elapsed = self.ticks * (end.seconds - start.seconds) + end.tick - start.tick
                self.require(elapsed >= 0, used)

    def require(self, relation: Expression, *literals: Literal) -> None:
        """Post a relation, which may already be True or False, for when all the literals hold."""
        if relation is not True:
            self.model.add(relation).only_enforce_if(conditions(*literals))
