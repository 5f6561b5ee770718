"""Counts and colours the answers while a workbook is being filled in."""

from collections import Counter
from collections.abc import Sequence

from tcdsl.writers.document import TONES
from tcdsl.writers.xlsx.workbook import Book, Sheet

_APART = "   ·   "
_TONES = {"ok": "good", "okmb": "remark", "nok": "bad", "skipped": "open", "na": "none"}


def count(role: str, answer: str, sheet: str = "") -> str:
    """The formula that counts a sheet's answers of one kind."""
    return f'COUNTIFS({sheet}$E:$E,"{role}",{sheet}$F:$F,{_quoted(answer)})'


def tally(
    role: str, answers: Sequence[str], given: Counter[str], open_label: str
) -> tuple[str, str]:
    """Returns the formula for a line such as `ok: 3 · nok: 0 · open: 2`, and what it shows at first.

    `given` counts what the role's cells hold when the sheet is written, the empty ones too.
    """
    counts = [(answer, count(role, answer), given[answer]) for answer in answers]
    open_formula, still_open = str(given.total()), given.total()
    for _, formula, number in counts:
        open_formula += f"-{formula}"
        still_open -= number
    counts.append((open_label, open_formula, still_open))
    formulas, shown = [], []
    for label, formula, number in counts:
        formulas.append(f"{_quoted(label + ': ')}&({formula})")
        shown.append(f"{label}: {number}")
    return "=" + f"&{_quoted(_APART)}&".join(formulas), _APART.join(shown)


def colour_results(
    book: Book, sheet: Sheet, cells: tuple[int, ...], languages: Sequence[dict[str, str]]
) -> None:
    """Gives each cell of the range the colour of its answer, in any of the languages."""
    colours = {}
    for labels in languages:
        for key, tone in _TONES.items():
            colours[labels[key]] = TONES[tone]
    for answer, colour in colours.items():
        value = _quoted(answer)
        rule = {"type": "cell", "criteria": "==", "value": value, "format": book.fill(colour)}
        sheet.conditional_format(*cells, rule)


def _quoted(text: str) -> str:
    """As a text stands in a formula."""
    return '"' + text.replace('"', '""') + '"'
