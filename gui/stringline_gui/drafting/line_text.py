"""Reads a line that is typed or pasted as one station to a row, and builds it."""

import re
from itertools import pairwise
from typing import NamedTuple

from stringline.model import Corridor, EditError, Project, edits
from stringline.rules import editing
from stringline_gui.charts.translation import tr

_KM = r"([-−]?[0-9]{1,5}(?:[.,][0-9]{1,3})?)(?:\s*km)?"
_TRACKS = r"([0-9]{1,2})"
#: A comma between digits is a decimal mark only where something else parts the columns.
_ROWS = (
    re.compile(rf"([^\t;]+?)\s*[\t;]\s*{_KM}(?:\s*[\t;]\s*{_TRACKS})?"),
    re.compile(rf"([^\t;]+?)\s*,\s*{_KM.replace('[.,]', '[.]')}(?:\s*,\s*{_TRACKS})?"),
    re.compile(rf"([^\t;]+?)\s+{_KM}()"),
)
_BLANK_DECIMAL = re.compile(r"([^\t;,]+?)\s+([0-9]{1,5},[0-9]{1,3})(?:\s*km)?()")
_HEADING = re.compile(r"[^0-9]*\b(km|kilomet\w+)\b[^0-9]*", re.IGNORECASE)
#: Kilometres on the map between a new line and what is there already.
_APART = 10.0


class Stop(NamedTuple):
    name: str
    km: float
    tracks: int | None


def read_line(text: str) -> list[Stop]:
    """A row is a name and a kilometre; with tabs, semicolons or commas, the tracks may follow."""
    rows = [(n, row.strip().rstrip(";,")) for n, row in enumerate(text.splitlines(), 1)]
    rows = [(number, row) for number, row in rows if row]
    if rows and _HEADING.fullmatch(rows[0][1]):
        del rows[0]
    stops: list[Stop] = []
    for number, row in rows:
        match = next(filter(None, (form.fullmatch(row) for form in (_BLANK_DECIMAL, *_ROWS))), None)
        if match is None:
            sentence = tr("Row {0}: “{1}” is not a name and a kilometre, such as “Ashby 12.5”.")
            raise EditError(sentence.format(number, row[:60]))
        km = float(match[2].replace(",", ".").replace("−", "-"))
        stop = Stop(match[1].strip(), km, int(match[3]) if match[3] else None)
        if any(stop.name == other.name for other in stops):
            raise EditError(tr("Row {0}: {1} is listed twice.").format(number, stop.name))
        if stops and (km - stops[-1].km) * (stops[-1].km - stops[0].km) < 0:
            sentence = tr("Row {0}: the kilometres turn back at {1}.")
            raise EditError(sentence.format(number, stop.name))
        stops.append(stop)
    if len(stops) < 2:
        raise EditError(tr("A line needs two stations or more."))
    return stops


def with_line(
    project: Project, stops: list[Stop], *, tracks: int, headway: int, speed: float | None
) -> tuple[Project, Corridor]:
    """Add the line and its corridor. A station that exists by name is joined, and left as it is."""
    known = {station.name: station for station in project.network.stations}
    joined = next((stop for stop in stops if stop.name in known), None)
    x, y = 0.0, min((station.y - _APART for station in known.values()), default=0.0)
    east, north, origin = 1.0, 0.0, stops[0].km
    if joined is not None:
        x, y, origin = known[joined.name].x, known[joined.name].y, joined.km
        # A branch leaves at a slant, so that it does not lie on the line that is there.
        east, north = 0.8, -0.6
    ids, sense = [], -1 if stops[-1].km < stops[0].km else 1
    for stop in stops:
        if stop.name in known:
            ids.append(known[stop.name].id)
            continue
        along = (stop.km - origin) * sense
        at = x + along * east, y + along * north
        project, station = editing.add_station(project, stop.name, at=at, tracks=1)
        ids.append(station)
    for ends, (one, other) in zip(pairwise(ids), pairwise(stops), strict=True):
        if ends not in project.network.section_between:
            length = round(abs(other.km - one.km), 3)
            project, section = editing.add_section(project, *ends, length=length, tracks=tracks)
            project = editing.change_section(project, section, headway=headway, speed=speed)
    for station, stop in zip(ids, stops, strict=True):
        if stop.name not in known:
            # Trains turn at the ends, where a track for each direction would not do.
            usual = 3 if station in (ids[0], ids[-1]) else 2
            count = usual if stop.tracks is None else stop.tracks
            project = edits.update_station(project, station, tracks=count)
    corridor = Corridor(f"{stops[0].name} – {stops[-1].name}", tuple(ids))
    return edits.add_corridor(project, corridor), corridor
