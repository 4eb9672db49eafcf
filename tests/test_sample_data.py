"""The samples are what their generators make, and can be solved."""

from pathlib import Path

import pytest
from msgspec.structs import replace
from tools.samples.demo import demo
from tools.samples.single_track import single_track_day
from tools.samples.week import held_at_origins, week

from stringline.formats import load
from stringline.model.validation import validate
from stringline.rules import find_conflicts

FOLDER = Path(__file__).parents[1] / "sample_data"


@pytest.mark.parametrize("generate", [demo, week])
def test_a_sample_file_is_up_to_date(generate):
    assert load(FOLDER / f"{generate.__name__}.stringline") == generate()


def test_only_freight_conflicts_in_the_demo():
    project = load(FOLDER / "demo.stringline")
    passenger = tuple(train for train in project.trains if train.category != "freight")
    assert 5 <= len(find_conflicts(project)) <= 20
    assert find_conflicts(replace(project, trains=passenger)) == []


def test_the_week_has_conflicts_and_a_plan_within_its_bounds():
    project = load(FOLDER / "week.stringline")
    assert len(project.trains) == 200
    assert sum(len(train.calls) - 1 for train in project.trains) == 3000
    assert len(find_conflicts(project)) > 100
    assert find_conflicts(held_at_origins(project)) == []


@pytest.mark.parametrize("seed", range(3))
def test_the_single_track_day_is_crowded_and_repeats(seed):
    project = single_track_day(seed)
    validate(project)
    assert len(project.trains) == 24
    assert len(find_conflicts(project)) >= 30
    assert project == single_track_day(seed)
