"""Tracks and routes for another tool's trains: those that it names, and the best for the rest."""

from collections.abc import Sequence

from msgspec.structs import replace

from stringline.formats.exchange.workings import Notes, NoWay, Visit
from stringline.model import Direction, Project, Timing, Track, Train
from stringline.model.layout import Layout, Route


def planned(project: Project, plans: Sequence[list[Timing]]) -> Project:
    """A train that turns from another starts on its track."""
    by_id = {train.id: plan for train, plan in zip(project.trains, plans, strict=True)}
    for train_id, turn in project.turns_from.items():
        by_id[train_id][0] = replace(by_id[train_id][0], track=by_id[turn.first.train][-1].track)
    trains = tuple(replace(train, plan=tuple(by_id[train.id])) for train in project.trains)
    return replace(project, trains=trains)


def with_tracks(
    project: Project, visits: Sequence[Sequence[Visit | None]], notes: Notes
) -> Project:
    from stringline.rules import assign_tracks

    def timing(train: Train, call: int, visit: Visit | None) -> Timing:
        old, station = train.plan[call], project.network.station_by_id[train.calls[call].station]
        visit = visit or Visit(station.id, None, None)
        wishes = visit.track, old.track, visit.usual_track
        track = _first(station.tracks, project.direction_at(train, call), wishes)
        if visit.track and visit.track != track:
            notes.add("Trains on a track that their station lacks were given another", train.name)
        if call == len(train.calls) - 1:
            return replace(old, track=track)
        section = project.section_after(train, call)
        way = section.direction_from(station.id)
        onward = _first(section.tracks, way, (visit.section_track, old.section_track))
        route = old.route
        if section.layout and visit.switches and not route:
            layout = project.network.layout_by_id[section.layout]
            routes = layout.routes_between.get((station.id, section.other_end(station.id)), ())
            own = (r for r in routes if r.start.track == track)
            route = next((r.id for r in own if switches_on(layout, r) == visit.switches), "")
        return replace(old, track=track, section_track=onward, route=route)

    def as_given(state: Project) -> Project:
        plans = [
            [timing(train, call, visit) for call, visit in enumerate(own)]
            for train, own in zip(state.trains, visits, strict=True)
        ]
        return planned(state, plans)

    project = _routed(as_given(project))
    free = [t.id for t in project.trains if not any(timing.route for timing in t.plan)]
    # A track that the file gives stays even in a conflict, so that the conflict is reported.
    chosen = as_given(assign_tracks(project, free)).train_by_id if free else {}
    moved = {train_id: chosen[train_id] for train_id in free}
    return replace(project, trains=tuple(moved.get(train.id, train) for train in project.trains))


def switches_on(layout: Layout, route: Route) -> tuple[str, ...]:
    nodes = [route.origin]
    for segment in map(layout.segment_by_id.__getitem__, route.segments):
        nodes.append(segment.end if segment.start == nodes[-1] else segment.start)
    return tuple(node for node in nodes if layout.node_by_id[node].ways[1:])


def _first(tracks: tuple[Track, ...], way: Direction, wishes: Sequence[str]) -> str:
    names = {track.name for track in tracks}
    usable = (track.name for track in tracks if track.serves(way))
    return next((wish for wish in wishes if wish in names), None) or next(usable, tracks[0].name)


def _routed(project: Project) -> Project:
    """Give each run through a layout a route, between the planned tracks if there is one."""
    from stringline.rules.rerouting import rerouted

    trains = []
    for train in project.trains if project.network.layouts else ():
        if any(project.section_after(train, run).layout for run in range(len(train.calls) - 1)):
            tracks = {call: timing.track for call, timing in enumerate(train.plan)}
            found = rerouted(project, train, tracks, {}) or rerouted(project, train, {}, {})
            if found is None:
                raise NoWay(f'no route can take the train "{train.name}"')
            plan = (
                replace(old, track=new.track, section_track=new.section_track, route=new.route)
                for old, new in zip(train.plan, found.plan, strict=True)
            )
            train = replace(train, plan=tuple(plan))
        trains.append(train)
    return replace(project, trains=tuple(trains)) if trains else project
