"""Where the trains of a layout are at an instant, and what they hold."""

from bisect import bisect_right
from typing import NamedTuple

from stringline.model import Project, Train
from stringline.rules.blocking import Passage, known_passage
from stringline.rules.course import Stretch
from stringline.rules.traffic import Traffic


class Spot(NamedTuple):
    """A point of a segment, from 0 at its start to 1 at its end."""

    segment: str
    along: float


class TrainPosition(NamedTuple):
    """The part of a train that is in the layout."""

    train: str
    #: The call that its run leaves.
    call: int
    head: Spot
    tail: Spot
    #: From tail to head: each segment under the train, with the two `along` in running order.
    body: tuple[tuple[str, float, float], ...]
    #: At a platform or at a signal.
    standing: bool


class Positions(NamedTuple):
    trains: tuple[TrainPosition, ...]
    #: The id of the train by the name of the circuit: under a train, or else held for it.
    occupied: dict[str, str]
    reserved: dict[str, str]


def positions(traffic: Traffic, layout_id: str, time: float) -> Positions:
    """The state of a layout at a time, which need not be a whole second."""
    project, blocks = traffic.project, traffic.blocks
    number = [layout.id for layout in project.network.layouts].index(layout_id)
    names = traffic.circuit_names(number)
    rows = (blocks.layout == number) & (blocks.reserved <= time) & (time < blocks.released)
    under = (blocks.entered[rows] <= time) & (time < blocks.cleared[rows])
    occupied, reserved, present = {}, {}, {}
    columns = blocks.train[rows], blocks.circuit[rows], under
    for index, circuit, is_under in zip(*(column.tolist() for column in columns), strict=True):
        train = project.trains[index]
        if is_under:
            occupied[names[circuit]], present[index] = train.id, train
        else:
            reserved[names[circuit]] = train.id
    found = (_position(project, train, layout_id, time) for train in present.values())
    ahead = {name: train for name, train in reserved.items() if name not in occupied}
    return Positions(tuple(position for position in found if position), occupied, ahead)


def _position(project: Project, train: Train, layout_id: str, time: float) -> TrainPosition | None:
    runs = [
        (call, run)
        for call, timing in enumerate(train.plan[:-1])
        if timing.route and (run := known_passage(project, train, call))
        if run.layout.id == layout_id
    ]
    if not runs:
        return None
    begun = [(call, run) for call, run in runs if train.plan[call].departure <= time]
    call, run = begun[-1] if begun else runs[0]
    head, standing = _head(run, train.plan[call].holds, time - train.plan[call].departure)
    tail = head - run.stock.length
    body = tuple(
        (stretch.segment.id, _along(stretch, tail), _along(stretch, head))
        for stretch in run.course.behind + run.course.ahead
        if stretch.begin <= head and stretch.end > tail and (stretch.begin < head or head == 0)
    )
    if not body:
        return None
    ends = Spot(body[-1][0], body[-1][2]), Spot(body[0][0], body[0][1])
    return TrainPosition(train.id, call, *ends, body, standing)


def _head(run: Passage, holds: tuple[int, ...], seconds: float) -> tuple[float, bool]:
    """Metres from the origin so long after the departure, and whether the train stands."""
    if seconds < 0:
        return 0.0, True
    waited = run.held_before(holds)
    starts = [start + wait for start, wait in zip(run.starts, waited, strict=True)]
    block = min(bisect_right(starts, seconds), len(run.durations)) - 1
    running, last = seconds - waited[block], block == len(run.durations) - 1
    if running >= run.starts[block + 1] and (run.course.to_rest or not last):
        return run.course.edges[block + 1], True
    return run.metres_at(running), False


def _along(stretch: Stretch, metres: float) -> float:
    share = min(max((metres - stretch.begin) / (stretch.end - stretch.begin), 0.0), 1.0)
    return share if stretch.forward else 1 - share
