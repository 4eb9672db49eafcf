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
File = Annotated[
    Path, Argument(readable=False, help="A project, a timetable or a layout, in any known format.")
]
Date = Annotated[
    str | None, Option(metavar="YYYY-MM-DD", help="The service day; by default the busiest.")
]
Line = Annotated[
    Path | None,
    Option(readable=False, help="The line table of a CSV timetable, or OSRD's RailJSON."),
]
Out = Annotated[
    Path, Option("--output", "-o", readable=False, help="Its extension chooses the format.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]


def _load(file: Path, date: str | None, line: Path | None) -> Project:
    with output.progress_bar() as progress:
        return formats.load(file, date=date, line=line, progress=progress)


@app.command("open")
def open_window(
    context: typer.Context,
    file: Annotated[Path | None, Argument(readable=False, help="The file to open.")] = None,
    date: Date = None,
    line: Line = None,
) -> int:
    """Open the window. The word `open` may be left out."""
    screen: Screen = context.obj
    if file is None and (date or line):
        raise StringlineError("--date and --line need a file to open.")
    if file is not None and not os.path.exists(file):  # noqa: PTH110 (Path.exists can raise)
        raise FileError(file, "there is no such file or command")
    return screen.open_window(file, date=formats.day_of(file or "", date), line=line)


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
def info(file: File, date: Date = None, line: Line = None, as_json: Json = False) -> None:
    """Count what a file holds, and list what was assumed in reading it."""
    output.result(as_json, *reports.info(_load(file, date, line)))


@app.command()
def check(
    file: File,
    plan: Annotated[
        Path | None, Option(readable=False, help="Judge this plan for the file's trains.")
    ] = None,
    date: Date = None,
    line: Line = None,
    as_json: Json = False,
) -> int:
    """List the conflicts. The exit status is 1 if there are any."""
    project = _load(file, date, line)
    report = api.check(project, plan=plan)
    _tell_assumptions(project, file)
    output.result(as_json, *reports.check(project, report))
    return output.NOT_CLEAR if report.conflicts else output.DONE


@app.command()
def solve(
    file: File,
    out: Annotated[
        Path | None,
        Option("--output", "-o", readable=False, help="A .stringline, .csv or .json file."),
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
    as_json: Json = False,
) -> int:
    """Find the best plan. The exit status is 1 if there is none."""
    api.check_limits(time_limit, seed, iterations)
    if platforming and iterations is not None:
        raise StringlineError("--iterations does not apply to --platforming.")
    if out is not None:
        _check_output(out, line)
    project = api.prepared(_load(file, date, line), lock or (), max_wait, objective)
    if out is not None:
        formats.check_output(out, project)
    _tell_assumptions(project, file)
    result = solve_with_progress(project, time_limit, seed, iterations, platforming)
    files = formats.save(result.project, out) if out is not None and result.has_plan else []
    output.result(as_json, *reports.solve(result, files))
    return output.DONE if result.has_plan else output.NOT_CLEAR


@app.command()
def export(
    context: typer.Context,
    file: File,
    out: Out,
    view: Annotated[drawing.View, Option(help="What to draw.")] = drawing.View.GRAPH,
    start: Annotated[str | None, Option("--from", metavar="HH:MM", help="The first time.")] = None,
    end: Annotated[str | None, Option("--to", metavar="HH:MM", help="The last time.")] = None,
    paper: Annotated[str, Option(help="The size of the paper.")] = "A4",
    corridor: Annotated[
        str | None, Option(help="A corridor's name, or stations with commas between them.")
    ] = None,
    rows: Annotated[drawing.Rows | None, Option(help="The rows of the Gantt chart.")] = None,
    train: Annotated[
        str | None, Option(help="Order the Gantt chart along this train's route.")
    ] = None,
    date: Date = None,
    line: Line = None,
    as_json: Json = False,
) -> None:
    """Draw a diagram as SVG, PDF or PNG. Needs no display."""
    screen: Screen = context.obj
    drawing.check_picture(out)
    first, last = drawing.time_span(start, end)
    project = _load(file, date, line)
    way = None if corridor is None else drawing.corridor_named(project, corridor, file)
    if (rows or train) and view is not drawing.View.GANTT:
        raise StringlineError("--rows and --train are for the Gantt chart; add --view gantt.")
    files = screen.export(
        project,
        out,
        view=view.value,
        start=first,
        end=last,
        paper=paper,
        corridor=way,
        rows=rows.value if rows else None,
        train=None if train is None else drawing.train_named(project, train, file),
    )
    _tell_assumptions(project, file)
    output.result(as_json, *reports.written(files))


@app.command()
def convert(
    file: File,
    out: Annotated[Path, Argument(readable=False, help="A .stringline or .csv file.")],
    date: Date = None,
    line: Line = None,
    as_json: Json = False,
) -> None:
    """Write a file in another format."""
    _check_output(out, line)
    project = _load(file, date, line)
    files = formats.save(project, out)
    _tell_assumptions(project, file)
    if out.suffix.lower() == ".csv" and len(files) == 1:
        output.note("Note: No line table was written, because the network is not one line.")
    output.result(as_json, *reports.written(files))


def _check_output(out: Path, line: Path | None) -> None:
    formats.check_output(out)
    if line is not None and os.path.realpath(out) == os.path.realpath(line):
        raise FileError(out, "this is the line table, which the timetable would replace")


def _tell_assumptions(project: Project, file: Path) -> None:
    """Those of a saved project were told when it was first read."""
    if not formats.is_project_file(file):
        for warning in project.warnings:
            output.note(f"Note: {warning}")
