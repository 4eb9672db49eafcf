"""A network as lines from end to end, and the map that those give."""

from collections.abc import Sequence

from msgspec.structs import replace

from stringline.formats.inference.course import either_way
from stringline.formats.inference.positions import drawn_positions
from stringline.model import Network


def drawn(network: Network, lines: Sequence[Sequence[str]] = ()) -> Network:
    """The network with a schematic map, along these lines if they are given."""
    km = {either_way(s.start, s.end): s.length for s in network.sections}
    positions = drawn_positions(lines or chains_of(network), km)
    below = min((y for _, y in positions.values()), default=0.0) - 2
    alone = (station.id for station in network.stations if station.id not in positions)
    positions |= {station: (2.0 * n, below) for n, station in enumerate(list(alone))}
    stations = tuple(
        replace(s, x=round(positions[s.id][0], 3), y=round(positions[s.id][1], 3))
        for s in network.stations
    )
    return replace(network, stations=stations)


def chains_of(network: Network) -> list[list[str]]:
    """Lines without a station twice, which hold each section once and mostly run down."""
    left = dict(network.section_by_id)
    chains = []
    while left:
        first = left.pop(next(iter(left)))
        chain = [first.start, first.end]
        for _ in range(2):
            seen = set(chain)
            while onward := [
                section
                for section in network.sections_at[chain[-1]]
                if section.id in left and section.other_end(chain[-1]) not in seen
            ]:
                chain.append(left.pop(onward[0].id).other_end(chain[-1]))
                seen.add(chain[-1])
            chain.reverse()
        chains.append(chain)
    return chains
