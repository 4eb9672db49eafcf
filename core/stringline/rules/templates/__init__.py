"""Gives a plain station a layout in one step, and carries its trains through it."""

from msgspec.structs import replace

from stringline.model import EditError, Project
from stringline.model.edits.parts import find, refusing_faults
from stringline.model.layouts.templates import Template
from stringline.model.validation import validate
from stringline.rules.templates.site import rebuilt
from stringline.rules.templates.trains import carried

__all__ = ["Template", "apply_template", "templates_for"]

_NEEDS = {
    Template.PASSING_LOOP: "A passing loop lies between two lines",
    Template.THROUGH_STATION: "A through station lies between two lines",
    Template.TERMINUS: "A terminus needs a line",
    Template.JUNCTION: "A junction needs three or more lines",
}


def templates_for(project: Project, station_id: str) -> tuple[Template, ...]:
    """The templates that fit a station, the most natural first. None fits one with a layout."""
    station = find(project.network.station_by_id, "station", station_id)
    lines = len(project.network.sections_at[station_id])
    if station.layout is not None or not lines:
        return ()
    if lines == 2:
        return Template.THROUGH_STATION, Template.PASSING_LOOP, Template.TERMINUS
    return (Template.TERMINUS,) if lines == 1 else (Template.JUNCTION, Template.TERMINUS)


def apply_template(project: Project, station_id: str, template: Template) -> Project:
    """The project with a layout at this station, sized to its tracks, lines and trains.

    Each line gets a boundary station and is shortened by what the layout takes. Trains keep their
    tracks, and their times at other stations wherever they can run fast enough for that.
    """
    station = find(project.network.station_by_id, "station", station_id)
    if station.layout is not None:
        raise EditError(f"{station.name} lies in a layout already.")
    if template not in templates_for(project, station_id):
        lines = len(project.network.sections_at[station_id])
        raise EditError(f"{_NEEDS[template]}, and {station.name} has {lines}.")
    network, boundaries = rebuilt(project, station, template)
    project = carried(project, replace(project, network=network), station_id, boundaries)
    with refusing_faults():
        validate(project)
    return project
