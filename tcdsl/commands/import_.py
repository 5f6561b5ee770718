"""`tcdsl import`."""

import os
from dataclasses import dataclass
from pathlib import Path

from tcdsl.catalogue.files import read_limited
from tcdsl.importer.conversion import Converted, convert_sheet, read_document
from tcdsl.importer.recognition.tables.mapping import Mapping, read_mapping
from tcdsl.importer.recognition.tables.mapping_use import MappingUse
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error, warning
from tcdsl.storage import write_new


@dataclass(frozen=True, slots=True)
class Imported:
    cases: dict[Path, Converted]
    words: int
    warnings: tuple[Diagnostic, ...] = ()
    """Of what could not be read, and so is not among the words."""

    @property
    def share(self) -> float:
        """Of the words that were placed, in per cent; rounded down, so that 100 means every one."""
        unplaced = sum(case.unplaced for case in self.cases.values())
        return max(0, 1000 * (self.words - unplaced) // max(self.words, 1)) / 10


def load_mapping(path: Path) -> Mapping:
    file = str(path.absolute())
    return read_mapping(read_limited(path, limits.SOURCE_BYTES, Span(file)), file)


def import_file(
    source: Path, folder: Path, mapping: Mapping | None = None, use: MappingUse | None = None
) -> Imported:
    """Writes all of the document's files, or none if a name is taken by something else.

    `use` is shown the document, even if that has no steps.
    """
    file = str(source.absolute())
    data = read_limited(source, limits.DOCUMENT_BYTES, Span(file))
    sheet = read_document(data, file)
    if use:
        use.see(sheet.rows)
    converted, words = convert_sheet(sheet, file, mapping)
    cases = {folder / f"{case.id}.tc": case for case in converted}
    if len({path.name.casefold() for path in cases}) < len(converted):
        raise InputError(
            error("file", Span(file), "two cases in it have the same ID", "split the document")
        )
    # The pictures come first: once a case is there, so is all that it names.
    files = {folder / name: data for case in converted for name, data in case.pictures.items()}
    files |= {path: case.text.encode() for path, case in cases.items()}
    present = {
        name.casefold(): folder / name for name in (os.listdir(folder) if folder.is_dir() else ())
    }
    for path, data in files.items():
        other = present.get(path.name.casefold())
        # What is the same already may be left from a run that was cut short.
        if other and not (
            other.is_file() and other.stat().st_size == len(data) and other.read_bytes() == data
        ):
            message = f"`{other.name}` is there already, so nothing of `{source.name}` is written"
            raise InputError(
                error(
                    "write",
                    Span(str(other.absolute())),
                    message,
                    "import into another folder with -o",
                )
            )
    for path, data in files.items():
        if path.name.casefold() not in present:
            write_new(path, data)
    return Imported(cases, words, _unread(sheet.unread_pages, file))


def _unread(pages: list[int], file: str) -> tuple[Diagnostic, ...]:
    if not pages:
        return ()
    listed = ("page " if len(pages) == 1 else "pages ") + ", ".join(map(str, pages))
    message = f"nothing of {listed} was imported, since there is no text to read"
    return (warning("file", Span(file), message, "if it is a scan, run text recognition (OCR)"),)
