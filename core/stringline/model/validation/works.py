"""Validates possessions and speed restrictions."""

from collections.abc import Iterator

from stringline.model.network import Network
from stringline.model.validation.faults import FAR, seconds_faults
from stringline.model.works import Possession, SpeedRestriction

#: In km/h.
_SLOWEST = 1


def possession_faults(network: Network, possession: Possession) -> Iterator[str]:
    yield from _span_faults(possession)
    if [possession.station, possession.section, possession.layout].count(None) != 2:
        yield "it must be of one station, one section or one layout"
    if possession.layout is not None:
        if possession.layout not in network.layout_by_id:
            yield f'there is no layout "{possession.layout}"'
        if possession.track or not possession.circuits:
            yield "in a layout it closes track circuits"
        for circuit in possession.circuits:
            if circuit not in network.layout_by_id[possession.layout].circuits:
                yield f'the layout has no track circuit "{circuit}"'
        return
    if possession.circuits:
        yield "only a layout has track circuits"
    if possession.section is not None:
        yield from _section_faults(network, possession.section)
        tracks = network.section_by_id[possession.section].tracks
    else:
        if possession.station not in network.station_by_id:
            yield f'there is no station "{possession.station}"'
        tracks = network.station_by_id[possession.station or ""].tracks
    if all(track.name != possession.track for track in tracks):
        yield f'there is no track "{possession.track}"'


def speed_restriction_faults(network: Network, restriction: SpeedRestriction) -> Iterator[str]:
    yield from _span_faults(restriction)
    yield from _section_faults(network, restriction.section)
    if not _SLOWEST <= restriction.speed <= FAR:
        yield f"the speed must be at least {_SLOWEST} km/h, not {restriction.speed:g}"
    if restriction.length is not None and not 0 < restriction.length <= FAR:
        yield f"the length must be above 0 km, not {restriction.length:g}"


def _span_faults(work: Possession | SpeedRestriction) -> Iterator[str]:
    yield from seconds_faults("the start", work.start)
    yield from seconds_faults("the end", work.end)
    if work.end <= work.start:
        yield "it must end after it starts"


def _section_faults(network: Network, section: str) -> Iterator[str]:
    if section not in network.section_by_id:
        yield f'there is no section "{section}"'
    if network.section_by_id[section].layout is not None:
        yield "its section lies in a layout, where track circuits and their speeds rule"
