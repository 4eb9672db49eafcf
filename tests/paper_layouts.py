"""Layouts small enough to work out on paper. Trains run at 72 km/h, which is 20 m/s."""

from itertools import pairwise

from msgspec.structs import replace

from stringline.model import Category, Network, Project, Section, Station, Track
from stringline.model.layout import (
    Berth,
    Layout,
    LineEnd,
    Node,
    NodeKind,
    Platform,
    Route,
    Segment,
    Signal,
)
from stringline.model.layouts.schematic import arrange
from stringline.rules.routing import add_train

#: It takes 40 s and 400 m to reach 20 m/s, and the same to stop.
STOCK = Category("R", "Regional", length=200.0, acceleration=0.5, deceleration=0.5)
WEST, EAST = Berth("W", "1"), Berth("E", "1")
ONE, TWO = Berth("P", "1"), Berth("P", "2")


def project_of(layout):
    """A project with the stations and sections that the layout's berths and routes call for."""
    tracks = {}
    for each in layout.platforms + layout.line_ends:
        tracks.setdefault(each.berth.station, []).append(Track(each.berth.track))
    ends = {end.berth.station for end in layout.line_ends}
    stations = tuple(
        Station(name, name, tuple(own), layout=layout.id, boundary=name in ends)
        for name, own in tracks.items()
    )
    sections = {}
    for route in layout.routes:
        a, b = route.start.station, route.end.station
        km = sum(layout.segment_by_id[segment].length for segment in route.segments) / 1000
        section = Section(f"{a}-{b}", a, b, km, (Track("1"),), 120, layout=layout.id)
        sections.setdefault(frozenset((a, b)), section)
    network = Network(stations, tuple(sections.values()), layouts=(layout,))
    return Project(name="Paper", network=network, categories=(STOCK,))


def plain_track(aspects=3, blocks=5, **times):
    """Blocks of 1,000 m from W to E, each one circuit, signalled both ways."""
    nodes = tuple(
        Node(f"n{i}", NodeKind.LINE_END if i in (0, blocks) else NodeKind.JOINT, x=i)
        for i in range(blocks + 1)
    )
    segments = tuple(
        Segment(f"s{i}", a.id, b.id, 1000.0, 72.0, f"c{i}")
        for i, (a, b) in enumerate(pairwise(nodes))
    )
    signals = tuple(
        Signal(f"{way}{i}", f"n{i}", f"s{i - back}", aspects)
        for i in range(1, blocks)
        for way, back in (("east", 1), ("west", 0))
    )
    ids = tuple(segment.id for segment in segments)
    routes = (
        Route("east", WEST, EAST, "n0", ids),
        Route("west", EAST, WEST, nodes[-1].id, ids[::-1]),
    )
    ends = LineEnd(WEST, "n0"), LineEnd(EAST, nodes[-1].id)
    return project_of(Layout("L", "Plain", nodes, segments, signals, (), ends, routes, **times))


def passing_loop(aspects=2, **times):
    """W -1000 m- signal -100 m- switch, then 100 m and a platform of 400 m, and the same to E.

    Platform 2 takes trains of 250 m, and the curves to it allow 36 km/h.
    """
    kinds = {"w": NodeKind.LINE_END, "e": NodeKind.LINE_END}
    nodes = [
        Node(n, kinds.get(n, NodeKind.JOINT))
        for n in ["w", "e", "hw", "he", "w1", "w2", "e1", "e2"]
    ]
    segments, signals = [], []
    for s in "we":
        ways = (f"{s}-toe", f"{s}-leg1"), (f"{s}-toe", f"{s}-leg2")
        nodes.append(Node(f"p{s}", NodeKind.SWITCH, ways))
        segments += [
            Segment(f"{s}-line", s, f"h{s}", 1000.0, 72.0, f"{s}-line"),
            Segment(f"{s}-toe", f"h{s}", f"p{s}", 100.0, 72.0, f"{s}-switch"),
            Segment(f"{s}-leg1", f"p{s}", f"{s}1", 100.0, 72.0, f"{s}-switch"),
            Segment(f"{s}-leg2", f"p{s}", f"{s}2", 100.0, 36.0, f"{s}-switch"),
        ]
        signals.append(Signal(f"home-{s}", f"h{s}", f"{s}-line", aspects))
        signals += [Signal(f"exit-{s}{n}", f"{s}{n}", f"track{n}", aspects) for n in "12"]
    segments += [Segment(f"track{n}", f"w{n}", f"e{n}", 400.0, 72.0, f"track{n}") for n in "12"]
    routes = []
    for n, berth in (("1", ONE), ("2", TWO)):
        throat = {s: (f"{s}-line", f"{s}-toe", f"{s}-leg{n}") for s in "we"}
        for s, other, here, there in (("w", "e", WEST, EAST), ("e", "w", EAST, WEST)):
            inward = (*throat[s], f"track{n}")
            routes += [
                Route(f"{s}-{n}", here, berth, s, inward),
                Route(f"{n}-{s}", berth, here, f"{s}{n}", throat[s][::-1]),
                Route(f"{s}-{n}-{other}", here, there, s, inward + throat[other][::-1]),
            ]
    platforms = Platform(ONE, ("track1",), 400.0), Platform(TWO, ("track2",), 250.0)
    ends = LineEnd(WEST, "w"), LineEnd(EAST, "e")
    parts = tuple(nodes), tuple(segments), tuple(signals), platforms, ends, tuple(routes)
    return project_of(Layout("L", "Loop", *parts, **times))


def drawn_loop():
    """The passing loop with a schematic, and with both platforms equally quick to reach."""
    (layout,) = passing_loop().network.layouts
    segments = tuple(replace(segment, speed=72.0) for segment in layout.segments)
    return project_of(arrange(replace(layout, segments=segments)))


def with_train(project, name, places, departure, dwell=60):
    return add_train(project, name, "R", places, departure, dwell)[0]
