"""The charts as SVG, PDF and PNG files, drawn by the same code as the screen."""

from collections.abc import Callable
from pathlib import Path

from stringline.formats.atomic import check_writable, write_atomically
from stringline.model import Corridor, FileError, Project
from stringline.model.corridors import default_corridor
from stringline.rules import Checker
from stringline_gui.charts.row_orders import RowKind
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.translation import tr
from stringline_gui.export.devices import PAPERS, WRITERS, paper_size
from stringline_gui.export.pages import VIEWS, Request

__all__ = ["PAPERS", "VIEWS", "export"]


def export(
    project: Project,
    path: Path | str,
    *,
    view: str = "graph",
    start: int | None = None,
    end: int | None = None,
    paper: str = "A4",
    corridor: Corridor | None = None,
    swapped: bool = False,
    even_spacing: bool = False,
    layout: str | None = None,
    rows: str | None = None,
    train: str | None = None,
    progress: Callable[[float, str], None] | None = None,
) -> list[Path]:
    """Write one view, in the format that the extension names, and return the files written.

    A PDF is split into pages by time; an SVG or a PNG is one sheet. Without `start` and `end` all
    the traffic on the corridor is shown. `progress` may raise Cancelled; nothing is then written.
    A layout is drawn at the instant `start`, by default its busiest.
    `rows` is a `RowKind` for the Gantt chart; `train`, an id, is the one whose route it follows.
    """
    path = Path(path)
    extension = path.suffix.lower()
    sheet = next((name for name in PAPERS if name.lower() == paper.lower()), None)
    if extension not in WRITERS:
        raise FileError(path, "a diagram is written as .svg, .pdf or .png")
    if view not in VIEWS:
        raise FileError(path, f'"{view}" is not a view; choose from {", ".join(VIEWS)}')
    if sheet is None:
        raise FileError(path, f'"{paper}" is not a paper size; choose from {", ".join(PAPERS)}')
    if start is not None and end is not None and end <= start:
        raise FileError(path, "the time range must end after it starts")
    rows = rows or (RowKind.ROUTE if train else None)
    if rows is not None and rows not in list(RowKind):
        raise FileError(path, f'"{rows}" is not a kind of rows; choose from {", ".join(RowKind)}')
    if rows == RowKind.ROUTE and train not in project.train_by_id:
        raise FileError(path, "rows along a route need one of the project's trains")
    if rows == RowKind.CIRCUITS and not (
        project.network.layouts or any(t.operations for t in project.trains)
    ):
        raise FileError(path, "the project has no layout, and so no track circuits to draw")
    if layout is not None and layout not in project.network.layout_by_id:
        raise FileError(path, f'there is no layout "{layout}"')
    check_writable(path)
    request = Request(
        scene=Scene(Checker(project)),
        corridor=corridor or default_corridor(project),
        start=start,
        end=end,
        size=paper_size(sheet),
        paged=extension == ".pdf",
        swapped=swapped,
        even_spacing=even_spacing,
        layout=layout,
        rows=RowKind(rows) if rows else None,
        train=train,
    )
    pages = VIEWS[view](request)

    def report(page: int) -> None:
        if progress:
            text = tr("Drawing page {0} of {1}")
            progress(page / len(pages), text.format(page + 1, len(pages)))

    write_atomically(path, WRITERS[extension](pages, sheet, report))
    return [path]
