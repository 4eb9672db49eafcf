"""A template gives a plain station a layout, and trains are carried through it."""

from pathlib import Path

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.formats import load
from stringline.model import EditError, Event, Link, LinkKind
from stringline.model.edits import lock_order
from stringline.model.layouts.faults import find_faults
from stringline.rules import find_conflicts
from stringline.rules.templates import Template, apply_template, templates_for

SAMPLES = Path(__file__).parents[3] / "sample_data"


def times_elsewhere(project, stations):
    return [
        [(call.arrival, call.departure) for call in each.calls if call.station in stations]
        for each in project.trains
    ]


def assert_sound(project):
    assert [c for c in find_conflicts(project) if len(c.trains) == 1] == []
    assert [fault for layout in project.network.layouts for fault in find_faults(layout)] == []


def test_a_stop_gets_a_platform_and_a_pass_runs_from_boundary_to_boundary():
    before = project(
        line(),
        train("Stops", "A 7:00, B 7:10 7:12, C 7:22", track="2"),
        train("Passes", "C 8:00, B 8:10, A 8:20"),
    )
    after = apply_template(before, "B", Template.PASSING_LOOP)
    stops, passes = after.trains
    assert [call.station for call in stops.calls] == ["A", "B west", "B", "B east", "C"]
    assert [call.station for call in passes.calls] == ["C", "B east", "B west", "A"]
    assert (stops.calls[2], stops.plan[2].track) == (before.trains[0].calls[1], "2")
    assert after.network.corridors[0].stations == ("A", "B west", "B", "B east", "C")
    assert after.network.section_by_id["A-B"].length == pytest.approx(8.8, abs=0.01)
    assert times_elsewhere(after, "AC") == times_elsewhere(before, "AC")
    assert find_conflicts(after) == []


def test_a_train_without_time_to_spare_arrives_later():
    before = project(line("AB"), train("Quick", "A 7:00, B 7:04"))
    after = apply_template(before, "B", Template.TERMINUS)
    assert after.trains[0].calls[0] == before.trains[0].calls[0]
    assert 0 < after.trains[0].calls[-1].arrival - before.trains[0].calls[-1].arrival < 90
    assert_sound(after)


def test_a_held_pass_is_held_at_a_signal():
    held = train("Held", "A 7:00, B 7:10, C 7:20")
    plan = train("Held", "A 7:00, B 7:10 7:15, C 7:25").plan
    after = apply_template(project(line(), replace(held, plan=plan)), "B", Template.THROUGH_STATION)
    assert after.trains[0].plan[1].holds == (0, 300)
    assert after.trains[0].plan[-1] == plan[-1]
    assert_sound(after)


def test_links_follow_their_calls():
    trains = train("1", "A 7:00, B 7:10, C 7:20"), train("2", "A 7:10, B 7:20 7:21, C 7:31")
    back = train("3", "C 7:45, B 7:55, A 8:05")
    links = (
        Link(LinkKind.TURNAROUND, Event("2", 2, False), Event("3", 0, True), 300),
        Link(LinkKind.CONNECTION, Event("1", 1, False), Event("2", 1, True), 660, 660),
    )
    before = lock_order(project(line(), *trains, back, links=links), "1", "2")
    after = apply_template(before, "B", Template.THROUGH_STATION)
    assert after.links[0].first == Event("2", 4, False)
    assert (after.links[-1].first.call, after.links[-1].second.call) == (2, 3)
    assert find_conflicts(after) == find_conflicts(before) == []


def test_a_template_that_does_not_fit_is_refused():
    before = project(line())
    assert templates_for(before, "A") == (Template.TERMINUS,)
    with pytest.raises(EditError, match="three or more lines, and B has 2"):
        apply_template(before, "B", Template.JUNCTION)
    with pytest.raises(EditError, match="already"):
        apply_template(apply_template(before, "A", Template.TERMINUS), "A", Template.TERMINUS)


@pytest.mark.parametrize(
    ("sample", "station"),
    [("demo", "Belwick"), ("demo", "Kestwick"), ("demo", "Marlhaven"), ("week", "Korsvalla")],
)
def test_the_samples_keep_their_times_at_other_stations(sample, station):
    before = load(SAMPLES / f"{sample}.stringline")
    others = before.network.station_by_id.keys() - {station}
    results = [apply_template(before, station, each) for each in templates_for(before, station)]
    assert times_elsewhere(results[0], others) == times_elsewhere(before, others)
    for after in results:
        assert_sound(after)


def test_every_station_of_caltrain_takes_a_layout(public_data):
    after = before = load(public_data / "gtfs" / "caltrain-2026")
    for station in before.network.station_by_id:
        after = apply_template(after, station, templates_for(after, station)[0])
    assert len(after.network.layouts) == len(before.network.stations)
    assert_sound(after)
