from itertools import accumulate, pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from stringline import rules
from stringline.formats.inference import Halt, Journey, Place, infer_project
from stringline.formats.source import silent
from stringline.model.clock import format_time, parse_time
from stringline.model.validation import validate

STRAIGHT = {name: (10.0 * index, 0.0) for index, name in enumerate("ABCDEF")}


def journey(name, text, shift=0):
    parts = (part.split() for part in text.split(","))
    halts = [Halt(s, parse_time(t[0]) + shift, parse_time(t[-1]) + shift) for s, *t in parts]
    return Journey(name, "R", halts)


def infer(positions, *trains):
    """The inferred project, which must be valid, free of conflicts and timed as published."""
    journeys = [journey(str(n), t) if isinstance(t, str) else t for n, t in enumerate(trains)]
    used = dict.fromkeys(halt.station for each in journeys for halt in each.halts)
    project = infer_project([Place(s, s, positions.get(s)) for s in used], journeys, silent)
    validate(project)
    assert rules.find_conflicts(project) == []
    for each, train in zip(journeys, project.trains, strict=True):
        published = [(c.station, c.arrival, c.departure) for c in train.calls if not c.estimated]
        assert published == [(h.station, h.arrival, h.departure) for h in each.halts]
    return project


def way(project, train):
    return "".join(call.station for call in project.trains[train].calls)


def tracks(project):
    return [len(section.tracks) for section in project.network.sections]


def test_an_express_runs_over_the_lines_of_two_stopping_trains():
    project = infer(STRAIGHT, "A 7:00, B 7:10, C 7:20", "E 7:00, D 7:10, C 7:20", "A 9:00, E 9:25")
    assert way(project, 2) == "ABCDE"
    assert [s.start + s.end for s in project.network.sections] == ["AB", "BC", "CD", "DE"]


def test_trains_that_skip_each_others_stops_share_one_line():
    project = infer(STRAIGHT, "A 7:00, B 7:10, D 7:25, E 7:35", "A 8:00, C 8:15, D 8:25, E 8:35")
    assert way(project, 0) == way(project, 1) == "ABCDE"


def test_a_direct_line_is_not_threaded_round_a_detour():
    positions = {"A": (0, 0), "B": (2, 12), "C": (18, 12), "D": (20, 0)}
    project = infer(positions, "A 7:00, B 7:12, C 7:28, D 7:40", "A 9:00, D 9:14")
    assert way(project, 1) == "AD"


def test_a_train_over_the_third_side_of_a_triangle_does_not_call_at_the_junction():
    positions = {"N": (0, 2), "J": (0, 0), "W": (-2, -0.5), "E": (0.9, -0.5)}
    project = infer(positions, "N 7:00, J 7:02, W 7:05", "N 8:00, J 8:02, E 8:04", "W 9:00, E 9:05")
    assert way(project, 2) == "WE"


def test_an_express_is_timed_to_meet_on_single_track_where_the_other_train_waits():
    project = infer(STRAIGHT, "A 7:00, B 7:10 7:12, C 7:22", "C 7:00, A 7:18")
    assert format_time(project.trains[1].calls[1].arrival) == "07:10:00"
    assert tracks(project) == [1, 1]
    assert len(project.network.station_by_id["B"].tracks) == 2


def test_a_line_on_which_trains_meet_anywhere_is_double_throughout():
    down, up = "A 7:00, B 7:10, C 7:20, D 7:30, E 7:40", "E 7:05, D 7:15, C 7:25, B 7:35, A 7:45"
    trains = [journey(f"{t[0]}{n}", t, 2400 * n) for t in (down, up) for n in range(5)]
    project = infer(STRAIGHT, *trains)
    assert tracks(project) == [2, 2, 2, 2]
    assert [track.direction for track in project.network.stations[2].tracks] == ["down", "up"]


def test_one_odd_train_gets_a_track_but_many_close_ones_set_the_headway():
    hourly = [journey(f"h{n}", "A 7:00, B 7:10", 3600 * n) for n in range(10)]
    close = [journey(f"c{n}", "A 7:01, B 7:11", 3600 * n) for n in range(10)]
    odd = infer(STRAIGHT, *hourly, close[0]).network.sections[0]
    assert (len(odd.tracks), odd.headway) == (2, 120)
    usual = infer(STRAIGHT, *hourly, *close).network.sections[0]
    assert (len(usual.tracks), usual.headway) == (1, 60)


def test_corridors_cover_the_network_with_the_busiest_first():
    positions = STRAIGHT | {"X": (18, -8)}
    main = [journey(f"m{n}", "C 7:00, B 7:10, A 7:20", 3600 * n) for n in range(3)]
    project = infer(positions, "X 5:00, B 5:10, A 5:20", *main)
    assert [corridor.name for corridor in project.network.corridors] == ["A – C", "A – X"]


def test_two_stations_on_one_spot_stand_in_a_row_on_the_line():
    places = [Place(name, name, STRAIGHT[name]) for name in "ABC"]
    places.append(Place("b", "b", STRAIGHT["B"], twin_of="B"))
    trains = [journey("1", "A 7:00, B 7:10, C 7:20"), journey("2", "C 8:00, b 8:10, A 8:20")]
    project = infer_project(places, trains, silent)
    assert (way(project, 0), way(project, 1)) == ("ABbC", "CbBA")


def test_without_positions_a_branch_is_drawn_apart_from_the_main_line():
    project = infer({}, "A 7:00, B 7:10, C 7:20", "A 8:00, B 8:10, X 8:20", "C 9:00, A 9:12")
    assert way(project, 2) == "CBA"
    assert len({(station.x, station.y) for station in project.network.stations}) == 4


@st.composite
def any_journeys(draw):
    journeys = []
    for number in range(draw(st.integers(1, 8))):
        stations = draw(st.lists(st.sampled_from("ABCDEF"), min_size=2, max_size=6))
        stations = [b for a, b in pairwise(["", *stations]) if a != b]
        stations += ["Z"] * (len(stations) == 1)
        size = 2 * len(stations)
        steps = draw(st.lists(st.sampled_from([0, 30, 60, 300, 900]), min_size=size, max_size=size))
        steps[1] = steps[-1] = 0
        times = list(accumulate(steps))
        journeys.append(
            Journey(str(number), "R", list(map(Halt, stations, times[::2], times[1::2])))
        )
    return journeys


POINTS = st.tuples(st.integers(0, 20), st.integers(0, 3))


@settings(max_examples=200)
@given(
    st.just({})
    | st.dictionaries(st.sampled_from("ABCDEFZ"), POINTS, min_size=5)
    | st.just(STRAIGHT),
    any_journeys(),
)
def test_any_timetable_gets_a_network_on_which_it_runs(positions, journeys):
    network = infer(positions, *journeys).network
    drawn = {frozenset(ends) for way in network.corridors for ends in pairwise(way.stations)}
    assert drawn == {frozenset((section.start, section.end)) for section in network.sections}
