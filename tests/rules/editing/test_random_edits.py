"""Any sequence of edits keeps a project valid, whole on disk, and rightly judged."""

from random import Random

import pytest
from msgspec.structs import replace
from paper_layouts import passing_loop, with_train
from random_projects import random_project

from stringline import formats
from stringline.model import EditError, Project, edits
from stringline.model.edits.times import moved_whole
from stringline.model.validation import validate
from stringline.rules import Checker, ConflictKind, assign_tracks, describe, editing, find_conflicts
from stringline.rules.differences import touched

#: An edit keeps a train's own times right.
NEVER = {ConflictKind.RUNNING_TIME, ConflictKind.DWELL, ConflictKind.EARLY, ConflictKind.ROUTE}


def with_a_layout():
    project = with_train(passing_loop(), "L 1", "WPE", 600)
    project, far = editing.add_station(project, "Far", after="E")
    return editing.new_train(project, [far, "W"], 1200)[0]


def random_edit(random, p):
    """One edit with arguments that are mostly sensible."""

    def pick(parts):
        return random.choice(parts).id if parts else "none"

    network, e, n = p.network, editing, random.randint
    train, other = pick(p.trains), pick(p.trains)
    station, second, section = (
        pick(network.stations),
        pick(network.stations),
        pick(network.sections),
    )
    category, pattern = pick(p.categories), pick(p.patterns)
    call, time, name, flag = n(0, 3), 60 * n(0, 60), f"N {n(1, 99)}", random.random() < 0.5
    work = pick(p.possessions + p.speed_restrictions)
    scenario = random.choice(e.scenario_names(p) or ["none"])
    way = [each.id for each in network.stations]
    grid = e.timetable_grid(p, way)
    table = e.grid_text(p, grid, range(len(grid.rows)), range(len(grid.columns))[:2], True)
    links = e.fellow_links(p, random.choice(p.links)) if p.links else ()
    small = len(p.trains) < 25
    return random.choice(
        [
            lambda: e.add_station(p, name, after=station if way else None, length=n(0, 9)),
            lambda: e.add_section(p, station, second, tracks=n(1, 2)),
            lambda: e.rename_station(p, station, name),
            lambda: e.move_station(p, station, n(0, 9), n(0, 9)),
            lambda: e.change_section(p, section, length=n(0, 20), speed=n(40, 160), tracks=n(1, 3)),
            lambda: edits.update_station(p, station, tracks=n(1, 3)),
            lambda: e.split_section(p, section, name),
            lambda: e.delete_station(p, station) if flag else e.delete_section(p, section),
            lambda: e.add_category(p, name, speed=100.0),
            lambda: e.change_category(
                p, category, speed=n(40, 160), dwell=n(0, 90), braking=n(0, 9)
            ),
            lambda: e.delete_category(p, category, pick(p.categories)),
            lambda: e.new_train(p, [station, second], time, stops=() if flag else None),
            lambda: e.new_train(p, [station, second, station], 86400 - time),
            lambda: e.reverse_train(p, train),
            lambda: e.extend_train(p, train, station, flag),
            lambda: e.cut_train(p, train, n(0, 1), call),
            lambda: e.reroute_train(p, train, 0, call, [station]),
            lambda: e.shift_trains(p, {train, other}, time - 1800),
            lambda: e.update_trains(p, [train, other], category=category, priority=n(0, 5)),
            lambda: e.set_stop(p, train, call, flag),
            lambda: e.type_time(p, train, call, flag, random.choice(["+2", "-1", "030", "60"])),
            lambda: edits.set_dwell(p, train, call, n(0, 200)),
            lambda: edits.delay_train(p, train, n(0, 200), call),
            lambda: edits.reset_plan(p, [train]),
            lambda: edits.copy_train(p, train, time),
            lambda: edits.delete_trains(p, [train]),
            lambda: e.paste_trains(p, table),
            lambda: e.repeat_train(p, train, 1800, 7200, exact=flag),
            lambda: e.repeat_train(p, train, 1200, 5400),
            lambda: e.update_pattern(p, pattern, every=1500, first=time, until=6000, name=name),
            lambda: e.detach(p, [train], flag),
            lambda: e.dissolve_pattern(p, pattern),
            lambda: e.set_days(p, [train], random.sample([0, 1, 6], 2), small and flag),
            lambda: e.add_link(p, e.propose_link(p, train, other)),
            lambda: e.add_link(p, e.propose_link(p, other, train), flag),
            lambda: e.update_links(p, links, least=n(0, 300)) if flag else e.delete_links(p, links),
            lambda: e.add_possession(p, time, time + 900, section=section, track="1"),
            lambda: e.add_possession(p, time, time + 900, station=station, track="1"),
            lambda: e.add_possession(p, time, time + 900, layout="L", circuits=["track1"]),
            lambda: e.add_speed_restriction(p, section, time, time + 1800, 30.0),
            lambda: e.update_work(p, work, end=time) if flag else e.delete_work(p, work),
            lambda: assign_tracks(p),
            lambda: e.add_scenario(p, name) if flag else e.delete_scenario(p, scenario),
            lambda: e.switch_scenario(p, scenario),
        ]
    )()


def assert_members_alike(project):
    for pattern in project.patterns:
        members = [t for t in project.members[pattern.id].values() if not t.member.detached]
        for train in members[1:]:
            seconds = pattern.offset(train.member) - pattern.offset(members[0].member)
            assert [replace(c, departure_window=None) for c in train.calls] == [
                replace(c, departure_window=None) for c in moved_whole(members[0], seconds).calls
            ]


@pytest.mark.parametrize("seed", range(12))
def test_any_sequence_of_edits_keeps_the_project_sound(seed, tmp_path):
    random = Random(seed)
    project = (Project, with_a_layout, lambda: random_project(random, 3))[min(seed % 4, 2)]()
    checker, done = Checker(project), 0
    for _ in range(70):
        before = project
        try:
            edited = random_edit(random, project)
            edited = edited if isinstance(edited, Project) else edited[0]
            project, _ = editing.carry_over(before, edited)
        except EditError as refusal:
            assert str(refusal).endswith(".")
            continue
        done += 1
        validate(project)
        assert_members_alike(project)
        assert touched(before, project).endswith(".")
        checker = checker.updated(project)
        assert checker.conflicts == find_conflicts(project)
        assert [describe(project, c) for c in checker.conflicts if c.kind in NEVER] == []
        assert all(describe(project, c).endswith(".") for c in checker.conflicts[:50])
    formats.save(project, tmp_path / "p.stringline")
    assert formats.load(tmp_path / "p.stringline") == project
    assert done > 3
