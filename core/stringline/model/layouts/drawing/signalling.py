"""Edits to signals, track circuits and the fixed times of the interlocking."""

from msgspec.structs import replace

from stringline.model.edits.parts import find
from stringline.model.errors import EditError
from stringline.model.layout import Layout, NodeKind, Signal
from stringline.model.layouts.circuits import boundaries_of, divided
from stringline.model.layouts.cutting import Point, cut
from stringline.model.layouts.drawing.parts import joint_at, with_segments
from stringline.model.layouts.junctions import headings_at
from stringline.model.layouts.topology import JUNCTIONS, length_of, other_end, unused

MOST_ASPECTS = 9
_LONGEST_TIME = 3600


def put_signal(layout: Layout, point: Point, rightwards: bool, aspects: int = 3) -> Layout:
    """A main signal for trains that run right (on upright track, down), or the other way.

    A circuit boundary comes with it.
    """
    layout, node = _plain_joint(layout, point, "A signal")
    headings = headings_at(layout, node)
    approach = (min if rightwards else max)(headings, key=headings.__getitem__)
    if any(s.main and (s.node, s.approach) == (node, approach) for s in layout.signals):
        raise EditError("There is a signal for that direction here already.")
    name = unused("S", {signal.id for signal in layout.signals})
    signal = Signal(name, node, approach, _aspects(aspects))
    return _parted(replace(layout, signals=(*layout.signals, signal)), node)


def update_signal(
    layout: Layout,
    signal_id: str,
    *,
    aspects: int | None = None,
    main: bool | None = None,
    name: str | None = None,
) -> Layout:
    new = old = find({signal.id: signal for signal in layout.signals}, "signal", signal_id)
    if aspects is not None:
        new = replace(new, aspects=_aspects(aspects))
    if main is not None:
        new = replace(new, main=main)
    if name is not None:
        new = replace(new, name=name.strip())
    return replace(layout, signals=tuple(new if each is old else each for each in layout.signals))


def remove_signal(layout: Layout, signal_id: str) -> Layout:
    """The circuit boundary at it stays."""
    old = find({signal.id: signal for signal in layout.signals}, "signal", signal_id)
    return replace(layout, signals=tuple(each for each in layout.signals if each is not old))


def put_boundary(layout: Layout, point: Point) -> Layout:
    """Part a circuit. One that forms a ring needs two boundaries, and gets a second nearby."""
    layout, node = _plain_joint(layout, point, "A circuit boundary")
    if node in boundaries_of(layout):
        raise EditError("There is a circuit boundary here already.")
    return _parted(layout, node)


def remove_boundary(layout: Layout, node_id: str) -> Layout:
    """Join the circuits that meet at a node, under the name of the longest."""
    names = [leg.circuit for leg in find(layout.segments_at, "node", node_id)]
    if len(set(names)) < 2:
        raise EditError("There is no circuit boundary here.")
    within = [segment for segment in layout.segments if segment.circuit in names]
    longest = max(names, key=lambda n: length_of(layout, (s.id for s in within if s.circuit == n)))
    return with_segments(layout, *(replace(segment, circuit=longest) for segment in within))


def rename_circuit(layout: Layout, circuit: str, name: str) -> Layout:
    find(dict.fromkeys(layout.circuits), "track circuit", circuit)
    if not (name := name.strip()):
        raise EditError("A track circuit needs a name.")
    if name != circuit and name in layout.circuits:
        raise EditError(f'There is already a track circuit named "{name}".')
    within = (segment for segment in layout.segments if segment.circuit == circuit)
    return with_segments(layout, *(replace(segment, circuit=name) for segment in within))


def set_times(layout: Layout, setting: int, sighting: int, release: int) -> Layout:
    if not all(0 <= seconds <= _LONGEST_TIME for seconds in (setting, sighting, release)):
        raise EditError(f"Setting, sighting and release must take from 0 to {_LONGEST_TIME} s.")
    return replace(layout, setting_time=setting, sighting_time=sighting, release_time=release)


def _aspects(aspects: int) -> int:
    if not 2 <= aspects <= MOST_ASPECTS:
        raise EditError(f"A signal has from 2 to {MOST_ASPECTS} aspects, not {aspects}.")
    return aspects


def _plain_joint(layout: Layout, point: Point, what: str) -> tuple[Layout, str]:
    layout, node = joint_at(layout, point)
    if layout.node_by_id[node].kind in JUNCTIONS:
        raise EditError(f"{what} cannot stand on a switch or a crossing.")
    if len(layout.segments_at[node]) != 2:
        raise EditError(f"{what} needs track on both sides.")
    return layout, node


def _parted(layout: Layout, node: str) -> Layout:
    parted = divided(layout, {node})
    if node in boundaries_of(parted):
        return parted
    leg = max(layout.segments_at[node], key=lambda each: each.length)
    second = other_end(leg, node)
    if layout.node_by_id[second].kind is not NodeKind.JOINT:
        layout, second = cut(layout, leg.id, 0.9 if leg.start == node else 0.1)
    return divided(layout, {node, second})
