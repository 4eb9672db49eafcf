"""The page that lists what the solver's last answer changed."""

import threading
from collections.abc import Iterator
from functools import partial

from PySide6.QtGui import QShowEvent

from stringline.model import Project
from stringline.rules.explaining import effect_of, what_changed
from stringline_gui.appearance import Appearance
from stringline_gui.document import Document
from stringline_gui.explaining.cards import Card, Cards
from stringline_gui.explaining.errands import Errands
from stringline_gui.explaining.spotlight import Spotlight
from stringline_gui.solving.control import SolverControl

_MOST_LISTED = 200


class ChangesPage(Cards):
    def __init__(
        self,
        document: Document,
        solver: SolverControl,
        errands: Errands,
        spotlight: Spotlight,
        appearance: Appearance,
    ) -> None:
        super().__init__(spotlight, appearance)
        self._document, self._solver = document, solver
        #: The project as the solver was last given it.
        self._given = document.project
        self._was_busy = False
        self._errand = errands.new()
        self._errand.answered.connect(self.show_cards)
        document.revised.connect(self._start_over)
        solver.stateChanged.connect(self._follow_solver)
        for signal in (document.changed, document.proposalChanged):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _follow_solver(self) -> None:
        was_busy, self._was_busy = self._was_busy, self._solver.busy
        if self._solver.busy and not was_busy:
            self._start_over()

    def _start_over(self) -> None:
        self._given = self._document.project
        self._refresh()

    def _refresh(self) -> None:
        after = self._document.proposal or self._document.project
        self._errand.ask(None)
        if self.isVisible() and after is self._given:
            self.show_cards([self.tr("The solver has changed nothing since your last edit.")])
        elif self.isVisible():
            self.show_cards([])
            self._errand.ask(partial(self._changes, self._given, after), searches=False)

    def _changes(self, before: Project, after: Project, _: threading.Event) -> Iterator[list[Card]]:
        remarks = what_changed(before, after)
        cards: list[Card] = [effect_of(before, after).in_words(after), *remarks[:_MOST_LISTED]]
        if len(remarks) > _MOST_LISTED:
            cards.append(self.tr("{0} more, with less change.").format(len(remarks) - _MOST_LISTED))
        yield cards
