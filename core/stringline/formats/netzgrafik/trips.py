"""The sections of each trainrun in running order, with times that count on past the hour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from stringline.formats.exchange.workings import Visit
from stringline.formats.netzgrafik.document import Document, Id, Time, TrainrunSection
from stringline.model import FileError
from stringline.model.clock import HOUR, MINUTE


class Leg(NamedTuple):
    """A section in one direction. Times are seconds."""

    section: TrainrunSection
    forward: bool

    @property
    def ends(self) -> tuple[Id, Id]:
        ends = self.section.source_node_id, self.section.target_node_id
        return ends if self.forward else ends[::-1]

    @property
    def is_timed(self) -> bool:
        section = self.section
        there = section.source_departure, section.target_arrival
        back = section.target_departure, section.source_arrival
        return all(each.time is not None for each in (there if self.forward else back))

    @property
    def departure(self) -> int:
        """In the hour in which the editor counts it, which decides between even and odd hours."""
        time = self.section.source_departure if self.forward else self.section.target_departure
        counted = round((time.consecutive_time or 0) * MINUTE)
        return _seconds(time) + round((counted - _seconds(time)) / HOUR) * HOUR

    @property
    def duration(self) -> int:
        """By the minutes at its ends; the travel time supplies the hours."""
        section = self.section
        arrival = section.target_arrival if self.forward else section.source_arrival
        travel = (None if self.forward else section.backward_travel_time) or section.travel_time
        part = (_seconds(arrival) - self.departure) % HOUR
        return part + max(round((_seconds(travel) - part) / HOUR), 0) * HOUR


def _seconds(time: Time) -> int:
    return round((time.time or 0) * MINUTE)


class Trips:
    def __init__(self, path: Path, document: Document, stations: Mapping[Id, str]) -> None:
        self._stations = stations
        self._of: dict[Id, list[TrainrunSection]] = defaultdict(list)
        sections = {section.id: section for section in document.trainrun_sections}
        meeting: dict[tuple[Id, Id], list[Id]] = defaultdict(list)
        for section in sections.values():
            ends = Leg(section, True).ends
            if ends[0] == ends[1] or not set(ends) <= stations.keys():
                cause = f"the trainrun section {section.id} does not join two of the file's nodes"
                raise FileError(path, " ".join(cause.split()))
            self._of[section.trainrun_id].append(section)
            for end in ends:
                meeting[section.trainrun_id, end].append(section.id)
        #: By node and section: the next section, and whether the train passes; None if unknown.
        self._onward: dict[tuple[Id, Id], tuple[TrainrunSection, bool | None]] = {}

        def join(node: Id, pair: list[Id], passes: bool | None) -> None:
            for one, other in (pair, pair[::-1]):
                self._onward[node, one] = sections[other], passes

        with_ports = {node.id for node in document.nodes if node.ports}
        for (_, node_id), pair in meeting.items():
            if node_id not in with_ports and len(pair) == 2:
                join(node_id, pair, None)
        for node in document.nodes:
            ports = {port.id: port.trainrun_section_id for port in node.ports or ()}
            for joint in node.transitions or ():
                pair = [ports[port] for port in (joint.port1_id, joint.port2_id) if port in ports]
                run = sections[pair[0]].trainrun_id if pair and pair[0] in sections else ""
                if len(set(pair)) == 2 and set(pair) <= set(meeting.get((run, node.id), ())):
                    join(node.id, pair, joint.is_non_stop_transit)

    def of(self, trainrun: Id) -> Iterator[list[Leg]]:
        """Each connected part of a trainrun, in the direction of its first section."""
        left = {section.id: section for section in self._of[trainrun]}
        while left:
            legs = [Leg(left.pop(next(iter(left))), True)]
            for _ in range(2):
                while True:
                    node = legs[-1].ends[1]
                    onward = self._onward.get((node, legs[-1].section.id))
                    if onward is None or left.pop(onward[0].id, None) is None:
                        break
                    legs.append(Leg(onward[0], onward[0].source_node_id == node))
                legs = returning(legs)
            yield legs

    def visits(self, legs: list[Leg]) -> list[Visit]:
        """For a train that leaves at time 0."""
        visits, clock = [Visit(self._stations[legs[0].ends[0]], 0, 0)], 0
        for leg, after in zip(legs, [*legs[1:], None], strict=True):
            clock += leg.duration
            dwell = (after.departure - leg.departure - leg.duration) % HOUR if after else 0
            passes = self._onward[leg.ends[1], leg.section.id][1] if after else False
            stop = bool(dwell) if passes is None else not passes
            visits.append(Visit(self._stations[leg.ends[1]], clock, clock + dwell, stop))
            clock += dwell
        return visits


def returning(legs: list[Leg]) -> list[Leg]:
    return [Leg(leg.section, not leg.forward) for leg in reversed(legs)]
