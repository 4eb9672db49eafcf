import csv
import json
import random
import runpy

import pytest

import stringline
from stringline import formats, rules
from stringline.model import EditError, FileError, edits


def operation(resource, duration, *successors, release=0, **bounds):
    resources = [{"resource": resource, "release_time": release}] if resource else []
    return {"min_duration": duration, "resources": resources, "successors": successors, **bounds}


def problem():
    """Two trains that stand face to face on `a` and `b`. Train 0 can step aside to `c`."""
    return {
        "trains": [
            [
                operation("a", 10, 1, 2, start_ub=0),
                operation("b", 10, 3),
                operation("c", 30, 3, release=7),
                operation(None, 0),
            ],
            [operation("b", 10, 1, start_ub=0), operation("a", 10, 2), operation(None, 0)],
        ],
        "objective": [
            {"type": "op_delay", "train": 0, "operation": 3, "threshold": 20, "coeff": 2},
            {"type": "op_delay", "train": 1, "operation": 2, "threshold": 20, "increment": 5},
            {"type": "op_delay", "train": 0, "operation": 1, "increment": 100},
        ],
    }


#: As time, train and operation.
ASIDE = [(0, 0, 0), (0, 1, 0), (10, 0, 2), (10, 1, 1), (20, 1, 2), (40, 0, 3)]


def written(path, content):
    path.write_text(json.dumps(content))
    return path


def solution(events, objective=45):
    keys = "time", "train", "operation"
    listed = [dict(zip(keys, event, strict=True)) for event in events]
    return {"objective_value": objective, "events": listed}


@pytest.fixture
def project(tmp_path):
    return formats.load(written(tmp_path / "problem.dat", problem()))


def judged(project, tmp_path, events, objective=45):
    report = stringline.check(
        project, plan=written(tmp_path / "s.json", solution(events, objective))
    )
    return [conflict.description for conflict in report.conflicts]


def test_an_unsolved_problem_has_each_train_on_its_quickest_way(project):
    assert [train.name for train in project.trains] == ["0", "1"]
    assert [(s.operation, s.time) for s in project.trains[0].starts] == [(0, 0), (1, 10), (3, 20)]
    assert rules.score(project) == 105
    (conflict,) = rules.find_conflicts(project)
    assert (conflict.kind, conflict.circuits, conflict.start) == ("resource", ("a", "b"), 10)


def test_the_order_of_events_within_a_second_decides(project, tmp_path):
    assert judged(project, tmp_path, ASIDE) == []
    assert judged(project, tmp_path, [*ASIDE[:2], ASIDE[3], ASIDE[2], *ASIDE[4:]]) == [
        "Train 1 takes resource a at 00:00:10, before train 0 has freed it."
    ]


@pytest.mark.parametrize("step", [1, -1])
def test_a_swap_is_a_conflict_in_either_order(project, tmp_path, step):
    events = [*ASIDE[:2], *[(10, 0, 1), (10, 1, 1)][::step], (20, 1, 2), (20, 0, 3)]
    (sentence,) = judged(project, tmp_path, events, 105)
    assert "takes resource" in sentence


@pytest.mark.parametrize(
    ("events", "objective", "expected"),
    [
        (ASIDE, 44, "The solution states the objective 44, but it is 45."),
        (ASIDE[:-1], 5, "Train 0 stays in operation 2 and never reaches its last."),
        ([*ASIDE[:5], (39, 0, 3)], 43, "spends 29 s in operation 2, which takes at least 30 s."),
        ([*ASIDE[:4], *ASIDE[:3:-1]], 45, "Event 5 at 00:00:20 is listed after one at 00:00:40."),
        ([(0, 1, 0), (1, 0, 0), (11, 0, 2), (11, 1, 1), (21, 1, 2), (41, 0, 3)], 47, "its latest"),
        ([*ASIDE[:2], (10, 0, 3), *ASIDE[3:5]], 5, "from operation 0 to 3, which cannot follow"),
        (ASIDE[1:], 45, "Train 0 begins with operation 2, not with its first."),
        ([event for event in ASIDE if event[1]], 5, "Train 0 has no plan."),
    ],
)
def test_each_broken_rule_has_its_sentence(project, tmp_path, events, objective, expected):
    (sentence,) = judged(project, tmp_path, events, objective)
    assert expected in sentence


def test_a_plan_survives_both_the_project_file_and_the_solution(project, tmp_path):
    planned = formats.load_plan(project, written(tmp_path / "s.json", solution(ASIDE)))
    for name in ("out.stringline", "out.json"):
        formats.save(planned, tmp_path / name)
        assert formats.load_plan(project, tmp_path / name) == planned
    assert formats.load(tmp_path / "out.stringline") == planned
    assert json.loads((tmp_path / "out.json").read_text()) == solution(ASIDE)
    blocks = rules.Traffic.of(planned).blocks
    assert (blocks.entered[1], blocks.left[1], blocks.released[1]) == (10, 40, 47)


def test_a_solution_replaces_no_problem_and_needs_every_train(project, tmp_path):
    with pytest.raises(FileError, match="which the solution would replace"):
        formats.save(project, written(tmp_path / "p.json", problem()))
    with pytest.raises(FileError, match="needs train 0"):
        formats.save(edits.delete_trains(project, ["0"]), tmp_path / "s.json")
    with pytest.raises(FileError, match="this is a DISPLIB solution"):
        formats.load(written(tmp_path / "s.json", solution(ASIDE)))


def test_a_drag_moves_what_is_not_pinned_and_keeps_the_bounds_of_the_train(project):
    later = edits.shift_train(project, "1", 50)
    assert [start.time for start in later.trains[1].starts] == [0, 60, 70]
    assert (later.trains[1].plan[1].arrival, edits.earliest_shift(later.trains[1])) == (70, -50)
    assert edits.shift_train(later, "1", -999) == project == edits.reset_plan(later, ["1"])
    assert rules.Checker(project).updated(later).conflicts == rules.find_conflicts(later)
    assert edits.lock_times(project, ["0"], True).trains[0].times_locked
    for edit in (edits.copy_train, edits.delay_train):
        with pytest.raises(EditError, match="Train 0 is given as operations"):
            edit(project, "0", 60)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"successors": [0]}, "the successor 0 is not a later operation"),
        ({"successors": [9]}, "the successor 9 is not a later operation"),
        ({"successors": []}, "it has no successor"),
        ({"min_duration": -1}, "the least duration must be from 0"),
        ({"min_duration": 1.5}, 'min_duration: expected "int"'),
        ({"start_lb": 10**9}, "the earliest start must be from 0 to 400 days"),
        ({"start_lower": 1}, 'unknown field "start_lower"'),
    ],
)
def test_a_faulty_operation_is_named(tmp_path, fields, expected):
    content = problem()
    content["trains"][1][1] |= fields
    with pytest.raises(FileError, match="train 1, operation 1") as caught:
        formats.load(written(tmp_path / "p.json", content))
    assert expected in str(caught.value)


def test_a_reference_to_nothing_and_a_cut_off_file_are_refused(project, tmp_path):
    content = problem()
    content["objective"][1]["operation"] = -1
    with pytest.raises(FileError, match="objective term 1: train 1 has no operation -1"):
        formats.load(written(tmp_path / "p.json", content))
    with pytest.raises(FileError, match="event 0: there is no train 2"):
        judged(project, tmp_path, [(0, 2, 0)])
    (tmp_path / "p.json").write_text(json.dumps(problem())[:100])
    with pytest.raises(FileError, match="cut off"):
        formats.load(tmp_path / "p.json")


def test_published_solutions_are_valid_at_their_published_values(public_data):
    folder = public_data / "displib"
    with (folder / "best_known.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if int(row["operations"]) < 10_000]
    assert rows
    for row in rows:
        name = f"{row['instance']}.json"
        report = stringline.check(
            formats.load(folder / "problems" / name), plan=folder / "solutions" / name
        )
        assert (report.objective, report.conflicts) == (int(row["best_known"]), ())


def altered(events, chance):
    events = [dict(event) for event in events]
    index = chance.randrange(len(events) - 1)
    match chance.randrange(5):
        case 0:
            del events[index]
        case 1:
            events[index]["time"] = max(events[index]["time"] + chance.choice((-30, -1, 1, 30)), 0)
            events.sort(key=lambda event: event["time"])
        case 2:
            train, since = events[index]["train"], events[index]["time"]
            seconds = chance.choice((1, 60, 900))
            for event in events:
                event["time"] += seconds * (event["train"] == train and event["time"] > since)
            events.sort(key=lambda event: event["time"])
        case 3:
            rank = {event["train"]: chance.random() for event in events}
            events.sort(key=lambda event: (event["time"], rank[event["train"]]))
        case _:
            events[index : index + 2] = events[index + 1], events[index]
    return events


@pytest.mark.parametrize("name", ["nor1_critical_0", "smi_headway_4", "swi_1", "toy_swapping2"])
def test_altered_solutions_get_the_verdict_of_an_independent_checker(public_data, tmp_path, name):
    tool = public_data.parent / "tools" / "verify_displib.py"
    if not tool.is_file():
        pytest.skip("no second checker beside the data")
    second = runpy.run_path(str(tool))
    files = [public_data / "displib" / kind / f"{name}.json" for kind in ("problems", "solutions")]
    content, published = (json.loads(file.read_text()) for file in files)
    project, chance, verdicts = formats.load(files[0]), random.Random(1), set()
    for _ in range(40):
        plan = {"objective_value": 0, "events": altered(published["events"], chance)}
        planned = formats.load_plan(project, written(tmp_path / "s.json", plan))
        plan["objective_value"] = rules.score(planned)
        try:
            valid = second["verify"](content, plan) >= 0
        except second["InvalidPlanError"]:
            valid = False
        report = stringline.check(project, plan=written(tmp_path / "s.json", plan))
        assert valid == (not report.conflicts)
        verdicts.add(valid)
    assert verdicts == {True, False}
