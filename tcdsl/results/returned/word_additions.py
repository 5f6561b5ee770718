"""What a returned Word form has that the blank one had not, and what it has lost."""

from itertools import groupby

from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.front_and_back import find_typed, is_flow_title
from tcdsl.results.returned.word_alignment import Pair, align, is_unchanged, wordings
from tcdsl.results.returned.word_content import Line, Zone

_FORM = (Zone.BODY, Zone.FRONT_AND_BACK)


def find_additions(lines: list[Line], blank: list[Line] | None, *, is_own: bool) -> list[Addition]:
    """Returns them in the order of the lines, then the removed wording.

    A `blank` that is not the form's own, but today's, vouches only for the body and parts of the
    header, and may have more in it. With none, only the structure of the file tells. Lines
    that have lost their controls get them back, where that is sure.
    """
    compared: tuple[Zone, ...] = ()
    if blank is not None:
        compared = (*_FORM, Zone.MARGIN) if is_own else (Zone.BODY,)
    typed = _typed_front_and_back(lines, blank) if blank and not is_own else {}
    blank = [line for line in blank or [] if line.zone in compared]
    pairs = align(
        [line for line in blank if line.zone in _FORM],
        [line for line in lines if line.zone in _FORM and line.zone in compared],
    )
    _take_over_steps(pairs, lines)
    if Zone.MARGIN in compared:
        pairs += _margin_pairs(blank, lines)
    origins = {now: was for was, now in pairs if now}
    additions: list[Addition] = []
    for line in lines:
        found = _changed_text(line, origins, compared)
        if line in typed:
            found = [Addition(AdditionKind.TEXT, line.text, line.step, was=typed[line])]
        found += _marks(line, blank, compared)
        if line.zone in compared or line.zone in (Zone.BODY, Zone.ASIDE, Zone.COMMENT):
            found += _new_drawings(line, blank)
        # The first, the even and the odd pages may all have the same header.
        additions += [a for a in found if line.zone is not Zone.MARGIN or a not in additions]
    for was, now in pairs:
        if is_own and was and not now and was.text.strip("… "):
            additions.append(Addition(AdditionKind.REMOVED, was.text, was.step))
    return additions


def _typed_front_and_back(lines: list[Line], todays: list[Line]) -> dict[Line, str]:
    """The lines that a tester wrote or changed there, each with what it said before."""
    rows = _front_and_back_rows(lines)
    found = find_typed(_texts(rows), _texts(_front_and_back_rows(todays)))
    typed = {rows[place.row][place.cell]: place.was for place in found}
    for _, group in groupby(rows, lambda row: row[0].row is None or row[0].row.getparent()):
        table = list(group)
        if len(table[0]) == 1 and is_flow_title(table[0][0].text):
            # A flow is its title and one row.
            typed |= {line: "" for row in table[2:] for line in row if line.text}
    return {line: was for line, was in typed.items() if line.text}


def _front_and_back_rows(lines: list[Line]) -> list[list[Line]]:
    about = [line for line in lines if line.zone is Zone.FRONT_AND_BACK]
    return [list(row) for _, row in groupby(about, lambda line: line.row)]


def _texts(rows: list[list[Line]]) -> list[list[str]]:
    """With what is struck out, which is reported by itself."""
    return [["".join(span.text for span in line.spans) for line in row] for row in rows]


def _take_over_steps(pairs: list[Pair], lines: list[Line]) -> None:
    """A row whose controls are lost is known by its wording."""
    steps = {now.row: was.step for was, now in pairs if was and now and now.row is not None}
    for line in lines:
        if not line.step and line.row is not None:
            line.step = steps.get(line.row, "")


def _margin_pairs(blank: list[Line], lines: list[Line]) -> list[Pair]:
    """Programs copy and reorder headers and footers, so neither order nor number counts."""
    old, new = _distinct_margins(blank), _distinct_margins(lines)
    return align(_unmatched(old, new), _unmatched(new, old))


def _distinct_margins(lines: list[Line]) -> list[Line]:
    distinct: dict[str, Line] = {}
    for line in lines:
        if line.zone is Zone.MARGIN:
            distinct.setdefault(line.text, line)
    return list(distinct.values())


def _unmatched(lines: list[Line], others: list[Line]) -> list[Line]:
    known = {wording for other in others for wording in wordings(other) if wording}
    has_fields = any(other.text and not wordings(other)[-1] for other in others)
    unmatched = []
    for line in lines:
        readings = wordings(line)
        is_only_fields = not readings[-1]
        if known.isdisjoint(readings) and not (is_only_fields and has_fields):
            unmatched.append(line)
    return unmatched


def _changed_text(
    line: Line, origins: dict[Line, Line | None], compared: tuple[Zone, ...]
) -> list[Addition]:
    was = origins.get(line)
    if line.zone in (Zone.ASIDE, Zone.COMMENT):
        is_changed = True
    elif line.zone not in compared:
        is_changed = line.has_insertion
    else:
        is_changed = line in origins and (was is None or not is_unchanged(was, line))
    is_changed |= any(control.holds_other_text for control in line.controls)
    if not is_changed or not (line.text or was):
        return []
    kind = AdditionKind.COMMENT if line.zone is Zone.COMMENT else AdditionKind.TEXT
    return [Addition(kind, line.text, line.step, was=was.text if was else "")]


def _marks(line: Line, blank: list[Line], compared: tuple[Zone, ...]) -> list[Addition]:
    """Struck text, hidden text and ink. A company's letterhead may have had the first two."""
    struck, hidden = line.struck, line.hidden
    if line.zone is Zone.MARGIN:
        struck = [text for text in struck if not any(text in was.struck for was in blank)]
        hidden = [text for text in hidden if not any(text in was.hidden for was in blank)]
        if Zone.MARGIN not in compared:
            hidden = []
    found = [Addition(AdditionKind.STRUCK, text, line.step) for text in struck]
    found += [Addition(AdditionKind.TEXT, text, line.step) for text in hidden]
    if line.has_ink:
        found.append(Addition(AdditionKind.INK, "", line.step))
    return found


def _new_drawings(line: Line, blank: list[Line]) -> list[Addition]:
    """Each picture of the blank's body accounts for one, and is then taken from `blank`."""
    found = []
    for drawing in line.drawings:
        same = [
            (was, known)
            for was in blank
            for known in was.drawings
            if (was.zone is Zone.MARGIN) == (line.zone is Zone.MARGIN) and known.is_same(drawing)
        ]
        if not same:
            found.append(Addition(AdditionKind.PICTURE, drawing.name, line.step))
        elif line.zone is not Zone.MARGIN:
            was, known = same[0]
            was.drawings.remove(known)
    return found
