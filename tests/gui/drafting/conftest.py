import pytest
from gui_builder import Builder

from stringline_gui.solving.control import Mode


@pytest.fixture
def builder(planner):
    """At a single-track line of five stations, with the solver off."""
    builder = Builder(planner)
    planner.window.solver.set_mode(Mode.OFF)
    builder.start_with_line()
    planner.activate()
    return builder


@pytest.fixture
def hourly(builder):
    """R 101 to R 107 leave Ashby hourly from 07:00, and the first is selected."""
    with builder.filling():
        builder.drag(builder.at("7:00", "Ashby"), builder.at("7:00", "Elm"))
    with builder.filling(until="10:00"):
        builder.click(builder.trains.repeat)
    return builder
