"""XML and JSON in any encoding, with hostile parts, or damaged: a project or one sentence."""

import random
import re

import paper
import pytest

from stringline import formats, rules
from stringline.model import FileError

FILES = ["branch.fpl", "network.fpl", "timetable.railml", "netzgrafik.json"]
ROUNDS = 200
VALUE = r'(?<==")[^"]*(?=")|(?<=: ")[^"]*(?=")|(?<=: )[\d.]+'
ODD = ["", "0", "-1", "1", "0.001", "1e9", "1e999", "nan", "24:00", "999:59", "9999-12-31", "null"]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "declared", "before"),
    [
        ("utf-8-sig", "utf-8", ""),
        ("utf-8", "ISO-8859-1", ""),
        ("utf-16", "UTF-16", ""),
        ("utf-16", "utf-8", ""),
        ("utf-16-be", "UTF-16", ""),
        ("cp1252", "windows-1252", "\r\n  "),
    ],
)
def test_every_encoding_gives_the_same_project(own, name, encoding, declared, before):
    path = own(name)
    clean = formats.load(path)
    text = path.read_text(encoding="utf-8").replace("utf-8", declared).replace("\n", "\r\n")
    path.write_bytes((before + text).encode(encoding))
    project = formats.load(path)
    assert (project.network, project.trains) == (clean.network, clean.trains)


@pytest.mark.parametrize(("page", "name"), [("Shift_JIS", "東京"), ("ISO-8859-2", "Łódź")])
def test_a_declared_code_page_is_believed(own, page, name):
    path = own("network.fpl", ("utf-8", page), ("Ås", name), ("Bö", "B"))
    path.write_bytes(b" " + path.read_text(encoding="utf-8").encode(page))
    assert formats.load(path).network.stations[1].name == name


@pytest.mark.parametrize("kind", ["file", "parameter", "expansion"])
def test_entities_are_refused(own, tmp_path, kind):
    (other := tmp_path / "other.txt").write_text("private")
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    entities = {
        "file": f'<!ENTITY e12 SYSTEM "{other.as_uri()}">',
        "parameter": f'<!ENTITY % e SYSTEM "{other.as_uri()}"> %e;',
        "expansion": f'<!ENTITY e0 "ha">{nested}',
    }[kind]
    prologue = ("?>", f"?><!DOCTYPE x [{entities}]>")
    with pytest.raises(FileError, match="declares entities"):
        formats.load(own("network.fpl", prologue, ("<trains>", "<trains>&e12;")))


def test_a_document_type_in_another_file_is_not_read(own, tmp_path):
    (other := tmp_path / "other.dtd").write_text('<!ATTLIST sta tr CDATA "0:9"> <broken')
    path = own("network.fpl", ("?>", f'?><!DOCTYPE x SYSTEM "{other.as_uri()}">'))
    assert len(formats.load(path).network.section_between["Bö", "Cove"].tracks) == 1


def test_deep_nesting_is_refused(own):
    with pytest.raises(FileError, match="nested more than 256 deep"):
        formats.load(own("network.fpl", ("<trains>", "<trains>" + "<a>" * 9999 + "</a>" * 9999)))
    with pytest.raises(FileError, match="nested too deeply"):
        formats.load(own("netzgrafik.json", ('"trainruns": [', '"trainruns": ' + "[" * 99999)))


def damaged(text, chance):
    """Most changes leave the syntax whole, so that they reach the reader."""
    rows, kind = text.splitlines(keepends=True), chance.randrange(10)
    one, other = chance.randrange(len(rows)), chance.randrange(len(rows))
    if kind == 0:
        return text[: chance.randrange(len(text))]
    if kind == 1:
        rows[one], rows[other] = rows[other], rows[one]
    if kind == 2:
        rows[one : one + 1] = [rows[one]] * chance.choice([0, 2])
    if kind == 3:
        at = chance.randrange(len(rows[one]))
        rows[one] = rows[one][:at] + chr(chance.randrange(300)) + rows[one][at + 1 :]
    text = "".join(rows)
    for _ in range(chance.randint(1, 3) * (kind > 3)):
        found = list(re.finditer(VALUE, text))
        start, end = chance.choice(found).span()
        new = chance.choice(ODD) if chance.random() < 0.5 else chance.choice(found)[0]
        text = text[:start] + new + text[end:]
    return text


@pytest.mark.parametrize("name", [*FILES, "written.railml", "written.fpl"])
def test_a_damaged_file_opens_or_is_refused_in_one_sentence(own, tmp_path, name):
    path = own(name) if name in FILES else tmp_path / name
    if name not in FILES:
        back = paper.train("Back", "A 7:00, B 7:10 7:11, C 7:20 7:25, B 7:35, A 7:45")
        formats.save(paper.project(paper.line(section_tracks=2), back), path)
    whole, chance, refusals = path.read_text(encoding="utf-8"), random.Random(1), []
    for _ in range(ROUNDS):
        path.write_text(damaged(whole, chance), encoding="utf-8")
        try:
            rules.find_conflicts(formats.load(path))
        except FileError as error:
            refusals.append(str(error))
    assert 0.1 * ROUNDS < len(refusals) < 0.9 * ROUNDS
    for sentence in refusals:
        assert sentence.startswith(str(path))
        assert sentence.endswith(".")
        assert "\n" not in sentence
