"""The one place where bytes become text."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from stringline.formats import guesses, limits
from stringline.model import FileError

#: UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1257", "cp850", "mac_roman"]
_CODE_PAGES += ["cp932", "gb18030", "big5", "cp949"]
#: Bytes decoded in one call, few enough for other threads not to notice.
_CHUNK = 1 << 20
#: Western text has few accented letters in a row, no signs within words, and no capital after a
#: small letter.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[^\x00-\x7fÀ-ÿŠšŽžŒœ–—’‘“”„«»°·€\xa0]|[a-z][À-ÞŠŽŒ]")


class Encoding(NamedTuple):
    name: str
    #: True for a code page, which nothing in a file names.
    guessed: bool = False


def peek(head: bytes) -> str:
    """The start of a file as text, good enough to recognise its format. It never fails."""
    return head.decode(_marked(head) or "utf-8", errors="replace")


def decode(data: bytes, file: object) -> str:
    """The whole of a document. JSON is also held to the limit on nesting."""
    text = data.decode(encoding_of(data, file).name)
    if text[:1000].lstrip().startswith(("{", "[")):
        limits.check_nesting(file, text.encode())
    return text


def code_page_named(name: str, file: object) -> str:
    """Python's name for a code page that the planner gave. Raises FileError."""
    try:
        if b"a,\n".decode(name) == "a,\n" and "a".encode(name) == b"a":
            return codecs.lookup(name).name
    except (LookupError, ValueError):
        pass
    raise FileError(file, f'"{name}" is not a code page such as cp1252, cp1250 or cp932')


def encoding_of(data: bytes, file: object) -> Encoding:
    """An encoding in which all of `data` can be read. Raises FileError if there is none."""
    marked = _marked(data)
    name = marked or "utf-8"
    fault = _first_fault(data, name)
    if fault is None:
        return Encoding(name)
    if not marked and (page := guesses.chosen_code_page()):
        if (fault := _first_fault(data, page)) is None:
            return Encoding(page)
        row = data.count(b"\n", 0, fault) + 1
        raise FileError(file, f"the text is not in the code page {page}", f"row {row}")
    if not marked and _may_be_code_page(data, fault) and (page := _code_page(data, fault)):
        guesses.tell(
            f"{Path(str(file)).name} is not UTF-8 and was read in the code page {page}, which "
            f'gives "{_example(data, fault, page)}"; if that is wrong, choose another (--encoding).'
        )
        return Encoding(page, guessed=True)
    row = data[:fault].decode(name, errors="replace").count("\n") + 1
    cause = "the text is damaged, cut off or in an unknown encoding; save it again as UTF-8"
    raise FileError(file, cause, f"row {row}")


def _may_be_code_page(data: bytes, fault: int) -> bool:
    """In a code page some letters pass for UTF-8 by chance, but in damaged UTF-8 most do."""
    text = data[max(0, fault - _CHUNK) : fault + _CHUNK].decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken < broken


def _example(data: bytes, fault: int, page: str) -> str:
    """The first name with a letter that the code page decides."""
    text = data[data.rfind(b"\n", 0, fault) + 1 : fault + 80].decode(page, errors="ignore")
    names = re.split(r'[,;|"<>\x00-\x1f]', text)
    return next((name.strip()[-40:] for name in names if not name.isascii()), "")


def _marked(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 > 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _first_fault(data: bytes, name: str) -> int | None:
    decoder = codecs.getincrementaldecoder(name)()
    for start in range(0, len(data), _CHUNK):
        try:
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
        except UnicodeError as error:
            return start + getattr(error, "start", 0)
    return None


def _code_page(data: bytes, first_accent: int) -> str | None:
    start = data.rfind(b"\n", 0, first_accent) + 1
    lines = data[start : start + _CHUNK // 16].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())
    # Statistics say little about a few station names, so the commonest page is tried by eye.
    western = not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace"))
    if western and _first_fault(data, "cp1252") is None:
        return "cp1252"

    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=_CODE_PAGES)
    # Names consist of letters, so a page that turns some of them into signs is the wrong one.
    ranked = sorted(matches, key=lambda m: sum(not (c.isascii() or c.isalpha()) for c in str(m)))
    pages = (match.encoding for match in ranked)
    return next((page for page in pages if _first_fault(data, page) is None), None)
