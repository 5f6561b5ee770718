"""Requirement lists."""

import re
from collections.abc import Iterator
from datetime import date

from tcdsl.catalogue.files import Files, inside
from tcdsl.catalogue.settings import RequirementList
from tcdsl.catalogue.sheets import Row, read_csv, read_xlsx
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span, error, warning
from tcdsl.model.link import Requirement
from tcdsl.model.spelling import fold

# The likeliest name first: a list may have both a running "Nr" and an "ID".
_ID_COLUMNS = (
    *("id", "anforderungsid", "anforderungid", "requirementid", "reqid", "btsfid", "kennung"),
    *("identifier", "objectidentifier", "objectid", "uid", "anforderungsnummer", "anforderungsnr"),
    *("anforderung", "requirement", "nummer", "nr", "number"),
)
_TEXT_COLUMNS = (
    *("text", "anforderungstext", "requirementtext", "objecttext", "beschreibung", "description"),
    *("statement", "inhalt", "wortlaut", "anforderung", "requirement", "titel", "title"),
)
_CODE = "requirement-list"


def load_requirements(
    files: Files, lists: tuple[RequirementList, ...], problems: list[Diagnostic]
) -> dict[str, Requirement]:
    found: dict[str, Requirement] = {}
    for source in lists:
        try:
            requirements = _read(files, source, problems)
        except InputError as failure:
            problems += failure.diagnostics
            continue
        for requirement in requirements:
            first = found.setdefault(requirement.id, requirement)
            if first.text != requirement.text:
                message = f"{requirement.id} is listed twice, with different texts"
                related = (Label(first.span, "first here"),)
                problems.append(error(_CODE, requirement.span, message, "keep one", related))
    return found


def _read(files: Files, source: RequirementList, problems: list[Diagnostic]) -> list[Requirement]:
    name = inside(source.file.value, source.file.span)
    data = files.read(name, limits.DOCUMENT_BYTES, source.file.span)
    if name.lower().endswith((".reqif", ".reqifz")):
        from tcdsl.catalogue.reqif import read_reqif

        return read_reqif(data, name, source, problems)
    if name.lower().endswith((".xlsx", ".xlsm", ".xls")):
        sheets = read_xlsx(data, name)
    else:
        sheets = {"": read_csv(data, name, lambda row: _columns(row, source) is not None)}
    found = [r for rows in sheets.values() for r in _from_rows(rows, name, source, problems)]
    if not found:
        hint = (
            "a list needs a header row with a column `ID`, or name the columns: "
            f'requirements = [{{ file = "{name}", id = "…", text = "…" }}]'
        )
        raise InputError(error(_CODE, Span(name), "no requirement was found in this list", hint))
    return found


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", fold(name))


def _columns(row: Row, source: RequirementList) -> tuple[int, int | None] | None:
    names = [_plain(text) for text in row.texts()]

    def column(chosen: str, usual: tuple[str, ...], taken: int | None = None) -> int | None:
        wanted = (_plain(chosen),) if chosen else usual
        return next((i for w in wanted for i, n in enumerate(names) if n == w and i != taken), None)

    id_column = column(source.id_column, _ID_COLUMNS)
    text_column = column(source.text_column, _TEXT_COLUMNS, id_column)
    if id_column is None or (source.text_column and text_column is None):
        return None
    return id_column, text_column


def _from_rows(
    rows: list[Row], file: str, source: RequirementList, problems: list[Diagnostic]
) -> Iterator[Requirement]:
    headers = [(i, found) for i, row in enumerate(rows[:50]) if (found := _columns(row, source))]
    if not headers:
        return
    start, (id_column, text_column) = next((h for h in headers if h[1][1] is not None), headers[0])
    header = rows[start].texts()
    if text_column is None and sum(map(bool, header)) > 1:
        hint = f'name it: requirements = [{{ file = "{file}", text = "…" }}]'
        span = Span(file, rows[start].line)
        problems.append(warning(_CODE, span, "no column is recognised as the text", hint))
    for row in rows[start + 1 :]:
        span = Span(file, row.line)
        id, text = row.text(id_column).removeprefix("'"), row.text(text_column)
        if not any(row.texts()) or row.texts() == header:
            continue
        if id and isinstance(row.cells[id_column], date):
            hint = "format the column as text and type the ID again"
            problems.append(error(_CODE, span, "Excel has turned this ID into a date", hint))
        elif not re.search("[0-9]", id) and (not id or " " in id or not text):
            message = "this row has no requirement ID, so it is not counted"
            problems.append(warning(_CODE, span, message, "give it an ID, or delete the row"))
        else:
            if any(row.texts()[len(header) :]):
                hint = "put a text that holds the separator in quotes"
                problems.append(
                    warning(_CODE, span, "this row has more cells than the header", hint)
                )
            yield Requirement(source.prefix + id, text, span)
