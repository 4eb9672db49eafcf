"""The turnarounds and connections of a file, as far as a project can hold them."""

from collections.abc import Sequence

from stringline.formats.exchange.workings import Notes, Tie
from stringline.model import Event, Link, LinkKind, Project

_LOST = {
    LinkKind.TURNAROUND: "Turnarounds with a change of track or station, overnight, or of one "
    "train into two are not kept, after",
    LinkKind.CONNECTION: "Connections to trains that do not call there are not kept, from",
}


def links_of(project: Project, ties: Sequence[Tie], notes: Notes) -> tuple[Link, ...]:
    """Trains are known by their names. A tie to one that is not in the project is dropped."""
    links, arriving, leaving = [], set(), set()
    for tie in ties:
        if not {tie.first.name, tie.second.name} <= project.train_by_id.keys():
            continue
        first, second = project.train_by_id[tie.first.name], project.train_by_id[tie.second.name]
        arrivals = [n for n, call in enumerate(first.calls) if n and call.station == tie.station]
        departures = [n for n, call in enumerate(second.calls[:-1]) if call.station == tie.station]
        fits = bool(arrivals and departures) and first is not second
        if fits and tie.kind is LinkKind.TURNAROUND:
            tracks = {tie.first.visits[-1].track, tie.second.visits[0].track} - {""}
            fits = (
                (arrivals[-1], departures[0]) == (len(first.calls) - 1, 0)
                and first.calls[0].departure < first.calls[-1].arrival <= second.calls[0].departure
                and len(tracks) < 2
                and first.id not in arriving
                and second.id not in leaving
            )
            if fits:
                arriving.add(first.id)
                leaving.add(second.id)
                tie.first.visits[-1].track = tie.second.visits[0].track = max(tracks, default="")
        if fits:
            events = Event(first.id, arrivals[-1], False), Event(second.id, departures[0], True)
            links.append(Link(tie.kind, *events, tie.least, tie.most))
        else:
            notes.add(_LOST[tie.kind], first.name)
    return tuple(links)
