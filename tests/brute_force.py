"""Random lines with times of a few seconds, and their best plans found by trying every one."""

import random
from itertools import combinations, pairwise, product

from msgspec.structs import replace
from paper import line, project

from stringline.model import Bounds, Call, Category, Objective, Timing, Train, Window

LONGEST_DELAY = 24


def random_line(seed, objective=Objective.DELAY):
    """Three trains on three or four stations, with every kind of bound now and then."""
    chance = random.Random(seed)
    names = "ABCD"[: chance.choice([3, 3, 4])]
    network = line(names, [chance.randint(1, 2) for _ in names], headway=chance.randint(0, 3))
    category = Category("R", "Regional", braking=chance.choice([0, 0, 1]), starting=seed % 3 // 2)

    def sometimes(value, share=0.25):
        return value if chance.random() < share else None

    trains = []
    for number in range(3):
        first = chance.randrange(len(names) - 2)
        stations = names[first : first + 3][:: chance.choice([1, -1])]
        time, calls = chance.randint(0, 4), []
        for index, station in enumerate(stations):
            dwell = chance.randint(0, 1) if index == 1 else 0
            window = sometimes(Window(latest=time + dwell + chance.randint(0, 6)), 0.1)
            stop = index != 1 or dwell > 0
            calls.append(Call(station, time, time + dwell, stop, departure_window=window))
            time += dwell + chance.randint(1, 3)
        plan = [Timing(c.arrival, c.departure, "1", "1") for c in calls]
        plan[-1] = replace(plan[-1], section_track="")
        trains.append(
            Train(
                *(f"T{number}", f"T{number}", "R", tuple(calls), tuple(plan)),
                priority=chance.randint(1, 3),
                max_wait=sometimes(chance.randint(0, 3)),
                times_locked=chance.random() < 0.15,
            )
        )
    bounds = Bounds(
        stop_wait=sometimes(chance.randint(0, 2)),
        stop_wait_share=sometimes(0.5, 0.1),
        plan_wait=sometimes(chance.randint(0, 3)),
        total_time=sometimes(chance.randint(10, 20), 0.15),
    )
    return project(network, *trains, categories=(category,), bounds=bounds, objective=objective)


def best_objective(case):
    """The least objective of any plan, or None if there is none."""
    options = [list(_timings(case, train)) for train in case.trains]
    best = None

    def extend(chosen):
        nonlocal best
        if len(chosen) == len(case.trains):
            best = _objective(case, chosen)
            return
        for option in options[len(chosen)]:
            worthwhile = best is None or _objective(case, [*chosen, option]) < best
            if worthwhile and _fits(case, [*chosen, option]):
                extend([*chosen, option])

    # Trains that clash as a pair rule out every plan, and are quick to find.
    if all(any(_fits(case, both) for both in product(*two)) for two in combinations(options, 2)):
        extend([])
    return best


def _timings(case, train):
    """Each way to run the train: its waiting, and (station, arrival, departure) for each call."""
    origin, middle, end = train.calls
    category, bounds = case.categories[0], case.bounds
    before, after = middle.arrival - origin.departure, end.arrival - middle.departure
    share = None if bounds.stop_wait_share is None else int(bounds.stop_wait_share * before)
    most = min(b for b in (bounds.stop_wait, share, train.max_wait, 12) if b is not None)
    start = min(other.calls[0].departure for other in case.trains)
    choices = product(range(LONGEST_DELAY), range(most + 1))
    for late, wait in [(0, 0)] if train.times_locked else sorted(choices, key=sum):
        held = wait > 0 and not middle.stop
        leaves = origin.departure + late
        arrives = leaves + before + held * category.braking
        goes_on = arrives + middle.least_dwell + wait
        ends = goes_on + after + held * category.starting
        calls = [(origin, leaves, leaves), (middle, arrives, goes_on), (end, ends, ends)]
        if any(c.departure_window and t > c.departure_window.latest for c, _, t in calls):
            continue
        if bounds.total_time is None or ends - start <= bounds.total_time:
            yield wait, [(call.station, arrival, departure) for call, arrival, departure in calls]


def _fits(case, chosen):
    if case.bounds.plan_wait is not None and sum(w for w, _ in chosen) > case.bounds.plan_wait:
        return False
    headway = case.network.sections[0].headway
    runs = [[(a[0], b[0], a[2], b[1]) for a, b in pairwise(c)] for _, c in chosen]
    for one, other in combinations(runs, 2):
        for (a, b, leaves, arrives), (c, d, starts, ends) in product(one, other):
            ahead, behind = (
                min(starts - leaves, ends - arrives),
                min(leaves - starts, arrives - ends),
            )
            if (a, b) == (c, d) and max(ahead, behind) < headway:
                return False
            if (a, b) == (d, c) and not (arrives <= starts or ends <= leaves):
                return False
    stays = [stay for _, calls in chosen for stay in calls]
    return all(
        sum(s == station and a <= time <= d for s, a, d in stays)
        <= len(case.network.station_by_id[station].tracks)
        for station, time, _ in stays
    )


def _objective(case, chosen):
    pairs = list(zip(case.trains, chosen, strict=False))
    delays = [calls[-1][1] - train.calls[-1].arrival for train, (_, calls) in pairs]
    start = min(train.calls[0].departure for train in case.trains)
    return {
        Objective.DELAY: sum(t.priority * d for t, d in zip(case.trains, delays, strict=False)),
        Objective.WAITING: sum(wait for wait, _ in chosen),
        Objective.TOTAL_TIME: max((calls[-1][1] - start for _, calls in chosen), default=0),
        Objective.MAX_DELAY: max(delays, default=0),
        Objective.CHANGES: sum(delay > 0 for delay in delays),
    }[case.objective]
