"""Seeded layouts without a drawing: stations that can lie flat, and any tangle of junctions."""

import random
from itertools import count, pairwise

from stringline.model.layout import Berth, Layout, Node, NodeKind, Platform, Segment, Signal

WAYS = {
    NodeKind.SWITCH: [(0, 1), (0, 2)],
    NodeKind.CROSSING: [(0, 1), (2, 3)],
    NodeKind.SLIP: [(0, 1), (2, 3), (0, 3), (1, 2)],
}
THREE_WAY = [(0, 1), (0, 2), (0, 3)]


class Tracks:
    """Junctions with numbered ports, and tracks between them that carry random things."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.numbers = count()
        self.kinds, self.ways, self.ports = {}, {}, {}
        self.segments, self.signals, self.platforms = [], [], []

    def node(self, kind=NodeKind.JOINT, ways=None):
        name = f"n{next(self.numbers)}"
        self.kinds[name], self.ways[name] = kind, ways or WAYS.get(kind, [])
        return name

    def end(self, kind=NodeKind.BUFFER_STOP):
        return self.node(kind), 0

    def lay(self, first, second, length):
        joints = self.chance.randrange(4 if length > 150 else 2) + (first[0] == second[0])
        nodes = [first[0], *(self.node() for _ in range(joints)), second[0]]
        laid = []
        for ends in pairwise(nodes):
            a, b = ends[:: self.chance.choice((1, 1, 1, -1))]
            laid.append(f"s{next(self.numbers)}")
            self.segments.append(Segment(laid[-1], a, b, length / (joints + 1), 80, laid[-1]))
            if ends[1] != second[0] and length > 150 and self.chance.random() < 0.4:
                self.signals.append(Signal(f"g{laid[-1]}", ends[1], laid[-1]))
        if joints == 2 and self.chance.random() < 0.4:
            self.platforms.append(Platform(Berth("S", laid[1]), (laid[1],)))
        self.ports[first], self.ports[second] = laid[0], laid[-1]

    def layout(self):
        nodes = [
            Node(n, kind, tuple((self.ports[n, a], self.ports[n, b]) for a, b in self.ways[n]))
            for n, kind in self.kinds.items()
        ]
        self.chance.shuffle(nodes)
        parts = nodes, self.segments, self.signals, self.platforms
        return Layout("L", "L", *map(tuple, parts))


def station(seed, switches=24):
    """Tracks side by side that branch, merge, end and are joined only to their neighbours."""
    tracks = Tracks(seed)
    chance, metres = tracks.chance, 0
    open_ends = [(tracks.end(NodeKind.LINE_END), -300) for _ in range(2)]

    def reach(index, port):
        start, since = open_ends[index]
        tracks.lay(start, port, metres - since)

    for step in range(switches):
        metres += chance.choice((60, 60, 100, 400))
        index, side = chance.randrange(len(open_ends)), chance.choice((-1, 1))
        beside = index + side
        move = chance.choice(("over", "split" if 2 * step < switches else "merge", "any"))
        move = chance.choice(("split", "merge", "end")) if move == "any" else move
        if move == "end" and len(open_ends) > 2:
            reach(index, tracks.end())
            del open_ends[index]
            continue
        switch = tracks.node(NodeKind.SWITCH)
        if move == "merge" and 0 <= beside < len(open_ends) > 2:
            reach(index, (switch, 1))
            reach(beside, (switch, 2))
            open_ends[index] = (switch, 0), metres
            del open_ends[beside]
            continue
        reach(index, (switch, 0))
        open_ends[index] = (switch, 1), metres
        if move == "over" and 0 <= beside < len(open_ends):
            other = tracks.node(NodeKind.SWITCH)
            metres += 50
            tracks.lay((switch, 2), (other, 2), 50)
            reach(beside, (other, 1))
            open_ends[beside] = (other, 0), metres
        else:
            open_ends.insert(index + (side > 0), ((switch, 2), metres))
    metres += 400
    for index in range(len(open_ends)):
        reach(index, tracks.end(chance.choice((NodeKind.LINE_END, NodeKind.BUFFER_STOP))))
    return tracks.layout()


def tangle(seed, junctions=8):
    """Ports joined at random: rings, reversing loops, flyovers and separate parts."""
    tracks = Tracks(seed)
    chance, ports = tracks.chance, []
    for _ in range(junctions):
        kind = chance.choice([NodeKind.SWITCH] * 3 + list(WAYS))
        three_way = kind is NodeKind.SWITCH and chance.random() < 0.2
        node = tracks.node(kind, THREE_WAY if three_way else None)
        ports += [(node, port) for port in range(3 + (three_way or kind is not NodeKind.SWITCH))]
    ports += [tracks.end() for _ in range(len(ports) % 2 + 2 * chance.randrange(junctions))]
    chance.shuffle(ports)
    while ports:
        tracks.lay(ports.pop(), ports.pop(), chance.choice((30, 100, 600, 3000)))
    return tracks.layout()
