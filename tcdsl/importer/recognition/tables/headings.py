"""Which lines name a case."""

import re

from tcdsl.importer.recognition.tables import cards
from tcdsl.importer.recognition.tables.lists import take_number
from tcdsl.importer.sources.cells import Line

CASE_HEADING = re.compile(
    r"(?:(?i:test\s*case|testfall|prüffall|test)\s*(?i:id|nr\.?|no\.?)?[\s:#]*)?"
    r"(?P<id>(?<=[\s:#])[0-9]+(?:\.[0-9]+)*|[^\W\d_][\w.-]{0,30}?[0-9]+[a-z]?|(?<=[a-z])[0-9]+)"
    r"(?:\s*[:.–—-]\s+|\s*:|\s+|$)(?P<title>.*)"
)
NAMED_A_TEST = re.compile(r"(?i:test\s*case|testfall|prüffall|test|tc|tf)[\s:#_.-]*(?:\w+[_.-])*\d")


def rank_of(line: Line, is_heading: bool, is_named: bool) -> int:
    """How surely the line is a case's title, from 0 for not at all."""
    if is_named:
        return 3
    if is_heading:
        return 2
    if not line.text or len(line.text) > 100 or line.text.endswith((".", ",", ";")):
        return 0
    if take_number(line)[0] or cards.without_chapter(line.text) != line.text:
        return 2
    return int(not line.marker and not line.text[0].islower())
