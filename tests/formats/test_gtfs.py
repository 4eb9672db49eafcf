import shutil
from datetime import date

import pytest

from stringline import formats
from stringline.model import Cancelled, FileError
from stringline.model.clock import format_time


def calls(project, name):
    return [
        (call.station, format_time(call.arrival), format_time(call.departure))
        for call in project.train_by_id[name].calls
    ]


def test_days_count_trains_by_calendar_and_exceptions(feed):
    days = formats.service_days(feed())
    assert {day.day: count for day, count in days.items()} == {
        **dict.fromkeys((2, 4, 6, 9, 11, 12, 13), 2),
        **dict.fromkeys((5, 10), 3),
    }


def test_the_default_day_is_the_earliest_of_the_busiest_and_buses_are_left_out(feed):
    project = formats.load(feed())
    assert (project.name, project.date) == ("Coast Rail", "2026-03-05")
    trains = [(train.name, train.category) for train in project.trains]
    assert trains == [("101", "Local"), ("501", "Express"), ("102", "Local")]
    assert "Left out as not running on rails: 1 trip." in project.warnings


def test_rows_are_ordered_by_sequence_and_platforms_belong_to_their_station(feed):
    assert calls(formats.load(feed(), date=date(2026, 3, 2)), "102") == [
        ("Cove", "23:50:00", "23:50:00"),
        ("Bö", "24:09:00", "24:10:00"),
        ("Ås", "24:20:00", "24:20:00"),
    ]


def test_an_express_passes_the_station_that_it_skips(feed):
    project = formats.load(feed())
    assert calls(project, "501")[1] == ("Bö", "09:07:00", "09:07:00")
    call = project.train_by_id["501"].calls[1]
    assert (call.stop, call.estimated) == (False, True)
    assert [round(section.length, 1) for section in project.network.sections] == [11.1, 22.2]


def test_an_untimed_row_is_a_stop_at_an_estimated_time(feed):
    project = formats.load(feed(stop_times=("07:10:00,07:11:00", ",")))
    call = project.train_by_id["101"].calls[1]
    assert (format_time(call.arrival), call.stop, call.estimated) == ("07:10:00", True, True)


def test_platforms_without_a_parent_are_joined_by_name_and_place(feed):
    old = "b1,Bö 1,60.2,10,b\nb2,Bö 2,60.2,10,b"
    project = formats.load(feed(stops=(old, "b1,Bö Southbound,60.2,10,\nb2,Bö (NB),60.201,10,")))
    assert [station.name for station in project.network.stations] == ["Ås", "Bö", "Cove"]


def test_every_run_of_a_frequency_is_a_train(feed):
    frequencies = "trip_id,start_time,end_time,headway_secs\nt1,05:00:00,06:00:00,1800\n"
    project = formats.load(feed(frequencies=frequencies), date="2026-03-02")
    assert [train.name for train in project.trains] == ["101 05:00", "101 05:30", "102"]
    assert calls(project, "101 05:30")[1] == ("Bö", "05:40:00", "05:41:00")


def test_train_names_are_unique(feed):
    project = formats.load(feed(trips=("t2,102", "t2,101")))
    assert [train.name for train in project.trains] == ["101", "501", "101 (2)"]


def test_a_zip_with_a_folder_inside_and_a_file_of_the_feed_open_the_same(feed, tmp_path):
    folder = feed()
    archive = shutil.make_archive(tmp_path / "packed", "zip", tmp_path, folder.name)
    assert formats.load(archive) == formats.load(folder / "stops.txt") == formats.load(folder)


def test_progress_rises_to_the_end_and_can_cancel(feed):
    def cancel(fraction, text):
        if fraction > 0.3:
            raise Cancelled

    seen = []
    formats.load(feed(), progress=lambda fraction, text: seen.append(fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    with pytest.raises(Cancelled):
        formats.load(feed(), progress=cancel)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"stop_times": None}, "the feed's stop_times.txt is missing"),
        ({"trips": ""}, "the feed's trips.txt is empty"),
        ({"stop_times": ("b1,2", "zz,2")}, 'stop_times.txt, row 3: the stop "zz" is not in stops'),
        (
            {"stop_times": ("07:30:00,07:30", "07:05:00,07:05")},
            'row 4: the time of the trip "t1" runs',
        ),
        ({"stop_times": ("07:10:00", "7x10")}, 'row 3: the time "7x10" is not a time'),
        ({"stop_times": ("b1,2", "b1,1")}, 'row 3: the trip "t1" has stop_sequence 1 twice'),
        ({"stop_times": ("10:00:00,10:00:00,c,2\n", "10:0")}, "row 11: the file is cut off"),
        ({"trips": ("x,extra", "y,extra")}, 'trips.txt, row 4: the route "y" is not in routes.txt'),
        ({"calendar": ("20260313", "20260231")}, 'calendar.txt, row 2: "20260231" is not a date'),
        ({"calendar": None, "calendar_dates": None}, "gives a day on which a train runs"),
        ({"routes": "route_id,route_type\nl,3\nx,3\nb,3\n"}, "no trip that runs on rails"),
        ({"stops": ("60.3", "603")}, "stops.txt, row 2: latitude 603"),
        (
            {"frequencies": "trip_id,start_time,end_time,headway_secs\nt1,0:00,999:00,1\n"},
            "frequencies.txt, row 2: the frequencies make more than",
        ),
    ],
)
def test_a_faulty_feed_is_refused_with_file_row_and_cause(feed, changes, expected):
    with pytest.raises(FileError) as caught:
        formats.load(feed(**changes))
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2026-03-03", "no train runs on 2026-03-03; the feed has trains from 2026-03-02 to"),
        ("3/4/2026", '"3/4/2026" is not a date'),
    ],
)
def test_a_day_without_trains_is_refused(feed, day, expected):
    with pytest.raises(FileError, match=expected):
        formats.load(feed(), date=day)
