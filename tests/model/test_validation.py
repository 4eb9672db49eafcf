"""A project that contradicts itself is refused with the place and the cause."""

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.model import Bounds, Event, Link, LinkKind, Project
from stringline.model.validation import InvalidProject, validate

OUT, BACK = train("1", "A 7:00, B 7:10"), train("2", "B 7:30, A 7:40")
GOOD = project(line(), OUT, BACK)
SECTION = GOOD.network.sections[0]


def turn(first, second):
    return Link(LinkKind.TURNAROUND, Event(first, 1, False), Event(second, 0, True))


def with_train(each):
    return project(line(), each)


def with_sections(*sections):
    return project(replace(line(), sections=sections, corridors=()))


def test_sound_projects_pass_even_with_conflicts():
    for case in (Project(), GOOD, project(line(), OUT, train("2", "B 7:00, A 7:10"))):
        assert validate(case) is None


def test_the_message_names_the_train_the_station_and_the_cause():
    with pytest.raises(InvalidProject) as fault:
        validate(with_train(train("1", "A 7:00, B 7:10 7:09, C 7:20")))
    assert str(fault.value) == (
        'Train "1" at "B": the requested departure 07:09:00 is before the arrival 07:10:00.'
    )


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (with_train(train("1", "A 7:00, X 7:10")), 'no station "X"'),
        (with_train(train("1", "A 7:00, C 7:10")), 'no section joins "A" and "C"'),
        (with_train(train("1", "A 7:00")), "at least two stations"),
        (with_train(train("1", "A 7:00, B 6:59")), "before the departure 07:00:00"),
        (with_train(train("1", "A 7:00 7:01, B 7:10")), "must be equal"),
        (with_train(train("1", "A 7:00, B 7:10", track="3")), 'station has no track "3"'),
        (with_train(train("1", "A 7:00, B 7:10", section_track="2")), 'follows has no track "2"'),
        (with_train(replace(OUT, plan=OUT.plan[:1])), "2 calls but a plan for 1"),
        (with_train(replace(OUT, category="X")), 'no category "X"'),
        (with_train(replace(OUT, priority=-1)), "priority"),
        (project(line(), OUT, replace(BACK, name="1")), 'name "1" is used twice'),
        (project(line(), OUT, replace(BACK, id="1")), 'id "1" is used twice'),
        (with_sections(SECTION, replace(SECTION, id="X", start="B", end="A")), "same two stations"),
        (with_sections(replace(SECTION, end="X")), 'no station "X"'),
        (with_sections(replace(SECTION, tracks=())), "no track"),
        (with_sections(replace(SECTION, length=float("nan"))), "length"),
        (replace(GOOD, date="2026-02-30"), "not a date"),
        (replace(GOOD, bounds=Bounds(stop_wait_share=float("nan"))), "share"),
        (replace(GOOD, links=(turn("1", "X"),)), 'no train "X"'),
        (replace(GOOD, links=(turn("1", "2"), turn("1", "2"))), "used twice"),
        (replace(GOOD, links=(turn("1", "2"), turn("2", "1"))), "into itself"),
    ],
)
def test_a_fault_is_named(case, cause):
    with pytest.raises(InvalidProject) as fault:
        validate(case)
    assert cause in fault.value.cause
