"""The one place where XML is parsed. It never reads another file or the network."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stringline.formats.source import read_bytes
from stringline.formats.text import decode
from stringline.model import FileError

_PROLOGUE = re.compile(r"<\?.*?(?:\?>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_FIRST_TAG = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s>/]")
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")


class Element:
    """An element whose tags have no namespace, and whose faults name it and its row."""

    __slots__ = ("_raw", "file")

    def __init__(self, raw: Any, file: Path) -> None:
        self._raw = raw
        self.file = file

    @property
    def tag(self) -> str:
        return str(self._raw.tag)

    @property
    def id(self) -> str:
        """Its id, or else its tag and where it is."""
        parent = self._raw.getparent()
        index = 0 if self.get("id") or parent is None else parent.index(self._raw)
        owner = "" if self.get("id") or parent is None else Element(parent, self.file).id
        return self.get("id") or f"{owner} {self.tag} {index}".strip()

    @property
    def called(self) -> str:
        """As a sentence names it: `signal "s1"`, or `elementA of netRelation "r1"`."""
        for raw in (self._raw, *self._raw.iterancestors()):
            if raw.get("id"):
                named = f'{raw.tag} "{" ".join(raw.get("id").split())}"'
                return named if raw is self._raw else f"{self.tag} of {named}"
        return self.tag

    def get(self, attribute: str) -> str:
        return " ".join(self._raw.get(attribute, "").split())

    def number(self, attribute: str) -> float | None:
        """None where the attribute is absent. Raises FileError if it is no number."""
        if not (text := self.get(attribute)):
            return None
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e12:
            raise self.fault(f'has {attribute}="{text}", which is not a number')
        return value

    def all(self, path: str) -> list["Element"]:
        return [Element(raw, self.file) for raw in self._raw.iterfind(path)]

    def first(self, path: str) -> "Element | None":
        raw = self._raw.find(path)
        return None if raw is None else Element(raw, self.file)

    def at(self, path: str, attribute: str) -> str:
        """An attribute of the first element at this path; empty if there is none."""
        child = self.first(path)
        return child.get(attribute) if child else ""

    def __iter__(self) -> Iterator["Element"]:
        return iter(self.all("*"))

    def fault(self, cause: str) -> FileError:
        """The error whose sentence has this element as its subject."""
        return FileError(self.file, f"{self.called} {cause}", f"row {self._raw.sourceline}")


def root_tag(head: str) -> str:
    """The name of the root element, from the start of a file; empty if that is not XML."""
    match = head.lstrip().startswith("<") and _FIRST_TAG.search(_PROLOGUE.sub("", head))
    return match[1] if match else ""


def read_xml(path: Path) -> Element:
    """The root element. Raises FileError."""
    from lxml import etree

    def parsed(data: bytes) -> Any:
        parser = etree.XMLParser(
            resolve_entities=False,
            no_network=True,
            load_dtd=False,
            remove_comments=True,
            remove_pis=True,
        )
        return etree.fromstring(data, parser)

    data = read_bytes(path)
    try:
        root = parsed(data)
    except etree.XMLSyntaxError:
        # Editors leave spaces before the declaration, or an encoding in it that no longer holds.
        text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), decode(data, path))
        try:
            root = parsed(text.encode())
        except etree.XMLSyntaxError as error:
            detail = " ".join(re.sub(r", line \d+, column \d+.*", "", str(error)).split())
            cause = f"the XML is damaged or cut off ({detail[:1].lower()}{detail[1:120]})"
            raise FileError(path, cause, f"row {error.lineno or 1}") from error
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise FileError(path, "the XML declares entities of its own, which are not read")
    for element in root.iter("{*}*"):
        element.tag = element.tag.rpartition("}")[2].rpartition(":")[2] or "unnamed"
    return Element(root, path)
