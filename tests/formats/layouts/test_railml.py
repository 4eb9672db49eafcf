"""railML 2 and 3 infrastructure."""

import re

import pytest

from stringline import formats
from stringline.cli import reports
from stringline.model import FileError
from stringline.model.layout import Berth, NodeKind
from stringline.model.layouts.attach import attach
from stringline.model.layouts.faults import find_faults
from stringline.model.layouts.topology import length_of, onward


def layout_of(path):
    return formats.load(path).network.layouts[0]


def without(path, *tags):
    text = path.read_text()
    for tag in tags:
        text = re.sub(f"<{tag}[ >].*?</{tag}>", "", text, flags=re.DOTALL)
    path.write_text(text)
    return path


def tracks(segments):
    return list(dict.fromkeys(segment.partition("/")[0] for segment in segments))


def test_version_2_gives_stations_platforms_and_lengths(own):
    project = formats.load(own("loop2.railml"))
    (layout,) = project.network.layouts
    stations = {station.name: station.boundary for station in project.network.stations}
    assert stations == {"Birch": False, "Ash": True, "Cove": True}
    assert {p.berth.track: p.length for p in layout.platforms} == {"1": 200, "2": 150}
    assert length_of(layout, layout.segment_by_id) == 3000 + 820 + 90
    into_loop = next(r for r in layout.routes_between["Ash", "Birch"] if r.end.track == "2")
    assert length_of(layout, into_loop.segments) == 1000 + 300 + 150
    assert [tracks(route.segments) for route in layout.signal_routes] == [
        ["main"],
        ["main", "loop"],
    ]
    assert not find_faults(layout)


def test_signals_face_their_direction_and_share_a_node_with_their_detector(own):
    layout = layout_of(own("loop2.railml"))
    signals = {signal.id: signal for signal in layout.signals}
    assert layout.segment_by_id[signals["a"].approach].end == signals["a"].node
    assert layout.segment_by_id[signals["f"].approach].start == signals["f"].node
    assert len({leg.circuit for leg in layout.segments_at[signals["a"].node]}) == 2
    assert [signal.id for signal in layout.signals if not signal.main] == ["va"]
    assert len(layout.circuits) == 6


def test_speeds_change_along_a_track_and_hold_over_a_curved_switch(own):
    layout = layout_of(own("loop2.railml"))
    metres = {}
    for segment in layout.segments:
        metres[segment.speed] = metres.get(segment.speed, 0) + segment.length
    assert metres == {120: 2400, 70: 600, 40: 50, 60: 770, 100: 90}


@pytest.mark.parametrize(("out", "back", "side"), [("left", "right", -1), ("right", "left", 1)])
def test_a_loop_is_drawn_on_the_side_that_its_switches_give(own, out, back, side):
    layout = layout_of(
        own(
            "loop2.railml",
            ('"outgoing" course="left"', f'"outgoing" course="{out}"'),
            ('"incoming" course="right"', f'"incoming" course="{back}"'),
        )
    )
    nodes = layout.node_by_id
    assert nodes["west"].x < nodes["east"].x
    assert nodes["west"].y == nodes["east"].y
    assert nodes["w3"].y - nodes["w1"].y == 2 * side


def test_what_a_file_lacks_is_derived_and_said(own):
    tags = "ocsElements", "platformEdges", "routes"
    project = formats.load(without(own("loop2.railml"), *tags))
    (layout,) = project.network.layouts
    for lacking in ("platforms", "main signals", "train detectors", "routes"):
        assert any(f"has no {lacking}" in warning for warning in project.warnings)
    assert len(layout.platforms) == 2
    assert not find_faults(layout)
    keys, lines = reports.info(project)
    assert (keys["signals"], keys["in_use"]["signals"]) == (0, len(layout.signals))
    assert any(f"0 in the file, {len(layout.signals)} here" in line for line in lines)


def test_the_counts_of_the_file_are_saved_and_last_until_the_layout_is_edited(own, tmp_path):
    project = formats.load(own("loop2.railml"))
    (saved,) = formats.save(project, tmp_path / "loop.stringline")
    assert formats.load(saved) == project
    (layout,) = project.network.layouts
    assert layout.listed == {"signals": 7, "switches": 3, "routes": 2}
    assert attach(project.network, layout).layouts[0].listed == {}


def two_tracks_and(tmp_path, junction, other=""):
    def track(name, begin, end, inner=""):
        return (
            f'<track id="{name}"><trackTopology><trackBegin pos="0">{begin}</trackBegin>'
            f'<trackEnd pos="500">{end}</trackEnd><connections>{inner}</connections>'
            "</trackTopology></track>"
        )

    parts = track("a", "<openEnd/>", "<openEnd/>", junction)
    if other:
        parts += track("b", "<openEnd/>", "<openEnd/>", other)
    else:
        parts += track("b", "<openEnd/>", '<connection id="b1" ref="in"/>')
        parts += track("c", '<connection id="c0" ref="out"/>', "<openEnd/>")
    path = tmp_path / "small.xml"
    path.write_text(f"<infrastructure><tracks>{parts}</tracks></infrastructure>")
    return layout_of(path)


@pytest.mark.parametrize(
    ("kind", "node", "from_a", "from_b"),
    [
        ("simpleCrossing", NodeKind.CROSSING, ["a"], ["c"]),
        ("simpleSwitchCrossing", NodeKind.SLIP, ["a"], ["c", "a"]),
        ("doubleSwitchCrossing", NodeKind.SLIP, ["a", "c"], ["c", "a"]),
    ],
)
def test_a_crossing_has_the_ways_of_its_type(tmp_path, kind, node, from_a, from_b):
    layout = two_tracks_and(
        tmp_path,
        f'<crossing id="x" pos="250" type="{kind}">'
        '<connection id="out" ref="c0" orientation="outgoing" passable="false"/>'
        '<connection id="in" ref="b1" orientation="incoming" passable="true"/></crossing>',
    )
    assert layout.node_by_id["x"].kind is node
    first = layout.node_by_id["x"].ways[0][0]
    second = next(s.id for s in layout.segments_at["x"] if s.end == "x" and s.id != first)
    reached = [[leg.id for leg in onward(layout, "x", start)] for start in (first, second)]
    origin = {leg.id: "a" for leg in onward(layout, "x", first)[:1]}
    assert [[origin.get(leg, "c") for leg in legs] for legs in reached] == [from_a, from_b]


def test_two_switches_may_connect_without_a_track_between(tmp_path):
    switch = (
        '<switch id="{0}" pos="250"><connection id="{0}c" ref="{1}c" orientation="{2}"/></switch>'
    )
    layout = two_tracks_and(
        tmp_path, switch.format("p", "q", "outgoing"), switch.format("q", "p", "incoming")
    )
    assert [node.id for node in layout.nodes if node.kind is NodeKind.SWITCH] == ["p", "q"]
    assert len(layout.routes) == 6


def test_version_3_reads_lengths_and_positions_in_each_form(own):
    layout = layout_of(own("terminus3.railml"))
    circuits = {
        name: length_of(layout, [s.id for s in layout.segments if s.circuit == name])
        for name in layout.circuits
    }
    assert circuits == {"L": 1800, "W": 360, "P1": 320, "P2": 420}
    platforms = {p.berth: length_of(layout, p.segments) for p in layout.platforms}
    assert platforms == {Berth("Cove", "1"): 250, Berth("Cove", "2"): 250}
    assert [signal.id for signal in layout.signals if signal.main] == ["home", "out1", "out2"]
    (route,) = layout.signal_routes
    assert (tracks(route.segments), length_of(layout, route.segments)) == (["line", "two"], 700)
    assert len(layout.routes) == 4


def test_a_drawing_in_the_file_is_kept_unless_tracks_lie_on_each_other(own):
    nodes = layout_of(own("terminus3.railml")).node_by_id
    assert [(nodes[n].x, nodes[n].y) for n in ("in", "w", "b1", "b2")] == [
        (0, 0),
        (20, 0),
        (40, 0),
        (40, 2),
    ]
    nodes = layout_of(own("terminus3.railml", ('y="100"', 'y="0"'))).node_by_id
    assert nodes["b2"].y - nodes["b1"].y == 2


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("loop2", 'ref="c2"', 'ref="gone"', 'connection "c1" refers to the connection "gone"'),
        ("loop2", 'ref="c1"', 'ref="gone"', 'connection "c2" refers to the connection "gone"'),
        ("loop2", 'ref="c6"', 'ref="c2"', 'connection "c5" refers to .* leads elsewhere'),
        ("loop2", 'ocp id="birch"', 'ocp id="b"', 'platformEdge "p1" refers to the ocp "birch"'),
        ("loop2", 'pos="1800"', 'pos="far"', 'switch "w2" has pos="far", which is not a number'),
        ("loop2", 'pos="1800"', 'pos="9000"', 'switch "w2" lies at 9000 m on a track of 3000 m'),
        ("loop2", "</tracks>", "", r"the XML is damaged"),
        ("terminus3", '<elementB ref="one"', '<elementB ref="x"', 'netRelation "r1" .* "x"'),
        ("terminus3", 'Ref="r2"', 'Ref="x"', 'switchIS "w" refers to the netRelation "x"'),
        ("terminus3", '"one" applicationD', '"x" applicationD', 'signalIS "out1" .* "x"'),
    ],
)
def test_a_fault_is_told_with_its_element_and_row(own, name, old, new, words):
    with pytest.raises(FileError, match=rf"{name}.railml, row \d+: .*{words}"):
        formats.load(own(f"{name}.railml", (old, new)))


def test_a_route_to_an_unknown_signal_is_left_out_by_name(own):
    project = formats.load(own("loop2.railml", ('exitRef="n2"', 'exitRef="gone"')))
    assert any('a-n2 (there is no "gone"' in warning for warning in project.warnings)
    assert [route.id for route in project.network.layouts[0].signal_routes] == ["a-n1"]


def test_a_file_without_tracks_or_trains_is_refused(tmp_path):
    path = tmp_path / "t.xml"
    path.write_text("<railml><infrastructure/><timetable><trainParts/></timetable></railml>")
    with pytest.raises(FileError, match="no tracks, and no trains"):
        formats.load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_need_not_be_the_declared_one(own, encoding):
    path = own("loop2.railml", ("Birch", "Bjørk"))
    clean = formats.load(path)
    path.write_text("  \n" + path.read_text(encoding="utf-8"), encoding=encoding)
    assert formats.load(path).network == clean.network


def test_xml_never_reads_another_file(own, tmp_path):
    other = tmp_path / "other.dtd"
    other.write_text('<!ATTLIST ocp name CDATA "Leaked">')
    unnamed = '<ocp id="birch" name="Birch"/>', '<ocp id="birch"/>'
    outside = "<railml ", f'<!DOCTYPE railml SYSTEM "{other.as_uri()}"><railml '
    assert "birch" in formats.load(own("loop2.railml", unnamed, outside)).network.station_by_id
    entity = "<railml ", f'<!DOCTYPE railml [<!ENTITY e SYSTEM "{other.as_uri()}">]><railml '
    with pytest.raises(FileError, match="entities"):
        formats.load(own("loop2.railml", entity, ("<routes>", "<routes>&e;")))
