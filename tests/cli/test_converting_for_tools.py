"""The commands that write the formats of other tools."""

import subprocess
import sys

from stringline import formats, samples


def convert(file, out):
    command = [sys.executable, "-c", "from stringline_gui.main import main; exit(main())"]
    return subprocess.run(
        [*command, "convert", file, out], capture_output=True, text=True, check=False
    )


def test_convert_tells_what_is_not_written_and_never_replaces_its_input(tmp_path):
    path = tmp_path / "demo.fpl"
    done = convert(samples.demo_path(), path)
    assert done.returncode == 0
    assert "Note: Not written: " in done.stderr
    assert len(formats.load(path).trains) == len(formats.load(samples.demo_path()).trains)
    refused = convert(path, path)
    assert refused.returncode == 2
    assert "is being read" in refused.stderr
