"""Reading the files of FPLedit and jTrainGraph."""

import pytest

from stringline import formats, rules
from stringline.model import FileError, LinkKind


def test_trains_run_in_their_own_order_and_on_past_midnight(own, told):
    project = formats.load(own("branch.fpl"))
    assert told(project, "R 1") == "Ås 07:00, Bö 07:10 07:11:30, (Cove ~07:16:30), Dale 07:31:30"
    assert told(project, "R 2") == "Dale 07:40, (Cove 07:55), Bö 08:00"
    assert told(project, "N 4") == "Dale 23:35, Cove 23:50, Bö 23:58 24:02, Ås 24:20"
    assert [train.category for train in project.trains] == ["R", "R", "N"]
    assert "Not read: comments." in project.warnings


def test_the_line_its_tracks_and_turnarounds_are_the_files_own(own):
    project = formats.load(own("branch.fpl"))
    assert [(s.length, len(s.tracks)) for s in project.network.sections] == [
        (10, 2),
        (5, 1),
        (15, 1),
    ]
    assert [timing.track for timing in project.trains[0].plan[:2]] == ["2", "2a"]
    assert [timing.track for timing in project.trains[2].plan[2:]] == ["2", "1"]
    (link,) = project.links
    assert (link.kind, link.first.train, link.second.train) == (LinkKind.TURNAROUND, "R 1", "R 2")
    assert not rules.find_conflicts(project)


def test_the_routes_of_a_network_are_ordered_by_their_kilometres(own, told):
    project = formats.load(own("network.fpl"))
    assert [(s.start, s.end, s.length, len(s.tracks)) for s in project.network.sections] == [
        ("Ås", "Bö", 10, 2),
        ("Bö", "Cove", 20, 1),
        ("Bö", "Fell", 4.5, 3),
    ]
    assert told(project, "10") == "Fell 09:00, Bö 09:05 09:06, Ås 09:16"


def test_one_kilometre_may_stand_for_all_routes_of_a_station(own):
    project = formats.load(own("network.fpl", ('km="0:10.0;1:0.0"', 'km="2.5"')))
    assert [section.length for section in project.network.sections] == [2.5, 27.5, 2]


def test_a_turnaround_to_an_id_that_two_trains_have_is_not_guessed(own):
    project = formats.load(own("branch.fpl", ('id="3"', 'id="2"')))
    assert not project.links
    assert any("without an id of their own" in warning for warning in project.warnings)


def test_a_date_picks_the_trains_of_its_weekday(own):
    path = own("branch.fpl")
    assert any("--date" in warning for warning in formats.load(path).warnings)
    assert [train.name for train in formats.load(path, date="2026-03-07").trains] == ["N 4"]
    assert list(formats.service_days(path).values()) == [2, 2, 2, 2, 2, 1, 1]


def test_a_train_whose_time_runs_backwards_is_left_out_by_name(own):
    project = formats.load(own("branch.fpl", ('a="08:00"', 'a="07:50"')))
    assert [train.name for train in project.trains] == ["R 1", "N 4"]
    assert any("R 2 (at Bö, 07:55 to 07:50)" in warning for warning in project.warnings)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('d="07:40"', 'd="7h40"'), r'row 27: .* has d="7h40", which is not a time'),
        (('<t a="" d="07:55"/>', ""), "has 3 rows of times for 4 stations"),
        (('kml="55.0"', 'kml="far"'), 'sta "Cove" has "far" as kml'),
        (('d="0000011"', 'd="Sat"'), "not a week"),
    ],
)
def test_a_fault_is_named(own, change, cause):
    with pytest.raises(FileError, match=cause):
        formats.load(own("branch.fpl", change))
