"""Reading railML 2 timetables."""

import datetime

import pytest

from stringline import formats, rules
from stringline.model import FileError, Window

FILE = "timetable.railml"
WITHOUT_TRACKS = ("<tracks>", "<!--"), ("</tracks>", "-->")


@pytest.mark.parametrize("changes", [(), WITHOUT_TRACKS])
def test_parts_are_joined_and_missing_times_estimated(own, told, changes):
    project = formats.load(own(FILE, *changes))
    assert [(t.name, t.category) for t in project.trains] == [("101", "RE"), ("N 4", "N")]
    assert told(project, "101") == "Ås 07:00, Bö 07:10 07:12, Cove 07:32"
    assert told(project, "N 4") == "Cove 23:38, Bö 23:58 24:02, Ås ~24:26"
    assert project.trains[0].calls[0].arrival_window == Window(earliest=6 * 3600 + 55 * 60)
    assert project.trains[1].calls[1].least_dwell == 90
    assert "A train has one set of times, so these are not read: published." in project.warnings
    assert any("describes no tracks" in warning for warning in project.warnings) == bool(changes)
    assert not rules.find_conflicts(project)


def test_sections_run_from_ocp_to_ocp_over_connections(own):
    sections = formats.load(own(FILE)).network.section_between
    assert (sections["Ås", "Bö"].length, sections["Bö", "Cove"].length) == (10, 20)


def test_tracks_that_do_not_carry_the_trains_give_way_to_inferred_ones(own):
    project = formats.load(own(FILE, ('<macroscopicNode ocpRef="c"/>', "")))
    assert len(project.trains) == 2
    assert any('no line leads from "Bö" to "Cove"' in warning for warning in project.warnings)


def test_a_timetable_alone_names_its_stations_by_their_ids(own, told):
    project = formats.load(own(FILE, ("<infrastructure", "<!--"), ("</infrastructure>", "-->")))
    assert told(project, "101") == "a 07:00, b 07:10 07:12, c 07:32"


def test_bit_masks_rules_and_exceptions_give_the_days(own):
    days = formats.service_days(own(FILE))
    assert days == {datetime.date(2026, 3, 2 + n): c for n, c in enumerate([1, 1, 1, 1, 2, 1])}
    assert [train.name for train in formats.load(own(FILE), date="2026-03-07").trains] == ["N 4"]
    with pytest.raises(FileError, match="no train runs on 2026-03-08"):
        formats.load(own(FILE), date="2026-03-08")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('<trainPartRef ref="p2"/>', '<trainPartRef ref="p9"/>'), 'the trainPart "p9"'),
        (("07:32:00", "07:72:00"), 'trainPart "p2" has arrival="07:72:00"'),
        (("PT1M30S", "90"), "not a duration"),
        (("2026-03-02", "March"), "not a date"),
    ],
)
def test_a_fault_is_named(own, change, cause):
    with pytest.raises(FileError, match=cause):
        formats.load(own(FILE, change))
