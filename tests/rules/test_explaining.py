"""Why a train waits, how far it can slide and what changed, on cases worked out on paper."""

import pytest
from brute_force import random_line
from msgspec.structs import replace
from paper import line, project, train
from paper_layouts import plain_track, with_train

from stringline.model import Category, Event, Link, LinkKind, edits
from stringline.model.clock import parse_time
from stringline.model.edits.parts import with_trains
from stringline.model.edits.times import dwells_of, replanned
from stringline.rules import Checker, editing, find_conflicts
from stringline.rules.explaining import band_of, effect_of, what_changed, why_waiting
from stringline.rules.explaining.slack import REACH


def held(case, train_id, call, seconds):
    """With so much more waiting in the plan; the request stays."""
    old = case.train_by_id[train_id]
    dwells = dwells_of(old.plan)
    if call:
        dwells[call] += seconds
    else:
        old = replace(old, plan=edits.shift_train(case, train_id, seconds).train_by_id[old.id].plan)
    return with_trains(case, [replanned(case, old, dwells)])


def why(case, train_id):
    assert not find_conflicts(case)
    return [(remark.depth, remark.text) for remark in why_waiting(Checker(case), train_id)]


def crossing():
    """D waits 4 minutes at B for U."""
    down = train("D", "A 7:00, B 7:10 7:11, C 7:21")
    return held(project(line(), down, train("U", "C 7:05, B 7:15", track="2")), "D", 1, 240)


def test_a_wait_for_an_opposing_train_names_it_and_lights_both_places():
    first, root = why_waiting(Checker(crossing()), "D")
    assert first.text == "D waits 4 min at B: U comes the other way, and has B – C until 07:15."
    assert first.trains == ("D", "U")
    assert [place for place, _ in first.spots] == ["B", "B-C"]
    assert (root.depth, root.text) == (1, "U is on time.")


def test_the_chain_leads_back_to_a_possession():
    down = train("D", "A 7:00, B 7:10 7:11, C 7:21")
    case = project(
        line(), down, train("U", "C 7:00, B 7:10", track="2"), train("F", "B 7:13, C 7:23")
    )
    case, _ = editing.add_possession(case, 6 * 3600, parse_time("7:05"), section="B-C", track="1")
    case = held(held(held(case, "U", 0, 300), "D", 1, 240), "F", 0, 240)
    assert why(case, "F") == [
        (0, "F leaves B 4 min late to keep 2 min behind D on B – C."),
        (1, "D waits 4 min at B: U comes the other way, and has B – C until 07:15."),
        (2, "U leaves C 5 min late: track 1 of B – C is closed until 07:05."),
    ]


def test_a_wait_for_a_station_track():
    trains = train("S", "A 7:00, B 7:10 7:20, C 7:30"), train("F", "A 7:05, B 7:15")
    case = held(project(line(tracks=1), *trains), "F", 0, 301)
    assert why(case, "F")[0][1] == "F leaves A 5 min 1 s late: S has track 1 of B until 07:20."


@pytest.mark.parametrize(
    ("kind", "least", "cause"),
    [
        ("turnaround", 360, "it turns from I, which reaches B at 07:10, and that takes 6 min"),
        ("connection", 360, "it keeps a connection from I, which reaches B at 07:10, and that "),
        ("order", 360, "it is locked to follow I, which is at B at 07:10"),
    ],
)
def test_a_wait_for_a_link(kind, least, cause):
    link = Link(LinkKind(kind), Event("I", 1, False), Event("O", 0, True), least)
    case = project(
        line(), train("I", "A 7:00, B 7:10"), train("O", "B 7:12, C 7:22"), links=(link,)
    )
    assert why(held(case, "O", 0, 240), "O")[0][1].startswith(f"O leaves B 4 min late: {cause}")


def test_a_given_delay_a_needless_wait_and_a_speed_restriction():
    case = project(line(), train("T", "A 7:00, B 7:10 7:11, C 7:21"))
    assert why(case, "T") == []
    assert why(edits.delay_train(case, "T", 180), "T") == [
        (0, "T leaves A 3 min late: it may not leave A before 07:03.")
    ]
    assert why(held(case, "T", 1, 60), "T") == [
        (0, "T waits 1 min at B. Nothing is in its way: it could go sooner.")
    ]
    slow, _ = editing.add_speed_restriction(case, "A-B", 0, 86_400, 30)
    assert why(edits.reset_plan(slow, ["T"]), "T") == [
        (0, "T loses 10 min to a speed restriction on A – B.")
    ]


def test_a_brief_stop_is_explained_by_what_a_pass_would_run_into():
    trains = train("D", "A 7:00, B 7:10, C 7:20"), train("U", "C 7:00:30, B 7:10:30", track="2")
    case = project(line(), *trains, categories=(Category("R", "R", braking=60, starting=60),))
    assert why(held(case, "D", 1, 1), "D")[0][1].startswith("D stops briefly at B: U comes")


def test_a_chain_that_leads_in_a_circle_says_so():
    trains = train("D", "A 7:00, B 7:10, C 7:20"), train("U", "C 7:00, B 7:10, A 7:20", track="2")
    case = held(held(project(line(), *trains), "D", 0, 60), "U", 0, 60)
    assert why(case, "D")[-1] == (
        2,
        "These trains are timed to each other, so none can go sooner alone.",
    )


def following_in_a_layout(seconds):
    """With three aspects the least headway is 135 s."""
    case = with_train(plain_track(), "1", ["W", "E"], 3600)
    return with_train(case, "2", ["W", "E"], 3600 + seconds)


def test_a_wait_and_a_band_in_a_layout():
    case = following_in_a_layout(60)
    first, second = (each.id for each in case.trains)
    text = why(held(case, second, 0, 75), second)[0][1]
    assert text.startswith("2 leaves W 1 min 15 s late: 1 has track circuit c0 of ")
    band = band_of(Checker(following_in_a_layout(200)), second)
    assert (band.earlier, band.later) == (65, REACH)
    assert band.remarks[0].trains == (second, first)


def test_the_band_ends_at_the_neighbours():
    trains = [train(name, f"A 7:{at}, B 7:{at + 10}") for name, at in (("P", 10), ("T", 15))]
    checker = Checker(project(line(), *trains, train("U", "B 7:32, A 7:42", track="2")))
    band = band_of(checker, "T")
    assert (band.earlier, band.later) == (180, 420)
    assert [remark.text for remark in band.remarks] == [
        "T can run 3 min earlier, limited by P on A – B.",
        "T can run 7 min later, limited by U on A – B.",
    ]
    assert band_of(checker.updated(edits.shift_train(checker.project, "T", -181)), "T") is None


def test_every_shift_in_a_band_is_free_and_the_next_is_not():
    bands = 0
    for seed in range(60):
        case = random_line(seed)
        for each, seconds in zip(case.trains, (0, 7 + seed % 5, 19), strict=True):
            case = edits.shift_train(case, each.id, seconds)
        if band := band_of(Checker(case), "T1"):
            bands += 1

            def free(shift, case=case):
                conflicts = find_conflicts(edits.shift_train(case, "T1", shift))
                return not any("T1" in conflict.trains for conflict in conflicts)

            assert all(map(free, range(-band.earlier, min(band.later, 40) + 1))), seed
            assert band.later == REACH or not free(band.later + 1), seed
            at_midnight = band.earlier == case.trains[1].plan[0].departure
            assert at_midnight or not free(-band.earlier - 1), seed
    assert bands > 20


def test_what_changed_is_told_by_train_and_as_a_cost():
    after = crossing()
    before = edits.reset_plan(after, ["D"])
    (remark,) = what_changed(before, after)
    assert remark.text == "D arrives 4 min later, stands 4 min longer at B."
    assert effect_of(before, after).in_words(after) == "Adds 4 min of delay; moves D."
    assert effect_of(after, before).in_words(after, but=["D"]) == "Saves 4 min of delay."
