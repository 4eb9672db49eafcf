"""railML 3: junctions, from the relations between the ends of net elements."""

from collections import defaultdict

from stringline.formats.railml.elements import NetElements
from stringline.formats.trackwork.survey import (
    End,
    Junction,
    Leg,
    Survey,
    Way,
    some,
    straight_first,
)
from stringline.formats.xml import Element
from stringline.model.layout import NodeKind


class Relations:
    """Adds the junctions to a survey. Relations decide the ways; switches name and rank them."""

    def __init__(self, infrastructure: Element, elements: NetElements, survey: Survey) -> None:
        self._survey = survey
        self._known: set[str] = set()
        #: The navigable relations, by id.
        self._ways: dict[str, Way] = {}
        #: By the id of a switch and `left` or `right`.
        self.branches: dict[tuple[str, str], Way] = {}
        #: The ways of the junction at which each switch lies, by the switch's id.
        self.ways_at: dict[str, list[Way]] = {}
        meeting = self._meeting(infrastructure, elements)
        for relation, way in self._ways.items():
            ways = meeting[way[0]]
            if way not in ways.values() and way[::-1] not in ways.values():
                ways[relation] = way
        self._rank: dict[Way, int] = defaultdict(int)
        self._curves: dict[Way, tuple[Leg, float]] = {}
        named: dict[int, Element] = {}
        for path in ("switchesIS/switchIS", "crossings/crossing"):
            for switch in infrastructure.all(f"functionalInfrastructure/{path}"):
                leg = self._read_switch(switch) or self._leg_at(switch, elements)
                if leg in meeting:
                    self.ways_at[switch.id] = list(meeting[leg].values())
                    if switch.get("type") != "switchCrossingPart":
                        named.setdefault(id(meeting[leg]), switch)
        for key, ways in {id(ways): ways for ways in meeting.values() if ways}.items():
            owner = named.get(key)
            name, title = (owner.id, owner.at("name", "name")) if owner else (next(iter(ways)), "")
            survey.junctions.append(Junction(name, title, self._ranked(list(ways.values()))))
        passable = {leg for way in self._ways.values() for leg in way}
        for leg in meeting:
            if leg not in passable:
                survey.ends.append(End(f"{leg.spot.track} end", "", leg.spot, NodeKind.BUFFER_STOP))

    def _meeting(self, infrastructure: Element, elements: NetElements) -> dict[Leg, dict[str, Way]]:
        """For each related end, an empty dictionary that it shares with the ends that it meets."""
        groups: dict[Leg, list[Leg]] = {}
        one_way = []
        for relation in infrastructure.all("topology/netRelations/netRelation"):
            self._known.add(relation.id)
            a, b = (self._end(relation, side, elements) for side in "AB")
            if a is None or b is None or a == b:
                continue
            first, second = groups.setdefault(a, [a]), groups.setdefault(b, [b])
            if first is not second:
                first += second
                groups |= dict.fromkeys(second, first)
            navigability = relation.get("navigability").lower()
            if navigability != "none":
                self._ways[relation.id] = a, b
            if navigability in ("ab", "ba"):
                one_way.append(relation.id)
        if one_way:
            self._survey.warnings.append(f"One-way relations are used both ways: {some(one_way)}.")
        shared: dict[Leg, dict[str, Way]] = {group[0]: {} for group in groups.values()}
        return {leg: shared[group[0]] for leg, group in groups.items()}

    def _end(self, relation: Element, side: str, elements: NetElements) -> Leg | None:
        element, at = relation.first(f"element{side}"), relation.number(f"positionOn{side}")
        if element is None:
            raise relation.fault(f"has no element{side}")
        track = elements.track_of(element, "ref")
        if track and at not in (0, 1):
            raise relation.fault(f"needs a positionOn{side} of 0 or 1")
        return self._survey.leg(track, at == 1) if track else None

    def _read_switch(self, switch: Element) -> Leg | None:
        """Note what a switch says of its branches, and give one of its legs."""
        ways = {}
        for branch in switch:
            if ref := branch.get("netRelationRef"):
                if ref not in self._known:
                    raise branch.fault(
                        f'refers to the netRelation "{ref}", which is not in the file'
                    )
                if ref in self._ways:
                    ways[self._ways[ref]] = branch
        straight = switch.get("continueCourse")
        toes = set.intersection(*map(set, ways)) if len(ways) > 1 else set()
        for way, branch in ways.items():
            course = branch.tag.removesuffix("Branch")
            self.branches[switch.id, course] = way
            is_straight = course in ("straight", straight)
            if straight not in ("left", "right") and course != "turning":
                is_straight = is_straight or branch.number("radius") == 0
            self._rank[way] -= is_straight
            for leg in set(way) - toes if toes and course in ("left", "right") else ():
                self._survey.hands[leg] = course == "left"
                if (speed := branch.number("branchingSpeed") or 0) > 0:
                    self._curves[way] = leg, speed
        return next((way[0] for way in ways), None)

    def _leg_at(self, switch: Element, elements: NetElements) -> Leg | None:
        if not (found := elements.spot(switch)):
            return None
        track, at = found[0]
        return self._survey.leg(track, 2 * at > self._survey.tracks[track].length)

    def _ranked(self, ways: list[Way]) -> list[Way]:
        """A drawing knows best which way is straight. The others get their switch's speed."""
        survey = self._survey
        ways.sort(key=lambda way: (survey.is_drawn and survey.bend(way), self._rank[way]))
        for way in ways[1:]:
            if way in self._curves:
                survey.limit_branch(*self._curves[way])
        return straight_first(ways)
