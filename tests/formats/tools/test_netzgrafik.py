"""Reading the Netzgrafik-Editor's export."""

import pytest

from stringline import formats, rules
from stringline.model import FileError
from stringline.rules import editing

FILE = "netzgrafik.json"


def test_each_direction_of_a_trainrun_is_a_pattern_in_its_own_hours(own, told):
    project = formats.load(own(FILE))
    assert [(p.name, p.interval // 60, p.count) for p in project.patterns] == [
        ("IC 5/1", 120, 9),
        ("IC 5/2", 120, 9),
        ("S 9/1", 30, 3),
        ("S 9/7", 30, 2),
    ]
    assert told(project, "IC 5/1") == "Ås 06:50, Bö 07:05 07:07, Cove 08:17"
    assert told(project, "IC 5/4") == "Cove 07:43, Bö 08:53 08:55, Ås 09:10"
    assert told(project, "S 9/7") == "Bö 16:10, Fell 16:22:30"
    assert not rules.find_conflicts(project)


def test_platforms_headways_and_connections_are_kept(own):
    project = formats.load(own(FILE))
    assert {len(station.tracks) for station in project.network.stations} == {3}
    assert [section.headway for section in project.network.sections] == [180, 180, 120]
    assert [(k.first.train, k.second.train, k.least) for k in project.links] == [
        ("IC 5/1", "S 9/5", 180)
    ]


def test_a_pattern_can_be_edited_as_one(own, told):
    project = editing.update_pattern(formats.load(own(FILE)), "S 9/7", every=900)
    assert len(project.members["S 9/7"]) == 3
    assert told(project, "S 9/9") == "Bö 16:25, Fell 16:37:30"


def test_sections_are_joined_in_a_file_without_ports(own, told):
    project = formats.load(own(FILE, ('"ports"', '"unknown"')))
    assert told(project, "IC 5/1") == "Ås 06:50, Bö 07:05 07:07, Cove 08:17"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('"targetNodeId": 4', '"targetNodeId": 44'), "section 3 does not join two"),
        (('"frequencyId": 2', '"frequencyId": 7'), '"IC 5" has an unknown category or frequency'),
        (('"time": 22.5', '"time": null'), '"S 9" has a section without a time'),
        (('"frequency": 30', '"frequency": 0'), r"trainrunFrequencies\[0\].frequency"),
    ],
)
def test_a_fault_is_named(own, change, cause):
    with pytest.raises(FileError, match=cause):
        formats.load(own(FILE, change))
