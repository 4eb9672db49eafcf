"""Each rule on a case that can be worked out on paper."""

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.model import Bounds, Category, Event, Link, LinkKind, Objective, Project, Window
from stringline.model.clock import parse_time
from stringline.model.edits import set_bounds, update_call, update_section, update_station
from stringline.rules import (
    Checker,
    assign_tracks,
    describe,
    find_conflicts,
    place_name,
    score,
    snap_shifts,
)


def said(case):
    return [(str(conflict.kind), describe(case, conflict)) for conflict in find_conflicts(case)]


def kinds(case):
    return [kind for kind, _ in said(case)]


def planned(request, calls):
    return replace(request, plan=train("", calls).plan)


def two(first, second, **options):
    return project(line("AB", **options), train("1", first), train("2", second, track="2"))


@pytest.mark.parametrize(
    ("second", "headway", "expected"),
    [
        ("A 7:02, B 7:12", 120, []),
        ("A 7:01:59, B 7:15", 120, ["headway"]),
        ("A 7:05, B 7:11:59", 120, ["headway"]),
        ("A 6:58, B 7:08", 120, []),
        ("A 7:00, B 7:10", 0, []),
        ("A 7:03, B 7:07", 0, ["headway"]),
        ("B 7:10, A 7:20", 120, []),
        ("B 7:09:59, A 7:20", 120, ["opposing"]),
        ("B 6:50, A 7:00", 120, []),
        ("B 7:05, A 7:05", 0, ["opposing"]),
        ("B 7:00, A 7:00", 0, []),
    ],
)
def test_sharing_a_section_track(second, headway, expected):
    assert kinds(two("A 7:00, B 7:10", second, headway=headway)) == expected


def test_a_conflict_has_its_leader_first_and_spans_the_overlap():
    case = two("B 7:04, A 7:14", "A 7:00, B 7:10")
    (conflict,) = find_conflicts(case)
    assert (conflict.trains, conflict.calls) == (("2", "1"), (0, 0))
    assert (conflict.start, conflict.end) == (parse_time("7:04"), parse_time("7:10"))
    assert place_name(case, conflict) == "A – B"


def test_the_headway_is_that_of_the_leaders_category():
    goods = train("G", "A 7:00, B 7:10", category="G")
    categories = Category("R", "Regional"), Category("G", "Goods")
    others = train("1", "A 6:57, B 7:07"), train("2", "A 7:03, B 7:13")
    case = project(line("AB"), goods, *others, categories=categories)
    assert said(update_section(case, "A-B", headways={"G": 300})) == [
        ("headway", "2 is 3 min behind G on A – B at 07:03, where the headway is 5 min.")
    ]


def test_a_slow_train_conflicts_with_every_train_that_passes_it():
    fast = [train(str(n), f"A 7:{n}0, B 7:{n}5") for n in (1, 2, 3)]
    conflicts = find_conflicts(project(line("AB"), train("G", "A 7:00, B 8:00"), *fast))
    assert [conflict.trains for conflict in conflicts] == [("G", "1"), ("G", "2"), ("G", "3")]


def test_nothing_meets_at_a_one_track_station():
    trains = train("1", "A 7:00, B 7:10, C 7:20"), train("2", "C 7:00, B 7:10, A 7:20")
    assert said(assign_tracks(project(line(tracks=[2, 1, 2]), *trains))) == [
        ("track", "1 and 2 both need track 1 of B at 07:10.")
    ]
    assert said(assign_tracks(project(line(), *trains))) == []


@pytest.mark.parametrize("calls", ["A 7:00, B 7:01, C 7:01, B 7:01, A 7:02", "A 0:00, B 0:00"])
def test_a_train_does_not_conflict_with_itself(calls):
    assert said(project(line(), train("1", calls))) == []


def turnaround(*others, track="1", least=300):
    link = Link(LinkKind.TURNAROUND, Event("1", 1, False), Event("2", 0, True), least)
    trains = train("1", "A 7:00, B 7:10"), train("2", "B 7:30, A 7:40", track)
    return project(line(), *trains, *others, links=(link,))


def test_a_turnaround_is_no_platform_conflict_but_holds_its_track():
    assert said(turnaround()) == []
    assert said(turnaround(train("3", "C 7:10, B 7:20"))) == [
        ("track", "1 and 3 both need track 1 of B at 07:20.")
    ]


def test_a_turnaround_keeps_its_track_and_its_gap():
    assert said(turnaround(track="2")) == [
        ("turnaround", "The turnaround from 1 to 2 at B changes from track 1 to track 2.")
    ]
    assert kinds(turnaround(least=1200)) == []
    assert kinds(turnaround(least=1201)) == ["turnaround"]


@pytest.mark.parametrize(
    ("least", "most", "expected"),
    [(300, 300, []), (301, None, ["connection"]), (0, 299, ["connection"])],
)
def test_a_connection_keeps_its_gap(least, most, expected):
    link = Link(LinkKind.CONNECTION, Event("1", 1, False), Event("2", 0, True), least, most)
    assert kinds(replace(two("A 7:00, B 7:10", "B 7:15, A 7:25"), links=(link,))) == expected


def test_a_locked_order_is_kept():
    link = Link(LinkKind.ORDER, Event("2", 0, True), Event("1", 0, True))
    assert said(replace(two("A 7:00, B 7:10", "A 7:15, B 7:25"), links=(link,))) == [
        ("order", "1 leaves A before 2, against their locked order.")
    ]


def test_tracks_serve_their_direction():
    case = project(line("AB", section_tracks=2), train("1", "B 7:00, A 7:10"))
    assert kinds(case) == ["direction"] * 3
    assert kinds(assign_tracks(case)) == []


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        ("A 7:05, B 7:15 7:20, C 7:28", []),
        ("A 7:00, B 7:10 7:12, C 7:21", ["running-time"]),
        ("A 7:01, B 7:10 7:12, C 7:20", ["running-time"]),
        ("A 7:01, B 7:11 7:12, C 7:20", ["dwell"]),
        ("A 7:00 7:01, B 7:11 7:13, C 7:21", ["dwell"]),
        ("A 6:59, B 7:09 7:12, C 7:20", ["early"]),
    ],
)
def test_a_plan_follows_its_request(plan, expected):
    request = train("1", "A 7:00, B 7:10 7:12, C 7:20")
    assert kinds(project(line(), planned(request, plan))) == expected


def test_a_pass_that_becomes_a_stop_pays_the_supplements():
    request = train("1", "A 7:00, B 7:10, C 7:20")

    def case(plan):
        categories = (Category("R", "Regional", braking=60, starting=120),)
        return project(line(), planned(request, plan), categories=categories)

    assert said(case("A 7:00, B 7:11 7:15, C 7:27")) == []
    assert said(case("A 7:00, B 7:10 7:15, C 7:27")) == [
        ("running-time", "1 takes 10 min over A – B, but its running time is 11 min.")
    ]


def waiting():
    """Leaves 5 min late, then waits 3 min at B and 2 min at C."""
    request = train("1", "A 7:00, B 7:10 7:11, C 7:21, D 7:31", priority=3)
    return project(line("ABCD"), planned(request, "A 7:05, B 7:15 7:19, C 7:29 7:31, D 7:41"))


@pytest.mark.parametrize(
    ("bound", "kept", "broken", "kind"),
    [
        ("stop_wait", 180, 179, "stop-wait"),
        ("stop_wait_share", 0.3, 0.299, "stop-wait"),
        ("train_wait", 300, 299, "train-wait"),
        ("plan_wait", 300, 299, "plan-wait"),
        ("total_time", 2460, 2459, "total-time"),
    ],
)
def test_project_bounds_are_exact(bound, kept, broken, kind):
    assert kinds(set_bounds(waiting(), **{bound: kept})) == []
    assert kinds(set_bounds(waiting(), **{bound: broken})) == [kind]


def test_the_bounds_of_calls_stations_and_trains_hold_beside_looser_ones():
    case = set_bounds(waiting(), stop_wait=600, train_wait=600)
    case = update_station(update_call(case, "1", 1, max_wait=60), "C", max_wait=0)
    assert said(replace(case, trains=(replace(case.trains[0], max_wait=240),))) == [
        ("stop-wait", "At B, 1 waits 3 min, but the bound is 1 min."),
        ("train-wait", "In all, 1 waits 5 min, but the bound is 4 min."),
        ("stop-wait", "At C, 1 waits 2 min, but the bound is 0 s."),
    ]


def test_windows_include_their_ends():
    start, end = parse_time("7:05"), parse_time("7:41")
    assert said(update_call(waiting(), "1", 0, departure_window=Window(start, start))) == []
    case = update_call(waiting(), "1", 0, departure_window=Window(earliest=start + 60))
    assert said(update_call(case, "1", 3, arrival_window=Window(latest=end - 60))) == [
        ("window", "1 leaves A at 07:05, before its window opens at 07:06."),
        ("window", "1 reaches D at 07:41, after its window closes at 07:40."),
    ]


def test_objectives():
    case = waiting()
    assert {str(objective): score(case, objective) for objective in Objective} == {
        "delay": 1800,
        "waiting": 300,
        "total-time": 2460,
        "max-delay": 600,
        "changes": 1,
    }
    assert score(case, Objective.CHANGES, reference=case) == 0


def test_an_empty_project_has_no_conflicts_and_costs_nothing():
    empty = Project(bounds=Bounds(0, 0.0, 0, 0, 0))
    assert find_conflicts(empty) == []
    assert assign_tracks(empty) is empty
    assert {score(empty, objective) for objective in Objective} == {0}
    assert Checker(empty).updated(waiting()).updated(empty).conflicts == []


def test_snapping_finds_both_edges_of_a_headway_and_of_a_meet():
    assert snap_shifts(Checker(two("A 7:00, B 7:10", "A 8:00, B 8:20")), "1").tolist() == [
        3480,
        4320,
    ]
    assert snap_shifts(Checker(two("A 7:00, B 7:10", "B 8:00, A 8:20")), "1").tolist() == [
        3000,
        4800,
    ]


def test_snapping_leaves_out_an_edge_that_runs_into_the_same_neighbour_elsewhere():
    trains = train("1", "A 7:00, B 7:10, C 7:20"), train("2", "A 7:00, B 7:11, C 7:22")
    assert snap_shifts(Checker(project(line(), *trains)), "1").tolist() == [-120, 240]
    assert snap_shifts(Checker(project(line(), trains[0])), "1").tolist() == []
