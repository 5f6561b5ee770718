"""Tells whether a label such as `Result` holds what a run gave, and not what is expected."""

import re
from collections import Counter

from tcdsl.importer.recognition.tables.cards import values_beside
from tcdsl.importer.recognition.tables.mapping import Mapping
from tcdsl.importer.recognition.tables.roles import Role, key_of, words
from tcdsl.importer.sources.cells import Row, text_of

_THE_TEST = re.compile(
    r"(?i)(?:(?:the|this|der|dieser) )?test(?:fall| case)? (?:has?t?|wa[rs]|wurde|konnte|ist?)\b"
)


def tells_of_a_run(text: str) -> bool:
    """Whether it begins with a verdict, as in `Passed: …`, or is about the test itself."""
    start = re.split(r"[.,:;!]|\s[-–]\s", text, maxsplit=1)[0]
    is_verdict = len(start) > 1 and key_of(start) in words("verdict")
    return is_verdict or bool(_THE_TEST.match(start))


def labels_of_runs(rows: list[Row], mapping: Mapping) -> set[str]:
    """Those that tell of a run in several cases, and so do in all."""
    values = (value for row in rows for value in values_beside(row, mapping))
    counts = Counter(
        value.label
        for value in values
        if value.role is Role.RESULT and tells_of_a_run(text_of(value.lines))
    )
    return {label for label, count in counts.items() if count > 1}
