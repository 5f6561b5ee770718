"""Opens zip files and XML from other people: bounded in size, and with no entities."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from lxml import etree

from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error

Element = etree._Element

OFFICE_97 = b"\xd0\xcf\x11\xe0"
"""How a .doc or .xls file starts, and so does a newer one that has a password."""


def refusal(file: str, message: str, hint: str | None = None) -> InputError:
    return InputError(error("file", Span(file), message, hint))


def unzip(data: bytes, file: str) -> dict[str, bytes]:
    if data.startswith(OFFICE_97):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise refusal(file, "the file is encrypted", "save it without a password")
        hint = "open it in Word or Excel and save it as .docx or .xlsx"
        raise refusal(file, "the file has the format of Office 97–2003", hint)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
                message = (
                    f"unpacked, the file is larger than {limits.UNPACKED_BYTES // limits.MB} MB"
                )
                raise InputError(error("limit", Span(file), message))
            if any(member.flag_bits & 1 for member in members):
                raise refusal(file, "the file is encrypted", "save it without a password")
            parts = {}
            for member in members:
                # With a size, a member that lies about its length is never unpacked beyond it.
                with archive.open(member) as stream:
                    parts[member.filename] = stream.read(member.file_size + 1)
            if (
                sum(p.count(b"<") for name, p in parts.items() if name.endswith((".xml", ".rels")))
                > limits.XML_ELEMENTS
            ):
                raise _too_many_elements(file)
            return parts
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError):
        raise refusal(file, "the file is damaged or incomplete", "copy or save it again") from None


def _too_many_elements(file: str) -> InputError:
    message = f"the file has more than {limits.XML_ELEMENTS // 10**6} million XML tags"
    return InputError(error("limit", Span(file), message, "split it"))


def parse_xml(data: bytes, file: str) -> Element:
    if data.count(b"<") > limits.XML_ELEMENTS:
        raise _too_many_elements(file)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as failure:
        raise refusal(file, f"the file's XML is damaged: {failure.msg}") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise refusal(file, "the file declares a document type, which is not read")
    return root


@contextmanager
def read_by_library(file: str, kind: str) -> Iterator[None]:
    """Readers of foreign formats raise whatever they happen to hit in a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as failure:
        message = f"the file is damaged, or is no {kind} ({type(failure).__name__}: {failure})"
        raise refusal(file, message[:300], "open it and save it again") from None
