"""Public files of other tools, against counts from an unrelated reader."""

import json

import pytest

from stringline import formats
from stringline.cli import reports


@pytest.fixture
def files(public_data):
    def of(folder):
        expected = json.loads((public_data / "expected.json").read_text(encoding="utf-8"))
        names = [name for name in expected if name.startswith(folder)]
        assert names
        return [(formats.load(public_data / name), expected[name]) for name in names]

    return of


def test_fpl_files(files):
    for project, expected in files("fpl/"):
        keys = reports.info(project)[0]
        assert (keys["stations"], keys["trains"]) == (expected["stations"], expected["trains"])
        assert keys["stops"] == expected["timed_events"]
        assert keys["last"] == expected["latest_unwrapped"]
        assert expected["trains_wrapping_midnight"] or keys["first"] == expected["earliest"]


def test_railml_timetables(files):
    for project, expected in files("railml2/opentrack-timetable/"):
        keys, counts = reports.info(project)[0], expected["elements"]
        assert (keys["stations"], keys["trains"]) == (counts["ocp"], counts["train"])
        assert keys["stops"] == counts["ocpTT"] - expected["quirks"]["ocpTT_without_time"]
        assert (keys["first"], keys["last"]) == (expected["earliest"], expected["latest"])


def test_netzgrafik_files(files):
    for project, expected in files("netzgrafik/"):
        assert len(project.network.stations) == expected["nodes"]
        minutes = [str(pattern.interval // 60) for pattern in project.patterns]
        assert {each: minutes.count(each) / 2 for each in minutes} == expected["period_minutes"]
        firsts = [project.members[pattern.id][0, 0] for pattern in project.patterns]
        assert sum(len(train.calls) - 1 for train in firsts) == 2 * expected["sections"]
        passes = sum(not call.stop for train in firsts for call in train.calls)
        assert passes == 2 * expected["nonstop_transitions"]
