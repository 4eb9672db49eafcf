import random

import pytest
from msgspec.structs import replace
from paper_layouts import drawn_loop, passing_loop, plain_track, with_train
from tools.samples.terminus import terminus

from stringline.model import Bounds, edits
from stringline.rules import find_conflicts
from stringline.solver import Status, platform, refit, solve

NOON = 12 * 3600


def with_trains(project, *trains):
    for name, places, after in trains:
        project = with_train(project, name, list(places), NOON + after)
    return project


def call_times(project):
    return [[(t.arrival, t.departure) for t in train.plan] for train in project.trains]


@pytest.mark.parametrize("aspects", [2, 3, 4])
def test_a_follower_is_held_by_exactly_the_least_headway(aspects):
    case = with_trains(plain_track(aspects), ("1", "WE", 0), ("2", "WE", 0))
    result = solve(case)
    # Blocks of 50 s, 10 s for the train's length, and 25 s to set, see and release.
    assert (result.status, result.objective) == (Status.OPTIMAL, (aspects - 1) * 50 + 10 + 25)


def test_opposing_trains_do_not_swap_places_on_plain_track():
    result = solve(with_trains(plain_track(2), ("1", "WE", 0), ("2", "EW", 0)))
    # One waits outside until the other has run 250 s, cleared, and the route is set and seen.
    assert (result.status, result.objective) == (Status.OPTIMAL, 250 + 10 + 25)


def test_opposing_trains_meet_in_the_loop():
    result = solve(with_trains(drawn_loop(), ("1", "WPE", 0), ("2", "EPW", 0)))
    assert result.objective == 0
    assert {train.plan[1].track for train in result.project.trains} == {"1", "2"}


def test_a_long_train_gets_the_platform_that_takes_it():
    case = with_trains(passing_loop(), ("1", "WPE", 0), ("2", "EPW", 0))
    case = replace(case, trains=(case.trains[0], replace(case.trains[1], length=300.0)))
    assert [train.plan[1].track for train in solve(case).project.trains] == ["2", "1"]


def test_a_locked_route_stays_and_the_other_train_moves():
    case = with_trains(drawn_loop(), ("1", "WPE", 0), ("2", "EPW", 0))
    for kept in case.trains:
        result = solve(edits.lock_route(case, [kept.id], True))
        assert result.project.train_by_id[kept.id].plan == kept.plan


@pytest.mark.parametrize("seed", range(12))
def test_crowded_loops_get_plans_that_the_checker_accepts(seed):
    chance = random.Random(seed)
    ways = ["WPE", "EPW", "WE", "EW", "WPW", "WP", "PE"]
    trains = [(str(n), chance.choice(ways), chance.randrange(300)) for n in range(5)]
    case = with_trains(passing_loop(2 + seed % 3), *trains)
    case = replace(case, bounds=Bounds(stop_wait=chance.choice([None, 0, 30])))
    result = solve(case, time_limit=60, iterations=300)
    assert result.status is Status.OPTIMAL
    assert find_conflicts(result.project) == []
    assert result.objective <= result.baseline


def test_a_delay_in_the_terminus_is_kept_and_the_plan_recovers():
    planned = refit(terminus(), time_limit=60).project
    late = planned.trains[5]
    result = refit(edits.delay_train(planned, late.id, 600), before=planned, time_limit=60)
    assert result.project.train_by_id[late.id].delay >= 600
    assert find_conflicts(result.project) == []


def test_platforming_keeps_every_time_and_follows_preferences():
    case = with_trains(drawn_loop(), ("1", "WPE", 0), ("2", "EPW", 0), ("3", "WPE", 3600))
    for train in (case.trains[0], case.trains[2]):
        case = edits.update_call(case, train.id, 1, preferred_tracks=("2",))
    result = platform(case)
    assert [train.plan[1].track for train in result.project.trains] == ["2", "1", "2"]
    assert call_times(result.project) == call_times(case)
    assert not any(train.times_locked for train in result.project.trains)


def test_platforming_names_each_smallest_group_that_cannot_be_served():
    case = drawn_loop()
    for name, after in (("A", 0), ("B", 300), ("C", 600)):
        case = with_train(case, name, list("WPE"), NOON + after, dwell=900)
    case = with_trains(case, ("D", "WPE", 3600), ("E", "WPE", 7200), ("F", "WPE", 7210))
    result = platform(case)
    assert (result.status, result.project) == (Status.INFEASIBLE, case)
    assert sorted(result.reasons) == [
        "A, B and C cannot all be served at their times.",
        "E and F cannot both be served at their times.",
    ]
