"""Whatever is done to a file, it opens or is refused in one sentence."""

import random
import shutil
import zipfile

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


SHEETS = {
    "down": "Train,km,,1,3\nAsh,0,dep,7:00,23:50\nBirch,4,arr,7:10,|\n,,dep,7:12,|\n"
    "Cove,9,arr,7:20,0:05\nDale,12,,,\n\n,,,2,4\nCove,9,,8:00,9:00\nAsh,0,,8:20,9:20\n",
    "across": "Train;Ash;Birch;Cove\n1;0700;0710;0720\n3;0800;;0815\n5;2350;2359;0009\n",
    "by stop": "Zug,Bahnhof,an,ab\n1,Ash,,7.05\n,Birch,7.11,7.12\n,Cove,7.20,\n",
    "distances": "Station,Distance,Platform,Track\nAsh,4,2,1\nBirch,9.5,,2\nCove,,3,\n",
}


def opens_or_is_refused(path):
    try:
        rules.find_conflicts(formats.load(path))
    except FileError as error:
        assert str(error).startswith(str(path))
        assert "\n" not in str(error)
        return False
    return True


@pytest.mark.parametrize("text", SHEETS.values(), ids=SHEETS)
def test_a_garbled_sheet_opens_or_is_refused_in_one_sentence(text, tmp_path):
    path, chance, outcomes = tmp_path / "sheet.csv", random.Random(1), set()
    for _ in range(300):
        data = garbled(text.encode(), chance)
        path.write_bytes(garbled(data, chance) if data and chance.random() < 0.5 else data)
        outcomes.add(opens_or_is_refused(path))
    assert outcomes == {True, False}


def test_a_garbled_workbook_opens_or_is_refused_in_one_sentence(pair, tmp_path):
    timetable, line = pair()
    (path,) = formats.save(formats.load(timetable, line=line), tmp_path / "book.xlsx")
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    chance, outcomes = random.Random(1), set()
    for _ in range(150):
        victim = chance.choice([name for name in parts if name.startswith("xl/")])
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in parts.items():
                spread = data.replace(b"><", b">\n<")
                archive.writestr(name, garbled(spread, chance) if name == victim else data)
        if chance.random() < 0.2:
            path.write_bytes(garbled(path.read_bytes(), chance))
        outcomes.add(opens_or_is_refused(path))
    assert outcomes == {True, False}
