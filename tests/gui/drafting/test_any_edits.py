"""Whatever is done through the document can be undone exactly, and is judged as if afresh."""

import random

import pytest
from gui_builder import LINE

from stringline.model import EditError, Project, edits
from stringline.model.clock import HOUR, MINUTE
from stringline.model.validation import validate
from stringline.rules import editing, find_conflicts
from stringline_gui.document import Document
from stringline_gui.drafting.line_text import read_line, with_line
from stringline_gui.drafting.new_trains import USUAL_CATEGORIES, with_train


def some_edit(project, dice):
    pick, network = dice.choice, project.network
    station, section = pick(network.stations).id, pick(network.sections).id
    time, name = dice.randrange(0, 26 * HOUR, MINUTE), f"N{dice.randrange(10**6)}"
    ends = station, pick(network.stations).id
    choices = [lambda: with_train(project, ends, time, pick(list(USUAL_CATEGORIES)))[0]] * 2
    if project.trains:
        train, other = pick(project.trains), pick(project.trains)
        call, last = sorted(dice.randrange(len(train.calls)) for _ in "ab")
        leaves, works = train.plan[0].departure, (*project.possessions, *project.speed_restrictions)
        choices += [
            lambda: editing.repeat_train(project, train.id, HOUR, leaves + 2 * HOUR, 2, call < 2)[
                0
            ],
            lambda: editing.reverse_train(project, train.id)[0],
            lambda: editing.shift_trains(project, [train.id], dice.randint(-3 * HOUR, HOUR)),
            lambda: edits.set_dwell(project, train.id, call, dice.randrange(600)),
            lambda: editing.set_stop(project, train.id, call, not train.calls[call].stop),
            lambda: editing.extend_train(project, train.id, station, call == 0),
            lambda: editing.cut_train(project, train.id, call, last),
            lambda: editing.reroute_train(project, train.id, call, last, [station]),
            lambda: editing.detach(project, [train.id], call < 2),
            lambda: editing.set_days(project, [train.id], dice.sample(range(7), 2), False),
            lambda: editing.add_link(project, editing.propose_link(project, train.id, other.id)),
            lambda: editing.delete_links(project, project.links[:1]),
            lambda: edits.lock_times(project, [train.id], not train.times_locked),
            lambda: edits.delete_trains(project, [train.id]),
            lambda: editing.add_possession(
                project, leaves, leaves + HOUR, section=section, track="1"
            )[0],
            lambda: editing.add_speed_restriction(project, section, leaves, leaves + HOUR, 40)[0],
            lambda: editing.delete_work(project, pick(works).id) if works else project,
            lambda: editing.split_section(project, section, name)[0],
            lambda: editing.add_station(project, name, after=station)[0],
            lambda: editing.add_section(project, *ends, length=15)[0],
            lambda: editing.rename_station(project, station, name),
            lambda: (
                editing.delete_station(project, station) if len(network.sections) > 4 else project
            ),
            lambda: (
                editing.delete_section(project, section) if len(network.sections) > 4 else project
            ),
        ]
    return pick(choices)()


@pytest.mark.parametrize("seed", range(12))
def test_each_undo_restores_the_value_before_and_conflicts_are_as_if_fresh(seed):
    dice, document = random.Random(seed), Document()
    document.open(
        with_line(Project(), read_line(LINE), tracks=1 + seed % 2, headway=180, speed=None)[0]
    )
    values = [document.project]

    def check(expected):
        assert document.project is expected
        assert document.checker.conflicts == find_conflicts(expected)
        assert set(document.selection) <= expected.train_by_id.keys()
        assert set(document.corridor.stations) <= expected.network.station_by_id.keys()

    for _ in range(70):
        before = document.project
        document.select(train.id for train in before.trains[-2:])
        try:
            project = some_edit(before, dice)
            if dice.random() < 0.3:
                document.preview(project)
                assert document.shown.conflicts == find_conflicts(document.shown.project)
                project = document.shown.project
        except EditError:
            continue
        document.apply("Edit", project)
        validate(document.project)
        check(document.project)
        values += [document.project] * (document.project is not before)
    assert len(values) > 25
    for expected in values[-2::-1]:
        document.undo()
        check(expected)
    for expected in values[1:]:
        document.redo()
        check(expected)
