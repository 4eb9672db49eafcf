"""What another plan does to the trains: train by train, and as one cost."""

from collections.abc import Collection
from typing import NamedTuple

from stringline.model import Project
from stringline.model.clock import format_duration
from stringline.rules.differences import differences
from stringline.rules.explaining.remark import Remark, closed

_MOST_NAMED = 3


class Effect(NamedTuple):
    #: Seconds of delay added over all trains of both plans, plain and weighted by priority.
    delay: int
    weighted: int
    #: Ids of the trains with other times, and of those with other tracks only.
    retimed: tuple[str, ...]
    rerouted: tuple[str, ...]

    def in_words(self, project: Project, but: Collection[str] = ()) -> str:
        """`but` are the trains that the reader has been told about."""
        long = format_duration(abs(self.delay))
        cost = f"{'Adds' if self.delay > 0 else 'Saves'} {long} of delay"
        if self.weighted != self.delay and self.weighted * self.delay > 0:
            cost += f" ({format_duration(abs(self.weighted))} weighted)"
        clauses = [cost if self.delay else "Adds no delay"]
        for verb, trains in (("moves", self.retimed), ("changes tracks for", self.rerouted)):
            names = [project.train_by_id[train].name for train in trains if train not in but]
            if names:
                whom = f"{len(names)} trains" if len(names) > _MOST_NAMED else ", ".join(names)
                clauses.append(f"{'also ' if but and len(clauses) == 1 else ''}{verb} {whom}")
        return "; ".join(clauses) + "."


def effect_of(before: Project, after: Project) -> Effect:
    delay = weighted = 0
    retimed: list[str] = []
    rerouted: list[str] = []
    for new in after.trains:
        old = before.train_by_id.get(new.id)
        if old is None or old.plan == new.plan:
            continue
        delay += new.delay - old.delay
        weighted += new.priority * (new.delay - old.delay)
        times = ([(at.arrival, at.departure) for at in train.plan] for train in (old, new))
        (rerouted if next(times) == next(times) else retimed).append(new.id)
    return Effect(delay, weighted, tuple(retimed), tuple(rerouted))


def what_changed(before: Project, after: Project) -> list[Remark]:
    """A sentence for each train that has another plan, those that arrive most differently first."""
    rows = [row for row in differences(before, after) if row.call is not None]
    remarks = []
    for row in sorted(rows, key=lambda row: -abs(row.arrival)):
        train = after.train_by_id[row.id]
        spot = train.calls[row.call or 0].station, train.plan[row.call or 0].departure
        clauses = row.detail.replace("other times on the way", "has other times").split(", ")
        more = f", and {len(clauses) - 4} more changes" if len(clauses) > 5 else ""
        detail = ", ".join(clauses[:4] if more else clauses)
        remarks.append(Remark(closed(f"{row.name} {detail}{more}"), (row.id,), (spot,)))
    return remarks
