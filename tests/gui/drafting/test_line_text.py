import pytest

from stringline.model import EditError, Project
from stringline_gui.drafting.line_text import Stop, read_line, with_line


@pytest.mark.parametrize(
    ("row", "stop"),
    [
        ("Terminal 2 12.5", Stop("Terminal 2", 12.5, None)),
        ("Brook Halt 9,5", Stop("Brook Halt", 9.5, None)),
        ("Brook, 9.5, 3", Stop("Brook", 9.5, 3)),
        ("Brook,9,5", Stop("Brook", 9, 5)),
        ("Terminal 2, 12", Stop("Terminal 2", 12, None)),
        ("Brook;9,5;1", Stop("Brook", 9.5, 1)),
        ("Brook, East\t9,5 km\t", Stop("Brook, East", 9.5, None)),
    ],
)
def test_a_row_is_read_in_the_usual_forms(row, stop):
    assert read_line(f"Station\tkm\n\nAshby 0\n{row}\n")[1] == stop


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A 0\nB", "Row 2: “B” is not a name and a kilometre"),
        ("A 0\nB 5\nA 9", "Row 3: A is listed twice"),
        ("A 0\nB 5\nC 3", "Row 3: the kilometres turn back at C"),
        ("A 0", "two stations"),
    ],
)
def test_a_bad_row_is_named(text, cause):
    with pytest.raises(EditError, match=cause):
        read_line(text)


def test_kilometres_may_fall_and_a_branch_joins_by_name():
    options = {"tracks": 1, "headway": 120, "speed": None}
    project, _ = with_line(Project(), read_line("A 20\nB 8\nC 8\nD 0"), **options)
    project, branch = with_line(project, read_line("B 0\nE 4"), **options)
    assert [section.length for section in project.network.sections] == [12, 0, 8, 4]
    assert branch.stations == ("B", "E")
    assert len(project.network.sections_at["B"]) == 3
