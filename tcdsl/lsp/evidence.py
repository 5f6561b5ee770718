"""What the editor offers and explains in an `evidence` definition."""

import re

from tcdsl.checks.evidence import known_values
from tcdsl.language import evidence_lines, keywords
from tcdsl.language.evidence_values import BRAKES, SPEEDS, TIME_KEYS
from tcdsl.language.syntax import OBSERVATION, Node
from tcdsl.model import etcs_names
from tcdsl.model.diagnostic import Span
from tcdsl.model.expectation import Signal
from tcdsl.model.spelling import fold

KEY_MEANINGS = {
    "symbol": "a symbol on the DMI, such as ST03",
    "text": "words that a displayed text contains",
    "brake": "the brake that ETCS commands, or - for none",
    "action": "what the driver does on the DMI",
    "message": "the number of a radio message",
    "packet": "the number of a packet",
    "permitted": "the permitted speed on the DMI",
    "target": "the target speed on the DMI",
    "level": "the ETCS level",
    "mode": "the ETCS mode",
    "speed": "the speed of the train",
    "within": "the latest time, counted from the beginning of the step",
    "for": "how long it must hold without a break",
}
WORD_MEANINGS = {"or": "what follows is an alternative", "not": "this must not happen"}


def definition_around(lines: list[str], cursor: Span) -> Node | None:
    """Returns the `evidence` line that the cursor stands under, even in a file with errors."""
    if not "".join(lines[cursor.line - 1 : cursor.line]).startswith((" ", "\t")):
        return None
    for line in reversed(lines[: cursor.line - 1]):
        if line.strip() and not line.startswith((" ", "\t", "#")):
            return evidence_lines.read_head(line.strip(), cursor)
    return None


def key_in(line: str) -> str | None:
    node = evidence_lines.read_inner_line(line.strip(), Span(""))
    return evidence_lines.key_of(node) if node.kind == OBSERVATION else None


def values_of(key: str, baseline: int | None, language: str) -> dict[str, str]:
    """Returns the words that may follow the key, each with its meaning."""
    if key in TIME_KEYS:
        return {}
    signal = Signal(key)
    if signal is Signal.BRAKE:
        return {keywords.spell(b, language): f"ETCS commands the {b} brake" for b in BRAKES}
    if signal in SPEEDS:
        shown = keywords.spell("shown", language)
        return {"max.": "at most", "min.": "at least", shown: "any value is shown"}
    values = known_values(signal, baseline)
    if signal is Signal.ACTION:
        return {etcs_names.spell_action(name, language): text for name, text in values.items()}
    return values


def explain_word(line: str, cursor: Span, baseline: int | None) -> str | None:
    """Returns the meaning of the key or value under the cursor, in a line of a definition."""
    key = key_in(line)
    for word in re.finditer(r"[\w.-]+", line):
        if not word.start() < cursor.column <= word.end() + 1:
            continue
        meanings = {}
        for language in keywords.LANGUAGES:
            for english, meaning in WORD_MEANINGS.items():
                meanings[fold(keywords.spell(english, language))] = meaning
            if key and ":" in line[: word.start()]:
                values = values_of(key, None, language) | values_of(key, baseline, language)
                meanings |= {fold(value): meaning for value, meaning in values.items()}
            elif key:
                meanings[fold(keywords.spell(key, language))] = KEY_MEANINGS[key]
        if found := meanings.get(fold(word[0])):
            return f"{word[0]}: {found}"
    return None
