"""The checker against the rules written out for every pair, and against itself."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
from msgspec.structs import replace
from random_projects import STEP, random_project

from stringline.model import EditError, edits
from stringline.model.validation import validate
from stringline.rules import Checker, describe, find_conflicts


def head_of_chain(project, train_id):
    while train_id in project.turns_from:
        train_id = project.turns_from[train_id].first.train
    return train_id


def held(project, train, call):
    timing, turn = train.plan[call], project.turns_into.get(train.id)
    if turn and call == len(train.calls) - 1:
        return timing.arrival, max(timing.arrival, project.time_of(turn.second))
    return timing.arrival, timing.departure


def follows(section, leader, i, follower, j):
    headway = section.headway_behind(leader.category)
    return (
        follower.plan[j].departure - leader.plan[i].departure >= headway
        and follower.plan[j + 1].arrival - leader.plan[i + 1].arrival >= headway
    )


def naive_clashes(project):
    calls = [(train, index) for train in project.trains for index in range(len(train.calls))]
    for (a, i), (b, j) in combinations(calls, 2):
        if head_of_chain(project, a.id) == head_of_chain(project, b.id):
            continue
        pair = sorted([(a.id, i), (b.id, j)])
        same_station = a.calls[i].station == b.calls[j].station
        if same_station and a.plan[i].track == b.plan[j].track:
            starts, ends = zip(held(project, a, i), held(project, b, j), strict=True)
            if max(starts) <= min(ends):
                yield "track", pair
        if not a.plan[i].section_track or a.plan[i].section_track != b.plan[j].section_track:
            continue
        section = project.section_after(a, i)
        if section is not project.section_after(b, j):
            continue
        if same_station:
            if not follows(section, a, i, b, j) and not follows(section, b, j, a, i):
                yield "headway", pair
        elif (
            a.plan[i + 1].arrival > b.plan[j].departure
            and b.plan[j + 1].arrival > a.plan[i].departure
        ):
            yield "opposing", pair


def test_the_checker_finds_exactly_the_pairs_that_clash():
    seen = set()
    for seed in range(200):
        project = random_project(Random(seed), trains=10)
        validate(project)
        conflicts = find_conflicts(project)
        found = [
            (str(conflict.kind), sorted(zip(conflict.trains, conflict.calls, strict=True)))
            for conflict in conflicts
            if conflict.kind in ("track", "headway", "opposing")
        ]
        assert sorted(found) == sorted(naive_clashes(project)), seed
        assert [c.start for c in conflicts] == sorted(c.start for c in conflicts)
        assert all(c.start <= c.end and describe(project, c).endswith(".") for c in conflicts)
        seen.update(kind for kind, _ in found)
    assert seen == {"track", "headway", "opposing"}


def hold(project, train, call):
    """Keep a train at a call without changing its request, as a solver might."""
    plan = tuple(
        replace(
            t, arrival=t.arrival + STEP * (i > call), departure=t.departure + STEP * (i >= call)
        )
        for i, t in enumerate(train.plan)
    )
    trains = tuple(replace(t, plan=plan) if t is train else t for t in project.trains)
    return replace(project, trains=trains)


def random_edit(random, project):
    train, other = random.choice(project.trains), random.choice(project.trains)
    call, seconds = random.randrange(len(train.calls)), STEP * random.randint(-4, 4)
    bound = random.choice(("stop_wait", "train_wait", "plan_wait", "total_time"))
    number = random.randint(1, 4)
    choices = [
        lambda: edits.shift_train(project, train.id, seconds),
        lambda: edits.set_dwell(project, train.id, call, seconds),
        lambda: edits.set_track(project, train.id, call, "2"),
        lambda: edits.set_section_track(project, train.id, call, "2"),
        lambda: edits.copy_train(project, train.id, seconds)[0],
        lambda: edits.delete_trains(project, [train.id]),
        lambda: edits.lock_order(project, train.id, other.id),
        lambda: edits.reset_plan(project, [train.id]),
        lambda: edits.update_train(project, train.id, category="G", max_wait=0),
        lambda: edits.update_call(project, train.id, call, min_dwell=0),
        lambda: edits.set_bounds(project, **{bound: seconds}),
        lambda: edits.update_category(project, "G", braking=seconds),
        lambda: edits.update_station(project, "B", tracks=number),
        lambda: edits.update_section(project, "A-B", tracks=number, headway=seconds),
        lambda: replace(project, trains=project.trains[::-1]),
        lambda: hold(project, train, call) if 0 < call < len(train.calls) - 1 else project,
    ]
    try:
        return random.choice(choices)()
    except EditError:
        return project


@pytest.mark.parametrize("seed", range(12))
def test_an_updated_checker_equals_a_fresh_one_after_any_edits(seed):
    random = Random(seed)
    checker = Checker(random_project(random, trains=12))
    for _ in range(50):
        project = checker.project
        for _ in range(random.choice((1, 1, 3))):
            project = random_edit(random, project)
        validate(project)
        before, fresh = checker, Checker(project)
        kept = list(before.conflicts), before.traffic.stays.arrival.copy()
        checker = before.updated(project)
        assert checker.conflicts == fresh.conflicts
        assert all(map(np.array_equal, checker.traffic.runs, fresh.traffic.runs))
        assert all(map(np.array_equal, checker.traffic.stays, fresh.traffic.stays))
        assert "early" not in {conflict.kind for conflict in fresh.conflicts}
        assert all(describe(project, conflict).endswith(".") for conflict in fresh.conflicts)
        assert before.conflicts == kept[0]
        assert np.array_equal(before.traffic.stays.arrival, kept[1])
