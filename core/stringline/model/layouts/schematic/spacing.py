"""Places things along one axis, as close together as their least distances allow."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

_Thing = TypeVar("_Thing", bound=Hashable)
#: Beyond this many gaps, things are only pushed apart and then pulled up one by one.
_LARGEST_EXACT = 2500


class Spacing(Generic[_Thing]):
    def __init__(self, order: Sequence[_Thing]) -> None:
        """Every gap leads from an earlier thing of `order` to a later one."""
        self._order = order
        self._index = {thing: index for index, thing in enumerate(order)}
        self._least: dict[tuple[int, int], int] = {}
        #: How strongly each thing is drawn backwards; forwards if negative.
        self._pull = [0] * len(order)

    def keep(self, first: _Thing, second: _Thing, least: int, pull: int = 0) -> None:
        """Keep the second at least so far beyond the first; each unit between costs `pull`."""
        gap = self._index[first], self._index[second]
        self._least[gap] = max(least, self._least.get(gap, least))
        self._pull[gap[0]] -= pull
        self._pull[gap[1]] += pull

    def solve(self) -> dict[_Thing, int]:
        gaps = [(a, b, least) for (a, b), least in sorted(self._least.items())]
        exact = 0 < len(gaps) <= _LARGEST_EXACT
        places = self._pushed(gaps + self._tight(gaps) if exact else gaps)
        if not exact:
            self._pull_up(places, gaps)
        lowest = min(places)
        return {thing: place - lowest for thing, place in zip(self._order, places, strict=True)}

    def _tight(self, gaps: list[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
        """The gaps that are at their least in a best placing, each turned into an upper bound.

        They are those that carry flow in the dual problem.
        """
        import networkx

        dual = networkx.DiGraph()
        dual.add_nodes_from((index, {"demand": pull}) for index, pull in enumerate(self._pull))
        dual.add_weighted_edges_from((a, b, -least) for a, b, least in gaps)
        _, flow = networkx.network_simplex(dual)
        return [(b, a, -least) for a, b, least in reversed(gaps) if flow[a][b]]

    def _pushed(self, gaps: list[tuple[int, int, int]]) -> list[int]:
        places = [0] * len(self._order)
        moved = True
        while moved:
            moved = False
            for a, b, least in gaps:
                if places[b] < places[a] + least:
                    places[b], moved = places[a] + least, True
        return places

    def _pull_up(self, places: list[int], gaps: list[tuple[int, int, int]]) -> None:
        after = defaultdict(list)
        for a, b, least in gaps:
            after[a].append((b, least))
        for index in reversed(range(len(places))):
            if self._pull[index] < 0:
                places[index] = min(places[b] - least for b, least in after[index])
