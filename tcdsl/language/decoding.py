"""Bytes to clean lines, however Windows saved them."""

import codecs
import re
import unicodedata

from tcdsl.model.diagnostic import InputError, Span, error

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AGAIN = "save the file as UTF-8"
_UTF8_LETTER = re.compile(rb"\xc3[\x84\x96\x9c\x9f\xa4\xb6\xbc]|\xe2\x80[\x93-\x9e]")
# What the DOS and Mac code pages' umlauts look like when read as Windows-1252, or a word
# in another script.
_FOREIGN_UMLAUT = re.compile(r"(?<=[a-zA-Z])[„Ÿš†](?=[a-z])|(?<=[a-z])[”Š](?=[a-z])|[\xa1-\xff]{5}")
_GARBLED = re.compile("Ã[¤¶¼„–œŸ]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_LINE_END = re.compile(r"\r*\n|\r")


def decode(data: bytes, file: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252. Else raises InputError."""
    if data.startswith((b"PK\x03\x04", b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
        message = "this is an office document, not plain text"
        raise InputError(error("encoding", Span(file), message, "save it as plain text in UTF-8"))
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:400].count(0) * 4 > len(data[:400]):
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8").removeprefix("\ufeff")
    except UnicodeDecodeError as failure:
        if encoding is None and not _UTF8_LETTER.search(data):
            return _decode_ansi(data, file)
        line = data.count(b"\n", 0, failure.start) + 1
        message = (
            f"this line is not valid {encoding.upper()}"
            if encoding
            else "the file mixes UTF-8 with another encoding, first in this line"
        )
        hint = f"type the line's umlauts again and {_SAVE_AGAIN}"
        raise InputError(error("encoding", Span(file, line), message, hint)) from None
    if garbled := _GARBLED.search(text):
        span = Span(file, text.count("\n", 0, garbled.start()) + 1)
        message = f"`{garbled[0]}` is an umlaut that was once read in the wrong encoding"
        raise InputError(error("encoding", span, message, "type the umlauts again"))
    return text


def _decode_ansi(data: bytes, file: str) -> str:
    text = data.decode("cp1252", errors="replace")
    odd = re.search("\ufffd", text) or _FOREIGN_UMLAUT.search(text)
    if odd:
        span = Span(file, text.count("\n", 0, odd.start()) + 1)
        message = "the file's encoding is neither UTF-8, UTF-16 nor Windows-1252"
        raise InputError(error("encoding", span, message, _SAVE_AGAIN))
    return text


def clean(text: str) -> str:
    """Without the differences that nobody can see."""
    if text.isascii():
        return text
    # None of these characters counts as printable, and asking that is quicker than a search.
    if not text.replace("\n", "").replace("\r", "").isprintable():
        text = _SPACES.sub(" ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text)


def split_lines(text: str) -> list[str]:
    """Only at line ends that editors count, unlike `str.splitlines`."""
    return _LINE_END.split(text) if "\r" in text else text.split("\n")


def clean_lines(text: str) -> list[str]:
    return split_lines(clean(text).removesuffix("\x1a"))
