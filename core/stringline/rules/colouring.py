"""Gives each of a group of items a track, so that as few neighbours as possible share one.

The items are taken in order of time. A partial choice matters to the rest only through the items
that still have a neighbour to come, and tracks that every item treats alike are interchangeable, so
few partial choices need to be kept. Unless there are more than `WIDTH` of them at once, a choice
without clashes is found whenever one exists.
"""

from collections.abc import Sequence
from typing import NamedTuple

WIDTH = 128
#: Where clashes cannot be avoided, the search settles for nearly the fewest.
NARROW_WIDTH = 4

#: What it costs to leave one's track, and to take that of a neighbour who comes later.
_MOVE, _DISPLACE = 3, 2


class Item(NamedTuple):
    """A stay or a run that needs a track."""

    current: int
    #: The tracks that it may use, the preferred first.
    options: list[int]
    #: The positions of the items with which it cannot share a track.
    neighbours: list[int]
    #: A track for each neighbour outside the group.
    blocked: list[int]


#: The last track chosen, and the trail before it.
_Trail = tuple[int, "_Trail"] | None


class _Partial(NamedTuple):
    clashes: int
    upheaval: int
    #: The position and the track of each item that has a neighbour to come.
    live: tuple[tuple[int, int], ...]
    trail: _Trail


def colour(items: Sequence[Item]) -> tuple[list[int], int]:
    """A track for each item, and the clashes left. Tracks change only if that leaves fewer."""
    best = [item.current for item in items]
    fewest = _clashes(items, best)
    for search in (_first_fit, _sweep):
        if fewest:
            tracks = search(items)
            if (clashes := _clashes(items, tracks)) < fewest:
                best, fewest = tracks, clashes
    return best, fewest


def _clashes(items: Sequence[Item], tracks: list[int]) -> int:
    return sum(
        item.blocked.count(track)
        + [tracks[other] for other in item.neighbours if other < position].count(track)
        for position, (item, track) in enumerate(zip(items, tracks, strict=True))
    )


def _upheavals(items: Sequence[Item], position: int) -> list[tuple[int, int]]:
    """The options of an item, each after its cost, the cheapest first."""
    item = items[position]
    wanted = [items[other].current for other in item.neighbours if other > position]
    costs = [
        (_MOVE * (track != item.current) + _DISPLACE * (track in wanted), track)
        for track in item.options
    ]
    return sorted(costs, key=lambda option: option[0])


def _first_fit(items: Sequence[Item]) -> list[int]:
    tracks: list[int] = []
    for position, item in enumerate(items):
        taken = item.blocked + [tracks[other] for other in item.neighbours if other < position]
        tracks.append(min((track for _, track in _upheavals(items, position)), key=taken.count))
    return tracks


def _sweep(items: Sequence[Item]) -> list[int]:
    kind = _track_kinds(items)
    last_neighbour = [max(item.neighbours, default=-1) for item in items]
    partials = [_Partial(0, 0, (), None)]
    for position, item in enumerate(items):
        neighbours, options = set(item.neighbours), _upheavals(items, position)
        steps = []
        for partial in partials:
            taken = item.blocked + [track for other, track in partial.live if other in neighbours]
            live = tuple(pair for pair in partial.live if last_neighbour[pair[0]] > position)
            for cost, track in options:
                clashes = partial.clashes + taken.count(track)
                steps.append((clashes, partial.upheaval + cost, track, live, partial.trail))
        steps.sort(key=lambda step: step[:2])
        distinct: dict[tuple[tuple[int, int], ...], _Partial] = {}
        for clashes, upheaval, track, live, trail in steps:
            if len(distinct) >= (NARROW_WIDTH if clashes else WIDTH):
                break
            if last_neighbour[position] > position:
                live = (*live, (position, track))
            pattern = _pattern(live, kind)
            if pattern not in distinct:
                distinct[pattern] = _Partial(clashes, upheaval, live, (track, trail))
        partials = list(distinct.values())
    tracks, trail = [], partials[0].trail
    while trail:
        track, trail = trail
        tracks.append(track)
    return tracks[::-1]


def _track_kinds(items: Sequence[Item]) -> dict[int, int]:
    """A number for each track, the same for tracks that no item can tell apart."""
    kinds: dict[tuple[int, ...], int] = {}
    return {
        track: kinds.setdefault(
            tuple(item.blocked.count(track) if track in item.options else -1 for item in items),
            track,
        )
        for track in {track for item in items for track in item.options}
    }


def _pattern(
    live: tuple[tuple[int, int], ...], kind: dict[int, int]
) -> tuple[tuple[int, int], ...]:
    """For each live item, the kind of its track and the first live item on that track."""
    first: dict[int, int] = {}
    return tuple((kind[track], first.setdefault(track, position)) for position, track in live)
