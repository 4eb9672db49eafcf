"""The routes of a train in a layout: those that it has, and those that it could take."""

from typing import NamedTuple

from stringline.model import Project, Train
from stringline.model.layout import Layout, Route
from stringline.rules.blocking import routes_for


class Offer(NamedTuple):
    """A route for the run that leaves a call."""

    train: str
    call: int
    route: Route


def track_of(layout: Layout, route: Route) -> set[str]:
    """The segments of a route, with the platform that it leaves."""
    platform = layout.platform_at.get(route.start)
    return {*route.segments, *(platform.segments if platform else ())}


def planned(project: Project, train: Train, layout: Layout) -> list[Offer]:
    return [
        Offer(train.id, call, layout.route_by_id[timing.route])
        for call, timing in enumerate(train.plan[:-1])
        if timing.route in layout.route_by_id
        and project.section_after(train, call).layout == layout.id
    ]


def offered(project: Project, train: Train, layout: Layout) -> list[Offer]:
    """The other routes of each run. Where a line goes on outside, any of its tracks will do."""
    return [
        Offer(train.id, now.call, route)
        for now in planned(project, train, layout)
        for route in routes_for(project, train, now.call)
        if route.id != now.route.id
    ]


def offer_over(project: Project, train: Train, layout: Layout, segment: str) -> Offer | None:
    """Of the routes over a segment that the train does not use, the nearest to its own."""
    own = {now.call: now.route for now in planned(project, train, layout)}
    tracks = {call: track_of(layout, route) for call, route in own.items()}
    if any(segment in track for track in tracks.values()):
        return None

    def distance(offer: Offer) -> tuple[int, int]:
        old, new = own[offer.call], offer.route
        moved = (old.start != new.start) + (old.end != new.end)
        return moved, len(track_of(layout, new) - tracks[offer.call])

    over = (o for o in offered(project, train, layout) if segment in track_of(layout, o.route))
    return min(over, key=distance, default=None)
