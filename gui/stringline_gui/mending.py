"""Keeps the corridor in view whole while the network is edited."""

from contextlib import suppress
from itertools import pairwise

from stringline.model import Corridor, EditError, Network, Project
from stringline.model.corridors import default_corridor, path_between


def mended(project: Project, before: Network, corridor: Corridor | None) -> Corridor | None:
    """The nearest corridor in a network whose stations or sections have changed."""
    network = project.network
    if corridor is None:
        return default_corridor(project)
    if corridor in before.corridors:
        named = [each for each in network.corridors if each.name == corridor.name]
        named += [each for each in network.corridors if each.stations == corridor.stations]
        if named:
            return named[0]
    if all(ends in network.section_between for ends in pairwise(corridor.stations)):
        # One that the project does not keep is called after its ends, which may be renamed.
        first, last = (network.station_by_id[corridor.stations[end]].name for end in (0, -1))
        return Corridor(f"{first} – {last}", corridor.stations)
    stations = [station for station in corridor.stations if station in network.station_by_id]
    with suppress(EditError):
        if len(stations) > 1:
            return path_between(network, *stations)
    return default_corridor(project)
