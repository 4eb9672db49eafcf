"""Validates that the parts of a layout refer to each other rightly.

A loose end, or a platform that no route reaches, is no fault here: a drawing may be unfinished.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from stringline.model.clock import LATEST
from stringline.model.layout import Berth, Layout, Node, Platform, Route, Segment, Signal
from stringline.model.project import Project
from stringline.model.validation.faults import FAR, refuse, repeats, seconds_faults

MAX_ASPECTS = 20
#: In km/h.
_SLOWEST = 1


def validate_layout(project: Project, layout: Layout) -> None:
    place = f'layout "{layout.name or layout.id}"'
    refuse(place, _layout_faults(layout))
    for segment in layout.segments:
        refuse(f'{place}, segment "{segment.id}"', _segment_faults(layout, segment))
    for node in layout.nodes:
        refuse(f'{place}, node "{node.id}"', _node_faults(layout, node))
    for signal in layout.signals:
        refuse(f'{place}, signal "{signal.name or signal.id}"', _signal_faults(layout, signal))
    for platform in layout.platforms:
        within = f'{place}, platform "{platform.berth.track}"'
        refuse(within, _berth_faults(project, layout, platform.berth))
        refuse(within, _platform_faults(layout, platform))
    for end in layout.line_ends:
        within = f'{place}, line end "{end.berth.track}"'
        refuse(within, _berth_faults(project, layout, end.berth))
        refuse(within, _unknown(layout, nodes=(end.node,)))
    for given in layout.signal_routes:
        refuse(f'{place}, route "{given.id}"', _unknown(layout, (given.origin,), given.segments))
    doors = {platform.berth: _ends_of(layout, platform) for platform in layout.platforms}
    doors |= {end.berth: {end.node} for end in layout.line_ends}
    for route in layout.routes:
        refuse(f'{place}, route "{route.id}"', _route_faults(project, layout, route, doors))


def _layout_faults(layout: Layout) -> Iterator[str]:
    yield from repeats("node id", (node.id for node in layout.nodes))
    yield from repeats("segment id", (segment.id for segment in layout.segments))
    yield from repeats("signal id", (signal.id for signal in layout.signals))
    yield from repeats("route id", (route.id for route in layout.routes))
    berths = [each.berth for each in layout.platforms] + [each.berth for each in layout.line_ends]
    yield from repeats("track", (f"{berth.track} of {berth.station}" for berth in berths))
    yield from seconds_faults("the time for route setting", layout.setting_time)
    yield from seconds_faults("the time for sighting", layout.sighting_time)
    yield from seconds_faults("the time for release", layout.release_time)


def _unknown(
    layout: Layout, nodes: Iterable[str] = (), segments: Iterable[str] = ()
) -> Iterator[str]:
    yield from (f'there is no node "{n}"' for n in nodes if n not in layout.node_by_id)
    yield from (f'there is no segment "{s}"' for s in segments if s not in layout.segment_by_id)


def _not_at(layout: Layout, node: str, segments: Iterable[str]) -> Iterator[str]:
    for each in segments:
        yield from _unknown(layout, (node,), (each,))
        if node not in (layout.segment_by_id[each].start, layout.segment_by_id[each].end):
            yield f'segment "{each}" does not reach node "{node}"'


def _segment_faults(layout: Layout, segment: Segment) -> Iterator[str]:
    yield from _unknown(layout, nodes=(segment.start, segment.end))
    if segment.start == segment.end:
        yield "it starts and ends at the same node"
    if not 0 < segment.length <= FAR:
        yield f"the length must be above 0 m and at most 1,000 km, not {segment.length:g}"
    if not _SLOWEST <= segment.speed <= FAR:
        yield f"the speed must be at least {_SLOWEST} km/h, not {segment.speed:g}"
    if not segment.circuit:
        yield "it belongs to no track circuit"


def _node_faults(layout: Layout, node: Node) -> Iterator[str]:
    yield from _not_at(layout, node.id, (segment for way in node.ways for segment in way))
    if not (abs(node.x) <= FAR and abs(node.y) <= FAR):
        yield "it lies more than a million squares from the origin of the drawing"


def _signal_faults(layout: Layout, signal: Signal) -> Iterator[str]:
    yield from _not_at(layout, signal.node, (signal.approach,))
    if not 2 <= signal.aspects <= MAX_ASPECTS:
        yield f"it must have from 2 to {MAX_ASPECTS} aspects, not {signal.aspects}"


def _berth_faults(project: Project, layout: Layout, berth: Berth) -> Iterator[str]:
    station = project.network.station_by_id.get(berth.station)
    if station is None:
        yield f'there is no station "{berth.station}"'
    elif station.layout != layout.id:
        yield f'"{station.name}" does not belong to this layout'
    elif all(track.name != berth.track for track in station.tracks):
        yield f'"{station.name}" has no track "{berth.track}"'


def _platform_faults(layout: Layout, platform: Platform) -> Iterator[str]:
    if not platform.segments:
        yield "it has no segment"
    yield from _unknown(layout, segments=platform.segments)
    yield from repeats("segment", platform.segments)
    for one, other in pairwise(layout.segment_by_id[each] for each in platform.segments):
        if {one.start, one.end}.isdisjoint((other.start, other.end)):
            yield f'segment "{other.id}" does not join "{one.id}"'
    if platform.length is not None and not 0 < platform.length <= FAR:
        yield f"the length must be above 0 m and at most 1,000 km, not {platform.length:g}"


def _ends_of(layout: Layout, platform: Platform) -> set[str]:
    ends: set[str] = set()
    for segment in (layout.segment_by_id[each] for each in platform.segments):
        ends ^= {segment.start, segment.end}
    return ends


def _route_faults(
    project: Project, layout: Layout, route: Route, doors: dict[Berth, set[str]]
) -> Iterator[str]:
    """`doors` has the nodes at which a train's head leaves or reaches each berth."""
    for berth in (route.start, route.end):
        if berth not in doors:
            yield f'there is no platform or line end "{berth.track}" of "{berth.station}"'
    if not route.segments:
        yield "it has no segment"
    yield from _unknown(layout, (route.origin,), route.segments)
    if route.origin not in doors[route.start]:
        yield f'node "{route.origin}" is not at the track where it starts'
    node, before = route.origin, ""
    for segment in (layout.segment_by_id[each] for each in route.segments):
        ways = layout.node_by_id[node].ways if before else ()
        if node not in (segment.start, segment.end) or segment.id == before:
            yield f'segment "{segment.id}" does not lead on from node "{node}"'
        if ways and (before, segment.id) not in ways and (segment.id, before) not in ways:
            yield f'no train can pass from segment "{before}" to "{segment.id}"'
        if segment.one_way and node != segment.start:
            yield f'it runs against the direction of segment "{segment.id}"'
        node, before = segment.end if node == segment.start else segment.start, segment.id
    platform = layout.platform_at.get(route.end)
    if node not in doors[route.end] or (platform and not {*platform.segments} <= {*route.segments}):
        yield f'it does not lead to the far end of track "{route.end.track}"'
    for category, seconds in route.given_times.items():
        if category not in project.category_by_id:
            yield f'it has times for the unknown category "{category}"'
        if len(seconds) != len(route.segments) or not all(0 < each <= LATEST for each in seconds):
            yield f'the times for "{category}" must be one above 0 s for each segment'
