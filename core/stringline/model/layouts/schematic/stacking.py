"""The order of the strands from top to bottom, for few crossings and true sides of branches."""

import heapq
import math
import random
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations, pairwise

from stringline.model.layout import NodeKind
from stringline.model.layouts.schematic.strands import Strands
from stringline.model.layouts.schematic.waypoints import Needs

#: By node and segment: whether that branch turns off to the left, seen from the node.
Hands = Mapping[tuple[str, str], bool]

#: What each flaw costs.
_CROSSING = 20
_SHORTENED_LINE = 9
_SHORTENED_SIDING = 4
_WRONG_HAND = 5
_CROSSING_THAT_ONLY_TOUCHES = 30
_SLIP_THAT_ONLY_TOUCHES = 8
_CROSSOVER_AS_LOOP = 2
#: The search weighs no more rules than this in all.
_EFFORT = 250_000
#: In a rule, what lies above everything.
_TOP = -1

#: Three strands. The rule's cost is paid if the second lies between the others.
_Rule = tuple[int, int, int]


def stacked(strands: Strands, hands: Hands) -> list[int]:
    """The rank of each strand, from the top."""
    stack = _Stack(strands, _rules(strands, hands))
    stack.improve()
    order = sorted(range(len(strands.links)), key=stack.height.__getitem__)
    ranks = {strand: rank for rank, strand in enumerate(order)}
    return [ranks[strand] for strand in range(len(order))]


def make_ladders(strands: Strands, ranks: list[int], needs: list[Needs]) -> None:
    """Where a strand slants far out and a branch at once comes back, let the nearer one lead."""
    for strand, links in enumerate(strands.links):
        for rightwards, end in ((True, 0), (False, -1)):
            while len(links) > 1 and needs[links[end].chain].fits_slant:
                outer, inner = (links[end].left, links[end].right)[:: 1 if rightwards else -1]
                legs = strands.legs[inner]
                if len(legs) != 1 or legs[0].rightwards != rightwards:
                    break
                branch = strands.strand_of[legs[0].link]
                low, high = sorted((ranks[strands.host[outer]], ranks[strand]))
                if not low < ranks[branch] < high:
                    break
                strands.bend_into_branch(inner)


def shorten_ends(strands: Strands, ranks: list[int]) -> None:
    """Let dead ends and line ends stop short of any track that would cross them."""
    place = {vertex: float(index) for index, vertex in enumerate(strands.order)}
    for vertex, passing in strands.sweep():
        host = ranks[strands.host[vertex]]
        reached = [host, *(ranks[strands.strand_of[leg.link]] for leg in strands.legs[vertex])]
        for link in passing:
            if min(reached) < ranks[strands.strand_of[link]] < max(reached):
                if strands.is_end(link.right):
                    place[link.right] = min(place[link.right], place[vertex] - 0.25)
                elif strands.is_end(link.left):
                    place[link.left] = place[vertex] + 0.25
    strands.order.sort(key=place.__getitem__)


def _rules(strands: Strands, hands: Hands) -> dict[_Rule, int]:
    rules: dict[_Rule, int] = defaultdict(int)
    for vertex, passing in strands.sweep():
        host, legs = strands.host[vertex], strands.legs[vertex]
        for leg in legs:
            strand = strands.strand_of[leg.link]
            for link in passing:
                end = strands.loose_end(link)
                cost = _CROSSING
                if end is not None:
                    is_line = strands.kind(end) is NodeKind.LINE_END
                    cost = _SHORTENED_LINE if is_line else _SHORTENED_SIDING
                rules[host, strands.strand_of[link], strand] += cost
            if isinstance(vertex, str) and (vertex, leg.segment) in hands:
                above = hands[vertex, leg.segment] == leg.rightwards
                rules[(_TOP, host, strand) if above else (_TOP, strand, host)] += _WRONG_HAND
        plain = strands.kind(vertex) is NodeKind.CROSSING
        for a, b in combinations(legs, 2):
            rule = strands.strand_of[a.link], host, strands.strand_of[b.link]
            rules[rule] -= _CROSSING_THAT_ONLY_TOUCHES if plain else _SLIP_THAT_ONLY_TOUCHES
    for strand, links in enumerate(strands.links):
        rule = strands.host[links[0].left], strand, strands.host[links[-1].right]
        rules[rule] -= _CROSSOVER_AS_LOOP
    return {rule: cost for rule, cost in rules.items() if len(set(rule)) == 3}


class _Stack:
    """Takes out a few strands that meet, and puts each back where it costs least."""

    def __init__(self, strands: Strands, rules: dict[_Rule, int]) -> None:
        self.count = len(strands.links)
        self.rules_of: dict[int, list[tuple[_Rule, int]]] = defaultdict(list)
        for rule, cost in rules.items():
            for strand in rule:
                self.rules_of[strand].append((rule, cost))
        self.neighbours: list[list[int]] = [[] for _ in strands.links]
        for vertex, legs in strands.legs.items():
            for leg in legs:
                self.neighbours[strands.host[vertex]].append(strands.strand_of[leg.link])
                self.neighbours[strands.strand_of[leg.link]].append(strands.host[vertex])
        self.height: dict[int, float] = {_TOP: -math.inf}
        self.chance = random.Random(0)
        self.work = 0
        #: The cost now, above the least that the rules could add up to.
        self.excess = -sum(min(cost, 0) for cost in rules.values())
        longest = max(range(self.count), key=lambda s: sum(k.length for k in strands.links[s]))
        self._put(self._from_the_left(longest))

    def improve(self) -> None:
        for _ in range(60 * self.count):
            if not self.excess or self.work > _EFFORT:
                return
            excess, height = self.excess, dict(self.height)
            size = self.chance.choice((1, 2, 3, 5, 8, 13, 30))
            group = self._group(self.chance.randrange(self.count), size)
            for strand in group:
                self.excess -= self._cost(strand)
                del self.height[strand]
            self._put(group[:: self.chance.choice((1, -1))])
            self.work += self.count // 4
            if self.excess > excess:
                self.excess, self.height = excess, height

    def _from_the_left(self, first: int) -> list[int]:
        """All strands, each meeting an earlier one, and those that meet two as soon as they do."""
        found: dict[int, None] = {}
        meetings = [0] * self.count
        waiting = [(False, first)]
        while waiting:
            _, strand = heapq.heappop(waiting)
            if strand not in found:
                found[strand] = None
                for other in self.neighbours[strand]:
                    meetings[other] += 1
                    heapq.heappush(waiting, (meetings[other] < 2, other))
        return list(found)

    def _group(self, first: int, size: int) -> list[int]:
        """Strands of which each meets an earlier one."""
        group: dict[int, None] = {}
        waiting = [first]
        while waiting and len(group) < size:
            strand = waiting.pop(self.chance.randrange(len(waiting)))
            if strand not in group:
                group[strand] = None
                waiting += self.neighbours[strand]
        return list(group)

    def _cost(self, strand: int) -> int:
        height, total = self.height, 0
        for (a, b, c), cost in self.rules_of[strand]:
            if a in height and b in height and c in height:
                total += cost * ((height[a] < height[b]) == (height[b] < height[c]))
        return total

    def _put(self, group: Iterable[int]) -> None:
        for strand in group:
            self.height[strand] = self._best_height(strand)
            self.excess += self._cost(strand)
            self.work += 1 + len(self.rules_of[strand])
        order = sorted(self.height, key=self.height.__getitem__)[1:]
        self.height = {_TOP: -math.inf} | {strand: rank for rank, strand in enumerate(order)}

    def _best_height(self, strand: int) -> float:
        height = self.height
        near = [height[other] for other in self.neighbours[strand] if other in height]
        #: How the cost changes on passing each height downwards.
        steps: dict[float, int] = defaultdict(int, dict.fromkeys(near, 0))
        for (a, b, c), cost in self.rules_of[strand]:
            if b == strand:
                if a in height and c in height:
                    steps[min(height[a], height[c])] += cost
                    steps[max(height[a], height[c])] -= cost
            elif b in height and (far := c if a == strand else a) in height:
                steps[height[b]] += cost if height[far] < height[b] else -cost
        steps.pop(-math.inf, None)
        levels = sorted(steps) or [0.0]
        aim = self.chance.choice(near or levels)
        total, gaps = 0, []
        for above, below in pairwise([levels[0] - 1, *levels, levels[-1] + 1]):
            total += steps[above]
            gaps.append((total, max(above - aim, aim - below), self.chance.random(), above, below))
        *_, above, below = min(gaps)
        return above + (below - above) * self.chance.uniform(0.3, 0.7)
