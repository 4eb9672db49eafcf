"""The one place where XML is parsed and written. It never reads another file or the network."""

import contextlib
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
_LITERAL = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)", re.DOTALL)
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
#: What Windows programs write when they declare these.
_SUPERSETS = {"iso-8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030"}
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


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
        return f'{self.tag} "{self.get("name")}"' if self.get("name") else self.tag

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

    def whole(self, attribute: str, least: int, most: int) -> int | None:
        """None where the attribute is absent. Raises FileError if it is out of range."""
        value = self.number(attribute)
        if value is not None and not (value.is_integer() and least <= value <= most):
            given = f'{attribute}="{self.get(attribute)}"'
            raise self.fault(f"has {given}, which is no whole number from {least} to {most:,}")
        return None if value is None else int(value)

    def remove(self) -> None:
        self._raw.getparent().remove(self._raw)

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

    # Editors leave spaces before the declaration, or an encoding in it that no longer holds.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), _text_of(path))
    if "<!ENTITY" in text and "<!ENTITY" in _LITERAL.sub("", text):
        raise FileError(path, "the XML declares entities of its own, which are not read")
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        detail = " ".join(re.sub(r", line \d+, column \d+.*", "", str(error)).split())
        cause = f"the XML is damaged or cut off ({detail[:1].lower()}{detail[1:120]})"
        if "depth" in detail:
            cause = "the XML is nested more than 256 deep"
        raise FileError(path, cause, f"row {error.lineno or 1}") from error
    declarations = root.getroottree().docinfo.internalDTD
    if declarations is not None and declarations.entities():
        raise FileError(path, "the XML declares entities of its own, which are not read")
    for element in root.iter("{*}*"):
        name = element.tag.rpartition("}")[2].rpartition(":")[2]
        element.tag = name if _NAME.fullmatch(name) else "unnamed"
    return Element(root, path)


def _text_of(path: Path) -> str:
    """A declared code page counts unless the bytes are plainly Unicode."""
    data = read_bytes(path)
    if declared := _CODE_PAGE.match(data):
        name = declared[1].decode().lower()
        for encoding in ("utf-8", _SUPERSETS.get(name, name), name):
            with contextlib.suppress(LookupError, ValueError):
                if (text := data.decode(encoding)).lstrip().startswith("<?xml"):
                    return text
    return decode(data, path)


def new_root(tag: str, namespaces: dict[str | None, str], **attributes: object) -> Any:
    """The root of a file to be written. Its elements all lie in the default namespace."""
    from lxml import etree

    prefix = f"{{{namespaces[None]}}}" if None in namespaces else ""
    return etree.Element(prefix + tag, _as_text(attributes), nsmap=namespaces)


def add(parent: Any, path: str, /, **attributes: object) -> Any:
    """Append an element, within the wrappers that its path names. None is no attribute."""
    prefix = parent.tag[: parent.tag.find("}") + 1]
    *wrappers, tag = (prefix + name for name in path.split("/"))
    for name in wrappers:
        if (wrapper := parent.find(name)) is None:
            parent.append(wrapper := parent.makeelement(name))
        parent = wrapper
    parent.append(child := parent.makeelement(tag, _as_text(attributes)))
    return child


def to_bytes(root: Any) -> bytes:
    from lxml import etree

    etree.cleanup_namespaces(root, top_nsmap=root.nsmap)
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


def decimal(number: float) -> str:
    """Never with an exponent."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


def _as_text(attributes: dict[str, object]) -> dict[str, str]:
    return {
        name: decimal(value) if isinstance(value, float) else _NOT_XML.sub(" ", str(value))
        for name, value in attributes.items()
        if value is not None
    }
