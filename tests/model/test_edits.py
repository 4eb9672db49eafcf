"""Edits change what they say, share the rest, and refuse in one sentence."""

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.model import (
    Category,
    Corridor,
    EditError,
    Event,
    Link,
    LinkKind,
    Project,
    Section,
    Window,
    edits,
    shared_tracks,
)
from stringline.model.clock import LATEST
from stringline.model.validation import validate
from stringline.rules import assign_tracks, find_conflicts


def times(rows):
    return [(row.arrival, row.departure) for row in rows]


def at(calls):
    return times(train("", calls).calls)


def pair():
    first = train("1", "A 7:00, B 7:10 7:11, C 7:20")
    return project(line(), first, train("2", "A 8:00, B 8:10, C 8:20"))


def late():
    """Train 1 leaves 5 min late and waits 3 min at B."""
    case = pair()
    first = replace(case.trains[0], plan=train("", "A 7:05, B 7:15 7:19, C 7:28").plan)
    return replace(case, trains=(first, case.trains[1]))


def turning():
    link = Link(LinkKind.TURNAROUND, Event("1", 1, False), Event("2", 0, True))
    trains = train("1", "A 7:00, B 7:10"), train("2", "B 7:30, A 7:40")
    return assign_tracks(project(line("AB", 4, 2), *trains, links=(link,)))


def test_a_shift_stops_at_midnight_and_keeps_running_times():
    case = project(line(), train("1", "A 0:00, B 0:03"), train("2", "B 0:02, C 0:04"))
    assert edits.shift_train(case, "1", -300) is case
    moved = edits.shift_train(case, "2", -300).trains[1]
    assert times(moved.plan) == times(moved.calls) == at("B 0:00, C 0:02")


def test_a_shift_moves_request_and_plan_and_shares_the_rest():
    case = late()
    moved = edits.shift_train(case, "1", 17 * 3600 - 660)
    assert times(moved.trains[0].calls) == at("A 23:49, B 23:59 24:00, C 24:09")
    assert times(moved.trains[0].plan) == at("A 23:54, B 24:04 24:08, C 24:17")
    assert moved.trains[1] is case.trains[1]
    assert moved.network is case.network
    assert moved.train_by_id["1"] is moved.trains[0]


def test_a_dwell_moves_what_follows():
    changed = edits.set_dwell(late(), "1", 1, 120).trains[0]
    assert times(changed.calls) == at("A 7:00, B 7:10 7:12, C 7:21")
    assert times(changed.plan) == at("A 7:05, B 7:15 7:17, C 7:26")


def test_a_pass_given_a_dwell_becomes_a_stop_with_its_supplements():
    case = replace(pair(), categories=(Category("R", "Regional", braking=60, starting=120),))
    changed = edits.set_dwell(case, "2", 1, 60)
    assert changed.trains[1].calls[1].stop
    assert times(changed.trains[1].plan) == at("A 8:00, B 8:11 8:12, C 8:24")
    assert find_conflicts(changed) == []


@pytest.mark.parametrize(
    "calls",
    [
        "A 7:00, B 7:10 7:11, C 7:20 7:25, B 7:35 7:36, D 7:50",
        "A 7:00, B 7:10 7:11, C 7:20, A 7:40",
    ],
)
def test_a_second_visit_to_a_station_is_edited_apart_from_the_first(calls):
    network = line("ABCD")
    more = (Section(f"{a}-{b}", a, b, 5.0, shared_tracks(1), 120) for a, b in ("BD", "CA"))
    case = project(replace(network, sections=(*network.sections, *more)), train("1", calls))
    changed = edits.set_dwell(edits.set_track(case, "1", 3, "2"), "1", 1, 300)
    plan, old = changed.trains[0].plan, case.trains[0].plan
    assert [timing.track for timing in plan[:4]] == ["1", "1", "1", "2"]
    assert times(plan[3:4]) == [(old[3].arrival + 240, old[3].departure + 240)]
    assert find_conflicts(changed) == []


def test_both_trains_of_a_turnaround_change_track_together():
    changed = edits.set_track(turning(), "2", 0, "2")
    assert changed.trains[0].plan[1].track == changed.trains[1].plan[0].track == "2"
    assert find_conflicts(changed) == []
    with pytest.raises(EditError, match="Track 4 of B is for the other direction"):
        edits.set_track(changed, "2", 0, "4")


@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_trains_get_tracks_that_exist_and_serve_them(count):
    case = edits.set_track(turning(), "1", 1, "2")
    for station in "AB":
        case = edits.update_station(case, station, tracks=count)
    case = edits.update_section(case, "A-B", tracks=count)
    validate(case)
    assert len(case.network.stations[1].tracks) == len(case.network.sections[0].tracks) == count
    assert find_conflicts(case) == []


def test_a_station_bound_is_kept_unless_it_is_given():
    case = edits.update_station(edits.update_station(pair(), "B", max_wait=60), "B", name="Berg")
    assert case.network.station_by_id["B"].max_wait == 60
    assert edits.update_station(case, "B", max_wait=None).network.stations[1].max_wait is None


def test_an_order_is_locked_as_planned_on_every_shared_section():
    case = edits.lock_order(edits.lock_order(pair(), "2", "1"), "1", "2")
    assert [(link.first, link.second) for link in case.links] == [
        (Event("1", call, True), Event("2", call, True)) for call in (0, 1)
    ]
    assert edits.order_locked(case, "2", "1")
    assert edits.unlock_order(case, "2", "1") == pair()


def test_deleting_trains_drops_their_links():
    case, copy = edits.copy_train(pair(), "2", 3600)
    case = edits.lock_order(edits.lock_order(case, "1", "2"), "2", copy)
    left = edits.delete_trains(case, ["1"])
    validate(left)
    assert {(link.first.train, link.second.train) for link in left.links} == {("2", copy)}


def test_a_copy_has_its_own_name_no_locks_and_moved_windows():
    case = edits.update_call(pair(), "1", 0, departure_window=Window(latest=26000))
    case, first = edits.copy_train(edits.lock_times(case, ["1"], True), "1", 600)
    case, second = edits.copy_train(case, first, 600)
    copy = case.train_by_id[second]
    assert [each.name for each in case.trains] == ["1", "2", "1 (2)", "1 (3)"]
    assert (copy.times_locked, copy.calls[0].departure_window) == (False, Window(latest=27200))


def test_reset_returns_to_the_request():
    assert edits.reset_plan(late(), ["1"]) == pair()


def test_a_corridor_replaces_one_of_the_same_name():
    case = edits.add_corridor(pair(), Corridor("Short", ("A", "B")))
    case = edits.add_corridor(case, Corridor("Short", ("B", "C")))
    assert [each.stations for each in case.network.corridors] == [("A", "B", "C"), ("B", "C")]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda p: edits.shift_train(Project(), "1", 60), 'There is no train "1".'),
        (lambda p: edits.shift_train(p, "1", LATEST), "more than 400 days"),
        (lambda p: edits.set_dwell(p, "1", 1, -5), "cannot be negative"),
        (lambda p: edits.set_dwell(p, "1", 0, 60), "where it starts or ends"),
        (lambda p: edits.set_track(p, "1", 1, "9"), 'no track at B named "9"'),
        (lambda p: edits.set_track(p, "1", -1, "1"), "has no call -1"),
        (lambda p: edits.set_section_track(p, "1", 2, "1"), "no run after"),
        (lambda p: edits.update_train(p, "1", name=" 2 "), 'already a train named "2"'),
        (lambda p: edits.update_train(p, "1", name=""), "needs a name"),
        (lambda p: edits.update_call(p, "1", 1, min_dwell=61), "requested 60 s"),
        (lambda p: edits.update_call(p, "1", 1, arrival_window=Window(9, 8)), "closes before"),
        (lambda p: edits.set_bounds(p, stop_wait=-1), "not -1 s"),
        (lambda p: edits.set_objective(p, "speed"), "not one of the objectives"),
        (lambda p: edits.update_category(p, "R", colour="red"), "not a colour"),
        (lambda p: edits.update_station(p, "B", tracks=0), "number of tracks"),
        (lambda p: edits.update_section(p, "A-B", headways={"X": 60}), "unknown category"),
        (lambda p: edits.lock_order(p, "1", "1"), "two different trains"),
        (lambda p: edits.add_corridor(p, Corridor("X", ("A", "C"))), "no section joins"),
    ],
)
def test_a_bad_edit_is_refused(edit, message):
    with pytest.raises(EditError) as refusal:
        edit(pair())
    assert message in str(refusal.value)
