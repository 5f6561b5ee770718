"""From the bytes of a description to `.tc` files, in which all of it has a place or a TODO."""

import codecs
import re
from dataclasses import dataclass
from pathlib import PurePath

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.files import too_large
from tcdsl.importer.accounting import account_for
from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.blocks import lift_blocks
from tcdsl.importer.recognition.draft import TODO, Draft, Entry
from tcdsl.importer.recognition.flattened import read_flattened, reread_flattened
from tcdsl.importer.recognition.header import complete_header
from tcdsl.importer.recognition.tables.choice import recognise
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.sources.cells import Sheet
from tcdsl.importer.sources.tabbed import is_tabbed, read_tabbed
from tcdsl.importer.tc_text import comment, write_draft
from tcdsl.language.decoding import decode, split_lines
from tcdsl.language.parser import parse
from tcdsl.language.rewriting import reformat
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span

_WORD = re.compile(r"[^\W_]+")
_SHOWN = {".png": ".png", ".jpg": ".jpg", ".jpeg": ".jpg", ".svg": ".svg"}


@dataclass(frozen=True, slots=True)
class Converted:
    id: str
    text: str
    pictures: dict[str, bytes]
    steps: int
    todos: int
    unplaced: int
    """Words that stand only in a comment."""
    advice: str = ""


def convert(data: bytes, file: str, mapping: Mapping | None = None) -> tuple[list[Converted], int]:
    """The document's cases, and how many words it has. Raises InputError if it has no steps."""
    return convert_sheet(read_document(data, file), file, mapping)


def read_document(data: bytes, file: str) -> Sheet:
    """Raises InputError if it is empty, damaged, too large or of an unknown format."""
    if not data.removeprefix(codecs.BOM_UTF8).strip():
        raise refusal(file, "the file is empty", "save or copy the document again")
    sheet = _read(data, file)
    _refuse_beyond_limit(sum(1 for _ in sheet.lines()), file)
    return sheet


def convert_sheet(
    sheet: Sheet, file: str, mapping: Mapping | None = None
) -> tuple[list[Converted], int]:
    """Like `convert`, for a document that has been read."""
    drafts = recognise(sheet, file, mapping)
    for draft in drafts:
        complete_header(draft, PurePath(file).stem)
        _mark_no_interface(draft)
    if len(drafts) == 1:
        _take_document_id(sheet, drafts[0])
    account_for(sheet, drafts, mapping)
    pictures = [_name_pictures(draft) for draft in drafts]
    texts = (
        *(line.whole for line in sheet.lines()),
        *sheet.margins,
        *(text for _, text in sheet.asides),
        *(text for row in sheet.rows for _, text in row.asides),
    )
    words = sum(len(_WORD.findall(text)) for text in texts)
    cases = [_finished(draft, own) for draft, own in zip(drafts, pictures, strict=True)]
    if not any(case.steps for case in cases):
        raise refusal(file, "no step could be laid out as a .tc file", "shorten very long texts")
    return cases, words


def _refuse_beyond_limit(lines: int, file: str) -> None:
    if lines > limits.CASE_LINES:
        raise refusal(file, f"the document has more than {limits.CASE_LINES} lines", "split it")


def _read(data: bytes, file: str) -> Sheet:
    found: Sheet | str
    if data.startswith(b"{\\rtf"):
        raise refusal(file, "the file is RTF", "open it in Word and save it as .docx")
    if file.lower().endswith((".xlsx", ".xlsm", ".xls")):
        from tcdsl.importer.sources.spreadsheet import read_excel

        found = read_excel(data, file)
    elif data.startswith((b"PK", b"\xd0\xcf\x11\xe0")) or file.lower().endswith((".docx", ".doc")):
        from tcdsl.importer.sources.word import read_word

        found = read_word(data, file)
    elif b"%PDF" in data[:1024] or file.lower().endswith(".pdf"):
        from tcdsl.importer.sources.pdf import read_pdf

        found = read_pdf(data, file)
        if all(len(row.cells) == 1 for row in found.rows):
            _refuse_beyond_limit(len(found.rows), file)
            found = reread_flattened(found)
    elif data.startswith((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")):
        raise refusal(
            file, "the file is a picture", "run text recognition (OCR) over it, and import the text"
        )
    elif len(data) > limits.SOURCE_BYTES:
        raise too_large(PurePath(file).name, limits.SOURCE_BYTES, Span(file))
    elif file.lower().endswith(".csv"):
        from tcdsl.importer.sources.spreadsheet import read_csv

        found = read_csv(data, file)
    else:
        found = decode(data, file)
    if isinstance(found, Sheet):
        return found
    lines = split_lines(found.replace("\f", "\n"))
    _refuse_beyond_limit(len(lines), file)
    return read_tabbed(lines) if is_tabbed(lines) else read_flattened(lines)


def _name_pictures(draft: Draft) -> dict[str, bytes]:
    files = {}
    for number, (entry, picture) in enumerate(draft.pictures, 1):
        ending = _SHOWN.get(picture.ending) or re.sub(r"[^.a-z0-9]", "", picture.ending)[
            :6
        ].replace(".tc", ".bin")
        name = f"{draft.header.name}-{number}{ending}"
        files[name] = picture.data
        if entry.kind == TODO:
            entry.name += f"; it is in {name}"
        elif picture.ending in _SHOWN:
            entry.text = " | ".join(filter(None, (name, entry.text)))
        else:
            entry.kind, entry.name = TODO, f"save {name} as PNG and name it as a figure"
    return files


def _take_document_id(sheet: Sheet, draft: Draft) -> None:
    named = rf"{labels.pattern('document-id')}\s*:\s*(\S+)"
    match = next(filter(None, (re.search(named, text) for text in sheet.margins)), None)
    if match and not draft.field_text("document-id"):
        draft.header.children.append(Entry("document-id", match[1]))


def _mark_no_interface(draft: Draft) -> None:
    """Where the source names no interface at all, a `-` says so, and no step warns of it."""
    checks = [entry for entry in draft.entries() if entry.kind == "check"]
    if not any(check.name for check in checks):
        for check in checks:
            check.name = "-"


def _finished(draft: Draft, pictures: dict[str, bytes]) -> Converted:
    steps = sum(section.kind == "step" for section in draft.sections)
    if not steps:
        draft.header.doubts.append("no steps were found")
    todos = (entry for entry in draft.entries() if entry.kind == TODO)
    lost = sum(len(_WORD.findall(todo.text)) - len(_WORD.findall(todo.repeated)) for todo in todos)
    lift_blocks(draft)
    text = write_draft(draft)
    try:
        text, _ = reformat(parse(text, ""))
    except InputError:
        lines = (
            part
            for line in text.splitlines()
            for start in range(0, len(line), 5000)
            for part in comment("", line[start : start + 5000])
        )
        lost, steps = len(_WORD.findall(text)), 0
        text = "\n".join(
            [
                *comment("tcdsl could not lay this out"),
                f"testcase {draft.header.name}",
                "",
                *lines,
                "",
            ]
        )
    return Converted(
        draft.header.name,
        text,
        pictures,
        steps,
        len(re.findall(r"(?m)^ *# TODO", text)),
        lost,
        draft.advice,
    )
