"""The edit that gives a route a running time from outside, such as a simulator's."""

from itertools import accumulate, pairwise

from msgspec.structs import replace

from stringline.model.clock import DAY
from stringline.model.edits.parts import find
from stringline.model.errors import EditError
from stringline.model.layout import Layout
from stringline.model.layouts.drawing.parts import measure


def give_time(layout: Layout, route_id: str, category_id: str, seconds: int | None) -> Layout:
    """Spread the seconds over the route as its lengths and speed limits do; None removes them."""
    old = find(layout.route_by_id, "route", route_id)
    times = {key: each for key, each in old.given_times.items() if key != category_id}
    if seconds is not None:
        spare = measure("A running time", seconds, DAY, "s") - len(old.segments)
        if spare < 0:
            raise EditError(f"This route needs at least {len(old.segments)} s, one for each track.")
        segments = (layout.segment_by_id[each] for each in old.segments)
        shares = [segment.length / segment.speed for segment in segments]
        # In whole seconds, since each block is rounded up.
        reached = [round(spare * share / sum(shares)) for share in accumulate(shares, initial=0.0)]
        times[category_id] = tuple(1.0 + b - a for a, b in pairwise(reached))
    new = replace(old, given_times=times)
    return replace(layout, routes=tuple(new if route is old else route for route in layout.routes))
