"""Trains given as graphs of operations, where the order of events within a second matters."""

import json

import pytest

import stringline
from stringline.solver import Status, solve


def train(*resources, seconds=10, standing=False, release=0):
    """Over the resources in turn; a standing train is on the first of them at time 0."""
    uses = [[{"resource": name, "release_time": release}] for name in resources]
    operations = [{"min_duration": seconds, "resources": use} for use in uses]
    operations = [*([] if standing else [{}]), *operations, {}]
    operations[0]["start_ub"] = 0
    for index, operation in enumerate(operations):
        operation["successors"] = [index + 1] if index + 1 < len(operations) else []
    return operations


@pytest.fixture
def solved(tmp_path):
    def run(*trains):
        objective = [
            {"type": "op_delay", "train": number, "operation": len(ops) - 1, "coeff": 1}
            for number, ops in enumerate(trains)
        ]
        path = tmp_path / "problem.json"
        path.write_text(json.dumps({"trains": trains, "objective": objective}))
        return solve(stringline.load(path), time_limit=60)

    return run


def test_a_follower_takes_a_resource_in_the_second_that_it_is_left(solved):
    result = solved(train("a", "b"), train("a", "b"))
    assert (result.status, result.objective) == (Status.OPTIMAL, 20 + 30)


def test_a_release_time_keeps_the_follower_back(solved):
    assert solved(train("a", "b", release=4), train("a", "b", release=4)).objective == 20 + 34


def test_two_trains_do_not_swap(solved):
    result = solved(train("a", "b"), train("b", "a"))
    assert (result.status, result.objective) == (Status.OPTIMAL, 20 + 40)


def test_three_trains_do_not_move_round_a_circle_at_once(solved):
    result = solved(train("a", "b"), train("b", "c"), train("c", "a"))
    assert (result.status, result.objective) == (Status.OPTIMAL, 20 + 20 + 40)


@pytest.mark.parametrize("ways", [("ab", "ba"), ("ab", "bc", "ca")])
def test_standing_trains_that_block_each_other_have_no_plan(solved, ways):
    assert solved(*(train(*way, standing=True) for way in ways)).status is Status.INFEASIBLE


def test_a_standing_train_leaves_before_the_one_that_needs_its_place(solved):
    result = solved(train("a", "b", standing=True), train("b", "c", seconds=50, standing=True))
    assert result.objective == 60 + 100


@pytest.mark.parametrize(("name", "best"), [("nor1_critical_4", 1506), ("smi_headway_4", 24797)])
def test_small_public_problems_are_solved_to_their_known_optimum(public_data, name, best):
    project = stringline.load(public_data / "displib" / "problems" / f"{name}.json")
    result = solve(project, time_limit=60, iterations=2000)
    assert (result.status, result.objective) == (Status.OPTIMAL, best)
