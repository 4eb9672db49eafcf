import pytest
from msgspec.structs import replace
from paper_layouts import passing_loop, with_train

from stringline.model.layout import Berth
from stringline.model.validation import InvalidProject, validate

PROJECT = with_train(passing_loop(), "a", "WPE", 1000)


def refusal(project):
    with pytest.raises(InvalidProject) as caught:
        validate(project)
    return str(caught.value)


def changed(parts, index, **fields):
    return (*parts[:index], replace(parts[index], **fields), *parts[index + 1 :])


@pytest.mark.parametrize(
    ("parts", "index", "fields", "expected"),
    [
        ("segments", 0, {"end": "x"}, 'segment "w-line": there is no node "x"'),
        ("segments", 0, {"length": float("nan")}, 'segment "w-line": the length must be above 0'),
        ("segments", 0, {"speed": 0}, 'segment "w-line": the speed must be at least'),
        ("segments", 0, {"one_way": True}, 'route "1-w": it runs against the direction'),
        ("segments", 1, {"id": "w-line"}, 'the segment id "w-line" is used twice'),
        ("nodes", 8, {"ways": (("w-toe", "x"),)}, 'node "pw": there is no segment "x"'),
        ("nodes", 8, {"ways": (("w-toe", "w-leg1"),)}, 'route "w-2": no train can pass from'),
        ("signals", 0, {"node": "x"}, 'signal "home-w": there is no node "x"'),
        ("signals", 0, {"approach": "track1"}, 'segment "track1" does not reach node "hw"'),
        ("signals", 0, {"aspects": 1}, 'signal "home-w": it must have from 2 to'),
        ("platforms", 0, {"segments": ("x",)}, 'platform "1": there is no segment "x"'),
        ("platforms", 0, {"segments": ("track1", "track2")}, '"track2" does not join "track1"'),
        ("platforms", 0, {"berth": Berth("P", "9")}, 'platform "9": "P" has no track "9"'),
        ("line_ends", 0, {"node": "x"}, 'line end "1": there is no node "x"'),
        ("line_ends", 0, {"berth": Berth("X", "1")}, 'there is no station "X"'),
        ("routes", 0, {"segments": ("x",)}, 'route "w-1": there is no segment "x"'),
        ("routes", 0, {"segments": ("w-line", "track1")}, '"track1" does not lead on from'),
        ("routes", 0, {"segments": ("w-line",)}, 'does not lead to the far end of track "1"'),
        ("routes", 0, {"origin": "e"}, 'node "e" is not at the track where it starts'),
        ("routes", 0, {"end": Berth("P", "9")}, 'there is no platform or line end "9" of "P"'),
        ("routes", 0, {"given_times": {"R": (1.0,)}}, "one above 0 s for each segment"),
        ("routes", 0, {"given_times": {"X": ()}}, 'the unknown category "X"'),
    ],
)
def test_a_fault_in_a_layout_names_the_element(parts, index, fields, expected):
    (layout,) = PROJECT.network.layouts
    layout = replace(layout, **{parts: changed(getattr(layout, parts), index, **fields)})
    sentence = refusal(replace(PROJECT, network=replace(PROJECT.network, layouts=(layout,))))
    assert sentence.startswith('Layout "Loop"')
    assert expected in sentence


@pytest.mark.parametrize(
    ("call", "fields", "expected"),
    [
        (0, {"route": "x"}, 'Train "a" at "W": the layout has no route "x".'),
        (0, {"holds": (-1,)}, "a hold at a signal must be from 0"),
        (2, {"route": "w-1"}, "no run through a layout follows"),
    ],
)
def test_a_plan_refers_only_to_routes_that_exist(call, fields, expected):
    (train,) = PROJECT.trains
    train = replace(train, plan=changed(train.plan, call, **fields))
    assert expected in refusal(replace(PROJECT, trains=(train,)))


def test_a_station_needs_its_layout():
    project = replace(PROJECT, network=replace(PROJECT.network, layouts=()))
    assert refusal(project) == 'Station "P": there is no layout "L".'
