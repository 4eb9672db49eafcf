"""A route as a train meets it: its segments, circuits and signals by distance."""

from itertools import accumulate
from typing import NamedTuple

from stringline.model.layout import Layout, Route, Segment, Signal

#: Where a route has no signal at all, it is one block that needs no warning.
_UNSIGNALLED = 2


class Stretch(NamedTuple):
    """A segment, in metres from the origin of the route: negative on the platform being left."""

    segment: Segment
    begin: float
    end: float
    #: Whether the train runs from the segment's start to its end.
    forward: bool


class Course(NamedTuple):
    """Blocks run from the origin to each main signal on the way, and from the last to the end."""

    #: The platform being left, in running order; empty at a line end.
    behind: tuple[Stretch, ...]
    ahead: tuple[Stretch, ...]
    #: The signals between the blocks, at which a train may be held.
    signals: tuple[Signal, ...]
    #: Metres at which each block begins, and then the length of the route.
    edges: tuple[float, ...]
    #: By block.
    aspects: tuple[int, ...]
    from_rest: bool
    to_rest: bool


def course(layout: Layout, route: Route) -> Course:
    main = {(signal.node, signal.approach): signal for signal in layout.signals if signal.main}
    ahead = _walk(layout, route.origin, route.segments)
    met = [(stretch, main.get((_far_node(stretch), stretch.segment.id))) for stretch in ahead]
    signals = tuple(signal for _, signal in met[:-1] if signal)
    edges = (0.0, *(stretch.end for stretch, signal in met[:-1] if signal), ahead[-1].end)
    # The block that begins at a line end is signalled like the one after it.
    starters = (s for s in main.values() if s.node == route.origin)
    first = next((s for s in starters if s.approach != route.segments[0]), None)
    first = first or next((signal for _, signal in met if signal), None)
    aspects = (first.aspects if first else _UNSIGNALLED, *(signal.aspects for signal in signals))
    at_rest = route.start in layout.platform_at, route.end in layout.platform_at
    return Course(_platform_behind(layout, route), ahead, signals, edges, aspects, *at_rest)


def _far_node(stretch: Stretch) -> str:
    return stretch.segment.end if stretch.forward else stretch.segment.start


def _walk(layout: Layout, node: str, ids: tuple[str, ...]) -> tuple[Stretch, ...]:
    segments = [layout.segment_by_id[segment] for segment in ids]
    metres = list(accumulate((segment.length for segment in segments), initial=0.0))
    stretches = []
    for segment, begin, end in zip(segments, metres, metres[1:], strict=False):
        stretches.append(Stretch(segment, begin, end, segment.start == node))
        node = _far_node(stretches[-1])
    return tuple(stretches)


def _platform_behind(layout: Layout, route: Route) -> tuple[Stretch, ...]:
    platform = layout.platform_at.get(route.start)
    if platform is None:
        return ()
    first = layout.segment_by_id[platform.segments[0]]
    ids = platform.segments[:: 1 if route.origin in (first.start, first.end) else -1]
    backwards = _walk(layout, route.origin, ids)
    return tuple(Stretch(s.segment, -s.end, -s.begin, not s.forward) for s in reversed(backwards))
