"""Networks and trains made by hand, on cases to work out on paper."""

import pytest
from paper import line, project, train

from stringline import formats
from stringline.model import EditError, Project, edits
from stringline.model.clock import format_clock
from stringline.model.clock import parse_time as at
from stringline.rules import editing, find_conflicts
from stringline.rules.differences import differences, touched

DOWN = train("Down", "A 7:00, B 7:10 7:11, C 7:21")


def told(p, name):
    """A train's plan, in the notation of `paper.train`."""
    t = p.train_by_id[name]
    return ", ".join(
        " ".join((call.station, *dict.fromkeys(map(format_clock, (at.arrival, at.departure)))))
        for call, at in zip(t.calls, t.plan, strict=True)
    )


def from_nothing():
    p, _ = editing.add_station(Project(), "A")
    for name, after in ("BA", "CB"):
        p, _ = editing.add_station(p, name, after=after, length=10)
    p, category = editing.add_category(p, "Regional", speed=120.0)
    return editing.new_train(p, "AC", at("7:00"), category)[0]


def test_a_new_train_takes_its_times_from_category_and_line():
    p = from_nothing()
    assert told(p, "R 101") == "A 07:00, B 07:06 07:07, C 07:13"
    express, name = editing.new_train(p, "AC", at("8:00"), stops=())
    assert told(express, name) == "A 08:00, B 08:05:30, C 08:11"


def test_a_change_of_speed_or_dwell_carries_through_and_is_told():
    p = from_nothing()
    slow = editing.change_section(p, "A-B", speed=60)
    assert told(slow, "R 101") == "A 07:00, B 07:11 07:12, C 07:18"
    assert touched(p, slow) == "Changed section A – B and train R 101."
    assert editing.change_section(slow, "A-B", speed=None) == p
    brisk = editing.change_category(p, "Regional", dwell=30, priority=4)
    assert told(brisk, "R 101") == "A 07:00, B 07:06 07:06:30, C 07:12:30"
    assert brisk.trains[0].priority == 4


def test_the_planners_own_running_time_yields_only_to_length_and_a_lower_speed():
    p = project(line(), DOWN)
    assert editing.change_section(p, "A-B", speed=70).trains == p.trains
    assert told(editing.change_section(p, "A-B", speed=30), "Down").startswith("A 07:00, B 07:20")
    assert told(editing.change_section(p, "A-B", length=5), "Down").startswith("A 07:00, B 07:05")


def test_a_section_is_split_and_joined_again_under_its_trains():
    p = project(line(), DOWN, train("Up", "C 8:00, B 8:10, A 8:20"))
    split, middle = editing.split_section(p, "A-B", "X", 2)
    assert told(split, "Down") == "A 07:00, X 07:02, B 07:10 07:11, C 07:21"
    assert told(split, "Up") == "C 08:00, B 08:10, X 08:18, A 08:20"
    assert split.network.corridors[0].stations == tuple("AXBC")
    joined = editing.delete_station(split, middle)
    assert joined.trains == p.trains
    assert joined.network.section_by_id == p.network.section_by_id


def test_deleting_a_section_cuts_trains_short_or_removes_them():
    p = project(line(), DOWN, train("Short", "A 8:00, B 8:10"))
    cut = editing.delete_section(p, "A-B")
    assert told(cut, "Down") == "B 07:11, C 07:21"
    assert touched(p, cut) == (
        "Removed section A – B and train Short; changed corridor Line and train Down."
    )


def test_a_train_is_reversed_extended_cut_and_rerouted():
    p = project(line("ABCD"), DOWN)
    assert told(*editing.reverse_train(p, "Down")) == "C 07:31, B 07:41 07:42, A 07:52"
    longer = editing.extend_train(p, "Down", "D")
    assert told(longer, "Down") == "A 07:00, B 07:10 07:11, C 07:21 07:22, D 07:29:30"
    assert editing.cut_train(longer, "Down", 0, 2) == p
    sooner = editing.extend_train(p, "Down", "B", at_start=True)
    assert told(sooner, "Down") == "B 06:51:30, A 06:59 07:00, B 07:10 07:11, C 07:21"
    ring = editing.add_section(p, "A", "D", length=20)[0]
    round_about = editing.reroute_train(ring, "Down", 0, 2, ["D"])
    assert told(round_about, "Down") == "A 07:00, D 07:15 07:16, C 07:23:30"


def test_a_link_follows_its_call():
    p = project(line("ZABC"), DOWN, train("On", "B 7:15, A 7:25"))
    p = editing.add_link(p, editing.propose_link(p, "Down", "On"))
    assert editing.extend_train(p, "Down", "Z", at_start=True).links[0].first.call == 2
    assert editing.cut_train(p, "Down", 0, 1).links == p.links


def test_a_stop_becomes_a_pass_and_back():
    p = from_nothing()
    passing = editing.set_stop(p, "R 101", 1, False)
    assert told(passing, "R 101") == "A 07:00, B 07:05:30, C 07:11"
    assert editing.set_stop(passing, "R 101", 1, True) == p


@pytest.mark.parametrize(
    ("text", "time"),
    [
        *((text, "7:05") for text in ("705", "0705", "7.05", " 7:05 ", "7,05")),
        *(("7:05:30", "7:05:30"), ("70530", "7:05:30"), ("+2", "7:12"), ("-5", "7:05")),
        *(("+0:30", "7:10:30"), ("+45s", "7:10:45"), ("20:00", "20:00"), ("0:02 +1", "24:02")),
    ],
)
def test_typed_times(text, time):
    assert editing.read_time(text, at("7:10"), at("7:00")) == at(time)


@pytest.mark.parametrize(
    "text", ["", " ", "60", "5", "7.5", "760", "7:60", "9959", "-11", "659", "x", "٧٠٥", "+", "1e3"]
)
def test_a_doubtful_time_is_refused(text):
    with pytest.raises(EditError):
        editing.read_time(text, at("7:10"), at("7:00"))


def test_times_across_midnight():
    p = project(line(), train("Night", "A 23:50, B 23:58 23:59, C 24:10"))
    late = editing.type_time(p, "Night", 1, True, "0002")
    assert told(late, "Night") == "A 23:50, B 23:58 00:02 +1, C 00:13 +1"
    assert told(editing.type_time(p, "Night", 0, True, "0:05"), "Night").startswith("A 00:05 +1")
    with pytest.raises(EditError):
        editing.type_time(project(line(), train("T", "A 0:02, B 0:10")), "T", 0, True, "-5")


def test_a_typed_arrival_changes_that_run_and_moves_what_follows():
    p = editing.type_time(project(line(), DOWN), "Down", 1, False, "708")
    assert told(p, "Down") == "A 07:00, B 07:08 07:09, C 07:19"
    assert find_conflicts(p) == []


def whole(p, grid, headings=True):
    return editing.grid_text(p, grid, range(len(grid.rows)), range(len(grid.columns)), headings)


def test_a_grid_is_copied_and_pasted_as_new_trains():
    p = project(line(), DOWN, train("=Night", "A 23:50, B 24:01, C 24:10"))
    text = whole(p, editing.timetable_grid(p, "ABC"))
    assert text == (
        "Station\t\tDown\t'=Night\nA\tdep\t07:00\t23:50\nB\tarr\t07:10\t|\n"
        "B\tdep\t07:11\t00:01 +1\nC\tarr\t07:21\t00:10 +1\n"
    )
    assert editing.has_headings(p, text)
    assert editing.paste_trains(project(line()), text)[0] == p


def test_a_plain_table_is_pasted_with_its_gaps_filled():
    p, ids = editing.paste_trains(project(line()), "\tX 1\r\nc\t23.50\r\nA\t0.10\r\n")
    assert told(p, *ids) == "C 23:50, B 00:00 +1, A 00:10 +1"
    with pytest.raises(EditError, match='row 3, column 2: "60" is not a time'):
        editing.paste_trains(p, "\tX\nA\t700\nB\t60")


def test_times_are_pasted_over_a_grid_and_a_sheet():
    p = project(line(), DOWN)
    grid = editing.timetable_grid(p, "ABC")
    pasted = editing.paste_times(p, grid, 0, 0, "800\n|\n809\n820\n")
    assert told(pasted, "Down") == "A 08:00, B 08:09, C 08:20"
    sheet = editing.station_sheet(p, "B")
    assert editing.sheet_text(sheet).splitlines()[1] == "Down\tA\t07:10\t07:11\tC\t1"
    pasted = editing.paste_into_sheet(p, sheet, False, "712\t715")
    assert told(pasted, "Down") == "A 07:00, B 07:12 07:15, C 07:25"


def test_a_train_that_turns_back_has_a_column_each_way():
    p = project(line(), train("T", "A 7:00, B 7:10, C 7:20 7:25, B 7:35"))
    assert whole(p, editing.timetable_grid(p, "ABC"), False).split() == [
        *("07:00", "|", "07:10", "07:20")
    ]
    assert editing.timetable_grid(p, "CBA").columns[0].calls == {0: 2, 1: 3}
    assert [row.call for row in editing.station_sheet(p, "B")] == [1, 3]


def test_scenarios_are_switched_compared_and_saved_as_differences(tmp_path):
    base = project(line(), DOWN, train("Other", "A 9:00, B 9:10"))
    p = edits.set_dwell(editing.add_scenario(base, "Slow"), "Down", 1, 180)
    assert editing.scenario_names(p) == ("Base", "Slow")
    assert editing.scenario_project(p, "Base") == base
    (row,) = differences(base, p)
    assert (row.id, row.detail) == ("Down", "arrives 2 min later, stands 2 min longer at B")
    back = editing.switch_scenario(p, "Base")
    assert back.trains == base.trains
    assert editing.switch_scenario(back, "Slow") == p
    formats.save(p, path := tmp_path / "p.stringline")
    text = path.read_text(encoding="utf-8")
    assert (text.count('"id": "Other"'), text.count('"sections"')) == (1, 1)
    assert formats.load(path) == p
