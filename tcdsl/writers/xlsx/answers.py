"""Counts and colours the answers while a workbook is being filled in."""

from collections.abc import Sequence

from tcdsl.writers.document import TONES
from tcdsl.writers.xlsx.workbook import Book, Sheet


def count(role: str, answer: str, sheet: str = "") -> str:
    """The formula that counts a sheet's answers of one kind."""
    literal = answer.replace('"', '""')
    return f'COUNTIFS({sheet}$E:$E,"{role}",{sheet}$F:$F,"{literal}")'


def colour_results(
    book: Book, sheet: Sheet, cells: tuple[int, ...], languages: Sequence[dict[str, str]]
) -> None:
    tones = {"ok": "good", "okmb": "remark", "nok": "bad", "skipped": "open", "na": "none"}
    for text, tone in {
        labels[key]: tone for labels in languages for key, tone in tones.items()
    }.items():
        value = '"' + text.replace('"', '""') + '"'
        rule = {"type": "cell", "criteria": "==", "value": value, "format": book.fill(TONES[tone])}
        sheet.conditional_format(*cells, rule)
