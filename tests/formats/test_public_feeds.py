"""Real feeds against the counts of an unrelated reader."""

import csv
import json
from collections import Counter
from functools import cache

import pytest

from stringline import formats, rules
from stringline.model.clock import format_time, parse_time

CALTRAIN, CALTRAIN_2017 = "gtfs/caltrain-2026/feed", "gtfs/caltrain-2017/feed"
ROMANIA, SUBTE = "gtfs/romania/feed", "gtfs/buenos-aires-subte/feed"
ZIPPED = ["gtfs/bart/bart.zip", "gtfs/viarail/viarail.zip", "gtfs/lirr/gtfslirr.zip"]


@pytest.fixture(scope="module")
def opened(public_data):
    counts = json.loads((public_data / "expected.json").read_bytes())
    return cache(
        lambda name: (
            formats.load(public_data / name, date=counts[name]["service_date"]),
            counts[name],
        )
    )


@pytest.mark.parametrize("name", [CALTRAIN, CALTRAIN_2017, ROMANIA, SUBTE, *ZIPPED])
def test_a_feed_gives_its_counts_and_has_no_conflicts(opened, name):
    project, expected = opened(name)
    trips = expected["rail_trips_on_date"]
    assert len(project.trains) == expected.get("rail_runs_on_date_frequencies_expanded", trips)
    stations = 29 if name == CALTRAIN_2017 else expected["stations_on_date"]
    assert len(project.network.stations) == stations
    assert rules.find_conflicts(project) == []
    assert len(project.categories) <= 12
    assert min(section.headway for section in project.network.sections) >= 60
    if name != SUBTE:
        calls = [call for train in project.trains for call in train.calls if not call.estimated]
        assert len(calls) == expected["stop_events_on_date"]
        assert expected["span_on_date"] == {
            "earliest": format_time(min(call.arrival for call in calls)),
            "latest": format_time(max(call.departure for call in calls)),
        }


@pytest.mark.parametrize("name", [CALTRAIN, ROMANIA])
def test_no_published_time_is_changed(opened, public_data, name):
    published = {}
    with (public_data / name / "stop_times.txt").open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            times = row["arrival_time"], row["departure_time"]
            published.setdefault(row["trip_id"], []).extend(
                parse_time(text or max(times)) for text in times
            )
    known = {tuple(times[1:-1]) for times in published.values()}
    for train in opened(name)[0].trains:
        timings = [t for t, call in zip(train.plan, train.calls, strict=True) if not call.estimated]
        assert tuple(time for t in timings for time in (t.arrival, t.departure))[1:-1] in known


@pytest.mark.parametrize("name", [CALTRAIN, CALTRAIN_2017])
def test_caltrain_is_one_line_that_is_double_as_far_as_san_jose(opened, name):
    network = opened(name)[0].network
    assert [len(corridor.stations) for corridor in network.corridors] == [29]
    assert [section.start for section in network.sections] == list(
        network.corridors[0].stations[:-1]
    )
    tracks = Counter(len(section.tracks) for section in network.sections[:22])
    assert tracks[2] >= 18
    assert set(tracks) <= {2, 3}
    assert Counter(section.headway for section in network.sections)[180] >= 24


def test_romania_is_mostly_single_track_and_has_few_rings(opened):
    network = opened(ROMANIA)[0].network
    assert sum(len(section.tracks) == 1 for section in network.sections) > 1200
    assert len(network.sections) - len(network.stations) < 40


def test_a_feed_survives_the_csv_pair_with_its_tracks(opened, tmp_path):
    project = opened(CALTRAIN_2017)[0]
    timetable, line = formats.save(project, tmp_path / "caltrain.csv")
    again = formats.load(timetable, line=line)
    assert again.trains == project.trains
    assert rules.find_conflicts(again) == []
