"""OSRD's RailJSON and train schedules."""

import json
import time

import pytest

from stringline import formats, rules
from stringline.model import FileError
from stringline.model.clock import format_time
from stringline.model.layout import NodeKind


@pytest.fixture
def load(own):
    return lambda *changes: formats.load(own("trains.json", *changes), line=own("infra.json"))


def running_time(train):
    return train.calls[-1].arrival - train.calls[-2].departure


def test_operational_points_are_stations_and_links_are_no_switches(own):
    project = formats.load(own("infra.json"))
    (layout,) = project.network.layouts
    tracks = {s.name: sorted(track.name for track in s.tracks) for s in project.network.stations}
    assert tracks == {"Ash": ["west"], "Birch": ["one", "two"], "Cove": ["far"]}
    assert [node.id for node in layout.nodes if node.kind is NodeKind.SWITCH] == ["w1", "w2"]
    assert layout.listed == {"signals": 8, "switches": 2, "routes": 2}
    assert {route.segments[-1].partition("/")[0] for route in layout.signal_routes} == {
        "one",
        "two",
    }
    assert {segment.speed for segment in layout.segments} == {72}


def test_given_times_are_kept_and_the_others_computed(load):
    project = load()
    down, up = project.trains
    assert project.date == "2026-03-02"
    assert [format_time(t) for t in (down.calls[0].departure, down.calls[1].arrival)] == [
        "23:50:00",
        "23:56:00",
    ]
    assert down.calls[1].departure - down.calls[1].arrival == 90
    assert [call.estimated for call in down.calls] == [False, False, True]
    assert format_time(up.calls[0].departure) == "23:52:00"
    # 6,410 m at 20 m/s, and 20 s lost in starting and in stopping.
    assert running_time(up) == pytest.approx(6410 / 20 + 40, abs=2)
    assert not {c.kind for c in rules.find_conflicts(project)} - {"circuit", "track"}


@pytest.mark.parametrize("track", ["one", "two"])
def test_a_train_takes_the_track_that_it_is_to_pass(load, track):
    project = load(('"track": "two"', f'"track": "{track}"'))
    route = project.network.layouts[0].route_by_id[project.trains[1].plan[0].route]
    assert {s.partition("/")[0] for s in route.segments} & {"one", "two"} == {track}


def test_a_margin_lengthens_the_run(load):
    plain = running_time(load().trains[0])
    assert running_time(load(('"0%"', '"10%"')).trains[0]) == round(1.1 * plain)
    assert running_time(load(('"0%"', '"100min/100km"')).trains[0]) == plain + 180


def test_a_time_that_cannot_be_kept_is_said(load):
    project = load(('"PT6M"', '"PT1M"'))
    assert project.trains[0].calls[1].estimated
    assert any("cannot reach" in warning and "Down" in warning for warning in project.warnings)


def test_a_train_may_end_anywhere_on_a_track(load):
    project = load(('"id": "c", "uic": 1', '"id": "c", "track": "west", "offset": 1500000'))
    assert project.trains[1].calls[-1].station == "west km 1.5"


def test_newer_files_nest_their_places_and_repeat_trains(own):
    path = own("trains.json")
    down, up = json.loads(path.read_text())
    point = {"type": "trigram", "trigram": "BIR", "secondary_code": None}
    down["path"][1] = {"id": "b", "location": {"operational_point": point, "track_id": "two"}}
    up["paced"] = {"time_window": "PT1H", "interval": "PT20M"}
    path.write_text(json.dumps({"train_schedules": [down], "paced_trains": [up]}))
    trains = formats.load(path, line=own("infra.json")).trains
    assert trains[0].plan[1].track == "two"
    assert [train.calls[0].departure - trains[1].calls[0].departure for train in trains[1:]] == [
        0,
        1200,
        2400,
    ]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set")
@pytest.mark.parametrize("changes", [(), (("+01:00", ""), (":00Z", ":00"))])
def test_the_computers_time_zone_does_not_matter(load, monkeypatch, changes):
    projects = []
    for zone in ("WEST+11", "EAST-13"):
        with monkeypatch.context() as patch:
            patch.setenv("TZ", zone)
            time.tzset()
            projects.append(load(*changes))
        time.tzset()
    assert projects[0] == projects[1]


def test_the_infrastructure_is_found_beside_the_schedules_and_in_their_folder(own, tmp_path):
    own("infra.json")
    for path in (own("trains.json"), tmp_path):
        project = formats.load(path)
        assert len(project.trains) == 2
        assert "run on infra.json" in project.warnings[0]


def test_of_the_neighbouring_folders_the_one_with_all_places_is_taken(own):
    trains = own("trains.json", folder="timetable")
    own("infra.json", ('"uic": 3', '"uic": 4'), folder="a")
    with pytest.raises(FileError, match="give its RailJSON with --line"):
        formats.load(trains)
    own("infra.json", folder="b")
    assert formats.load(trains).name == "b"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"id": "two"', '"id": "x"', 'switch "w1" refers to the track section "two"'),
        ('"s3", "track": "one"', '"s3", "track": "x"', 'signal "s3" refers to .* "x"'),
        ('"position": 2800', '"position": 4000', 'signal "s0" lies at 4000 m'),
        ('"link"', '"turntable"', 'switch "joint" is of the type "turntable"'),
        ('{"w1": "A_B2"}', '{"w9": "A_B2"}', 'route "in two" sets the switch "w9"'),
        ('"length": 1010', '"length": "long"', r"track_sections\[2\].length: expected"),
        ('"uic": 3', '"uic": 4', 'train "Up" runs by the operational point "UIC 3"'),
    ],
)
def test_a_fault_is_told_with_its_element(own, old, new, words):
    with pytest.raises(FileError, match=words):
        formats.load(own("trains.json"), line=own("infra.json", (old, new)))
