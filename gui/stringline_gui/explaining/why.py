"""The page that answers for what is at hand: a clash, a conflict or a train."""

import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent

from stringline.model import EditError
from stringline.rules import Checker, Conflict, describe
from stringline.rules.explaining import Remark, band_of, why_waiting
from stringline.rules.explaining.remark import spot_of
from stringline.solver import Result
from stringline.solver.explaining.option import Option
from stringline_gui.appearance import Appearance
from stringline_gui.document import Document
from stringline_gui.explaining.cards import Card, Cards
from stringline_gui.explaining.errands import Errands
from stringline_gui.explaining.spotlight import Spotlight
from stringline_gui.solving.control import SolverControl


class WhyPage(Cards):
    #: The solver has found locks or bounds that clash.
    clashed = Signal()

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
        self._clashed: Result | None = None
        #: Whether the planner has picked something else since the clash.
        self._moved_on = False
        self._errand = errands.new()
        self._errand.answered.connect(self.show_cards)
        self.taken.connect(self._take)
        document.changed.connect(self._refresh)
        document.selectionChanged.connect(self._follow_selection)
        solver.stateChanged.connect(self._follow_solver)

    def show_clash(self) -> None:
        self._moved_on = False
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._errand.ask(None)

    def _follow_selection(self) -> None:
        if not self._spotlight.pointing:
            document, clashed = self._document, self._clashed
            others = set(document.selection) - set(clashed.clashing if clashed else ())
            self._moved_on = bool(others or document.selected_conflict)
            self._refresh()

    def _follow_solver(self) -> None:
        result = self._solver.result
        clashed = result if result is not None and result.clash is not None else None
        if clashed is not self._clashed:
            self._clashed = clashed
            self.show_clash()
            if clashed and clashed.clash and clashed.clash.restrictions:
                self.clashed.emit()
        elif self._solver.busy and not self.cards:
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document, checker = self._document, self._document.checker
        conflict, waiting = document.selected_conflict, self.tr("Looking for ways out…")
        cards: list[Card] = []
        self._errand.ask(None)
        if self._clash_at_hand and (clashed := self._clashed) is not None:
            cards = [Remark(" ".join(clashed.reasons), clashed.clashing), waiting]
            self._errand.ask(partial(self._relaxations, checker, clashed, cards[0]))
        elif conflict is not None:
            sentence = describe(checker.project, conflict)
            cards = [Remark(sentence, conflict.trains, spot_of(conflict)), waiting]
            self._errand.ask(partial(self._ways_out, checker, conflict, cards[0]))
        elif document.dispatching:
            cards = [self.tr("The trains of a dispatching problem have no explanations.")]
        elif len(document.selection) == 1:
            train, call = document.selection[0], document.selected_call
            if self._solver.busy:
                cards = [self.tr("The reasons follow when the solver has finished or is stopped.")]
            self._errand.ask(partial(self._reasons, checker, train, call), searches=False)
        else:
            cards = [
                self.tr("Select a train to see why it waits, or a conflict for the ways out of it.")
            ]
        self.show_cards(cards)

    @property
    def _clash_at_hand(self) -> bool:
        clashed = self._clashed
        return bool(clashed and clashed.project is self._document.project and not self._moved_on)

    def _take(self, option: Option) -> None:
        document, project = self._document, option.checker.project
        relaxes = self._clash_at_hand
        # The plan stands as it was shown, unless it leaves a clash or a pattern has to follow.
        solve = relaxes and bool(option.checker.conflicts)
        with suppress(EditError):
            solve |= document.carried_over(project)[0].trains != project.trains
        text = self.tr("Relax") if relaxes else self.tr("Resolve Conflict")
        document.apply(text, project, moved=option.pinned, solve=solve)

    # These run on the errand's thread.

    def _relaxations(
        self, checker: Checker, result: Result, head: Card, stop: threading.Event
    ) -> Iterator[list[Card]]:
        from stringline.solver.explaining.relaxations import relaxations

        assert result.clash is not None
        options: list[Card] = []
        if not result.clash.restrictions:
            yield [head, self.tr("No lock or bound is to blame: change the trains or the tracks.")]
        for option in relaxations(checker, result.clash, stop):
            options.append(option)
            yield [head, self.tr("Click one to relax it by the least that helps:"), *options]

    def _ways_out(
        self, checker: Checker, conflict: Conflict, head: Card, stop: threading.Event
    ) -> Iterator[list[Card]]:
        from stringline.solver.explaining.ways_out import ways_out

        ways = ways_out(checker, conflict, stop)
        none = self.tr("No way out was found. Solve (F5) names any locks and bounds that clash.")
        yield [head, self.tr("Click a way out to take it:") if ways else none, *ways]

    def _reasons(
        self, checker: Checker, train_id: str, call: int | None, _stop: threading.Event
    ) -> Iterator[list[Card]]:
        project = checker.project
        name, cards = project.train_by_id[train_id].name, list[Card]()
        cards += why_waiting(checker, train_id, call) or [
            Remark(self.tr("{0} waits nowhere.").format(name), (train_id,))
        ]
        if band := band_of(checker, train_id):
            cards += band.remarks
        else:
            own = [each for each in checker.conflicts if train_id in each.trains]
            cards += [Remark(describe(project, c), c.trains, spot_of(c)) for c in own[:10]]
            cards.append(self.tr("Select one of its conflicts (F8) for the ways out."))
        yield cards
