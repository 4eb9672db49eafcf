"""Edits to possessions and speed restrictions."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from msgspec.structs import replace

from stringline.model import Possession, Project, SpeedRestriction
from stringline.model.edits.parts import allow_only, find, refusing_faults, with_trains
from stringline.model.edits.times import dwells_of, replanned
from stringline.model.validation.faults import refuse
from stringline.model.validation.works import possession_faults, speed_restriction_faults


def add_possession(
    project: Project,
    start: int,
    end: int,
    *,
    station: str | None = None,
    section: str | None = None,
    track: str = "",
    layout: str | None = None,
    circuits: Iterable[str] = (),
    name: str = "",
) -> tuple[Project, str]:
    """Close a track of a station or a section, or circuits of a layout; give the id."""
    where = station, section, track, layout, tuple(circuits)
    new = Possession(_free_id(project), int(start), int(end), *where, name)
    return _with_works(project, [*_works(project).values(), new]), new.id


def add_speed_restriction(
    project: Project,
    section: str,
    start: int,
    end: int,
    speed: float,
    length: float | None = None,
    name: str = "",
) -> tuple[Project, str]:
    """Slow a section, or so many kilometres of it; give the id. Plans over it take longer."""
    new = SpeedRestriction(_free_id(project), section, int(start), int(end), speed, length, name)
    return _with_works(project, [*_works(project).values(), new]), new.id


def update_work(project: Project, work_id: str, **fields: Any) -> Project:
    """Change any field but the id of a possession or a speed restriction."""
    works = _works(project)
    old = find(works, "possession or speed restriction", work_id)
    allow_only(fields, *old.__struct_fields__[1:])
    fields |= {name: int(fields[name]) for name in ("start", "end") if name in fields}
    return _with_works(project, (works | {work_id: replace(old, **fields)}).values())


def delete_work(project: Project, work_id: str) -> Project:
    works = _works(project)
    find(works, "possession or speed restriction", work_id)
    return _with_works(project, (each for each in works.values() if each.id != work_id))


def _works(project: Project) -> dict[str, Possession | SpeedRestriction]:
    return {each.id: each for each in project.possessions} | {
        each.id: each for each in project.speed_restrictions
    }


def _free_id(project: Project) -> str:
    used = _works(project)
    return next(name for name in map(str, count(1)) if name not in used)


def _with_works(project: Project, works: Iterable[Possession | SpeedRestriction]) -> Project:
    closed, slow = [], []
    with refusing_faults():
        for each in works:
            if isinstance(each, Possession):
                refuse("possession", possession_faults(project.network, each))
                closed.append(each)
            else:
                refuse("speed restriction", speed_restriction_faults(project.network, each))
                slow.append(each)
    sections = {each.section for each in set(slow) ^ set(project.speed_restrictions)}
    after = replace(project, possessions=tuple(closed), speed_restrictions=tuple(slow))
    trains = (
        replanned(after, train, dwells_of(train.plan))
        for train in (after.trains if sections else ())
        if not train.operations
        and any(after.section_after(train, n).id in sections for n in range(len(train.calls) - 1))
    )
    return with_trains(after, trains)
