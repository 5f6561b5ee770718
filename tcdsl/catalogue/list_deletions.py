"""The words with which a list says that an entry no longer applies."""

import re

from tcdsl.model.spelling import fold

DELETED = re.compile(
    "(reqifforeign|is|object|intentionally|absichtlich|bewusst|ersatzlos|anforderung|requirement)?"
    "(deleted|geloescht|entfallen|entfaellt|gestrichen|obsolete?d?|withdrawn|removed|zurueckgezogen)"
)
_WORD = (
    r"((intentionally|absichtlich|bewusst|ersatzlos|anforderung|requirement) )?"
    rf"{DELETED.pattern}( ersatzlos)?\b"
)
_WITH_REMARK = re.compile(
    rf"\W*{_WORD}( ?[(\[,;:.–—→]| -| (siehe|see|vgl|s|cf|da|weil|wegen|because|gem|gemaess)\b)"
)
_DEMANDS = re.compile(r"\b(muss|muessen|soll|sollen|darf|duerfen|wenn|falls|shall|must|if|when)\b")
_HINTED = re.compile(
    rf"^\W*{_WORD} (ab|seit|mit|in|im|am|durch|laut|fuer|as|since|with|by|from|on|per|for)\b"
    rf"|[(\[]{_WORD}|^\W*(ersetzt durch|(replaced|superseded) by|verschoben nach|moved to)\b"
)


def is_deletion_with_remark(text: str) -> bool:
    """`Entfällt (siehe A-2)`, but not `Entfällt, wenn kein RBC antwortet`."""
    text = fold(text)
    return bool(_WITH_REMARK.match(text)) and not _DEMANDS.search(text)


def may_be_deletion(text: str) -> bool:
    """`Entfällt in Level 1`, but not `Entfällt die Verbindung, bremst der Zug`."""
    text = fold(text)
    return bool(_WITH_REMARK.match(text) or _HINTED.search(text))
