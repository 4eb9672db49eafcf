"""Where the stations and sections of a corridor lie along the diagram."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise

import numpy as np

from stringline.model import Corridor, Direction, Network

#: The least room for a section, as a share of the average, so that none collapses to a line.
_LEAST_SHARE = 0.2
_ABSENT = -1


class DistanceAxis:
    """Places run from 0 to 1. A leg is the stretch between two stations in a row.

    A corridor may pass a station or a section more than once; trains are drawn at each.
    """

    def __init__(self, network: Network, corridor: Corridor | None, even: bool = False) -> None:
        self.network, self.corridor, self.even = network, corridor, even
        ids = corridor.stations if corridor else ()
        self.stations = [network.station_by_id[station] for station in ids]
        self.sections = [network.section_between[ends] for ends in pairwise(ids)]
        #: By leg: whether the corridor runs from the section's start to its end.
        self.down = np.array(
            [s.start == at for s, at in zip(self.sections, ids, strict=False)], bool
        )
        lengths = np.array([section.length for section in self.sections], float)
        self.kilometres = np.append(0.0, np.cumsum(lengths))[: len(ids)]
        if even or not lengths.any():
            lengths = np.ones_like(lengths)
        else:
            lengths = np.maximum(lengths, lengths.mean() * _LEAST_SHARE)
        self.places = np.append(0.0, np.cumsum(lengths) / lengths.sum())[: len(ids)]

    @cached_property
    def stops_at(self) -> dict[str, list[int]]:
        """Positions in the corridor by station id."""
        return _positions([station.id for station in self.stations])

    @cached_property
    def legs_of(self) -> dict[str, list[int]]:
        """Legs by section id."""
        return _positions([section.id for section in self.sections])

    @cached_property
    def ids(self) -> frozenset[str]:
        """Of its stations and its sections."""
        return frozenset([*self.stops_at, *self.legs_of])

    @cached_property
    def both_ways(self) -> np.ndarray:
        """By leg and track: whether opposing trains may use it."""
        widest = max((len(section.tracks) for section in self.sections), default=1)
        table = np.zeros((len(self.sections), widest), bool)
        for leg, section in enumerate(self.sections):
            table[leg, : len(section.tracks)] = [
                track.direction is Direction.BOTH for track in section.tracks
            ]
        return table

    def find_stations(self, stations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rows of a column of station indices that are on the corridor, and their positions."""
        return find(stations, self._station_tables)

    def find_sections(self, sections: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rows of a column of section indices that are on the corridor, and their legs."""
        return find(sections, self._section_tables)

    @cached_property
    def _station_tables(self) -> np.ndarray:
        return lookup_tables([station.id for station in self.network.stations], self.stops_at)

    @cached_property
    def _section_tables(self) -> np.ndarray:
        return lookup_tables([section.id for section in self.network.sections], self.legs_of)


def _positions(ids: list[str]) -> dict[str, list[int]]:
    positions = defaultdict(list)
    for position, item in enumerate(ids):
        positions[item].append(position)
    return dict(positions)


def lookup_tables(ids: list[str], positions: dict[str, list[int]]) -> np.ndarray:
    """Table n gives, by index into `ids`, an item's n-th position."""
    tables = np.full((max(map(len, positions.values()), default=1), len(ids)), _ABSENT)
    for index, item in enumerate(ids):
        if found := positions.get(item):
            tables[: len(found), index] = found
    return tables


def find(column: np.ndarray, tables: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of a column that have a position in the tables, and those positions."""
    positions = [table[column] for table in tables]
    rows = [np.flatnonzero(found != _ABSENT) for found in positions]
    return np.concatenate(rows), np.concatenate(
        [found[kept] for found, kept in zip(positions, rows, strict=True)]
    )
