"""How long the Explain panel takes to answer, for `interaction.py`."""

from collections.abc import Callable
from functools import partial
from random import Random

from hand import Hand

from stringline.model import edits
from stringline.model.clock import HOUR, MINUTE, format_clock
from stringline.solver.explaining.option import Option
from stringline_gui.explaining.cards import Cards
from stringline_gui.solving.control import Mode


def answer_times(hand: Hand, random: Random, rounds: int) -> tuple[dict[str, list[float]], int]:
    """Milliseconds by kind of question, and how many of those for options got none."""
    window = hand.window
    document, solver, panel = window.document, window.solver, window.panels.explain
    commands, page = window.commands.explain, panel.paths
    times: dict[str, list[float]] = {k: [] for k in ("why", "ways_out", "relax", "path_search")}
    unanswered = 0

    def ask(kind: str, begin: Callable[[], object], cards: Cards | None = None) -> None:
        nonlocal unanswered
        waited = hand.watch(begin, lambda: not (solver.busy or panel.errands.busy))
        times[kind].append(waited.milliseconds)
        unanswered += cards is not None and not any(isinstance(c, Option) for c in cards.cards)

    solver.set_mode(Mode.OFF)
    start = document.project
    ends = document.corridor.stations[0], document.corridor.stations[-1]
    while len(times["ways_out"]) < rounds:
        train = random.choice(start.trains)
        shift = random.choice((-1, 1)) * random.randint(1, 30) * MINUTE
        document.apply("Move", edits.shift_train(start, train.id, shift))
        if conflicts := document.checker.conflicts:
            conflict = random.choice(conflicts)
            commands.why.trigger()
            ask("ways_out", partial(document.select_conflict, conflict), panel.why)
            if ways := [card for card in panel.why.cards if isinstance(card, Option)]:
                panel.why.taken.emit(ways[-1])
                document.select([])
                ask("why", partial(document.select, ways[-1].remark.trains[:1]))
                document.undo()
            tight = edits.lock_times(document.project, conflict.trains, True)
            if conflict.section is not None:
                document.apply("Lock", tight)
                ask("relax", solver.solve, panel.why)
                if solver.result is not None and solver.result.has_plan:
                    # Other tracks were enough, so there was no clash to ask about.
                    times["relax"].pop()
                    unanswered -= 1
            commands.path.trigger()
        while document.history.past:
            document.undo()
        if conflicts:
            for box, station in zip((page.start, page.end), random.sample(ends, 2), strict=True):
                box.setCurrentIndex(box.findData(station))
            hour = random.randint(5, 20) * HOUR
            page.earliest.setText(format_clock(hour))
            page.latest.setText(format_clock(hour + 2 * HOUR))
            ask("path_search", page.search.click, page.results)
    window.panels.bring_up("inspector")
    return times, unanswered
