"""The commands and their options. Each returns its exit status, or nothing for 0."""

import os
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from stringline import api, formats, samples
from stringline.cli import drawing, output, reports
from stringline.cli.screen import Screen
from stringline.cli.solving import solve_with_progress
from stringline.model import FileError, Objective, Project, StringlineError

DEMO_FOLDER = Path("stringline-demo")
_DEMO_SECONDS = 3.0

app = typer.Typer(
    help="Edit railway timetables, find their conflicts and solve them.\n\n"
    "Without a command, `stringline [FILE]` opens the window.",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# Paths are not checked by typer, so that every fault in one is told in the same way.
Files = Annotated[
    list[Path],
    Argument(
        readable=False,
        metavar="FILE...",
        help="A project, a timetable or a layout in any known format, or several spreadsheets.",
    ),
]
Date = Annotated[
    str | None, Option(metavar="YYYY-MM-DD", help="The service day; by default the busiest.")
]
Line = Annotated[
    Path | None,
    Option(readable=False, help="A timetable's line or distance table, or OSRD's RailJSON."),
]
Shape = Annotated[
    formats.Shape | None, Option(help="How a spreadsheet is laid out; by default it is recognised.")
]
Sheets = Annotated[
    list[str] | None, Option(metavar="NAME", help="Read only this sheet of a workbook; repeatable.")
]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The code page of text that is not Unicode.")
]
Out = Annotated[
    Path, Option("--output", "-o", readable=False, help="Its extension chooses the format.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


def _choices(shape: Shape, sheets: Sheets, encoding: Encoding) -> formats.Choices:
    return formats.Choices(shape, tuple(sheets or ()), encoding)


def _load(files: Files, date: Date, line: Line, choices: formats.Choices) -> Project:
    with output.progress_bar() as progress:
        return formats.load(files, date=date, line=line, choices=choices, progress=progress)


@app.command("open")
def open_window(
    context: typer.Context,
    files: Annotated[list[Path] | None, Argument(readable=False, help="What to open.")] = None,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
) -> int:
    """Open the window. The word `open` may be left out."""
    screen: Screen = context.obj
    choices = _choices(shape, sheet, encoding)
    file, others = (files[0], files[1:]) if files else (None, [])
    if file is None and (date or line):
        raise StringlineError("--date and --line need a file to open.")
    if file is None and choices != formats.Choices():
        raise StringlineError("--shape, --sheet and --encoding need a file to open.")
    for each in files or ():
        if not os.path.exists(each):  # noqa: PTH110 (Path.exists can raise)
            raise FileError(each, "there is no such file or command")
    day = formats.day_of(file or "", date)
    return screen.open_window(file, date=day, line=line, others=others, choices=choices)


@app.command()
def demo(context: typer.Context, as_json: Json = False) -> int:
    """Open the main sample; with no display, solve it and draw it."""
    screen: Screen = context.obj
    if screen.has_display() and not as_json:
        return screen.open_window(samples.demo_path())
    try:
        DEMO_FOLDER.mkdir(exist_ok=True)
    except OSError as error:
        raise FileError(DEMO_FOLDER, f"the folder cannot be made ({error.strerror})") from error
    result = solve_with_progress(formats.load(samples.demo_path()), _DEMO_SECONDS)
    files = []
    if result.has_plan:
        files = formats.save(result.project, DEMO_FOLDER / "solved.stringline")
        pictures = [f"{view}.svg" for view in drawing.View] + ["graph.pdf", "graph.png"]
        for path in (DEMO_FOLDER / name for name in pictures):
            files += screen.export(
                result.project,
                path,
                view=path.stem,
                start=None,
                end=None,
                paper="A4",
                corridor=None,
            )
    keys, lines = reports.solve(result, files)
    heading = f"There is no display, so the sample was solved and drawn into {DEMO_FOLDER}/."
    output.result(as_json, keys, [heading, *lines] if files else lines)
    return output.DONE if result.has_plan else output.NOT_CLEAR


@app.command()
def info(
    files: Files,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Count what a file holds, and list what was assumed in reading it."""
    output.result(
        as_json, *reports.info(_load(files, date, line, _choices(shape, sheet, encoding)))
    )


@app.command()
def check(
    files: Files,
    plan: Annotated[
        Path | None, Option(readable=False, help="Judge this plan for the file's trains.")
    ] = None,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> int:
    """List the conflicts. The exit status is 1 if there are any."""
    project = _load(files, date, line, _choices(shape, sheet, encoding))
    report = api.check(project, plan=plan)
    _tell_assumptions(project, files[0])
    output.result(as_json, *reports.check(project, report))
    return output.NOT_CLEAR if report.conflicts else output.DONE


@app.command()
def solve(
    files: Files,
    out: Annotated[
        Path | None,
        Option("--output", "-o", readable=False, help="Its extension chooses the format."),
    ] = None,
    time_limit: Annotated[float, Option(metavar="S", help="Seconds.")] = api.DEFAULT_TIME_LIMIT,
    seed: Annotated[int, Option(metavar="N", help="The seed of the search.")] = 0,
    iterations: Annotated[
        int | None, Option(metavar="N", help="Stop after so many, to repeat a run exactly.")
    ] = None,
    lock: Annotated[
        list[str] | None, Option(metavar="TRAIN", help="Keep this train's times; repeatable.")
    ] = None,
    max_wait: Annotated[
        int | None, Option(metavar="S", help="The longest added wait at every stop.")
    ] = None,
    objective: Annotated[Objective | None, Option(help="By default the project's own.")] = None,
    platforming: Annotated[
        bool, Option("--platforming", help="Keep all times; choose only routes and platforms.")
    ] = False,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> int:
    """Find the best plan. The exit status is 1 if there is none."""
    api.check_limits(time_limit, seed, iterations)
    if platforming and iterations is not None:
        raise StringlineError("--iterations does not apply to --platforming.")
    if out is not None:
        _check_output(out, line, files)
    project = api.prepared(
        _load(files, date, line, _choices(shape, sheet, encoding)), lock or (), max_wait, objective
    )
    if out is not None:
        formats.check_output(out, project)
    _tell_assumptions(project, files[0])
    result = solve_with_progress(project, time_limit, seed, iterations, platforming)
    written = _save(result.project, out) if out is not None and result.has_plan else []
    output.result(as_json, *reports.solve(result, written))
    return output.DONE if result.has_plan else output.NOT_CLEAR


@app.command()
def export(
    context: typer.Context,
    files: Files,
    out: Out,
    view: Annotated[drawing.View, Option(help="What to draw.")] = drawing.View.GRAPH,
    start: drawing.Start = None,
    end: drawing.End = None,
    paper: drawing.Paper = "A4",
    scale: drawing.Scale = None,
    black_and_white: drawing.BlackAndWhite = False,
    minutes: drawing.Minutes = False,
    corridor: drawing.Way = None,
    rows: Annotated[drawing.Rows | None, Option(help="The rows of the Gantt chart.")] = None,
    train: Annotated[
        str | None, Option(help="Order the Gantt chart along this train's route.")
    ] = None,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Draw a diagram as SVG, PDF or PNG. Needs no display."""
    screen: Screen = context.obj
    drawing.check_picture(out)
    first, last = drawing.time_span(start, end)
    per_hour = drawing.scale_of(scale)
    if minutes and view is not drawing.View.GRAPH:
        raise StringlineError("--minutes is for the time-distance diagram.")
    if scale and view is drawing.View.LAYOUT:
        raise StringlineError("--scale is for a chart with a time axis.")
    project = _load(files, date, line, _choices(shape, sheet, encoding))
    way = None if corridor is None else drawing.corridor_named(project, corridor, files[0])
    if (rows or train) and view is not drawing.View.GANTT:
        raise StringlineError("--rows and --train are for the Gantt chart; add --view gantt.")
    written = screen.export(
        project,
        out,
        view=view.value,
        start=first,
        end=last,
        paper=paper,
        scale=per_hour,
        black_and_white=black_and_white,
        minutes=minutes,
        corridor=way,
        rows=rows.value if rows else None,
        train=None if train is None else drawing.train_named(project, train, files[0]),
    )
    _tell_assumptions(project, files[0])
    output.result(as_json, *reports.written(written))


@app.command()
def report(
    context: typer.Context,
    files: Files,
    out: Annotated[Path, Option("--output", "-o", readable=False, help="A .pdf file.")],
    start: drawing.Start = None,
    end: drawing.End = None,
    paper: drawing.Paper = "A4",
    scale: drawing.Scale = None,
    black_and_white: drawing.BlackAndWhite = False,
    minutes: drawing.Minutes = False,
    corridor: drawing.Way = None,
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Write a PDF of the diagrams, the conflicts and the delays."""
    screen: Screen = context.obj
    if out.suffix.lower() != ".pdf":
        raise FileError(out, "a report is a PDF, so the name must end in .pdf")
    drawing.check_picture(out)
    (first, last), per_hour = drawing.time_span(start, end), drawing.scale_of(scale)
    project = _load(files, date, line, _choices(shape, sheet, encoding))
    written = screen.export(
        project,
        out,
        view="report",
        start=first,
        end=last,
        paper=paper,
        scale=per_hour,
        black_and_white=black_and_white,
        minutes=minutes,
        corridor=None if corridor is None else drawing.corridor_named(project, corridor, files[0]),
    )
    _tell_assumptions(project, files[0])
    output.result(as_json, *reports.written(written))


@app.command()
def convert(
    files: Files,
    out: Annotated[Path, Argument(readable=False, help="Its extension chooses the format.")],
    date: Date = None,
    line: Line = None,
    shape: Shape = None,
    sheet: Sheets = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Write a file in another format."""
    _check_output(out, line, files)
    project = _load(files, date, line, _choices(shape, sheet, encoding))
    written = _save(project, out)
    _tell_assumptions(project, files[0])
    if out.suffix.lower() == ".csv" and len(written) == 1:
        output.note("Note: No line table was written, because the network is not one line.")
    output.result(as_json, *reports.written(written))


def _save(project: Project, out: Path) -> list[Path]:
    written = formats.save(project, out)
    for sentence in formats.omissions(project, out):
        output.note(f"Note: {sentence}")
    return written


def _check_output(out: Path, line: Path | None, files: list[Path]) -> None:
    formats.check_output(out)
    if out.suffix.lower() == ".xlsx" and os.path.realpath(out) in map(os.path.realpath, files):
        raise FileError(out, "this workbook is being read, and would be replaced")
    if formats.is_for_another_tool(out) and os.path.realpath(out) in map(os.path.realpath, files):
        raise FileError(out, "this file is being read, and what was not read of it would be lost")
    if line is not None and os.path.realpath(out) == os.path.realpath(line):
        raise FileError(out, "this is the line table, which the timetable would replace")


def _tell_assumptions(project: Project, file: Path) -> None:
    """Those of a saved project were told when it was first read."""
    if not formats.is_project_file(file):
        for warning in project.warnings:
            output.note(f"Note: {warning}")
