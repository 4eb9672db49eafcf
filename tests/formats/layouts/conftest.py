"""Small layout files of our own, to be read as they are or with a passage changed."""

from pathlib import Path

import pytest


@pytest.fixture
def own(tmp_path):
    def copy(name, *changes, folder="."):
        text = Path(__file__).with_name(name).read_text(encoding="utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / name).write_text(text, encoding="utf-8")
        return tmp_path / folder / name

    return copy
