"""The trips of a feed: which of them are trains, how often they run, and what they are called."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stringline.formats.gtfs.feed import Feed
from stringline.formats.limits import MOST_TRAINS
from stringline.formats.names import made_unique
from stringline.model.clock import DAY, format_time

#: With more routes than this, categories are by route type.
_MOST_CATEGORIES = 12
_RAIL_TYPES = {
    0: "Tram",
    1: "Metro",
    2: "Rail",
    5: "Cable tram",
    7: "Funicular",
    12: "Monorail",
    101: "High speed",
    102: "Long distance",
    103: "Inter-regional",
    104: "Car train",
    105: "Sleeper",
    106: "Regional",
    107: "Tourist",
    108: "Shuttle",
    109: "Suburban",
    405: "Monorail",
}
#: The extended route types that run on rails, by their hundreds.
_RAIL_FAMILIES = {1: "Rail", 3: "Suburban", 4: "Metro", 5: "Metro", 6: "Metro", 9: "Tram"}


class Route(NamedTuple):
    name: str
    #: None for a bus, a ferry and the like.
    rail_type: str | None


@dataclass
class Trip:
    id: str
    route: Route
    service: str
    short_name: str
    #: The departures of a trip that repeats; empty if it runs once, at its own times.
    starts: list[int] = field(default_factory=list)

    @property
    def trains(self) -> int:
        return len(self.starts) or 1


def read_trips(feed: Feed) -> dict[str, Trip]:
    routes = _read_routes(feed)
    trips: dict[str, Trip] = {}
    table = feed.table("trips.txt", "trip_id", "route_id", "service_id")
    for trip, route, service, name in table.rows(
        "trip_id", "route_id", "service_id", "trip_short_name"
    ):
        if route not in routes:
            raise table.error(f'the route "{route}" is not in routes.txt')
        if not trip or trip in trips:
            raise table.error(f'the trip "{trip}" is listed twice' if trip else "no trip_id")
        trips[trip] = Trip(trip, routes[route], service, " ".join(name.split()))
    _read_frequencies(feed, trips)
    return trips


def _read_routes(feed: Feed) -> dict[str, Route]:
    routes = {}
    table = feed.table("routes.txt", "route_id", "route_type")
    for route, code, short, long in table.rows(
        "route_id", "route_type", "route_short_name", "route_long_name"
    ):
        kind = table.whole(code, "route_type", 0, 9999)
        rail_type = _RAIL_TYPES.get(kind, _RAIL_FAMILIES.get(kind // 100))
        routes[route] = Route(" ".join((short or long or route or "Train").split()), rail_type)
    return routes


def _read_frequencies(feed: Feed, trips: Mapping[str, Trip]) -> None:
    columns = ("trip_id", "start_time", "end_time", "headway_secs")
    table = feed.optional_table("frequencies.txt", *columns)
    if table is None:
        return
    repeats = 0
    for trip, start_text, end_text, headway in table.rows(*columns):
        if trip not in trips:
            raise table.error(f'the trip "{trip}" is not in trips.txt')
        if not trips[trip].route.rail_type:
            continue
        start, end = table.time(start_text, "start_time"), table.time(end_text, "end_time")
        if start is None or end is None or end < start:
            raise table.error("a frequency needs a start_time and a later end_time")
        starts = range(start, max(end, start + 1), table.whole(headway, "headway_secs", 1, DAY))
        repeats += len(starts)
        if repeats > MOST_TRAINS:
            raise table.error(f"the frequencies make more than {MOST_TRAINS:,} trains")
        trips[trip].starts += starts


def categories_of(trips: Sequence[Trip]) -> list[str]:
    """The category of each trip: its route where there are few, and else the route's type."""
    if len({trip.route.name for trip in trips}) <= _MOST_CATEGORIES:
        return [trip.route.name for trip in trips]
    return [trip.route.rail_type or "" for trip in trips]


def names_of(trains: Sequence[tuple[Trip, int]]) -> list[str]:
    """A unique name for each train, given as its trip and its departure."""
    trips = {trip.id: trip for trip, _ in trains}
    uses = Counter(trip.short_name for trip in trips.values())

    def name(trip: Trip, departure: int) -> str:
        label = trip.short_name
        # Some feeds put the kind of train where its number belongs.
        if label and uses[label] > 1 and not any(map(str.isdigit, label)):
            label = f"{label} {trip.id}"
        if trip.starts:
            return f"{label or trip.id} {format_time(departure).removesuffix(':00')}"
        return label or trip.id

    return made_unique([name(trip, departure) for trip, departure in trains])
