"""Times `stringline export` of Caltrain's busiest day to PDF, from the start of the process."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import reporting

TARGET_SECONDS = 5.0
CASES = {
    "A4": ("export",),
    "A4, black and white, all minutes": ("export", "--black-and-white", "--minutes"),
    "roll, 120 mm per hour": ("export", "--paper", "roll-914", "--scale", "120", "--minutes"),
    "report": ("report",),
}
METHOD = (
    "Wall and CPU time of the whole command, reading the GTFS feed included; one run of each case."
)


def _cpu_seconds() -> float:
    return os.times().children_user + os.times().children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    as_json = parser.parse_args().json
    feed = reporting.public_data("gtfs") / "caltrain-2026" / "feed"
    reporting.require(feed, as_json)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "day.pdf"
        for case, (command, *options) in CASES.items():
            line = [sys.executable, "-m", "stringline_gui.main", command, feed, "-o", out, *options]
            began, used = time.perf_counter(), _cpu_seconds()
            subprocess.run(line, check=True, capture_output=True)
            seconds, data = time.perf_counter() - began, out.read_bytes()
            pages = data.count(b"/Type /Page") - data.count(b"/Type /Pages")
            cpu = _cpu_seconds() - used
            rows.append({"case": case, "seconds": seconds, "cpu_seconds": cpu, "pages": pages})
    slowest = max(row["seconds"] for row in rows)
    summary = {"slowest_seconds": slowest, "target_seconds": TARGET_SECONDS}
    reporting.report(METHOD, rows, summary, as_json)


if __name__ == "__main__":
    main()
