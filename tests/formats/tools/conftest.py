"""Small files of our own in the formats of other tools."""

from pathlib import Path

import pytest

from stringline.model.clock import format_time


@pytest.fixture
def own(tmp_path):
    """Copies a file of this folder, with each change `(old, new)` made to it."""

    def write(name, *changes):
        text = Path(__file__).with_name(name).read_text(encoding="utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def told():
    """A train as `A 07:00, B 07:10 07:11, (C 07:20)`: a pass in brackets, an estimate with `~`."""

    def tell(project, name):
        train, parts = next(t for t in project.trains if t.name == name), []
        for call, timing in zip(train.calls, train.plan, strict=True):
            times = dict.fromkeys((timing.arrival, timing.departure))
            clocks = " ".join(format_time(time).removesuffix(":00") for time in times)
            text = f"{call.station} {'~' * call.estimated}{clocks}"
            parts.append(text if call.stop else f"({text})")
        return ", ".join(parts)

    return tell
