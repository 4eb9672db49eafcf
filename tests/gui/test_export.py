import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from msgspec.structs import replace
from paper import line, project, train
from PySide6.QtGui import QImage

from stringline.model import Cancelled, FileError, Project
from stringline_gui.charts import GraphView, TimeAxis
from stringline_gui.document import Document
from stringline_gui.export import export
from stringline_gui.theme import DARK, PAPER

SVG = "{http://www.w3.org/2000/svg}"
LONG_NAME = "Wilhelmshöhe-Mühlenwerder Hauptbahnhof (West)"
DAY = project(
    line(),
    train("Lark", "A 6:00, B 6:20 6:22, C 6:40"),
    train("Owl", "C 21:00, B 21:20 21:22, A 21:40"),
    date="2026-02-04",
)


def renamed(name):
    first, *others = DAY.network.stations
    return replace(DAY, network=replace(DAY.network, stations=(replace(first, name=name), *others)))


def texts(path):
    return {text.text: text for text in ElementTree.parse(path).iter(f"{SVG}text")}


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


@pytest.mark.parametrize("source", [DAY, Project()], ids=["day", "empty"])
@pytest.mark.parametrize("view", ["graph", "gantt", "layout"])
@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_every_view_is_written_in_every_format(tmp_path, source, view, kind, start):
    path = tmp_path / f"out.{kind}"
    assert export(source, path, view=view) == [path] == list(tmp_path.iterdir())
    assert path.read_bytes().startswith(start)


def test_a_sheet_has_its_title_date_legend_and_trains_as_real_text(tmp_path):
    (path,) = export(DAY, tmp_path / "day.svg")
    found = texts(path)
    assert {"Paper", "Regional", "Headway", "Lark", "Owl", "A", "06:00 – 22:00"} <= found.keys()
    assert any("2026" in text for text in found)
    assert found["Paper"].get("font-family").endswith("sans-serif")


def test_a_time_range_leaves_out_the_other_trains(tmp_path):
    (path,) = export(DAY, tmp_path / "evening.svg", start=20 * 3600, end=23 * 3600)
    assert texts(path).keys() & {"Lark", "Owl"} == {"Owl"}


def test_an_export_made_while_zoomed_is_whole_and_keeps_its_styles(tmp_path, qtbot):
    (before,) = export(DAY, tmp_path / "before.svg")
    document, axis = Document(), TimeAxis()
    view = GraphView(document, axis)
    qtbot.addWidget(view)
    document.open(DAY)
    view.set_theme(DARK)
    axis.zoom(20, 6 * 3600)
    view.zoom_places(4, 0.5)
    view.grab()
    (after,) = export(document.project, tmp_path / "after.svg")
    assert after.read_bytes() == before.read_bytes()
    assert f'stroke="{PAPER.categories[0].name()}"' in after.read_text(encoding="utf-8")


@pytest.mark.parametrize("view", ["graph", "gantt", "layout"])
def test_a_station_name_of_45_characters_stays_whole_on_the_page(tmp_path, view):
    assert len(LONG_NAME) == 45
    (path,) = export(renamed(LONG_NAME), tmp_path / "long.svg", view=view)
    assert LONG_NAME in texts(path)
    (path,) = export(renamed(LONG_NAME), tmp_path / "long.png", view=view)
    image = QImage(str(path))
    edge = image.copy(0, 0, 60, image.height())
    blank = edge.copy()
    blank.fill(PAPER.background)
    assert edge == blank


def test_a_long_name_stays_whole_with_the_axes_swapped(tmp_path):
    (path,) = export(renamed(LONG_NAME), tmp_path / "long.svg", swapped=True)
    assert LONG_NAME in texts(path)


def test_markup_and_control_characters_in_names_stay_text(tmp_path):
    source = replace(renamed('<g>&amp;\x07"</svg>'), name="</title><script>\x00")
    (path,) = export(source, tmp_path / "odd.svg")
    assert {'<g>&amp; "</svg>', "</title><script> "} <= texts(path).keys()


def test_a_pdf_is_split_by_time_with_fewer_pages_on_larger_paper(tmp_path):
    counts = [
        page_count(export(DAY, tmp_path / "day.pdf", paper=paper)[0])
        for paper in ("A4", "a3", "A0")
    ]
    assert counts == [3, 2, 1]
    assert b"/FontFile" in (tmp_path / "day.pdf").read_bytes()


def test_gantt_rows_go_on_further_pages_or_make_the_sheet_longer(tmp_path):
    names = [f"Halt {number}" for number in range(30)]
    long = replace(DAY, network=line(names), trains=())
    assert page_count(export(long, tmp_path / "rows.pdf", view="gantt", start=0, end=3600)[0]) == 2
    assert set(names) <= texts(export(long, tmp_path / "rows.svg", view="gantt")[0]).keys()


def test_a_worker_thread_writes_the_same_picture(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        (there,) = pool.submit(export, DAY, tmp_path / "there.png").result()
    assert there.read_bytes() == export(DAY, tmp_path / "here.png")[0].read_bytes()


def test_cancelling_leaves_the_old_file(tmp_path):
    def progress(fraction, text):
        if fraction:
            raise Cancelled

    path = tmp_path / "day.pdf"
    path.write_text("old")
    with pytest.raises(Cancelled):
        export(DAY, path, progress=progress)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("day.gif", {}, ".svg, .pdf or .png"),
        ("none/day.svg", {}, "folder does not exist"),
        ("day.svg", {"view": "map"}, '"map" is not a view'),
        ("day.svg", {"paper": "A9"}, '"A9" is not a paper size'),
        ("day.svg", {"start": 60, "end": 60}, "must end after it starts"),
    ],
)
def test_a_bad_request_gets_one_sentence(tmp_path, name, options, cause):
    with pytest.raises(FileError, match=re.escape(cause)):
        export(DAY, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
