"""The parts of a layout that can be pointed at, and what is said of each."""

from dataclasses import dataclass

from stringline.model import Network
from stringline.model.layout import Berth, Layout, NodeKind, Route, Signal
from stringline.model.layouts.circuits import boundaries_of
from stringline_gui.charts.translation import tr


@dataclass(frozen=True)
class NodePart:
    node: str


@dataclass(frozen=True)
class TrackPart:
    segment: str


@dataclass(frozen=True)
class SignalPart:
    signal: str


@dataclass(frozen=True)
class PlatformPart:
    berth: Berth


Part = NodePart | TrackPart | SignalPart | PlatformPart


def signal_of(layout: Layout, part: SignalPart) -> Signal:
    return next(signal for signal in layout.signals if signal.id == part.signal)


def exists(layout: Layout, part: Part) -> bool:
    if isinstance(part, NodePart):
        return part.node in layout.node_by_id
    if isinstance(part, TrackPart):
        return part.segment in layout.segment_by_id
    if isinstance(part, SignalPart):
        return any(signal.id == part.signal for signal in layout.signals)
    return part.berth in layout.platform_at


def segments_of(layout: Layout, part: Part) -> tuple[str, ...]:
    """The track that a part is, or stands on."""
    if isinstance(part, NodePart):
        return tuple(leg.id for leg in layout.segments_at[part.node])
    if isinstance(part, TrackPart):
        return (part.segment,)
    if isinstance(part, SignalPart):
        return (signal_of(layout, part).approach,)
    return layout.platform_at[part.berth].segments


def nodes_of(layout: Layout, part: Part) -> set[str]:
    """The nodes that move when a part is dragged."""
    if isinstance(part, NodePart):
        return {part.node}
    if isinstance(part, SignalPart):
        return {signal_of(layout, part).node}
    segments = (layout.segment_by_id[each] for each in segments_of(layout, part))
    return {node for segment in segments for node in (segment.start, segment.end)}


def berth_name(network: Network, berth: Berth) -> str:
    station = network.station_by_id[berth.station]
    alone = station.boundary and len(station.tracks) == 1
    return station.name if alone else f"{station.name} {berth.track}"


def route_name(network: Network, layout: Layout, route: Route) -> str:
    """Its two ends, and its number among the routes between them if it is not the usual one."""
    ends = route.start, route.end
    between = layout.routes_between[route.start.station, route.end.station]
    number = [each.id for each in between if (each.start, each.end) == ends].index(route.id)
    name = " → ".join(berth_name(network, berth) for berth in ends)
    return f"{name} ({number + 1})" if number else name


def title_of(network: Network, layout: Layout, part: Part) -> str:
    if isinstance(part, TrackPart):
        return tr("Track in circuit {0}").format(layout.segment_by_id[part.segment].circuit)
    if isinstance(part, SignalPart):
        return tr("Signal {0}").format(signal_of(layout, part).name or part.signal)
    if isinstance(part, PlatformPart):
        return tr("Platform {0}").format(berth_name(network, part.berth))
    node = layout.node_by_id[part.node]
    joins = (berth_name(network, end.berth) for end in layout.line_ends if end.node == node.id)
    kind = {
        NodeKind.JOINT: tr("Circuit boundary") if node.id in boundaries_of(layout) else tr("Joint"),
        NodeKind.SWITCH: tr("Switch"),
        NodeKind.CROSSING: tr("Crossing"),
        NodeKind.SLIP: tr("Slip"),
        NodeKind.BUFFER_STOP: tr("Buffer stop"),
        NodeKind.LINE_END: tr("Line end"),
    }[node.kind]
    return f"{kind} {next(joins, node.name)}".strip()


def facts_of(layout: Layout, part: Part) -> list[str]:
    if isinstance(part, TrackPart):
        segment = layout.segment_by_id[part.segment]
        facts = [tr("{0:.0f} m at {1:g} km/h").format(segment.length, segment.speed)]
        return [*facts, tr("One way")] if segment.one_way else facts
    if isinstance(part, SignalPart):
        signal = signal_of(layout, part)
        return [tr("{0} aspects").format(signal.aspects) if signal.main else tr("Ends no block")]
    if isinstance(part, PlatformPart) and (length := layout.platform_at[part.berth].length):
        return [tr("Takes trains of up to {0:.0f} m").format(length)]
    return []
