"""Choosing tracks for a plan whose times are fixed."""

from itertools import combinations, product
from random import Random

from msgspec.structs import replace
from paper import line, project, train
from random_projects import random_project

from stringline.model.clock import format_time
from stringline.model.edits import lock_route, shift_train
from stringline.rules import Checker, assign_tracks, find_conflicts


def stopping(name, way, arrival, departure, track="1", **fields):
    """A train with a stay at B between these minutes past 07:00, on the right tracks elsewhere."""
    a, b, c, d = (
        format_time(25200 + 60 * m) for m in (arrival - 5, arrival, departure, departure + 5)
    )
    made = train(name, f"{way[0]} {a}, B {b} {c}, {way[1]} {d}", **fields)
    plan = made.plan[0], replace(made.plan[1], track=track), made.plan[2]
    return replace(made, plan=plan)


def station(count, *trains):
    return project(line(tracks=[20, count, 20], section_tracks=2, headway=0), *trains)


def clashes_at_b(case):
    return [c for c in find_conflicts(case) if c.station == "B"]


def tracks_at_b(case):
    return "".join(each.plan[1].track for each in case.trains)


def test_the_shared_track_goes_to_the_train_that_leaves_it_in_time():
    case = station(
        3,
        stopping("1", "AC", 0, 5),
        stopping("2", "AC", 2, 30),
        stopping("3", "CA", 10, 20),
        stopping("4", "CA", 12, 22),
    )
    assigned = assign_tracks(case)
    assert find_conflicts(assigned) == []
    assert tracks_at_b(assigned)[:2] == "21"


def test_a_choice_without_conflicts_is_found_whenever_one_exists():
    solvable = 0
    for seed in range(250):
        random = Random(seed)
        count, trains, options = random.choice((3, 3, 5)), [], []
        tracks = station(count).network.station_by_id["B"].tracks
        for number in range(count + 3):
            way, arrival = random.choice(("AC", "CA")), random.randint(0, 20)
            serving = [t.name for t in tracks if t.direction != {"AC": "up", "CA": "down"}[way]]
            track, locked = random.choice(serving), random.random() < 0.15
            departure = arrival + random.randint(0, 4 * count)
            trains.append(
                stopping(str(number), way, arrival, departure, track, route_locked=locked)
            )
            options.append([track] if locked else serving)
        stays = [each.plan[1] for each in trains]
        pairs = [
            (i, j)
            for (i, a), (j, b) in combinations(enumerate(stays), 2)
            if a.arrival <= b.departure and b.arrival <= a.departure
        ]
        exists = any(all(c[i] != c[j] for i, j in pairs) for c in product(*options))
        assert (not clashes_at_b(assign_tracks(station(count, *trains)))) == exists, seed
        solvable += exists
    assert 50 < solvable < 230


def test_a_full_day_at_a_large_split_station_is_found_again():
    random, trains = Random(1), []
    for ways in [["AC"]] * 4 + [["AC", "CA"]] + [["CA"]] * 4:
        minute = 0
        while minute < 600:
            dwell = random.randint(1, 25)
            trains.append(stopping(str(len(trains)), random.choice(ways), minute, minute + dwell))
            minute += dwell + random.randint(1, 3)
    assert clashes_at_b(assign_tracks(station(9, *trains))) == []


def test_a_track_that_is_fine_is_kept():
    case = station(
        6, stopping("1", "AC", 0, 5), stopping("2", "AC", 2, 30), stopping("3", "AC", 10, 20, "2")
    )
    assert tracks_at_b(assign_tracks(case)) == "132"


def test_locked_routes_and_trains_not_named_keep_their_tracks():
    case = station(4, stopping("1", "AC", 0, 5), stopping("2", "AC", 2, 30))
    assert tracks_at_b(assign_tracks(lock_route(case, ["2"], True))) == "21"
    assert tracks_at_b(assign_tracks(case, ["1"])) == "21"
    assert tracks_at_b(assign_tracks(case, ["2"])) == "12"


def test_a_moved_train_takes_a_free_track_and_leaves_the_others_alone():
    case = station(4, stopping("1", "AC", 0, 5), stopping("2", "AC", 20, 30))
    freed = Checker(case).with_free_tracks(shift_train(case, "1", 1080), "1")
    assert tracks_at_b(freed) == "21"
    assert freed.trains[1] is case.trains[1]


def test_assigning_keeps_times_joins_turnarounds_and_settles():
    for seed in range(80):
        case = random_project(Random(seed), trains=10)
        assigned = assign_tracks(case)
        for before, after in zip(case.trains, assigned.trains, strict=True):
            assert [(t.arrival, t.departure) for t in before.plan] == [
                (t.arrival, t.departure) for t in after.plan
            ]
        for turn in assigned.links:
            first, second = (assigned.train_by_id[e.train] for e in (turn.first, turn.second))
            assert first.plan[-1].track == second.plan[0].track
        conflicts = find_conflicts(assigned)
        assert "direction" not in {conflict.kind for conflict in conflicts}
        assert len(find_conflicts(assign_tracks(assigned))) <= len(conflicts)
