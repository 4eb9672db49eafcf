"""`solve --platforming`, and the lock on a platform."""

import json

from paper_layouts import EAST, ONE, WEST, drawn_loop, with_train

from stringline import cli, formats, solver
from stringline.model import edits


def standing_together(names):
    project = drawn_loop()
    for number, name in enumerate(names):
        project = with_train(project, name, (WEST, ONE, EAST), 3600 + 300 * number, 1800)
    return project


def platformed(project, folder, capsys):
    formats.save(project, folder / "in.stringline")
    files = str(folder / "in.stringline"), "-o", str(folder / "out.stringline")
    status = cli.run(["solve", *files, "--platforming", "--json"], None)
    return status, json.loads(capsys.readouterr().out)


def test_platforming_keeps_the_times_and_a_locked_platform(tmp_path, capsys):
    for locked, tracks in (("A", ["1", "2"]), ("B", ["2", "1"])):
        project = edits.lock_platform(standing_together("AB"), locked, 1, True)
        status, keys = platformed(project, tmp_path, capsys)
        trains = formats.load(tmp_path / "out.stringline").trains
        assert (status, keys["groups"]) == (0, [])
        assert [train.plan[1].track for train in trains] == tracks
        assert [train.delay for train in trains] == [0, 0]


def test_platforming_names_the_trains_that_cannot_all_be_served(tmp_path, capsys):
    status, keys = platformed(standing_together("ABC"), tmp_path, capsys)
    assert (status, keys["status"], keys["groups"]) == (1, "infeasible", [["A", "B", "C"]])
    assert not (tmp_path / "out.stringline").exists()


def test_locked_platforms_that_clash_are_named():
    project = edits.lock_times(standing_together("AB"), "AB", True)
    for train in "AB":
        project = edits.lock_platform(project, train, 1, True)
    result = solver.solve(project, time_limit=5)
    assert not result.has_plan
    assert "the lock on the platform of A" in " ".join(result.reasons)
