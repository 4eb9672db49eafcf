"""The dialogs that change where trains run and stop, and what many have in common."""

from stringline.model import Project, Train
from stringline.model.clock import format_clock
from stringline.rules import editing
from stringline_gui.charts.translation import tr
from stringline_gui.drafting.desk import Desk
from stringline_gui.drafting.entries import MINUTES, Entry, Options, Pick, StationPick, Ticks
from stringline_gui.drafting.form import Form
from stringline_gui.panels.notation import COUNT, METRES


def calls_of(project: Project, train: Train) -> Options:
    stations = project.network.station_by_id
    return [
        (index, f"{stations[call.station].name}  {format_clock(timing.departure)}")
        for index, (call, timing) in enumerate(zip(train.calls, train.plan, strict=True))
    ]


class ExtendForm(Form):
    def __init__(self, desk: Desk, train: Train) -> None:
        super().__init__(desk, tr("Extend"), train.name)
        self._train, network = train.id, self.project.network
        first, last = (network.station_by_id[train.calls[end].station].name for end in (0, -1))
        ends = [
            (False, tr("Run on from {0} to").format(last)),
            (True, tr("Start before {0}, at").format(first)),
        ]
        self.end = self.add(tr("Which end"), Pick(ends, self.document.selected_call == 0))
        self.station = self.add(tr("Station"), StationPick(network, None))
        self.station.setFocus()

    def edited(self) -> Project:
        return editing.extend_train(self.project, self._train, self.station.value, self.end.value)


class CutForm(Form):
    def __init__(self, desk: Desk, train: Train) -> None:
        super().__init__(desk, tr("Cut Short"), train.name)
        self._train, calls = train.id, calls_of(self.project, train)
        self.first = self.add(tr("Starts at"), Pick(calls, 0))
        self.last = self.add(tr("Ends at"), Pick(calls, len(calls) - 1))

    def edited(self) -> Project:
        return editing.cut_train(self.project, self._train, self.first.value, self.last.value)


class RerouteForm(Form):
    def __init__(self, desk: Desk, train: Train) -> None:
        super().__init__(desk, tr("Re-route"), train.name)
        self._train, calls = train.id, calls_of(self.project, train)
        self.first = self.add(tr("Leaves its way at"), Pick(calls, 0))
        via = StationPick(self.project.network, None, tr("The shortest way"))
        self.via = self.add(tr("By way of"), via)
        self.last = self.add(tr("Rejoins it at"), Pick(calls, len(calls) - 1))
        self.via.setFocus()

    def edited(self) -> Project:
        ends, via = (self.first.value, self.last.value), self.via.value
        return editing.reroute_train(self.project, self._train, *ends, [via] if via else [])


class StopsForm(Form):
    """The first train's stops. A change goes to every selected train that runs through there."""

    def __init__(self, desk: Desk) -> None:
        trains = desk.document.selected_trains
        lead = tr("{0} stops at the ticked stations, and passes the others.").format(trains[0].name)
        if len(trains) > 1:
            lead += " " + tr("What you change goes to all {0} trains.").format(len(trains))
        super().__init__(desk, tr("Stops"), lead)
        self._trains = trains
        on_the_way = calls_of(self.project, trains[0])[1:-1]
        self._stops = {index for index, _ in on_the_way if trains[0].calls[index].stop}
        self.stops = self.add("", Ticks(on_the_way, self._stops))

    def edited(self) -> Project:
        project, (first, *others) = self.project, self._trains
        for index in sorted(self._stops ^ set(self.stops.value)):
            stop, station = index not in self._stops, first.calls[index].station
            project = editing.set_stop(project, first.id, index, stop)
            for train in others:
                for call in range(1, len(train.calls) - 1):
                    if train.calls[call].station == station:
                        project = editing.set_stop(project, train.id, call, stop)
        return project


class TogetherForm(Form):
    def __init__(self, desk: Desk) -> None:
        self._trains = desk.document.selection
        lead = tr("Selected trains: {0}. An empty field leaves each as it is.")
        super().__init__(desk, tr("Edit Together"), lead.format(len(self._trains)))
        same = tr("As it is")
        categories = [(None, same), *((each.id, each.name) for each in self.project.categories)]
        self.category = self.add(tr("Category"), Pick(categories))
        self.priority = self.add(tr("Priority"), Entry(COUNT.optional(), None, same))
        self.max_wait = self.add(
            tr("Most waiting (minutes)"), Entry(MINUTES.optional(), None, same)
        )
        self.length = self.add(tr("Length"), Entry(METRES.optional(), None, same))

    def edited(self) -> Project:
        values = {
            "category": self.category.value,
            "priority": self.priority.value,
            "max_wait": self.max_wait.value,
            "length": self.length.value,
        }
        fields = {name: value for name, value in values.items() if value is not None}
        return editing.update_trains(self.project, self._trains, **fields)
