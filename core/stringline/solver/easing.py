"""Loosening a bound, a window, a link or a possession by degrees."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from stringline.model import Link, LinkKind, Possession, Project, Window
from stringline.model.clock import DAY, format_clock, format_duration
from stringline.model.edits.parts import with_item

#: Takes a project and, by keyword, the new values of fields of one of its parts.
Change = Callable[..., Project]
#: Anything that needs more than this is better lifted.
_MOST_SECONDS, _MOST_PER_CENT = DAY, 2000


class Ease(NamedTuple):
    """Amounts run from 1 to `most`, and a greater one allows all that a lesser one does."""

    apply: Callable[[Project, int], Project]
    command: Callable[[int], str]
    most: int = _MOST_SECONDS


def change_train(train_id: str, project: Project, **fields: object) -> Project:
    trains = (replace(t, **fields) if t.id == train_id else t for t in project.trains)
    return replace(project, trains=tuple(trains))


def change_call(train_id: str, index: int, project: Project, **fields: object) -> Project:
    calls = project.train_by_id[train_id].calls
    return change_train(
        train_id, project, calls=with_item(calls, index, replace(calls[index], **fields))
    )


def change_station(station_id: str, project: Project, **fields: object) -> Project:
    stations = (replace(s, **fields) if s.id == station_id else s for s in project.network.stations)
    return replace(project, network=replace(project.network, stations=tuple(stations)))


def change_bounds(project: Project, **fields: object) -> Project:
    return replace(project, bounds=replace(project.bounds, **fields))


def raising(subject: str, seconds: int, change: Change, field: str) -> Ease:
    def apply(project: Project, more: int) -> Project:
        # A part of a project counts its total time from its own first train.
        old = project.bounds.total_time if field == "total_time" else None
        return change(project, **{field: (seconds if old is None else old) + more})

    def command(more: int) -> str:
        old, new = format_duration(seconds), format_duration(seconds + more)
        return f"Raise the bound on {subject} from {old} to {new}"

    return Ease(apply, command)


def raising_share(share: float) -> Ease:
    """In whole per cent."""

    def raised(more: int) -> float:
        return round(share + more / 100, 6)

    return Ease(
        lambda project, more: change_bounds(project, stop_wait_share=raised(more)),
        lambda more: (
            f"Let trains wait {raised(more):.0%} of the run before a stop, not {share:.0%}"
        ),
        _MOST_PER_CENT,
    )


def widening(let: str, window: Window, change: Change, field: str) -> tuple[Ease, ...]:
    def end(name: str, time: int, sign: int, words: str, most: int) -> Ease:
        return Ease(
            lambda project, by: change(
                project, **{field: replace(window, **{name: time + sign * by})}
            ),
            lambda by: f"{let} {words} {format_clock(time + sign * by)}, not {format_clock(time)}",
            most,
        )

    earliest, latest = window.earliest, window.latest
    return (
        *(() if latest is None else (end("latest", latest, 1, "by", _MOST_SECONDS),)),
        *((end("earliest", earliest, -1, "from", earliest),) if earliest else ()),
    )


def of_link(name: str, link: Link) -> tuple[Ease, ...]:
    def end(field: str, gap: int, sign: int, verb: str, most: int) -> Ease:
        def apply(project: Project, by: int) -> Project:
            eased = replace(link, **{field: gap + sign * by})
            return replace(project, links=tuple(eased if k == link else k for k in project.links))

        def command(by: int) -> str:
            return (
                f"{verb} {name} from {format_duration(gap)} to {format_duration(gap + sign * by)}"
            )

        return Ease(apply, command, most)

    if link.kind is LinkKind.ORDER:
        return ()
    return (
        *((end("least", link.least, -1, "Shorten", link.least),) if link.least > 0 else ()),
        *(() if link.most is None else (end("most", link.most, 1, "Stretch", _MOST_SECONDS),)),
    )


def of_possession(place: str, closed: Possession) -> tuple[Ease, ...]:
    def end(field: str, time: int, sign: int) -> Ease:
        def apply(project: Project, by: int) -> Project:
            eased = replace(closed, **{field: time + sign * by})
            works = (eased if each.id == closed.id else each for each in project.possessions)
            return replace(project, possessions=tuple(works))

        def command(by: int) -> str:
            new, old = format_clock(time + sign * by), format_clock(time)
            return f"{field.capitalize()} the possession of {place} at {new}, not {old}"

        return Ease(apply, command, closed.end - closed.start - 1)

    return end("start", closed.start, 1), end("end", closed.end, -1)
