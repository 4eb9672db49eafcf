"""Divides a layout into track circuits."""

from collections import Counter
from collections.abc import Collection, Iterator

from msgspec.structs import replace

from stringline.model.layout import Layout, Segment
from stringline.model.layouts.topology import unused


def boundaries_of(layout: Layout) -> set[str]:
    """The nodes at which different circuits meet."""
    meeting = layout.segments_at.items()
    return {node for node, legs in meeting if len({leg.circuit for leg in legs}) > 1}


def derive_circuits(layout: Layout, boundaries: Collection[str]) -> Layout:
    """One circuit for each piece of track that these nodes enclose.

    A name that is there stays with the piece that has most of it; the others are numbered.
    """
    return _named(layout, list(pieces_of(layout, boundaries)))


def divided(layout: Layout, boundaries: Collection[str] = ()) -> Layout:
    """The circuits as they are, but parted at these nodes and wherever they have come apart."""
    return _named(layout, list(pieces_of(layout, boundaries, by_circuit=True)))


def _named(layout: Layout, pieces: list[list[Segment]]) -> Layout:
    shares: Counter[tuple[int, str]] = Counter()
    for index, piece in enumerate(pieces):
        for segment in piece:
            shares[index, segment.circuit] += round(segment.length) + 1
    names: dict[int, str] = {}
    taken = {""}
    for (index, name), _ in shares.most_common():
        if index not in names and name not in taken:
            names[index] = name
            taken.add(name)
    circuit_of = {}
    for index, piece in enumerate(pieces):
        name = names.get(index) or unused("C", taken)
        taken.add(name)
        circuit_of.update({segment.id: name for segment in piece})
    segments = tuple(replace(each, circuit=circuit_of[each.id]) for each in layout.segments)
    return replace(layout, segments=segments)


def pieces_of(
    layout: Layout, boundaries: Collection[str], by_circuit: bool = False
) -> Iterator[list[Segment]]:
    """The connected pieces into which these nodes, and its circuits if asked, cut the track."""
    seen: set[str] = set()
    for first in layout.segments:
        if first.id in seen:
            continue
        seen.add(first.id)
        piece = [first]
        for segment in piece:
            for node in (segment.start, segment.end):
                if node not in boundaries:
                    legs = [leg for leg in layout.segments_at[node] if leg.id not in seen]
                    legs = [leg for leg in legs if not by_circuit or leg.circuit == first.circuit]
                    seen.update(leg.id for leg in legs)
                    piece += legs
        yield piece
