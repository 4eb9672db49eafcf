"""The project: one immutable value that holds everything the planner edits."""

from enum import StrEnum
from functools import cached_property

from stringline.model.network import Direction, Network, Section
from stringline.model.train import Category, Event, Link, LinkKind, Train
from stringline.model.value import Value


class Objective(StrEnum):
    """What the solver makes least."""

    #: The sum of priority × delay at each train's last station.
    DELAY = "delay"
    #: The sum of waiting beyond least dwells.
    WAITING = "waiting"
    #: From the first requested departure to the last planned arrival.
    TOTAL_TIME = "total-time"
    #: The largest delay of one train.
    MAX_DELAY = "max-delay"
    #: The number of trains whose times differ from the plan in force.
    CHANGES = "changes"


class Bounds(Value, frozen=True):
    """Limits for the whole project, in seconds. They hold beside those of a train or a call."""

    #: Waiting at any one call.
    stop_wait: int | None = None
    #: The same, as a share of the requested running time before the call (0.5 is half).
    stop_wait_share: float | None = None
    #: Waiting of any one train.
    train_wait: int | None = None
    #: Waiting of all trains together.
    plan_wait: int | None = None
    #: From the first requested departure to the last planned arrival.
    total_time: int | None = None


class Project(Value, frozen=True, dict=True):
    """A network and its trains."""

    name: str = ""
    #: The calendar date of day 1 as `YYYY-MM-DD`, where it has one.
    date: str | None = None
    network: Network = Network()
    categories: tuple[Category, ...] = ()
    trains: tuple[Train, ...] = ()
    links: tuple[Link, ...] = ()
    bounds: Bounds = Bounds()
    objective: Objective = Objective.DELAY
    #: Sentences on what was assumed or left out when the project was read from another format.
    warnings: tuple[str, ...] = ()

    @cached_property
    def train_by_id(self) -> dict[str, Train]:
        return {train.id: train for train in self.trains}

    @cached_property
    def category_by_id(self) -> dict[str, Category]:
        return {category.id: category for category in self.categories}

    @cached_property
    def turns_into(self) -> dict[str, Link]:
        """Turnarounds by the id of the arriving train."""
        return {link.first.train: link for link in self.links if link.kind is LinkKind.TURNAROUND}

    @cached_property
    def turns_from(self) -> dict[str, Link]:
        """Turnarounds by the id of the departing train."""
        return {link.second.train: link for link in self.turns_into.values()}

    def time_of(self, event: Event) -> int:
        timing = self.train_by_id[event.train].plan[event.call]
        return timing.departure if event.departure else timing.arrival

    def section_after(self, train: Train, call: int) -> Section:
        """The section of the run that leaves this call."""
        ends = train.calls[call].station, train.calls[call + 1].station
        return self.network.section_between[ends]

    def direction_at(self, train: Train, call: int) -> Direction:
        """The direction that decides which station tracks a call may use: that of its arrival.

        At its origin a train has the direction in which it leaves, unless it turns from another
        train, whose track it keeps.
        """
        if call == 0 and train.id in self.turns_from:
            return Direction.BOTH
        run = max(call - 1, 0)
        return self.section_after(train, run).direction_from(train.calls[run].station)
