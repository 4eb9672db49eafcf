"""What the solver's benchmarks share: where the data is, and how results are printed."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.table import Table

ROOT = Path(__file__).resolve().parents[1]
# The generators of the samples are in tools/, which is not installed.
sys.path.append(str(ROOT))


def arguments(description: str | None, time_limit: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--time-limit", type=float, default=time_limit, metavar="S")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def public_data(name: str) -> Path:
    return Path(os.environ.get("STRINGLINE_DATA", ROOT.parent / "shared" / "data")) / name


def require(folder: Path, as_json: bool) -> None:
    """End the run, without an error, where the public data is absent."""
    if not folder.is_dir():
        reason = f"{folder} is absent; set STRINGLINE_DATA."
        print(json.dumps({"skipped": reason}) if as_json else f"Skipped: {reason}")
        sys.exit(0)


def note(row: dict[str, Any]) -> dict[str, Any]:
    """Show a row as soon as it is known, as a run can take many minutes."""
    print(json.dumps(row), file=sys.stderr, flush=True)
    return row


def report(
    method: str, rows: Sequence[dict[str, Any]], summary: dict[str, Any], as_json: bool
) -> None:
    if as_json:
        print(json.dumps({"method": method, "rows": rows, **summary}))
        return
    columns = list(dict.fromkeys(key for row in rows for key in row))
    table = Table(*(column.replace("_", " ") for column in columns))
    for row in rows:
        table.add_row(*(_text(row.get(column)) for column in columns))
    console = Console(markup=False, highlight=False, width=None if sys.stdout.isatty() else 200)
    console.print(table)
    for key, value in summary.items():
        console.print(f"{key.replace('_', ' ')}: {_text(value)}")
    console.print(method)


def _text(value: object) -> str:
    return "–" if value is None else f"{value:.3f}" if isinstance(value, float) else str(value)
