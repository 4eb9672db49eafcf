"""Whatever is done to a layout file, it opens or is refused in one sentence."""

import random
import re

import pytest

from stringline import formats, rules
from stringline.model import FileError

ROUNDS = 150
NUMBER = r'(?<=[" ])-?\d+(?:\.\d+)?(?=[",}\]])'
VALUE = r'(?:(?<==")|(?<=: "))[^"]*(?=")'


def damaged(text, chance):
    """Most changes leave the syntax whole, so that they reach the reader."""
    rows = text.splitlines(keepends=True)
    kind = chance.randrange(8)
    if kind == 0:
        return text[: chance.randrange(len(text))]
    if kind == 1:
        del rows[chance.randrange(len(rows))]
        return "".join(rows)
    if kind == 2:
        row = chance.randrange(len(rows))
        return "".join(rows[: row + 1] + rows[row:])
    for _ in range(chance.randint(1, 3)):
        found = list(re.finditer(NUMBER if kind < 5 else VALUE, text))
        odd = ["0", "-1", "1", "0.001", "1e9", "1e999"] + ["", "\\n", "nan"] * (kind >= 5)
        new = chance.choice(odd) if chance.random() < 0.4 else chance.choice(found)[0]
        start, end = chance.choice(found).span()
        text = text[:start] + new + text[end:]
    return text


@pytest.mark.parametrize("name", ["loop2.railml", "terminus3.railml", "infra.json", "trains.json"])
def test_a_damaged_file_opens_or_is_refused_in_one_sentence(own, tmp_path, name):
    trains, infra, path = own("trains.json"), own("infra.json"), own(name)
    whole, chance, refusals = path.read_text(), random.Random(1), []
    for _ in range(ROUNDS):
        path.write_text(damaged(whole, chance))
        try:
            is_osrd = path.suffix == ".json"
            rules.find_conflicts(
                formats.load(trains, line=infra) if is_osrd else formats.load(path)
            )
        except FileError as error:
            refusals.append(str(error))
    assert 0.2 * ROUNDS < len(refusals) < 0.95 * ROUNDS
    for sentence in refusals:
        assert sentence.startswith(str(tmp_path))
        assert sentence.endswith(".")
        assert "\n" not in sentence
