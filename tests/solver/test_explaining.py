"""The ways out of a conflict, and the least relaxations of a clash."""

import threading

import pytest
from brute_force import best_objective, random_line
from msgspec.structs import replace
from paper import line, project, train
from paper_layouts import EAST, ONE, WEST, passing_loop, with_train

import stringline
from stringline import solver
from stringline.model import Bounds, Event, Link, LinkKind, Window, edits
from stringline.model.clock import parse_time
from stringline.rules import Checker, editing, find_conflicts
from stringline.samples import demo_path
from stringline.solver.explaining.relaxations import relaxations
from stringline.solver.explaining.ways_out import ways_out


def opposing(**fields):
    """They would meet between B and C."""
    down = train("D", "A 7:00, B 7:10 7:11, C 7:21", **fields)
    return project(line(), down, train("U", "C 7:05, B 7:15 7:16, A 7:26", track="2"))


def ways(case):
    checker = Checker(case)
    return ways_out(checker, checker.conflicts[0])


def relaxed(case, **edit):
    result = solver.refit(case, **edit)
    assert result.status is solver.Status.INFEASIBLE
    return list(relaxations(Checker(case), result.clash))


def test_either_train_can_be_held_and_the_cheapest_comes_first():
    assert [(way.remark.text, way.cost) for way in ways(opposing())] == [
        ("Hold D for 4 min at B to meet U", "Adds 4 min of delay."),
        ("Hold D for 4 min at A to meet U at B", "Adds 4 min of delay."),
        ("Hold U for 16 min at C to meet D", "Adds 16 min of delay."),
    ]


def test_a_locked_train_is_never_held():
    assert [way.remark.trains[0] for way in ways(opposing(times_locked=True))] == ["U"]


def test_a_free_track_costs_nothing():
    trains = train("D", "A 7:00, B 7:10 7:15, C 7:25"), train("U", "C 7:02, B 7:12 7:16, A 7:26")
    first = ways(project(line(), *trains))[0]
    assert (first.remark.text, first.cost) == ("Put D on track 2 at B", "Adds no delay.")


def test_a_platform_conflict_in_a_layout_has_ways_out():
    case = with_train(passing_loop(), "A", [WEST, ONE, EAST], 3600, dwell=600)
    found = ways(with_train(case, "B", [WEST, ONE, EAST], 3900))
    assert found[0].remark.text == "Put A on track 2 at P"
    assert len(found) > 1
    assert not [conflict for way in found for conflict in find_conflicts(way.checker.project)]


def test_a_conflict_among_many_in_a_terminus_has_ways_out_of_its_own():
    checker = Checker(stringline.load(demo_path().with_name("terminus.stringline")))
    for conflict in checker.conflicts[::9]:
        found = ways_out(checker, conflict)
        assert found[0].remark.text.startswith(("Hold", "Put"))
        assert set(find_conflicts(found[0].checker.project)) <= set(checker.conflicts) - {conflict}


def test_a_possession_is_waited_out():
    case = project(line(), train("T", "A 7:00, B 7:10 7:11, C 7:21"))
    case, _ = editing.add_possession(case, 0, parse_time("7:30"), section="B-C", track="1")
    assert ways(case)[0].remark.text == "Hold T for 19 min at B"


def test_a_way_out_ends_its_conflict_adds_none_and_changes_no_request():
    cases = [*map(random_line, range(25)), stringline.load(demo_path())]
    offered = 0
    for case in cases:
        checker = Checker(case)
        for conflict in checker.conflicts[:2]:
            for way in ways_out(checker, conflict):
                offered += 1
                after = way.checker.project
                assert set(find_conflicts(after)) <= set(checker.conflicts) - {conflict}
                for old, new in zip(case.trains, after.trains, strict=True):
                    assert replace(new, plan=old.plan) == old
                    times = [(t.arrival, t.departure) for t in (*old.plan, *new.plan)]
                    assert not old.times_locked or times[: len(old.plan)] == times[len(old.plan) :]
    assert offered > 40


def test_each_lock_and_bound_of_a_clash_is_relaxed_by_the_least():
    case = edits.update_call(opposing(), "D", 0, departure_window=Window(latest=parse_time("7:00")))
    case = edits.set_bounds(edits.lock_times(case, ["U"], True), stop_wait=60)
    options = relaxed(case)
    assert [option.remark.text for option in options] == [
        "Free the times of U",
        "Let D leave A by 07:03, not 07:00",
        "Raise the bound on waiting at any stop from 1 min to 4 min",
    ]
    assert not [c for option in options for c in find_conflicts(option.checker.project)]
    assert options[2].checker.project.bounds == Bounds(stop_wait=240)


def test_a_pin_a_connection_and_a_possession_are_relaxed():
    link = Link(LinkKind.CONNECTION, Event("I", 1, False), Event("O", 0, True), 300)
    trains = train("I", "A 7:00, B 7:10"), train("O", "B 7:12, C 7:22")
    assert [
        o.remark.text for o in relaxed(project(line(), *trains, links=(link,)), moved=["O"])
    ] == [
        "Let O move from where it was put",
        "Shorten the connection from I to O at B from 5 min to 2 min",
    ]
    case = project(line(), replace(trains[0], times_locked=True))
    case, _ = editing.add_possession(case, parse_time("7:08"), 86_400, section="A-B", track="1")
    assert relaxed(case)[1].remark.text == (
        "Start the possession of track 1 of A – B at 07:10, not 07:08"
    )


def test_a_relaxation_says_when_another_clash_remains():
    trains = [train(name, "A 7:00, B 7:10", times_locked=True) for name in "XYZ"]
    assert {option.cost for option in relaxed(project(line(), *trains))} == {
        "Ends this clash, but gives no plan yet."
    }


def test_each_relaxation_is_the_least_that_gives_a_plan():
    least = 0
    for seed in range(150):
        case = random_line(seed)
        result = solver.refit(case)
        if result.has_plan:
            continue
        options = relaxations(Checker(case), result.clash)
        for restriction, option in zip(result.clash.restrictions, options, strict=True):
            if option.checker.conflicts:
                assert best_objective(restriction.lift(case)) is None, seed
                continue
            assert not find_conflicts(option.checker.project)
            for ease in restriction.eases:
                amount = next(n for n in range(1, 999) if ease.command(n) == option.remark.text)
                assert best_objective(ease.apply(case, amount)) is not None, seed
                assert best_objective(ease.apply(case, amount - 1)) is None, seed
                least += 1
    assert least >= 5


@pytest.mark.parametrize("locked", [False, True])
def test_a_stopped_search_offers_nothing(locked):
    stop, case = threading.Event(), edits.lock_times(opposing(), "DU", locked)
    checker, clash = Checker(case), solver.refit(case).clash
    stop.set()
    found = (
        relaxations(checker, clash, stop)
        if locked
        else ways_out(checker, checker.conflicts[0], stop)
    )
    assert list(found) == []
