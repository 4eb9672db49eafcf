"""Places signals in a layout that came without any."""

from itertools import accumulate, pairwise

from msgspec.structs import replace

from stringline.model.layout import Layout, NodeKind, Signal
from stringline.model.layouts.circuits import boundaries_of
from stringline.model.layouts.cutting import cut
from stringline.model.layouts.topology import (
    JUNCTIONS,
    Move,
    backwards,
    is_passable,
    stretches,
    unused,
    ways_along,
)

#: Metres: the length of a block, of the shortest track on which a train is held, from a signal to
#: the switch that it protects, and how far a signal moves to stand at a node that is there.
_BLOCK = 1500.0
_SHORTEST = 300.0
_CLEARANCE = 50.0
_REACH = 200.0


def derive_signals(layout: Layout) -> Layout:
    """Three-aspect signals at platform ends, before switches, and along plain track.

    They stand at circuit boundaries where there are some nearby, and else at new joints. Circuits
    are left as they are, so derive those afterwards where the file has none. A layout that has a
    main signal is returned unchanged.
    """
    if any(signal.main for signal in layout.signals):
        return layout
    boundaries = boundaries_of(layout)
    sites: set[str] = set()
    for stretch in list(stretches(layout)):
        layout = _with_sites(layout, stretch, boundaries, sites)
    stops = {way[-1] for each in layout.platforms for way in ways_along(layout, each)}
    alongside = {segment for platform in layout.platforms for segment in platform.segments}
    signals = {signal.id: signal for signal in layout.signals}
    for stretch in stretches(layout):
        for moves in (stretch, backwards(stretch)):
            if not is_passable(layout, moves):
                continue
            ahead = layout.node_by_id[moves[-1].target].kind
            run = _distances(layout, moves)
            for move, at in zip(moves[:-1], run[1:], strict=False):
                # The signal just beyond a switch is the one for the other direction.
                block = move.target in sites and (at > _REACH or at >= run[-1] - at)
                dead_end = ahead is NodeKind.BUFFER_STOP and run[-1] - at < _SHORTEST
                if not dead_end and (move in stops or (block and move.segment not in alongside)):
                    name = unused("S", signals)
                    signals[name] = Signal(name, move.target, move.segment)
    return replace(layout, signals=tuple(signals.values()))


def _distances(layout: Layout, moves: list[Move]) -> list[float]:
    return list(accumulate((layout.segment_by_id[m.segment].length for m in moves), initial=0.0))


def _with_sites(layout: Layout, moves: list[Move], boundaries: set[str], sites: set[str]) -> Layout:
    """Add to `sites` the joints for signals on one stretch of plain track."""
    run = _distances(layout, moves)
    if run[-1] < _SHORTEST:
        return layout
    blocks = max(1, round(run[-1] / _BLOCK))
    wanted = [run[-1] * block / blocks for block in range(1, blocks)]
    for node, at in ((moves[0].source, _CLEARANCE), (moves[-1].target, run[-1] - _CLEARANCE)):
        if layout.node_by_id[node].kind in JUNCTIONS:
            wanted.append(at)
    joints = dict(zip((move.target for move in moves[:-1]), run[1:], strict=False))
    alongside = {segment for platform in layout.platforms for segment in platform.segments}
    cuts = []
    for at in wanted:
        reach = _REACH if min(at, run[-1] - at) < _REACH else _BLOCK / 2
        near = [
            (node not in boundaries, abs(place - at), node)
            for node, place in joints.items()
            if abs(place - at) <= (reach if node in boundaries else _REACH)
        ]
        if near:
            sites.add(min(near)[-1])
        else:
            cuts.append(at)
    for move, (begin, end) in zip(moves, pairwise(run), strict=True):
        forward = layout.segment_by_id[move.segment].start == move.source
        inside = [at - begin if forward else end - at for at in cuts if begin < at < end]
        # From the far end, since the part at the start keeps the id.
        for at in sorted(inside, reverse=True) if move.segment not in alongside else ():
            layout, joint = cut(
                layout, move.segment, at / layout.segment_by_id[move.segment].length
            )
            sites.add(joint)
    return layout
