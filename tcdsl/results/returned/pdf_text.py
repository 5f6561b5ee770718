"""Text in a PDF's strings, rich text and appearances, as Acrobat shows it."""

import codecs
import re
from html.parser import HTMLParser
from typing import Any

from pypdf import PageObject
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DictionaryObject,
    NameObject,
    NullObject,
    StreamObject,
    TextStringObject,
    decode_pdfdocencoding,
)

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
}
_LANGUAGE_ESCAPE = re.compile("\x1b[^\x1b]{1,4}\x1b")


def entry_of(dictionary: Any, key: str) -> Any:
    """None where the key is absent or null, or there is no dictionary."""
    if not isinstance(dictionary, DictionaryObject) or key not in dictionary:
        return None
    return None if isinstance(dictionary[key], NullObject) else dictionary[key]


def items_of(dictionary: Any, key: str) -> list[Any]:
    array = entry_of(dictionary, key)
    return [item.get_object() for item in array] if isinstance(array, ArrayObject) else []


def text_of(value: Any) -> str:
    """Of a string, stream, name or number."""
    if value is None or isinstance(value, NullObject):
        return ""
    if isinstance(value, NameObject):
        return value.removeprefix("/")
    if isinstance(value, StreamObject):
        text = _decoded(value.get_data())
    elif isinstance(value, ByteStringObject):
        text = _decoded(bytes(value))
    elif isinstance(value, TextStringObject) and value.original_bytes.startswith(tuple(_MARKS)):
        text = _decoded(value.original_bytes)
    else:
        text = str(value)
    return re.sub("\r\n?", "\n", _LANGUAGE_ESCAPE.sub("", text)).replace("\0", "")


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.removeprefix(mark).decode(encoding, "replace")
    return "".join(map(_character, data))


def _character(code: int) -> str:
    try:
        return decode_pdfdocencoding(bytes([code]))
    except UnicodeDecodeError:
        # PDFDocEncoding leaves out the soft hyphen and a few others.
        return chr(code)


def rich_text(value: Any) -> tuple[str, str]:
    """The words that stand, and those that are struck out."""
    markup = text_of(value)
    if isinstance(value, StreamObject) and not value.get_data().startswith(tuple(_MARKS)):
        # XML is UTF-8 without any mark.
        as_xml = value.get_data().decode(errors="replace")
        markup = markup if "\ufffd" in as_xml else as_xml
    parser = _RichText()
    parser.feed(markup)
    parser.close()
    return re.sub("\r\n?", "\n", parser.standing).strip(), " ".join(parser.struck.split())


class _RichText(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.standing = self.struck = ""
        self._strikes: list[bool] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("p", "br", "li"):
            self.standing += "\n"
        if tag != "br":
            self._strikes.append("line-through" in (dict(attrs).get("style") or ""))

    def handle_endtag(self, tag: str) -> None:
        if tag != "br" and self._strikes and self._strikes.pop():
            self.struck += " "

    def handle_data(self, data: str) -> None:
        if any(self._strikes):
            self.struck += data
        else:
            self.standing += data


def appearance_text(annotation: Any) -> str:
    """The words that are drawn for a field or comment. Empty if they cannot be read."""
    drawing = entry_of(entry_of(annotation, "/AP"), "/N")
    if not isinstance(drawing, StreamObject):
        return ""
    try:
        return " ".join(PageObject().extract_xform_text(drawing).split())  # type: ignore[arg-type]
    except Exception:
        # A damaged appearance is no reason to refuse the value behind it.
        return ""
