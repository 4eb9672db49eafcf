"""Routes, platforms and turnarounds in a layout, and the edits that keep them in agreement."""

import random

import numpy as np
import pytest
from msgspec.structs import replace
from paper_layouts import EAST, ONE, TWO, WEST, passing_loop, plain_track, with_train

from stringline import rules
from stringline.model import EditError, Event, Link, LinkKind, Timing, corridors, edits
from stringline.model.validation import validate
from stringline.rules import routing


def sentences(project):
    return [rules.describe(project, conflict) for conflict in rules.find_conflicts(project)]


def plan(project, name="a"):
    return [(t.arrival, t.departure, t.track, t.route) for t in project.train_by_id[name].plan]


def with_timing(project, call, **fields):
    train, *others = project.trains
    timings = list(train.plan)
    timings[call] = replace(timings[call], **fields)
    return replace(project, trains=(replace(train, plan=tuple(timings)), *others))


def stopping():
    return with_train(passing_loop(), "a", "WPE", 1000)


def turning():
    project = with_train(with_train(passing_loop(), "a", "WP", 1000), "b", "PW", 1600)
    turn = Link(LinkKind.TURNAROUND, Event("a", 1, False), Event("b", 0, True))
    return replace(project, links=(turn,))


def test_a_turnaround_is_no_conflict_but_keeps_its_platform_from_others():
    assert sentences(turning()) == []
    assert sentences(edits.shift_train(turning(), "b", -500)) == []
    through = with_train(turning(), "c", "EW", 1300)
    assert sentences(through) == ["a and c both need track circuit track1 of Loop at 00:22:10."]
    assert sentences(routing.set_route(through, "c", 0, "e-2-w")) == []
    assert sentences(replace(through, links=())) == []


def test_a_platform_changes_with_both_routes_and_a_slower_route_makes_the_train_late():
    project = routing.set_platform(stopping(), "a", 1, "2")
    assert plan(project) == [
        (1000, 1000, "1", "w-2"),
        (1120, 1180, "2", "2-e"),
        (1270, 1270, "1", ""),
    ]
    assert (sentences(project), rules.score(project)) == ([], 30)
    assert routing.set_route(stopping(), "a", 1, "2-e") == project
    assert edits.reset_plan(project, ["a"]) == project


def test_a_hold_takes_up_the_time_that_a_slower_route_needs():
    project = with_train(passing_loop(), "a", "WP", 1000)
    project = with_timing(with_timing(project, 0, holds=(50,)), 1, arrival=1150, departure=1150)
    assert sentences(project) == []
    assert routing.set_platform(project, "a", 1, "2").trains[0].plan == (
        Timing(1000, 1000, "1", "1", "w-2", (30,)),
        Timing(1150, 1150, "2"),
    )
    assert plan(edits.reset_plan(project, ["a"]))[1] == (1100, 1100, "1", "")


@pytest.mark.parametrize(("train", "call"), [("a", 1), ("b", 0)])
def test_both_trains_of_a_turnaround_change_platform(train, call):
    project = routing.set_platform(turning(), train, call, "2")
    assert [each.plan[0].route for each in project.trains] == ["w-2", "2-w"]
    assert sentences(project) == []


def test_a_train_too_long_for_a_platform_is_reported_refused_and_moved():
    project = with_train(passing_loop(), "a", (WEST, TWO, EAST), 1000)
    assert sentences(routing.refitted(edits.update_train(project, "a", length=250.0))) == []
    long = edits.update_train(project, "a", length=251.0)
    assert "a is 251 m long, but platform 2 of P takes 250 m." in sentences(long)
    mended = routing.refitted(long)
    assert (plan(mended)[1][2], sentences(mended)) == ("1", [])
    with pytest.raises(EditError, match="251 m long, too long for track 2 of P"):
        routing.set_platform(mended, "a", 1, "2")
    with pytest.raises(EditError, match="No route and platform can take a"):
        routing.refitted(edits.update_train(project, "a", length=500.0))


def test_running_times_follow_a_change_of_stock_and_an_unchanged_project_stays_the_same():
    project = stopping()
    assert routing.refitted(project) is project
    slower = edits.update_category(project, "R", speed=36.0)
    assert sentences(slower)[0] == (
        "a takes 1 min 40 s over W – P, but its running time is 2 min 50 s."
    )
    assert sentences(routing.refitted(slower)) == []


@pytest.mark.parametrize(
    ("call", "fields", "expected"),
    [
        (0, {"route": ""}, "On W – P, a has no route."),
        (1, {"track": "2"}, "On W – P, a uses track 2 of P, but its route ends elsewhere."),
        (0, {"holds": (0, 0)}, "On W – P, a is held at signals that are not those of its route."),
    ],
)
def test_a_route_that_disagrees_with_the_plan_is_reported_and_mended(call, fields, expected):
    project = with_timing(stopping(), call, **fields)
    assert sentences(project)[0] == expected
    assert sentences(routing.refitted(project)) == []


def test_a_train_waits_before_it_enters_but_not_where_it_leaves():
    project = with_train(plain_track(), "a", "WEW", 1000)
    with pytest.raises(EditError, match="leaves the layout at E"):
        edits.set_dwell(project, "a", 1, 30)
    late = with_timing(with_timing(project, 1, departure=1280), 2, arrival=1530, departure=1530)
    assert sentences(late) == [
        "a stands for 30 s at E, where it leaves the layout and cannot wait."
    ]


def test_edits_of_times_keep_the_running_times_of_routes():
    project = routing.set_platform(stopping(), "a", 1, "2")
    assert plan(edits.set_dwell(project, "a", 1, 100))[2][0] == 1310
    for edited in (
        edits.set_dwell(project, "a", 1, 100),
        edits.shift_train(project, "a", -5000),
        edits.update_call(project, "a", 1, min_dwell=0),
        edits.update_category(project, "R", braking=30, starting=30),
        edits.copy_train(project, "a", 600)[0],
    ):
        validate(edited)
        assert sentences(edited) == []


@pytest.mark.parametrize("call", [0, 1])
def test_a_delay_leaves_the_request_and_binds_the_plan(call):
    project = edits.delay_train(stopping(), "a", 300, call)
    assert (rules.score(project), sentences(project)) == (300, [])
    assert [c.kind for c in rules.find_conflicts(edits.reset_plan(project, ["a"]))] == ["window"]
    assert edits.reset_plan(edits.delay_train(project, "a", 0, call), ["a"]) == stopping()


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda p: edits.set_track(p, "a", 1, "2"), "together with a route"),
        (lambda p: edits.update_station(p, "P", tracks=3), "those of its layout"),
        (lambda p: edits.update_section(p, "W-P", headway=5), "lies in a layout"),
        (lambda p: edits.delay_train(p, "a", 60, 2), "no departure"),
        (lambda p: routing.set_route(p, "a", 0, "e-1"), "does not join"),
        (lambda p: routing.set_route(p, "a", 2, "e-1"), "through no layout"),
        (lambda p: routing.set_platform(p, "a", 1, "9"), 'no track at P named "9"'),
        (lambda p: with_train(p, "a", "WE", 0), "already a train"),
        (lambda p: with_train(p, "b", "WW", 0), "No line or route"),
        (lambda p: with_train(p, "b", "WE", -1), "before 00:00"),
    ],
)
def test_an_edit_that_makes_no_sense_in_a_layout_is_refused(edit, expected):
    with pytest.raises(EditError, match=expected):
        edit(stopping())


def test_a_moved_train_takes_a_free_platform_if_that_keeps_its_times():
    project = with_train(stopping(), "b", (EAST, TWO, WEST), 3000)
    project = routing.set_platform(project, "b", 1, "1")
    moved = edits.shift_train(project, "b", -2000)
    assert sentences(moved) != []
    freed = rules.Checker(project).with_free_tracks(moved, "b")
    assert (plan(freed, "b")[1], sentences(freed)) == ((1120, 1180, "2", "2-w"), [])
    assert rules.assign_tracks(moved) == freed
    assert rules.assign_tracks(moved, ["a"]) == moved
    locked = edits.lock_route(moved, ["b"], True)
    assert rules.assign_tracks(locked) == locked


def test_trains_from_two_lines_to_one_platform_have_an_order():
    project = with_train(with_train(passing_loop(), "a", "WP", 1000), "b", "EP", 2000)
    assert edits.lock_order(project, "b", "a").links == (
        Link(LinkKind.ORDER, Event("a", 1, False), Event("b", 1, False)),
    )
    with pytest.raises(EditError, match="share no track"):
        edits.lock_order(routing.set_platform(project, "b", 1, "2"), "a", "b")


def test_a_corridor_goes_by_the_platforms():
    project = with_train(passing_loop(), "a", "WE", 1000)
    assert corridors.path_between(project.network, "W", "E").stations == tuple("WPE")
    assert corridors.corridor_of(project, project.trains[0]).stations == tuple("WPE")
    assert corridors.default_corridor(project).stations in (tuple("WPE"), tuple("EPW"))


def clashing_pairs(traffic):
    blocks, trains = traffic.blocks, traffic.project.trains
    rows = list(zip(blocks.train, blocks.circuit, blocks.reserved, blocks.released, strict=True))
    return {
        frozenset((trains[a].id, trains[b].id))
        for a, here, begin, end in rows
        for b, there, since, until in rows
        if here == there and max(begin, since) < min(end, until)
        if traffic.chain[a] != traffic.chain[b]
    }


@pytest.mark.parametrize("seed", range(4))
def test_the_checker_finds_after_each_edit_what_a_fresh_one_does(seed):
    chance, project = random.Random(seed), turning()
    ways = ["WE", "EW", "WPE", "EPE", (EAST, TWO, WEST), (ONE, EAST), (WEST, TWO)]
    for number in range(8):
        project = with_train(project, f"t{number}", chance.choice(ways), chance.randrange(2500))
    checker = rules.Checker(edits.set_bounds(project, train_wait=100, plan_wait=200))
    for _ in range(40):
        project = checker.project
        train = chance.choice(project.trains)
        call = chance.randrange(len(train.calls) - 1)
        match chance.randrange(8):
            case 0:
                project = edits.copy_train(project, train.id, chance.randrange(300))[0]
            case 1 if len(project.trains) > 5:
                project = edits.delete_trains(project, [train.id])
            case 2:
                project = edits.delay_train(project, train.id, chance.randrange(200), call)
            case 3 | 4:
                route = chance.choice(rules.blocking.routes_for(project, train, call))
                project = routing.set_route(project, train.id, call, route.id)
            case _:
                project = edits.shift_train(project, train.id, chance.randrange(-300, 300))
                project = checker.with_free_tracks(project, train.id)
        validate(project)
        checker, fresh = checker.updated(project), rules.Checker(project)
        assert checker.conflicts == fresh.conflicts
        assert all(map(np.array_equal, checker.traffic.blocks, fresh.traffic.blocks))
        assert not {"route", "running-time", "early"} & {c.kind for c in fresh.conflicts}
        assert all(sentence.endswith(".") for sentence in sentences(project))
    found = {frozenset(c.trains) for c in checker.conflicts if c.kind == "circuit"}
    assert found == clashing_pairs(checker.traffic)
