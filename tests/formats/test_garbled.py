"""Whatever is done to a file, it opens or is refused in one sentence."""

import random
import shutil

import pytest

from stringline import formats, rules
from stringline.model import FileError

JUNK = [
    b"",
    b",",
    b'"',
    b"\n",
    b"\x00",
    b"\xff",
    b"-1",
    b"0",
    b"9" * 30,
    b"1e999",
    b":",
    b"{",
    b"]",
]


def garbled(data, chance):
    rows = data.splitlines(keepends=True)
    at = chance.randrange(len(data))
    match chance.randrange(5):
        case 0:
            return data[:at]
        case 1:
            chance.shuffle(rows)
        case 2:
            del rows[chance.randrange(len(rows))]
        case 3:
            rows.insert(chance.randrange(len(rows)), chance.choice(rows))
        case 4:
            return data[:at] + chance.choice(JUNK) + data[at + chance.randrange(4) :]
    return b"".join(rows)


@pytest.mark.parametrize("kind", ["pair", "timetable", "plan", "folder", "zip", "project"])
def test_a_garbled_file_opens_or_is_refused_in_one_sentence(kind, pair, feed, tmp_path):
    timetable, line = pair()
    folder = feed(frequencies="trip_id,start_time,end_time,headway_secs\nt1,5:00,6:00,1800\n")
    archive = tmp_path / shutil.make_archive(tmp_path / "packed", "zip", folder)
    project = formats.load(timetable, line=line)
    (saved,) = formats.save(project, tmp_path / "p.stringline")
    plan, _ = formats.save(project, tmp_path / "plan.csv")
    files, load = {
        "pair": ([timetable, line], lambda: formats.load(timetable, line=line)),
        "timetable": ([timetable], lambda: formats.load(timetable)),
        "plan": ([plan], lambda: formats.load_plan(project, plan)),
        "folder": (sorted(folder.iterdir()), lambda: formats.load(folder)),
        "zip": ([archive], lambda: formats.load(archive)),
        "project": ([saved], lambda: formats.load(saved)),
    }[kind]
    chance = random.Random(1)
    refusals = []
    for _ in range(200):
        file = chance.choice(files)
        whole = file.read_bytes()
        file.write_bytes(garbled(whole, chance))
        try:
            rules.find_conflicts(load())
        except FileError as error:
            refusals.append(str(error))
        file.write_bytes(whole)
    assert len(refusals) > 40
    for sentence in refusals:
        assert sentence.startswith(str(tmp_path))
        assert sentence.endswith(".")
        assert "\n" not in sentence
