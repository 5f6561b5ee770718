"""The rows of a workbook one at a time, so that a million of them need little memory."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import cast

from lxml import etree

from tcdsl.catalogue.archives import Element, read_by_library, refusal, unzip
from tcdsl.catalogue.excel_cells import SheetRow, is_on
from tcdsl.catalogue.excel_sheets import Workbook
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error

__all__ = ["SheetRow", "StreamedSheet", "stream_sheets"]

_KIND = "Excel workbook"
_SHEET_BYTES = 2000 * limits.MB
_ROW_BYTES = 20 * limits.MB
_CHUNK_BYTES = 64 * 1024


@dataclass(slots=True)
class StreamedSheet:
    name: str
    rows: Iterator[SheetRow]
    """Those that are not empty, hidden ones too. They can be gone through once."""
    is_hidden: bool = False
    merged: list[str] = field(default_factory=list)
    """Ranges such as `A2:B3`. They are known only after the last row."""


def stream_sheets(data: bytes, file: str) -> list[StreamedSheet]:
    """In the workbook's order. This and each sheet's rows raise InputError for a damaged file."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        unzip(data, file)  # It names the cause: a password, Excel 97, or damage.
    with read_by_library(file, _KIND):
        archive = zipfile.ZipFile(io.BytesIO(data))

        def read_part(part: str) -> bytes:
            _require_size(archive, part, limits.UNPACKED_BYTES, file)
            with archive.open(part) as stream:
                return stream.read(limits.UNPACKED_BYTES)

        workbook = Workbook(read_part, set(archive.namelist()), file)
        sheets = []
        for name, part, is_hidden in workbook.sheet_parts():
            merged: list[str] = []
            rows = _rows(workbook, _elements(archive, part, file), merged)
            sheets.append(StreamedSheet(name, rows, is_hidden, merged))
        return sheets


def _require_size(archive: zipfile.ZipFile, part: str, most: int, file: str) -> None:
    if archive.getinfo(part).file_size > most:
        message = f"unpacked, the file is larger than {most // limits.MB} MB"
        raise InputError(error("limit", Span(file), message))


def _rows(workbook: Workbook, elements: Iterator[Element], merged: list[str]) -> Iterator[SheetRow]:
    line = 0
    with read_by_library(workbook.file, _KIND):
        for element in elements:
            if element.tag.endswith("mergeCell"):
                merged.append(element.get("ref", "A1"))
            elif element.prefix != "xdr":  # The anchor of a control has a `row` too.
                line = int(element.get("r", line + 1))
                if cells := workbook.read_row(element)[0]:
                    yield SheetRow(line, cells, is_on(element.get("hidden")))


def _elements(archive: zipfile.ZipFile, part: str, file: str) -> Iterator[Element]:
    """Each row and merged range of a sheet, which is dropped once it has been read."""
    _require_size(archive, part, _SHEET_BYTES, file)
    parser = etree.XMLPullParser(
        tag=("{*}row", "{*}mergeCell"), resolve_entities=False, no_network=True
    )
    pending = 0
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            if b"<!DOCTYPE" in chunk.replace(b"\0", b""):
                raise refusal(file, "the file declares a document type, which is not read")
            pending += len(chunk)
            if pending > _ROW_BYTES:
                message = f"a row is larger than {_ROW_BYTES // limits.MB} MB"
                raise InputError(error("limit", Span(file), message))
            parser.feed(chunk)
            for _, found in parser.read_events():
                pending, element = 0, cast(Element, found)
                yield element
                element.clear()
                if (previous := element.getprevious()) is not None:
                    cast(Element, element.getparent()).remove(previous)
    parser.close()
