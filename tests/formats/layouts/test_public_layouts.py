"""The public railML and OSRD files: their counts, their drawings, and trains over them."""

import json
from functools import cache

import pytest

from stringline import formats, rules, solver
from stringline.cli import reports
from stringline.model.layouts import schematic
from stringline.rules.routing import add_train

FILES = [
    "railml2/arna/arna.railml",
    "railml2/eidsvoll/eidsvoll.railml",
    "railml2/weert/weert.railml",
    "railml2/railoscope-nor/Simplest Example.xml",
    "railml3/gicsafe-layouts/Example_1.railml",
    "railml3/gicsafe-layouts/Example_3.railml",
    "railml3/simple-example-v04/railML_SimpleExample_v11_railML3-1_04.xml",
    "osrd/small_infra/infra.json",
    "osrd/tiny_infra/infra.json",
]
KEYS = {
    "signals": ("signal", "signalIS", "signals"),
    "switches": ("switch", "switchIS", "switches"),
    "routes": ("route", "routes"),
    "track_circuits": ("tvdSection",),
}
loaded = cache(formats.load)


@pytest.fixture(params=FILES)
def name(request):
    return request.param


def test_info_gives_the_counts_of_the_file(public_data, name):
    expected = json.loads((public_data / "expected.json").read_text())[name]
    counts = {"signal": 0} | expected.get("elements", expected)
    if "switch_types" in expected:
        counts["switches"] -= expected["switch_types"].get("link", 0)
    wanted = {key: counts[tag] for key, tags in KEYS.items() for tag in tags if tag in counts}
    project = loaded(public_data / name)
    keys, _ = reports.info(project)
    assert {key: keys[key] for key in wanted} == wanted
    (layout,) = project.network.layouts
    assert len(layout.signal_routes) == wanted.get("routes", 0)
    assert len(layout.signals) == wanted["signals"] or not wanted["signals"]
    assert sum(bool(node.ways) for node in layout.nodes) >= wanted["switches"]


def test_no_tracks_overlap_as_read_or_as_arranged(public_data, name):
    (layout,) = loaded(public_data / name).network.layouts
    assert not list(schematic.overlaps(layout))
    assert not list(schematic.overlaps(schematic.arrange(layout, {})))


def with_trains(project, journeys, interval):
    for number, berths in enumerate(journeys):
        project, _ = add_train(project, f"T{number}", "Train", berths, 3600 + interval * number)
    return project


def test_a_train_runs_between_any_two_berths_that_a_route_joins(public_data, name):
    project = loaded(public_data / name)
    (layout,) = project.network.layouts
    pairs = list(dict.fromkeys((route.start, route.end) for route in layout.routes))
    berths = {*layout.platform_at, *(end.berth for end in layout.line_ends)}
    assert {berth for pair in pairs for berth in pair} == berths
    assert not rules.find_conflicts(with_trains(project, pairs, 7200))


def test_crowded_trains_are_solved(public_data, name):
    project = loaded(public_data / name)
    (layout,) = project.network.layouts
    journeys = [
        (first.start, first.end, then.end)
        for first in layout.routes
        for then in layout.routes
        if first.end == then.start and first.end in layout.platform_at
    ]
    project = with_trains(project, (journeys * 10)[:: len(journeys) + 1 + len(journeys) // 9], 45)
    assert rules.find_conflicts(project)
    result = solver.solve(project, time_limit=20, iterations=5)
    assert result.has_plan
    assert not rules.find_conflicts(result.project)


def test_osrd_trains_find_their_infrastructure_and_are_solved(public_data):
    project = formats.load(public_data / "osrd/timetable-small_infra/train_schedules.json")
    keys, _ = reports.info(project)
    assert (keys["name"], keys["trains"], keys["first"]) == ("small_infra", 20, "03:00:00")
    result = solver.solve(project, time_limit=20, iterations=5)
    assert result.has_plan
    assert not rules.find_conflicts(result.project)
