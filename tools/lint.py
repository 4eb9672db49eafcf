"""Formats, lints and type-checks the project, and checks which way its imports run.

python tools/lint.py            mend what can be mended
python tools/lint.py --check    change nothing
"""

import argparse
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOOLS = Path(sysconfig.get_path("scripts"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--check", action="store_true", help="change nothing")
    check = parser.parse_args().check
    commands = (
        ["ruff", "check", *([] if check else ["--fix"])],
        ["ruff", "format", *(["--check"] if check else [])],
        ["mypy"],
        ["lint-imports", "--no-cache"],
    )
    failed = []
    for tool, *arguments in commands:
        print("$", tool, *arguments, flush=True)
        if subprocess.run([TOOLS / tool, *arguments], cwd=ROOT).returncode:
            failed.append(tool)
    if failed:
        print("Failed:", ", ".join(failed), file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
