import pytest

from stringline import formats, rules
from stringline.model import Direction, FileError, edits
from stringline.model.clock import format_time


def load(paths):
    return formats.load(paths[0], line=paths[1])


def change(old, new):
    def changed(text):
        assert old in text
        return text.replace(old, new)

    return changed


def times(train):
    return [(format_time(call.arrival), format_time(call.departure)) for call in train.calls]


def test_the_line_table_gives_sections_and_splits_stations_between_double_track(pair):
    network = load(pair()).network
    assert [(s.length, len(s.tracks), s.headway) for s in network.sections] == [
        (10, 1, 120),
        (20, 1, 120),
        (10, 2, 180),
        (10, 2, 180),
    ]
    ways = {s.name: [track.direction for track in s.tracks] for s in network.stations}
    assert ways["Cove"] == [Direction.BOTH] * 2
    assert ways["Dale"] == [Direction.DOWN, Direction.BOTH, Direction.UP]


def test_equal_times_on_the_way_are_a_pass(pair):
    assert [call.stop for call in load(pair()).trains[0].calls] == [True, True, False, True, True]


def test_skipped_stations_get_times_in_proportion_to_distance(pair):
    project = load(pair())
    express = project.trains[1]
    assert [(c.station, format_time(c.arrival), c.estimated) for c in express.calls[1:-1]] == [
        ("Dale", "08:05:00", True),
        ("Cove", "08:10:00", True),
        ("Bö", "08:20:00", True),
    ]
    assert rules.find_conflicts(project) == []


def test_trains_that_meet_get_tracks_of_their_own_unless_the_file_says_otherwise(pair):
    text = (
        "train,station,arrival,departure,track\n"
        "1,Ås,,7:00\n1,Bö,7:10,7:12,{0}\n1,Cove,7:30\n2,Cove,,6:50\n2,Bö,7:10,7:11,{0}\n2,Ås,7:20\n"
    )
    assert rules.find_conflicts(load(pair(lambda _: text.format("")))) == []
    conflicts = rules.find_conflicts(load(pair(lambda _: text.format("2"))))
    assert [(conflict.kind, conflict.station) for conflict in conflicts] == [("track", "Bö")]


def test_a_dwell_over_midnight_ends_on_the_next_day(pair):
    text = "train,station,arrival,departure\nN,Ås,,11:50 PM\nN,Bö,23:58,00:02\nN,Cove,0:20,\n"
    project = load(pair(lambda _: text))
    assert times(project.trains[0])[1:] == [("23:58:00", "24:02:00"), ("24:20:00", "24:20:00")]
    assert "next day" in project.warnings[0]


def test_without_a_line_table_the_network_is_inferred_and_the_table_pointed_out(pair):
    timetable, line = pair()
    project = formats.load(timetable)
    assert [call.station for call in project.trains[1].calls] == ["Eke", "Dale", "Cove", "Bö", "Ås"]
    assert "line.csv lies beside" in project.warnings[0]
    assert formats.line_table_beside(timetable) == line
    line.write_text("something else")
    assert formats.line_table_beside(timetable) is None


SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old line ends": lambda text: text.replace("\n", "\r"),
    "semicolons": lambda text: text.replace(",", ";").replace(";10;", ";10,0;"),
    "title and gaps": lambda text: "Summer, 2026\n\n" + text.replace("\n", "\n,,,\n\n"),
    "spaces and case": lambda text: text.replace("station", "STATION").replace(",", " , "),
    "quotes": lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"',
}


@pytest.mark.parametrize("saved", SAVED_AS.values(), ids=SAVED_AS)
def test_files_as_people_save_them_give_the_same_project(pair, saved):
    clean = load(pair())
    project = load(pair(saved, saved))
    assert (project.network, project.trains) == (clean.network, clean.trains)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1250", ["Łódź Kaliska", "Żyrardów", "Częstochowa"]),
        ("cp1251", ["Москва", "Тверь", "Бологое"]),
        ("cp932", ["三宮", "新神戸", "みなとじま"]),
    ],
)
def test_a_code_page_is_guessed_and_named(tmp_path, page, names):
    rows = [f"{n},{name},{n}:{i}0,{n}:{i}0" for n in range(1, 9) for i, name in enumerate(names)]
    path = tmp_path / "t.csv"
    path.write_bytes("\n".join(["train,station,arrival,departure", *rows]).encode(page))
    project = formats.load(path)
    assert [station.name for station in project.network.stations] == names
    assert page in project.warnings[-1]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("07:32:00", "07:20:00", 'row 5: the time of "R 1" runs backwards, from 07:25:00 to 07:20'),
        ("07:11:00", "07:09:00", 'row 3: the time of "R 1" runs backwards'),
        ("Dale", "Dael", 'row 5: the station "Dael" is not in line.csv, which has "Dale".'),
        ("07:10:00", "7:61", 'row 3: the arrival "7:61" is not a time'),
        ("Ås,,07:00:00", "Ås,,", 'row 2: "R 1" has no time at its first station'),
        ("X 2,Ås,08:25:00,\n", "X 2,Å", "row 8: the file is cut off"),
        ("X 2,Ås,08:25:00,\n", "", 'row 7: "X 2" has only this row'),
        ("R 1,Cove", 'R 1,"Cove', "row 4: a quotation mark is not closed"),
        ("R 1,Cove", "R 1,Bö", 'row 4: "R 1" is at "Bö" in two rows'),
        ("07:40:00,", "07:40:00,,x", "row 6: the row has 5 cells"),
        (",departure", "", 'the header has no column "departure"'),
        (
            "departure\nR 1,Ås,,07:00:00",
            "departure,track\nR 1,Ås,,7:00,9",
            'row 2: Ås has no track "9"',
        ),
    ],
)
def test_a_faulty_timetable_is_refused_with_row_and_cause(pair, old, new, expected):
    with pytest.raises(FileError, match=r"timetable\.csv") as caught:
        load(pair(change(old, new)))
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Cove,30", "Cove,5", "row 4: the kilometres turn back"),
        ("Cove,30", "BÖ,30", 'row 4: "BÖ" is listed twice'),
        ("Cove,30", "Cove,nan", 'row 4: the km "nan" is not a number'),
        ("Bö,10,2", "Bö,10,0", 'row 3: the tracks "0" is not a whole number from 1'),
        ("Eke,50,2,,", "Eke,50,2,,\nTotal,130,11,6,600", 'row 7: "Total" looks like a sum'),
    ],
)
def test_a_faulty_line_table_is_refused_with_row_and_cause(pair, old, new, expected):
    with pytest.raises(FileError, match=r"line\.csv") as caught:
        load(pair(line=change(old, new)))
    assert expected in str(caught.value)


def test_a_written_pair_reads_back_the_same_and_formulas_stay_text(pair, tmp_path):
    def renamed(text):
        return text.replace("R 1", "=1+1").replace("Cove", "@Cove").replace("X 2", "''-2")

    project = load(pair(renamed, renamed))
    files = formats.save(project, tmp_path / "out.csv")
    assert [file.name for file in files] == ["out.csv", "out.line.csv"]
    assert "\n'=1+1,'@Cove," in files[0].read_text(encoding="utf-8")
    again = load(files)
    assert [train.name for train in again.trains] == ["=1+1", "'-2"]
    assert (again.network, again.trains) == (project.network, project.trains)


def test_the_line_table_never_replaces_another_file(pair, tmp_path):
    (tmp_path / "out.line.csv").write_text("my notes")
    for _ in range(2):
        files = formats.save(load(pair()), tmp_path / "out.csv")
        assert files[1].name == "out.line-2.csv"
    assert (tmp_path / "out.line.csv").read_text() == "my notes"
    assert formats.line_table_beside(files[0]) == files[1]


@pytest.mark.parametrize("name", ["plan.csv", "plan.stringline"])
def test_a_plan_is_read_onto_the_requests_of_the_project(pair, tmp_path, name):
    project = load(pair())
    moved = edits.shift_train(project, "X 2", 300)
    formats.save(moved, tmp_path / name)
    express = formats.load_plan(project, tmp_path / name).trains[1]
    assert (express.calls, express.plan) == (project.trains[1].calls, moved.trains[1].plan)

    formats.save(edits.delete_trains(project, ["X 2"]), tmp_path / name)
    with pytest.raises(FileError, match='lacks the train "X 2"'):
        formats.load_plan(project, tmp_path / name)


def test_a_plan_may_skip_stations_but_not_end_elsewhere(pair):
    project = load(pair())
    assert formats.load_plan(project, pair()[0]) == project
    with pytest.raises(FileError, match=r'row 8: "X 2" takes another way'):
        formats.load_plan(project, pair(change("X 2,Ås", "X 2,Bö"))[0])
