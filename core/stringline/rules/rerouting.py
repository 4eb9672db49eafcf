"""Gives one train berths and routes that agree with each other, and the times that they take."""

from collections.abc import Mapping

from msgspec.structs import replace

from stringline.model import Project, Timing, Train
from stringline.model.edits.times import dwells_of, replanned
from stringline.rules.blocking import planned_passage, routes_for

#: What it costs to leave one's track, and one's route. The usual route wins among equals.
_OTHER_TRACK, _OTHER_ROUTE = 10**8, 10**4

#: The cost of a way up to a call, with the track at each call and the route after each.
_Way = tuple[int, tuple[str, ...], tuple[str, ...]]


def rerouted(
    project: Project, train: Train, tracks: Mapping[int, str], routes: Mapping[int, str]
) -> Train | None:
    """The train on these tracks and routes, by call, changed elsewhere as little as it can be.

    None where no routes join them.
    """

    def allowed(call: int) -> dict[str, int]:
        station = project.network.station_by_id[train.calls[call].station]
        now = train.plan[call].track
        names = [tracks[call]] if call in tracks else [track.name for track in station.tracks]
        return {name: _OTHER_TRACK * (name != now) for name in names}

    ways: dict[str, _Way] = {track: (cost, (track,), ()) for track, cost in allowed(0).items()}
    for call, timing in enumerate(train.plan[:-1]):
        ends = allowed(call + 1)
        if project.section_after(train, call).layout is None:
            start = min(ways, key=lambda track: ways[track][0])
            steps = [(start, end, "", 0) for end in ends]
        else:
            steps = [
                (r.start.track, r.end.track, r.id, rank + _OTHER_ROUTE * (r.id != timing.route))
                for rank, r in enumerate(routes_for(project, train, call))
                if routes.get(call, r.id) == r.id
            ]
        onward: dict[str, _Way] = {}
        for start, end, route, price in steps:
            if start in ways and end in ends:
                cost, at, over = ways[start]
                cost += price + ends[end]
                if end not in onward or cost < onward[end][0]:
                    onward[end] = cost, (*at, end), (*over, route)
        if not (ways := onward):
            return None
    _, at, over = min(ways.values())
    plan = (
        replace(timing, track=track, route=route)
        for timing, track, route in zip(train.plan, at, (*over, ""), strict=True)
    )
    return retimed(project, replace(train, plan=tuple(plan)))


def retimed(project: Project, train: Train) -> Train:
    """The train with the running times of its routes. Holds and dwells at platforms take up a
    difference where they can, so that as many times as possible stay."""
    plan = list(train.plan)
    runs: dict[int, int] = {}
    for call, timing in enumerate(plan[:-1]):
        if timing.route:
            run = planned_passage(project, train, call)
            spare = plan[call + 1].arrival - timing.departure - run.running_time
            plan[call] = replace(timing, holds=_holds(timing, len(run.course.signals), spare))
            runs[call] = run.running_time + sum(plan[call].holds)
        elif timing.holds:
            plan[call] = replace(timing, holds=())
    train = replace(train, plan=tuple(plan))
    return replanned(project, train, dwells_of(plan), runs, keep_departures=True)


def _holds(timing: Timing, signals: int, spare: int) -> tuple[int, ...]:
    """The holds of a run at so many signals, cut from the last to fit the spare seconds."""
    wanted = timing.holds if len(timing.holds) == signals else (sum(timing.holds),)
    holds = []
    for seconds in (*wanted, *[0] * signals)[:signals]:
        holds.append(max(min(seconds, spare), 0))
        spare -= holds[-1]
    return tuple(holds) if any(holds) else ()
