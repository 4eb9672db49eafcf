"""The dialog that makes or changes a connection or a turnaround."""

from msgspec.structs import replace

from stringline.model import Link, LinkKind, Project
from stringline.model.clock import format_clock, format_duration
from stringline.rules import editing
from stringline_gui.charts.translation import tr
from stringline_gui.drafting.desk import Desk
from stringline_gui.drafting.entries import MINUTES, Entry, Pick
from stringline_gui.drafting.form import Form


def proposed_link(project: Project, one: str, other: str, station: str | None = None) -> Link:
    """From one train to the other; the other way round if only that goes forward in time."""
    link = editing.propose_link(project, one, other, station)
    if project.time_of(link.second) < project.time_of(link.first):
        first, second = project.train_by_id[one], project.train_by_id[other]
        if first.plan[0].departure >= second.plan[-1].arrival and (
            first.calls[0].station == second.calls[-1].station
        ):
            return editing.propose_link(project, other, one, first.calls[0].station)
    return link


def describe_link(project: Project, link: Link) -> tuple[str, str]:
    """What it is and where, and the times that it joins."""
    first, second = (project.train_by_id[event.train] for event in (link.first, link.second))
    station = project.network.station_by_id[first.calls[link.first.call].station].name
    turns = link.kind is LinkKind.TURNAROUND
    heading = tr("Turnaround at {0}") if turns else tr("Connection at {0}")
    arrives, leaves = project.time_of(link.first), project.time_of(link.second)
    times = format_clock(arrives), format_clock(leaves), format_duration(leaves - arrives)
    detail = tr("{0} arrives {2}, {1} leaves {3} ({4})").format(first.name, second.name, *times)
    return heading.format(station), detail


class LinkForm(Form):
    def __init__(self, desk: Desk, link: Link) -> None:
        project = desk.document.project
        self._link, self._exists = link, link in project.links
        title = tr("Edit Link") if self._exists else tr("Link Trains")
        first, second = (project.train_by_id[event.train] for event in (link.first, link.second))
        station = project.network.station_by_id[first.calls[link.first.call].station].name
        super().__init__(desk, title, f"{station}: {describe_link(project, link)[1]}")
        kinds = [(LinkKind.CONNECTION, tr("Connection: passengers change"))]
        if (link.first.call, link.second.call) == (len(first.calls) - 1, 0):
            kinds.append((LinkKind.TURNAROUND, tr("Turnaround: the same unit runs on")))
        self.kind = self.add(tr("Kind"), Pick(kinds, link.kind))
        self.least = self.add(tr("At least (minutes)"), Entry(MINUTES, link.least))
        most = Entry(MINUTES.optional(), link.most, tr("No bound"))
        self.most = self.add(tr("At most (minutes)"), most)
        patterns = bool(first.member and second.member)
        self.throughout = self.tick(tr("Throughout both patterns"), patterns)
        self.rows.setRowVisible(self.throughout, patterns)
        self.least.setFocus()

    def edited(self) -> Project:
        project, old, throughout = self.project, self._link, self.throughout.isChecked()
        new = replace(old, kind=self.kind.value, least=self.least.value, most=self.most.value)
        if self._exists:
            links = editing.fellow_links(project, old) if throughout else (old,)
            if new.kind is old.kind:
                return editing.update_links(project, links, least=new.least, most=new.most)
            project = editing.delete_links(project, links)
        return editing.add_link(project, new, throughout)

    def afterwards(self) -> None:
        self.desk.put_down()
