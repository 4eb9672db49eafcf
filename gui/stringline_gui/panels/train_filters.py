"""The button beside the search for trains, with the filters that it offers."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QToolButton

from stringline.model import Train
from stringline.model.clock import DAY
from stringline.rules.editing import day_names, is_one_day
from stringline_gui import plain
from stringline_gui.document import Document

Test = Callable[[Train], bool]
#: Makes the test anew for the project as it stands.
Filter = Callable[[Document], Test]
_MOST_PATTERNS = 40


def _in_conflict(document: Document) -> Test:
    trains = {train for conflict in document.checker.conflicts for train in conflict.trains}
    return lambda train: train.id in trains


def _on_corridor(document: Document) -> Test:
    drawn = set(document.corridor.stations if document.corridor else ())
    return lambda train: sum(call.station in drawn for call in train.calls) > 1


def _plain(test: Test) -> Filter:
    return lambda _: test


def _of_category(category: str) -> Filter:
    return _plain(lambda train: train.category == category)


def _of_pattern(pattern: str) -> Filter:
    return _plain(lambda train: train.member is not None and train.member.pattern == pattern)


def _on_day(day: int) -> Filter:
    return _plain(lambda train: train.plan[0].departure // DAY == day)


class FilterButton(QToolButton):
    changed = Signal()
    selectionWanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._filter: Filter | None = None
        #: The name of the filter in force.
        self.chosen = ""
        self.choices = QMenu(self)
        self.choices.aboutToShow.connect(self._list)
        self.setMenu(self.choices)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setCheckable(True)
        self.setToolTip(self.tr("Filter the list, and select what is in it"))
        self.setAccessibleName(self.tr("Filter"))
        document.opened.connect(self.clear)

    def clear(self) -> None:
        self._choose("", None)

    def kept(self, trains: list[Train]) -> list[Train]:
        return list(filter(self._filter(self._document), trains)) if self._filter else trains

    def _groups(self) -> Iterator[list[tuple[str, Filter | None]]]:
        project = self._document.project
        yield [
            (self.tr("All Trains"), None),
            (self.tr("On This Corridor"), _on_corridor),
            (self.tr("In Conflict"), _in_conflict),
            (self.tr("Delayed"), _plain(lambda train: train.delay > 0)),
            (self.tr("Locked"), _plain(lambda train: train.times_locked or train.keeps_a_track)),
        ]
        yield [(each.name, _of_category(each.id)) for each in project.categories]
        repeating = [each for each in project.patterns if each.interval][:_MOST_PATTERNS]
        yield [(self.tr("Pattern {0}").format(p.name), _of_pattern(p.id)) for p in repeating]
        if not is_one_day(project):
            yield [(name, _on_day(day)) for day, name in enumerate(day_names(project))]

    def _list(self) -> None:
        self.choices.clear()
        self.choices.addAction(self.tr("Select All That Are Listed"), self.selectionWanted.emit)
        for group in self._groups():
            self.choices.addSeparator()
            for name, test in group:
                chosen = name if test else ""
                action = self.choices.addAction(
                    plain.menu_text(name), partial(self._choose, chosen, test)
                )
                action.setCheckable(True)
                action.setChecked(chosen == self.chosen)

    def _choose(self, name: str, test: Filter | None) -> None:
        self.chosen, self._filter = name, test
        self.setChecked(test is not None)
        self.changed.emit()
