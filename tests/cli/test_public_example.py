"""A single-track line whose optima were proven by other means."""

import pytest

import stringline


@pytest.mark.parametrize(
    ("options", "status", "objective"),
    [
        ({}, "optimal", 2220),
        ({"lock": ["G 101"]}, "optimal", 2280),
        ({"max_wait": 0}, "optimal", 6600),
        ({"lock": ["G 101", "G 104"]}, "infeasible", None),
    ],
)
def test_the_known_optimum_is_reached_and_survives_a_csv_file(
    public_data, tmp_path, options, status, objective
):
    folder = public_data.parent / "examples" / "single_track"
    if not folder.is_dir():
        pytest.skip("no examples beside the public data")
    project = stringline.load(folder / "timetable.csv", line=folder / "line.csv")
    result = stringline.solve(project, **options)
    assert (result.status, result.objective) == (status, objective)
    if result.has_plan:
        plan, _ = stringline.save(result.project, tmp_path / "plan.csv")
        assert stringline.check(project, plan=plan) == stringline.Report(objective, ())
        assert stringline.check(stringline.load(plan, line=folder / "line.csv")).conflicts == ()
    else:
        assert all(name in " ".join(result.reasons) for name in options["lock"])
