"""Possessions, speed restrictions and exact intervals, in the checker and in the solver."""

from random import Random

import pytest
from paper import line, project, train
from paper_layouts import passing_loop, plain_track, with_train
from random_projects import random_project

from stringline.model import Objective, edits
from stringline.model.clock import parse_time as at
from stringline.rules import assign_tracks, describe, editing, find_conflicts
from stringline.solver import Status, solve

DOWN = train("Down", "A 7:00, B 7:10 7:11, C 7:21")


def closed(p, start, end, **where):
    return editing.add_possession(p, at(start), at(end), **where)[0]


def said(p):
    return [describe(p, conflict) for conflict in find_conflicts(p)]


def solved(p):
    result = solve(p, time_limit=20)
    assert result.status is Status.OPTIMAL
    return result


@pytest.mark.parametrize(
    ("start", "end", "delay"),
    [("6:00", "7:11", 0), ("7:21", "8:00", 0), ("7:20:59", "7:30", 19 * 60), ("6:00", "7:12", 60)],
)
def test_a_train_keeps_off_a_closed_section(start, end, delay):
    p = closed(project(line(), DOWN), start, end, section="B-C", track="1")
    assert bool(said(p)) == bool(delay)
    assert solved(p).objective == delay


def test_a_possession_is_named_in_its_conflict_and_in_a_clash():
    p = closed(project(line(), DOWN), "7:15", "7:30", section="B-C", track="1")
    assert said(p) == [
        "Down needs track 1 of B – C at 07:15, during its possession from 07:15 to 07:30."
    ]
    assert solve(edits.lock_times(p, ["Down"], True)).reasons == (
        "No plan can keep both the lock on the times of Down and "
        "the possession of track 1 of B – C from 07:15:00 to 07:30:00.",
    )


def test_a_train_leaves_a_station_track_before_it_closes():
    p = project(line(tracks=[2, 1, 2]), DOWN)
    assert said(closed(p, "7:11:01", "7:30", station="B", track="1")) == []
    p = closed(p, "7:11", "7:30", station="B", track="1")
    assert len(said(p)) == 1
    assert solved(p).objective == 20 * 60


def test_a_late_possession_does_not_count_to_the_total_time():
    p = closed(project(line(), DOWN), "20:00", "21:00", section="B-C", track="1")
    assert solved(edits.set_objective(p, Objective.TOTAL_TIME)).objective == 21 * 60


def test_the_other_line_is_worked_as_single_track_while_one_is_closed():
    up = train("Up", "C 7:05, B 7:15 7:16, A 7:26", "2", "2")
    p = closed(project(line(section_tracks=2), DOWN, up), "7:00", "9:00", section="B-C", track="1")
    result = solved(p)
    assert result.objective == 4 * 60
    assert [t.section_track for t in result.project.train_by_id["Down"].plan] == ["1", "2", ""]
    assert assign_tracks(result.project) == result.project
    reopened = editing.delete_work(result.project, "1")
    assert said(reopened) == ["Down uses track 2 of B – C, which is for the other direction."]


def test_the_other_platform_is_used_while_one_is_closed():
    p = closed(project(line(section_tracks=2), DOWN), "7:00", "9:00", station="B", track="1")
    assert said(assign_tracks(p)) == []
    assert solved(p).project.trains[0].plan[1].track == "2"


def test_a_closed_circuit_is_not_even_reserved():
    p = with_train(plain_track(aspects=2), "T", "WE", 1000)
    # It reserves the third block 20 s before it enters it at 1,100, and frees it at 1,165.
    for start, end, delay in ((0, 1080, 0), (1165, 2000, 0), (0, 1090, 10), (1164, 1200, 120)):
        shut = editing.add_possession(p, start, end, layout="L", circuits=["c2"])[0]
        assert bool(said(shut)) == bool(delay)
        assert solved(shut).objective == delay


def test_a_closed_platform_circuit_sends_a_train_to_the_other():
    p = with_train(passing_loop(), "T", "WPE", 1000)
    p = editing.add_possession(p, 0, 9000, layout="L", circuits=["track1"])[0]
    assert solved(p).project.trains[0].plan[1].track == "2"


def test_a_run_during_a_speed_restriction_takes_longer():
    p = project(line(), DOWN)
    slow = editing.add_speed_restriction(p, "A-B", at("7:05"), at("8:00"), 30.0)[0]
    assert (slow.trains[0].delay, said(slow), solved(slow).objective) == (600, [], 600)
    part = editing.update_work(slow, "1", length=2.0)
    assert (part.trains[0].delay, solved(part).objective) == (120, 120)
    assert edits.shift_train(slow, "Down", -300).trains[0].delay == 0
    assert editing.delete_work(slow, "1") == p


def test_the_solver_waits_for_a_speed_restriction_to_end():
    p = editing.add_speed_restriction(project(line(), DOWN), "A-B", 0, at("7:03"), 30.0)[0]
    assert solved(p).objective == 180


@pytest.mark.parametrize(("exact", "delay"), [(False, 300), (True, 900)])
def test_an_exact_pattern_moves_as_one(exact, delay):
    p, _ = editing.repeat_train(project(line(), DOWN), "Down", 3600, at("9:00"), exact=exact)
    assert solved(closed(p, "7:30", "8:05", section="A-B", track="1")).objective == delay


def test_a_broken_interval_is_reported_and_named_in_a_clash():
    p, _ = editing.repeat_train(project(line(), DOWN), "Down", 3600, at("8:00"), exact=True)
    p = edits.delay_train(p, "Down 3", 60)
    assert said(p) == ["At A, Down 3 is 1 h 1 min after Down, but their interval is 1 h."]
    (reason,) = solve(edits.lock_times(p, ["Down"], True)).reasons
    assert "the exact interval of 1 h of Down" in reason


@pytest.mark.parametrize("seed", range(25))
def test_the_solver_and_the_checker_agree_on_random_works(seed):
    random = Random(seed)
    p = random_project(random, trains=4)
    for _ in range(3):
        station, section = random.choice(p.network.stations), random.choice(p.network.sections)
        spans = [(t := 60 * random.randint(0, 15), t + 60 * random.randint(1, 8)) for _ in "abc"]
        track, line_track = (random.choice(each.tracks).name for each in (station, section))
        p = editing.add_possession(p, *spans[0], station=station.id, track=track)[0]
        p = editing.add_possession(p, *spans[1], section=section.id, track=line_track)[0]
        p = editing.add_speed_restriction(p, section.id, *spans[2], 120.0)[0]
    plan = solve(p, time_limit=5, iterations=50, seed=seed).project
    assert said(plan) == []
    # What the checker passes is also a plan to the solver.
    locked = edits.lock_route(
        edits.lock_times(plan, plan.train_by_id, True), plan.train_by_id, True
    )
    assert solve(locked, time_limit=5).project == locked
