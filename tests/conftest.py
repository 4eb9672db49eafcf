"""Fixtures and settings for all tests."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from stringline_gui import system

LACKING = system.missing(system.DRAWING)
collect_ignore = ["gui"] if LACKING else []

settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")


def pytest_addoption(pluginmanager):
    """pytest-qt imports Qt as pytest starts, and would end the run where that fails."""
    if LACKING:
        pluginmanager.set_blocked("pytest-qt")


def pytest_terminal_summary(terminalreporter):
    if LACKING:
        terminalreporter.write_line("The window's tests were left out. " + system.advice(LACKING))


@pytest.fixture(scope="session")
def public_data():
    """The folder of public timetables, which is no part of the project."""
    default = Path(__file__).resolve().parents[2] / "shared" / "data"
    folder = Path(os.environ.get("STRINGLINE_DATA", default))
    if not folder.is_dir():
        pytest.skip("no public data; set STRINGLINE_DATA")
    return folder
