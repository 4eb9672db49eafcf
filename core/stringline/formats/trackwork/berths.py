"""Gathers platforms into stations, and line ends into the lines that they belong to."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from msgspec.structs import replace

from stringline.formats.names import made_unique
from stringline.formats.trackwork.cutting import Cutting
from stringline.formats.trackwork.survey import Survey, some
from stringline.model.layout import Berth, Layout, LineEnd, NodeKind, Platform
from stringline.model.layouts.schematic.graph import graphs_of
from stringline.model.layouts.topology import along, length_of

#: Metres along the line within which platforms of no named station are one station, and within
#: which line ends side by side are the tracks of one line.
_ONE_STATION = 800.0
_ONE_LINE = 100.0


def with_platforms(
    layout: Layout, survey: Survey, cutting: Cutting
) -> tuple[Layout, list[int | None]]:
    """The layout with platforms, and for each stop the index of its own. They have no names yet."""
    platforms: list[Platform] = []
    holder: dict[str, int] = {}
    indices: list[int | None] = []
    joined, lost = [], []
    for number, (stop, segments) in enumerate(zip(survey.stops, cutting.stops, strict=True)):
        other = next((holder[segment] for segment in segments if segment in holder), None)
        platform = Platform(Berth(stop.station, str(number)), tuple(segments), stop.length)
        while platform.segments and not along(layout, platform):
            platform = replace(platform, segments=platform.segments[:-1])
        if other is not None:
            joined.append(stop.name or stop.spans[0].track)
        elif not platform.segments:
            lost.append(stop.name or stop.spans[0].track)
        else:
            other = len(platforms)
            holder |= dict.fromkeys(platform.segments, other)
            room = length_of(layout, platform.segments)
            platforms.append(
                replace(platform, length=stop.length and max(round(min(stop.length, room), 1), 1.0))
            )
        indices.append(other)
    if joined:
        survey.warnings.append(f"Platforms beside the same track count as one: {some(joined)}.")
    if lost:
        survey.warnings.append(f"Left out platforms that have no length of track: {some(lost)}.")
    return replace(layout, platforms=tuple(platforms)), indices


def with_berths(layout: Layout, survey: Survey) -> Layout:
    """Name the platforms and line ends of a drawn layout. A station's name is its id."""
    places = dict(_places(layout))
    stations: dict[str, list[Platform]] = defaultdict(list)
    nameless: list[list[Platform]] = []
    last = (-1, 0.0)
    for platform in sorted(layout.platforms, key=lambda each: places[_middle(each)]):
        part, metres = places[_middle(platform)]
        if platform.berth.station:
            stations[platform.berth.station].append(platform)
            continue
        if part != last[0] or metres - last[1] > _ONE_STATION:
            nameless.append([])
        nameless[-1].append(platform)
        last = part, metres
    titles = [survey.stations.get(station) or station for station in stations]
    titles += [
        f"{survey.name} {n}" if nameless[1:] else survey.name for n in range(1, len(nameless) + 1)
    ]
    lines = _lines(layout, places)
    labels = [[layout.node_by_id[node].name or node for node in line] for line in lines]
    ids = made_unique(titles + [" / ".join(each) for each in labels])

    berths: dict[Berth, Berth] = {}
    for station, platforms in zip(ids, [*stations.values(), *nameless], strict=False):
        platforms.sort(key=lambda p: layout.node_by_id[layout.segment_by_id[_middle(p)].start].y)
        given = [survey.stops[int(platform.berth.track)].name for platform in platforms]
        tracks = made_unique([name or str(number) for number, name in enumerate(given, 1)])
        berths |= {p.berth: Berth(station, name) for p, name in zip(platforms, tracks, strict=True)}
    ends = [
        LineEnd(Berth(station, str(number)), node)
        for station, line in zip(ids[len(titles) :], lines, strict=True)
        for number, node in enumerate(line, 1)
    ]
    named = tuple(replace(platform, berth=berths[platform.berth]) for platform in layout.platforms)
    return replace(layout, platforms=named, line_ends=tuple(ends))


def _middle(platform: Platform) -> str:
    return platform.segments[len(platform.segments) // 2]


def _places(layout: Layout) -> Iterator[tuple[str, tuple[int, float]]]:
    """For each segment: its connected part of the layout, and the metres to its middle."""
    for part, graph in enumerate(graphs_of(layout)):
        for link in graph.links:
            segments = graph.chains[link.chain].segments[:: 1 if link.forward else -1]
            ends = accumulate(segment.length for segment in segments)
            for segment, end in zip(segments, ends, strict=True):
                metres = graph.metres[link.left] + min(end - segment.length / 2, link.length)
                yield segment.id, (part, metres)


def _lines(layout: Layout, places: dict[str, tuple[int, float]]) -> list[list[str]]:
    """Line ends from the top, in pairs where they lie side by side and lead the same way."""
    lines: list[list[str]] = []
    last: dict[tuple[int, bool], tuple[list[str], float]] = {}
    ends = [node for node in layout.nodes if node.kind is NodeKind.LINE_END]
    for node in sorted(ends, key=lambda node: (node.y, node.x)):
        (segment,) = layout.segments_at[node.id]
        inner = layout.node_by_id[segment.start if segment.end == node.id else segment.end]
        right = node.x > inner.x
        part, metres = places[segment.id]
        metres += segment.length / (2 if right else -2)
        line, there = last.get((part, right), ([], 0.0))
        if len(line) != 1 or abs(metres - there) > _ONE_LINE:
            lines.append(line := [])
        line.append(node.id)
        last[part, right] = line, metres
    return lines
