"""Paths through the network along which a diagram can be drawn."""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import accumulate, pairwise

from stringline.model.errors import EditError
from stringline.model.network import Corridor, Network
from stringline.model.project import Project
from stringline.model.train import Train

#: The way by a platform is at most so many times as long as the route that does not stop there.
_DETOUR = 1.5


def path_between(network: Network, *station_ids: str) -> Corridor:
    """The shortest path through these stations, in this order, that passes no station twice."""
    for station in station_ids:
        if station not in network.station_by_id:
            raise EditError(f'There is no station "{station}".')
    if len(set(station_ids)) < 2:
        raise EditError("A corridor needs two different stations.")
    path = [station_ids[0]]
    for goal in station_ids[1:]:
        leg = shortest_path(network, path[-1], goal, avoid=set(path[:-1]))
        if leg is None:
            start, end = (network.station_by_id[station].name for station in (path[-1], goal))
            twice = " without passing a station twice" if len(path) > 1 else ""
            raise EditError(f"No line leads from {start} to {end}{twice}.")
        path += leg[1:]
    return _named(network, path)


def corridor_of(project: Project, train: Train) -> Corridor:
    """The way that a train takes, or the longest part of it that has no station twice."""
    return _named(project.network, _simple_part([call.station for call in train.calls]))


def default_corridor(project: Project) -> Corridor | None:
    """The first named corridor, or else a long path with many trains. None without sections."""
    network = project.network
    if network.corridors:
        return network.corridors[0]
    if not network.sections:
        return None
    ways = Counter(tuple(call.station for call in train.calls) for train in project.trains)
    runs: Counter[str] = Counter()
    for way, trains in ways.items():
        for ends in pairwise(way):
            runs[network.section_between[ends].id] += trains
    path = max(
        map(_simple_part, ways),
        key=lambda way: sum(runs[network.section_between[ends].id] for ends in pairwise(way)),
        default=[network.sections[0].start, network.sections[0].end],
    )
    path = _by_platforms(network, path)
    path = _extended(network, _extended(network, path, runs)[::-1], runs)[::-1]
    down = sum(network.section_between[ends].start == ends[0] for ends in pairwise(path))
    return _named(network, path if 2 * down >= len(path) - 1 else path[::-1])


def distances(network: Network, corridor: Corridor) -> tuple[float, ...]:
    """Kilometres from the start of the corridor to each of its stations."""
    lengths = (network.section_between[ends].length for ends in pairwise(corridor.stations))
    return tuple(accumulate(lengths, initial=0.0))


def _named(network: Network, path: Sequence[str]) -> Corridor:
    path = _by_platforms(network, list(path))
    start, end = network.station_by_id[path[0]], network.station_by_id[path[-1]]
    return Corridor(f"{start.name} – {end.name}", tuple(path))


def _by_platforms(network: Network, path: list[str]) -> list[str]:
    """The path with the stations put in that a non-stop route through a layout runs past."""
    index = 0
    while index < len(path) - 1:
        if station := _run_past(network, path[index], path[index + 1], path):
            path.insert(index + 1, station)
        else:
            index += 1
    return path


def _run_past(network: Network, start: str, end: str, path: list[str]) -> str | None:
    direct = network.section_between[start, end]
    ways = []
    for first in network.sections_at[start] if direct.layout else ():
        station = network.station_by_id[first.other_end(start)]
        second = network.section_between.get((station.id, end))
        if second and first.layout and not station.boundary and station.id not in path:
            lengths = first.length, second.length
            if max(lengths) <= direct.length and sum(lengths) <= _DETOUR * direct.length:
                ways.append((sum(lengths), station.id))
    return min(ways)[1] if ways else None


def shortest_path(network: Network, start: str, goal: str, avoid: set[str]) -> list[str] | None:
    # A click in the window waits for this, and importing a graph library would stall it.
    came_from: dict[str, str] = {}
    queue = [(0.0, start, start)]
    while queue and goal not in came_from:
        distance, station, before = heappop(queue)
        if station not in came_from and station not in avoid:
            came_from[station] = before
            for section in network.sections_at[station]:
                heappush(queue, (distance + section.length, section.other_end(station), station))
    if goal not in came_from:
        return None
    path = [goal]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def _simple_part(stations: Sequence[str]) -> list[str]:
    """The longest stretch in which no station comes twice."""
    seen_at: dict[str, int] = {}
    start = best_start = best_end = 0
    for index, station in enumerate(stations):
        start = max(start, seen_at.get(station, -1) + 1)
        seen_at[station] = index
        if index - start > best_end - best_start:
            best_start, best_end = start, index
    return list(stations[best_start : best_end + 1])


def _extended(network: Network, path: list[str], runs: Counter[str]) -> list[str]:
    """The path, carried on from its end along the busiest sections for as long as it can be."""
    path, seen = list(path), set(path)
    while True:
        here = network.station_by_id[path[-1]]
        # Where the path has left a layout, it does not turn back into it.
        left = here.boundary and network.section_between[path[-2], here.id].layout
        onward = [
            section
            for section in network.sections_at[here.id]
            if section.other_end(here.id) not in seen and not (left and section.layout == left)
        ]
        if not onward:
            return path
        path.append(max(onward, key=lambda section: runs[section.id]).other_end(here.id))
        seen.add(path[-1])
