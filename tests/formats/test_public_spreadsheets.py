"""Public spreadsheets open unaided, with the figures that another reader found in them."""

import json

import stringline
from stringline.cli import reports


def test_each_has_the_expected_counts(public_data):
    for name, expected in json.loads((public_data / "expected.json").read_text("utf-8")).items():
        if name.startswith("spreadsheet/"):
            found, _ = reports.info(stringline.load(public_data / name))
            assert found["stations"] == expected["stations"], name
            assert found["trains"] == expected.get("trains", 0), name
            assert found["stops"] == expected.get("timed_events", expected.get("stop_events", 0))
            assert found["last"] == expected.get("latest_unwrapped"), name


def test_two_sheets_are_the_two_directions(public_data):
    project = stringline.load(sorted((public_data / "spreadsheet/caltrain-matrix").iterdir()))
    found, _ = reports.info(project)
    assert (found["trains"], found["stops"], found["sections"]) == (112, 2142, 29)
    assert not stringline.check(project).conflicts


def test_a_workbook_of_distances_is_the_line(public_data):
    timetable, line = sorted((public_data / "spreadsheet/china-hsr-xlsx").iterdir())
    project = stringline.load(timetable, line=line)
    assert sum(section.length for section in project.network.sections) == 269
    assert not stringline.check(project).conflicts
