"""Small files that would unfold beyond any timetable are refused before they do."""

import json
import zipfile

import pytest
import xlsxwriter

from stringline import formats
from stringline.formats import limits
from stringline.model import FileError


@pytest.mark.parametrize("names", [["a.csv"], ["xl/workbook.xml"], ["routes.txt", "trips.txt"]])
def test_a_zip_that_unpacks_too_far(tmp_path, names):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, b" " * 40_000_000)
    with pytest.raises(FileError, match="more than 200 times its size"):
        formats.load(tmp_path / "a.zip")


def test_a_workbook_with_one_cell_far_away(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("Z1000000", 1)
    with pytest.raises(FileError, match="span more than 20,000,000 cells"):
        formats.load(tmp_path / "a.xlsx")


def test_an_open_document_that_repeats_its_cells(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="30000">'
            '<table:table-cell table:number-columns-repeated="1000" office:value="1"/>',
        )
    with pytest.raises(FileError, match="span more than 20,000,000 cells"):
        formats.load(tmp_path / "a.ods")


def test_nesting_counts_brackets_outside_strings_only(tmp_path):
    path, name = tmp_path / "a.stringline", '\\"' + "[" * 200 + "\\"
    path.write_text(json.dumps({"format": "stringline", "version": 1, "name": name}))
    assert formats.load(path).name == name
    path.write_text('{"format": "stringline", "name": "\\\\", "x": ' + "[" * 101)
    with pytest.raises(FileError, match="beyond 100 levels"):
        formats.load(path)


def test_patterns_that_make_too_many_trains(tmp_path):
    each = {"name": "P", "interval": 30, "count": 2000}
    patterns = [{"id": str(number), **each} for number in range(501)]
    path = tmp_path / "a.stringline"
    path.write_text(json.dumps({"format": "stringline", "version": 1, "patterns": patterns}))
    with pytest.raises(FileError, match="the patterns make more than 1,000,000 trains"):
        formats.load(path)


def test_frequencies_that_make_too_many_trains_or_calls(feed, monkeypatch):
    header = "trip_id,start_time,end_time,headway_secs\n"
    with pytest.raises(FileError, match="row 2: the frequencies make more than 1,000,000 trains"):
        formats.load(feed(frequencies=header + "t1,0:00,300:00,1\n"))
    monkeypatch.setattr(limits, "MOST_CALLS", 100)
    with pytest.raises(FileError, match="make more than 100 calls"):
        formats.load(feed(frequencies=header + "t1,0:00,1:00,60\n"))
