"""The engine on the in-station dispatching set, for the least sum of end times.

python benchmarks/in_station.py [FILE] [--time-limit S]
"""

import csv
import json
import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import reporting

from stringline.model import Objective
from stringline.solver import engine, warmup
from stringline.solver.itinerary import (
    Claim,
    Gap,
    Itinerary,
    ItineraryBuilder,
    Term,
    assemble,
    pack_claims,
)
from stringline.solver.limits import Limits
from stringline.solver.problem import FOREVER, TICK_BITS, path_of

METHOD = (
    "At most {seconds:g} s for each file on two threads, through the engine that answers a drag. "
    "Every plan is replayed against the rules of the set, apart from the engine."
)
#: The events of a train: standing at its platform from the outset, its start, and its end.
_OUTSET, _START, _END = range(3)


class Block(NamedTuple):
    segment: int
    #: Seconds from the train's start, without the dwell.
    begin: int
    end: int
    is_stop: bool
    after_dwell: bool


@dataclass(frozen=True)
class Route:
    number: int
    blocks: list[Block]
    duration: int
    least_dwell: int
    most_dwell: int


@dataclass(frozen=True)
class Train:
    kind: str
    earliest: int
    routes: list[Route]


def read(path: Path) -> list[Train]:
    text = re.sub(r"%.*", "", path.read_text())
    fields = dict(re.findall(r"(\w+)\s*=([^;]*);", text))

    def numbers(name: str) -> list[int]:
        return [int(number) for number in re.findall(r"-?\d+", fields[name])]

    edges, lengths, offsets = numbers("b_edge"), numbers("b_dur"), numbers("b_start_offset")
    stops = [word == "true" for word in re.findall(r"\w+", fields["b_stop"])]
    firsts, lasts = numbers("r_block_start"), numbers("r_block_end")
    durations, dwells = numbers("r_dur_min"), numbers("r_dwell_min")

    def route(number: int, kind: str, longest: int) -> Route:
        blocks: list[Block] = []
        for index in range(firsts[number - 1] - 1, lasts[number - 1]):
            begin = blocks[-1].end + offsets[index] if blocks else 0
            after = bool(blocks) and (blocks[-1].after_dwell or blocks[-1].is_stop > stops[index])
            blocks.append(Block(edges[index], begin, begin + lengths[index], stops[index], after))
        dwells_here = kind != "origin" and any(block.is_stop for block in blocks)
        least, most = (dwells[number - 1], longest) if dwells_here else (0, 0)
        return Route(number, blocks, durations[number - 1], least, most)

    trains = []
    kinds, choices = (
        re.findall(r"\w+", fields["t_type"]),
        re.findall(r"{(.*?)}", fields["t_routes"]),
    )
    for kind, earliest, choice in zip(kinds, numbers("t_est"), choices, strict=True):
        allowed = [int(number) for number in choice.split(",")]
        longest = max(dwells[number - 1] for number in allowed) if kind == "vanish" else FOREVER
        trains.append(Train(kind, earliest, [route(number, kind, longest) for number in allowed]))
    return trains


def entry_order(trains: list[Train]) -> list[tuple[int, int]]:
    """Pairs of trains that enter on one segment, one right after the other."""
    queues = defaultdict(list)
    for number, train in sorted(enumerate(trains), key=lambda pair: pair[1].earliest):
        if train.kind != "origin":
            queues[train.routes[0].blocks[0].segment].append(number)
    return [pair for queue in queues.values() for pair in pairwise(queue)]


def itinerary(train: Train, outset: int) -> Itinerary:
    """For each route, a step from the start to the end that stretches by the dwell."""
    builder = ItineraryBuilder()
    builder.begin_leg()
    for route in train.routes:
        claims: dict[int, list[Claim]] = {_OUTSET: [], _START: [], _END: []}
        for segment, begin, end, is_stop, after_dwell in route.blocks:
            if is_stop and train.kind == "origin":
                claims[_OUTSET].append(Claim(segment, lag=end))
            elif after_dwell:
                lead, lag = begin - route.duration, end - route.duration
                claims[_END].append(Claim(segment, lead, lag, to_end=False))
            elif is_stop and train.kind == "dest":
                claims[_START].append(Claim(segment, begin, FOREVER, to_end=False))
            else:
                lag = end - route.duration * is_stop
                claims[_START].append(Claim(segment, begin, lag, to_end=is_stop))
        last = outset if train.kind == "origin" else FOREVER
        step = builder.add_step(
            _OUTSET, [], pack_claims(claims[_OUTSET]), earliest=outset, latest=last
        )
        step = builder.add_step(
            _START,
            [step],
            pack_claims(claims[_START]),
            earliest=train.earliest,
            min_duration=route.duration + route.least_dwell,
            max_duration=route.duration + route.most_dwell,
        )
        builder.add_step(_END, [step], pack_claims(claims[_END]), terms=[Term(0, 1)], is_exit=True)
    return builder.finish()


def sum_of_ends(trains: list[Train], plan: dict[str, list[int]]) -> int:
    """Replay a plan; a broken rule fails an assertion."""
    outset, total, holds = min(train.earliest for train in trains), 0, defaultdict(list)
    choices = zip(trains, plan["routes"], plan["starts"], plan["dwells"], strict=True)
    for train, number, start, dwell in choices:
        (route,) = (route for route in train.routes if route.number == number)
        assert start >= train.earliest and route.least_dwell <= dwell <= route.most_dwell
        for block in route.blocks:
            begin = start + block.begin + dwell * block.after_dwell
            end = start + block.end + dwell * (block.after_dwell or block.is_stop)
            begin = outset if block.is_stop and train.kind == "origin" else begin
            end = FOREVER if block.is_stop and train.kind == "dest" else end
            holds[block.segment].append((begin, end))
        total += start + route.duration + dwell
    for spans in holds.values():
        assert all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(spans, 2))
    assert all(plan["starts"][a] <= plan["starts"][b] for a, b in entry_order(trains))
    return total


def solve(path: Path, seconds: float, seed: int) -> dict[str, Any]:
    trains, limits = read(path), Limits(seconds)
    outset = min(train.earliest for train in trains)
    gaps = [Gap(first, _START, second, _START, 0) for first, second in entry_order(trains)]
    problem = assemble([itinerary(train, outset) for train in trains], gaps, swaps_allowed=True)
    outcome = engine.optimise(problem, Objective.DELAY, limits, seed)
    answer: dict[str, Any] = {"status": str(outcome.status), "seconds": limits.elapsed}
    if outcome.plan is None:
        return answer | {"objective": None}
    plan: dict[str, list[int]] = {"routes": [], "starts": [], "dwells": []}
    for number, train in enumerate(trains):
        steps, stamps = path_of(problem, outcome.plan, number)
        route = train.routes[(steps[0] - problem.trains["first_step"][number]) // len(steps)]
        start, end = stamps[_START] >> TICK_BITS, stamps[_END] >> TICK_BITS
        plan["routes"].append(route.number)
        plan["starts"].append(start)
        plan["dwells"].append(end - start - route.duration)
    return answer | {"objective": sum_of_ends(trains, plan)} | plan


def main() -> None:
    parser = reporting.arguments(__doc__, time_limit=10)
    parser.add_argument("file", nargs="?", type=Path)
    options = parser.parse_args()
    method = METHOD.format(seconds=options.time_limit)
    if options.file:
        warmup.load()
        try:
            answer = solve(options.file, options.time_limit, options.seed)
        except (OSError, KeyError, ValueError, IndexError) as error:
            parser.error(f"{options.file} is not an in-station problem that can be read ({error}).")
        if options.json:
            print(json.dumps(answer))
        else:
            reporting.report(method, [answer], {}, as_json=False)
        sys.exit(answer["objective"] is None)

    folder = reporting.public_data("in_station")
    reporting.require(folder, options.json)
    warmup.load()
    rows = []
    with (folder / "best_known.csv").open() as table:
        for known in csv.DictReader(table):
            answer = solve(folder / known["instance"], options.time_limit, options.seed)
            row = {"instance": known["instance"], "published": int(known["end_sum"])}
            row |= {key: answer[key] for key in ("objective", "status", "seconds")}
            rows.append(reporting.note(row))
    solved = [row for row in rows if row["objective"] is not None]
    summary = {
        "files": len(rows),
        "reached": sum(row["objective"] == row["published"] for row in solved),
        "beaten": sum(row["objective"] < row["published"] for row in solved),
        "proven": sum(row["status"] == "optimal" for row in solved),
    }
    reporting.report(method, rows, summary, options.json)


if __name__ == "__main__":
    main()
