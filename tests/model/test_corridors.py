"""Paths through the network."""

import pytest
from msgspec.structs import replace
from paper import line, project, train

from stringline.model import EditError, Project, Section, shared_tracks
from stringline.model.corridors import corridor_of, default_corridor, distances, path_between


def branching():
    """A-B-C-D, a short cut from A to C, a branch of no length from B to E, and F apart."""
    network = line("ABCDEF")
    more = (
        Section(a + b, a, b, km, shared_tracks(1), 120)
        for a, b, km in (("A", "C", 15.0), ("B", "E", 0.0))
    )
    return replace(network, sections=(*network.sections[:3], *more), corridors=())


def test_the_shortest_path_goes_through_the_given_stations():
    assert path_between(branching(), "A", "D").stations == tuple("ACD")
    assert path_between(branching(), "A", "B", "D").stations == tuple("ABCD")
    assert distances(branching(), path_between(branching(), "E", "D")) == (0, 0, 10, 20)


@pytest.mark.parametrize("stations", ["AF", "AA", "AX", "AED", ""])
def test_a_path_that_does_not_exist_is_refused(stations):
    with pytest.raises(EditError):
        path_between(branching(), *stations)


@pytest.mark.parametrize(
    "calls", ["A 7:00, B 7:10, C 7:20, B 7:30", "A 7:00, B 7:10, C 7:20, A 7:30"]
)
def test_the_corridor_of_a_train_has_no_station_twice(calls):
    case = project(branching(), train("1", calls))
    assert corridor_of(case, case.trains[0]).stations == tuple("ABC")


def test_the_default_is_the_named_corridor_or_the_busiest_path():
    assert default_corridor(Project()) is None
    assert default_corridor(project(line())).name == "Line"
    assert default_corridor(project(branching())).stations == tuple("ABCD")
    busy = [train(str(n), "C 7:00, B 7:10, E 7:20") for n in range(3)]
    case = project(branching(), train("X", "C 7:00, D 7:10"), *busy)
    assert "".join(default_corridor(case).stations) in ("DCBE", "EBCD")
