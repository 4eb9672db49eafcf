"""Patterns, operating days, and the links between their members."""

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.model import LinkKind, edits
from stringline.model.clock import DAY, HOUR, format_clock
from stringline.model.clock import parse_time as at
from stringline.rules import describe, editing, find_conflicts
from stringline.solver import solve


def hourly(start="7:00", until="9:00", exact=False):
    p = project(line(), train("R 101", "A 7:00, B 7:10 7:11, C 7:21"))
    p = edits.shift_train(p, "R 101", at(start) - at("7:00"))
    return editing.repeat_train(p, "R 101", HOUR, at(until), exact=exact)[0]


def both_ways(until="9:00", exact=False, back="7:30"):
    p, name = editing.reverse_train(hourly(until=until, exact=exact), "R 101", at(back))
    p, _ = editing.repeat_train(p, name, HOUR, at(until) + HOUR - 1, exact=exact)
    p = editing.add_link(p, editing.propose_link(p, "R 101", "R 102"))
    return editing.add_link(p, editing.propose_link(p, "R 102", "R 103"))


def leaving(p):
    return {t.name: format_clock(t.plan[0].departure) for t in p.trains}


def test_a_pattern_is_numbered_and_changed():
    p = hourly()
    assert leaving(p) == {"R 101": "07:00", "R 103": "08:00", "R 105": "09:00"}
    p = editing.update_pattern(p, "R 101", every=1800, until=at("8:30"), name="S 08", step=1)
    assert leaving(p) == {"S 08": "07:00", "S 09": "07:30", "S 10": "08:00", "S 11": "08:30"}


def test_an_edit_of_one_member_reaches_all_but_the_detached():
    p = editing.detach(hourly(), ["R 105"])
    after, moved = editing.carry_over(p, edits.shift_train(p, "R 103", 300))
    assert leaving(after) == {"R 101": "07:05", "R 103": "08:05", "R 105": "09:00"}
    assert moved == ("R 101",)
    assert editing.carry_over(p, edits.shift_train(p, "R 105", 300))[1] == ()
    assert leaving(editing.detach(after, ["R 105"], False))["R 105"] == "09:05"


def test_a_pattern_stops_at_midnight_and_keeps_its_running_times():
    p = hourly("0:02", "1:02")
    after, _ = editing.carry_over(p, edits.shift_train(p, "R 103", -300))
    assert leaving(after) == {"R 101": "00:00", "R 103": "01:00"}
    assert {t.plan[-1].arrival - t.plan[0].departure for t in after.trains} == {21 * 60}


def test_members_pasted_over_with_different_times_keep_them():
    p = hourly()
    pasted = editing.paste_times(p, editing.timetable_grid(p, "ABC"), 0, 0, "705\t809")
    after, _ = editing.carry_over(p, pasted)
    assert leaving(after) == {"R 101": "07:05", "R 103": "08:09", "R 105": "09:05"}


def test_a_lock_on_one_members_platform_stays_its_own():
    p = hourly()
    locked = edits.lock_platform(p, "R 103", 1, True)
    assert editing.carry_over(p, locked) == (locked, ())
    after, _ = editing.carry_over(locked, edits.shift_train(locked, "R 101", 60))
    assert [t.calls[1].track_locked for t in after.trains] == [False, True, False]


def test_a_deleted_member_stays_deleted():
    p = editing.update_pattern(edits.delete_trains(hourly(), ["R 103"]), "R 101", until=at("10:00"))
    assert list(leaving(p)) == ["R 101", "R 105", "R 107"]


def test_turnarounds_between_patterns_make_rosters():
    p = both_ways()
    assert {link.kind for link in p.links} == {LinkKind.TURNAROUND}
    assert [[t.name for t in chain] for chain in editing.rosters(p)] == [
        [f"R {number}" for number in range(101, 107)]
    ]
    assert (editing.units_needed(editing.rosters(p)), find_conflicts(p)) == (1, [])
    for pattern in ("R 101", "R 102"):
        p = editing.update_pattern(p, pattern, until=at("10:30"))
    assert [len(chain) for chain in editing.rosters(p)] == [8]
    fellows = editing.fellow_links(p, p.links[0])
    assert len(fellows) == 4
    assert len(editing.rosters(editing.delete_links(p, fellows))) == 5


def test_a_longer_layover_needs_a_second_unit():
    p = both_ways()
    p = editing.add_link(p, editing.propose_link(p, "R 102", "R 105"))
    p = editing.delete_links(p, [k for k in p.links if k.second.train == "R 103"])
    assert editing.units_needed(editing.rosters(p)) == 2


@pytest.mark.parametrize("exact", [False, True])
def test_the_solver_keeps_the_interval_within_one_roster(exact):
    p = both_ways(exact=exact)
    p = editing.add_possession(p, at("7:55"), at("8:02"), section="A-B", track="1")[0]
    result = solve(p, time_limit=20)
    assert find_conflicts(result.project) == []
    assert result.objective == (360 if exact else 120)


def test_the_first_days_make_a_week_in_which_the_others_run_daily():
    p = both_ways()
    p = replace(p, trains=(*p.trains, train("G 1", "A 12:00, B 12:20")), date="2026-03-04")
    assert editing.days_of(p, "G 1") == tuple(range(7))
    p = editing.set_days(p, ["G 1"], [1, 2, 4])
    assert editing.describe_days(p, editing.days_of(p, "G 1 Thu")) == "Thu–Fri, Sun"
    assert leaving(p)["G 1 Sun"] == "12:00 +4"
    assert sorted(map(len, editing.rosters(p))) == [1] * 3 + [6] * 7
    assert find_conflicts(p) == []
    after, moved = editing.carry_over(p, edits.shift_train(p, "G 1 Fri", 60))
    assert (set(moved), leaving(after)["G 1 Thu"]) == ({"G 1 Thu", "G 1 Sun"}, "12:01 +1")


def test_a_night_train_meets_the_next_days_traffic_also_from_sunday_to_monday():
    night, early = train("Night", "A 23:55, B 24:15"), train("Early", "B 0:05, A 0:15", "2")
    p = editing.set_days(project(line(), night, early), ["Night"], [2, 6])
    assert [describe(p, conflict).split(" run ")[0] for conflict in find_conflicts(p)] == [
        "Night Wed and Early Thu",
        "Night Sun and Early Mon next week",
    ]
    plan = solve(p, time_limit=20).project
    monday, again = (plan.train_by_id[name] for name in ("Early", "Early Mon next week"))
    assert again.plan[0].departure - monday.plan[0].departure == 7 * DAY
    assert "Early Mon next week" not in editing.set_days(p, ["Night Wed"], [2]).train_by_id
