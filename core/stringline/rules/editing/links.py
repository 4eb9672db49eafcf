"""Edits to connections and turnarounds, and the rosters that turnarounds make."""

from collections.abc import Iterable, Iterator
from itertools import accumulate

from msgspec import UNSET, UnsetType
from msgspec.structs import replace

from stringline.model import EditError, Event, Link, LinkKind, Project, Train
from stringline.model.clock import HOUR
from stringline.model.edits.parts import find_timetabled, refusing_faults
from stringline.model.pattern import NEXT_WEEK
from stringline.model.validation.faults import refuse
from stringline.model.validation.links import link_faults, turnaround_faults
from stringline.rules.editing.members import with_possible_links
from stringline.rules.routing import set_platform

#: The least seconds of a new link, unless its trains have less between them as they are.
_USUAL = {LinkKind.TURNAROUND: 300, LinkKind.CONNECTION: 120}


def propose_link(
    project: Project, first_id: str, second_id: str, station: str | None = None
) -> Link:
    """The link meant by a drag from one train to another, near a station if one is given.

    It is a turnaround if the second goes back from where the first ends, and else a connection.
    """
    first, second = find_timetabled(project, first_id), find_timetabled(project, second_id)
    pairs = [
        (Event(first.id, a, False), Event(second.id, b, True))
        for a, arrives in enumerate(first.calls)
        for b, leaves in enumerate(second.calls[:-1])
        if a and arrives.station == leaves.station and first is not second
    ]
    if not pairs:
        raise EditError(f"{second.name} leaves no station that {first.name} arrives at.")

    def turns(pair: tuple[Event, Event]) -> bool:
        return (pair[0].call, pair[1].call) == (len(first.calls) - 1, 0)

    def rank(pair: tuple[Event, Event]) -> tuple[bool, bool, bool, bool, int]:
        gap = project.time_of(pair[1]) - project.time_of(pair[0])
        arrives, leaves = first.calls[pair[0].call], second.calls[pair[1].call]
        stops = arrives.stop and leaves.stop
        return arrives.station != station, not turns(pair), not stops, gap < 0, abs(gap)

    pair = min(pairs, key=rank)
    goes_back = turns(pair) and first.calls[-2].station == second.calls[1].station
    kind = LinkKind.TURNAROUND if goes_back else LinkKind.CONNECTION
    gap = project.time_of(pair[1]) - project.time_of(pair[0])
    return Link(kind, *pair, min(_USUAL[kind], gap) if gap > 0 else _USUAL[kind])


def add_link(project: Project, link: Link, whole_pattern: bool = True) -> Project:
    """Add a link, in place of any that it contradicts. A turnaround's trains get one track.

    Between members of patterns, each of the first gets one to the next fitting one of the second.
    """
    with refusing_faults():
        refuse(link.kind.value, link_faults(project, link))
    find_timetabled(project, link.first.train), find_timetabled(project, link.second.train)
    links = [link, *(_for_each_member(project, link) if whole_pattern else ())]
    ends = {end for each in links for end in _ends(each)}
    others = (old for old in project.links if ends.isdisjoint(_ends(old)))
    project = replace(project, links=(*others, link))
    with refusing_faults():
        refuse("turnarounds", turnaround_faults(project))
    project = with_possible_links(project, links[1:])
    for each in links if link.kind is LinkKind.TURNAROUND else ():
        if project.turns_into.get(each.first.train) == each:
            project = _on_one_track(project, each)
    return project


def fellow_links(project: Project, link: Link) -> tuple[Link, ...]:
    """The link, and those of its kind between the same calls of the same two patterns."""

    def shape(each: Link) -> tuple[object, ...]:
        members = (project.train_by_id[event.train].member for event in (each.first, each.second))
        owners = (
            (member.pattern,) if member else event.train
            for member, event in zip(members, (each.first, each.second), strict=True)
        )
        return each.kind, each.first.call, each.second.call, *owners

    return tuple(each for each in project.links if shape(each) == shape(link))


def update_links(
    project: Project,
    links: Iterable[Link],
    *,
    least: int | None = None,
    most: int | UnsetType | None = UNSET,
) -> Project:
    """Change the least and the greatest gap of these links; a `most` of None lifts it."""
    changed = {}
    for old in links:
        new = old if least is None else replace(old, least=int(least))
        changed[old] = new if most is UNSET else replace(new, most=most)
        with refusing_faults():
            refuse(old.kind.value, link_faults(project, changed[old]))
    return replace(project, links=tuple(changed.get(link, link) for link in project.links))


def delete_links(project: Project, links: Iterable[Link]) -> Project:
    gone = set(links)
    return replace(project, links=tuple(link for link in project.links if link not in gone))


def rosters(project: Project) -> list[tuple[Train, ...]]:
    """The chains of turnarounds by their start. A train that has none is a roster by itself."""
    heads = (t for t in project.trains if t.id not in project.turns_from and not _repeats(t))
    chains = [[train] for train in sorted(heads, key=lambda train: train.plan[0].departure)]
    for chain in chains:
        while turn := project.turns_into.get(chain[-1].id):
            chain.append(project.train_by_id[turn.second.train])
    return [tuple(chain) for chain in chains]


def units_needed(chains: Iterable[tuple[Train, ...]]) -> int:
    """The most of these rosters that are under way at once, with no time for empty runs."""
    spans = [(chain[0].plan[0].departure, chain[-1].plan[-1].arrival) for chain in chains]
    changes = sorted([(start, 1) for start, _ in spans] + [(end + 1, -1) for _, end in spans])
    return max(accumulate(change for _, change in changes), default=0)


def _repeats(train: Train) -> bool:
    return train.member is not None and train.member.day == NEXT_WEEK


def _ends(link: Link) -> tuple[tuple[object, ...], ...]:
    """What no two links may share."""
    if link.kind is LinkKind.TURNAROUND:
        return (link.kind, link.first), (link.kind, link.second)
    return ((link.kind, link.first, link.second),)


def _for_each_member(project: Project, link: Link) -> Iterator[Link]:
    """A like link from each other member of the first's pattern, to the next that fits."""
    first, second = (project.train_by_id[event.train] for event in (link.first, link.second))
    if not (first.member and second.member):
        return

    def fellows(event: Event, model: Train, pattern: str) -> list[tuple[int, Event]]:
        found = []
        for train in project.members[pattern].values():
            calls = train.calls[event.call :][:1]
            if (
                calls
                and calls[0].station == model.calls[event.call].station
                and not _repeats(train)
            ):
                time = calls[0].departure if event.departure else calls[0].arrival
                found.append((time, replace(event, train=train.id)))
        return sorted(found, key=lambda each: each[0])

    arrivals = fellows(link.first, first, first.member.pattern)
    departures = fellows(link.second, second, second.member.pattern)
    times = {event: time for time, event in (*arrivals, *departures)}
    # The pair that was picked shows how long a gap is meant, even if a shorter one would do.
    picked = times.get(link.second, 0) - times.get(link.first, 0)
    interval = project.pattern_by_id[second.member.pattern].interval or HOUR
    soonest = link.least if picked < link.least + interval else picked - interval + 1
    soonest = picked if picked < link.least else soonest
    taken = {link.second} if link.kind is LinkKind.TURNAROUND else set()
    for time, arrival in arrivals:
        fitting = (
            e for t, e in departures if 0 <= t - time - soonest < interval and e not in taken
        )
        if arrival != link.first and (departure := next(fitting, None)):
            taken.update([departure] if link.kind is LinkKind.TURNAROUND else [])
            yield replace(link, first=arrival, second=departure)


def _on_one_track(project: Project, turn: Link) -> Project:
    arriving = project.train_by_id[turn.first.train]
    if arriving.plan[-1].track == project.train_by_id[turn.second.train].plan[0].track:
        return project
    station = project.network.station_by_id[arriving.calls[-1].station]
    for track in (arriving.plan[-1].track, *(each.name for each in station.tracks)):
        try:
            return set_platform(project, arriving.id, turn.first.call, track)
        except EditError:
            continue
    raise EditError(f"No track of {station.name} lets {arriving.name} turn there.")
