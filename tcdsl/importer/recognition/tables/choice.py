"""Decides whether a document is read as the ESC form or by its tables."""

from collections import Counter
from pathlib import PurePath

from tcdsl.catalogue.archives import refusal
from tcdsl.importer.recognition.draft import Draft
from tcdsl.importer.recognition.paragraphs import Joiner
from tcdsl.importer.recognition.parts import drafts_of
from tcdsl.importer.recognition.tables.advice import advice, is_unsure
from tcdsl.importer.recognition.tables.drafting import Drafter
from tcdsl.importer.recognition.tables.given_when_then import GIVEN, THEN, WHEN
from tcdsl.importer.recognition.tables.grids import texts_of
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import (
    Role,
    key_of,
    language_of,
    words,
)
from tcdsl.importer.recognition.tables.subject import is_a_test
from tcdsl.importer.recognition.tables.walk import find_cases
from tcdsl.importer.sources.cells import Sheet

_SCENARIOS = Mapping(
    labels=dict.fromkeys(("scenario", "szenario"), Role.TITLE)
    | dict.fromkeys(map(key_of, GIVEN), Role.PRECONDITIONS)
    | dict.fromkeys(map(key_of, WHEN), Role.ACTION)
    | dict.fromkeys(map(key_of, THEN), Role.EXPECTED)
)
"""Their labels have no colon."""


def recognise(sheet: Sheet, file: str, mapping: Mapping | None = None) -> list[Draft]:
    """The document's cases; the first has advice if a role is in doubt.

    Raises InputError if no step is found.
    """
    form = drafts_of(sheet) if mapping is None else []
    numbers = [[s.name for s in draft.sections if s.kind == "step"] for draft in form]
    has_steps = any(numbers)
    is_form = has_steps and _has_heads_of_the_form(sheet)
    if is_form and all(own.count("1") < 2 for own in numbers):
        return form
    cases, grids = find_cases(sheet.rows, mapping or Mapping(), by_shape=False)
    if not grids:
        shaped, guessed = find_cases(sheet.rows, mapping or Mapping(), by_shape=True)
        if sum(len(case.steps) for case in shaped) > 2 * sum(len(case.steps) for case in cases):
            cases, grids = shaped, guessed
    if not (cases or has_steps or mapping) and _has_scenarios(sheet):
        cases, grids = find_cases(sheet.rows, _SCENARIOS, by_shape=False)
    if has_steps and (not cases or (is_form and len(cases) <= len(form))):
        return form
    if not cases or not (mapping or is_a_test(sheet, file, cases, grids)):
        message = "no test steps were found" + (" with this mapping" if mapping else "")
        if cases:
            message += ": nothing is called an expected result, and no word speaks of a test"
        hint = "save these lines as map.toml, correct them, and add `--map map.toml`"
        raise refusal(file, message, f"{hint}\n{advice(sheet.rows, [])}")
    language = language_of(" ".join(line.text for line in sheet.lines()))
    drafter = Drafter(
        language, Joiner(sheet, language), PurePath(file).stem, is_only=len(cases) == 1
    )
    drafts = [drafter.draft(case) for case in cases]
    if is_unsure(grids) or any(case.doubts or case.is_in_doubt for case in cases):
        drafts[0].advice = advice(sheet.rows, grids)
    return drafts


def _has_scenarios(sheet: Sheet) -> bool:
    starts = (key_of(line.text.partition(" ")[0]) for line in sheet.lines())
    counts = Counter(map(_SCENARIOS.labels.get, starts))
    is_whole = all(counts[role] for role in _SCENARIOS.labels.values())
    return is_whole or min(counts[Role.ACTION], counts[Role.EXPECTED]) > 2


def _has_heads_of_the_form(sheet: Sheet) -> bool:
    rows = (texts_of(row) for row in sheet.rows if len(row.cells) > 2)
    return any(key_of(text) in words("form") for texts in rows for text in texts)
