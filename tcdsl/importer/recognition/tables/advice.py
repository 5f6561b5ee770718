"""Shows the tables that were seen, as a mapping that the user can correct."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from tcdsl.importer.recognition.tables.columns import is_code
from tcdsl.importer.recognition.tables.grids import Grid, is_paragraph, texts_of
from tcdsl.importer.recognition.tables.headings import CASE_HEADING, names_a_test
from tcdsl.importer.recognition.tables.mapping import ROLES
from tcdsl.importer.recognition.tables.roles import LONGEST_HEAD, Role, key_of, listed_role
from tcdsl.importer.sources.cells import Row

_MOST_TABLES = 15
_MOST_LABELS = 30
_MOST_LINES = 3
_WORDS_OF_A_LABEL = 5


def is_unsure(grids: list[Grid]) -> bool:
    return any(
        column.texts and (column.guessed or column.role is None)
        for grid in grids
        for column in grid.columns
    )


def advice(rows: list[Row], grids: list[Grid]) -> str:
    """The text of a file for `--map`. Its comments list the tables and their heads."""
    firsts, labels = _first_rows(rows, grids), _labels(rows)
    named = [(label, listed_role(label), False) for own in labels.values() for label in own]
    lines = ["# Tables that were seen:" if firsts else "# No table was seen."]
    for row in firsts[:_MOST_TABLES]:
        heads = textwrap.shorten(" | ".join(texts_of(row)), 200, placeholder=" …")
        lines.append(f"#   table {row.table or 1}: {heads}")
    if len(firsts) > _MOST_TABLES:
        lines.append(f"#   and {len(firsts) - _MOST_TABLES} with other heads")
    lines += (f"# {line}" for line in textwrap.wrap(f"Roles: {', '.join(ROLES)}", 90))
    lines += [
        *_headings(rows),
        'headings = []  # those that begin a case: their level, or such as "Trial {id}: {title}"',
        'cases = "auto"  # or "row", "column", "table", "document"',
        'steps = "auto"  # or "row", "line", "number", "shared"',
        "skip = []  # numbers or heads of tables, or headings, that hold no steps",
        "[columns]",
        *_columns([row for row in firsts if row.table is None or row.table not in labels], grids),
        "[labels]",
        *(_role_lines(named)[:_MOST_LABELS] or ['# "Label beside a value" = "goal"']),
    ]
    return "\n".join(lines)


def _headings(rows: list[Row]) -> list[str]:
    """The last heading of each level, since the first are those of the introduction."""
    last = {row.heading: _printed(row) for row in rows if row.heading}
    lines = [f"# A heading of level {level}: {text}" for level, text in sorted(last.items())]
    plain = [
        row
        for row, below in pairwise(rows)
        if is_paragraph(row) and not row.heading and _may_name_a_case(row, below)
    ]
    lines += (f"# A line that may begin a case: {_printed(row)}" for row in plain[-_MOST_LINES:])
    if wholes := [row for row in rows if _may_be_a_whole_case(row)]:
        lines.append(f"# A paragraph that may be a whole case: {_printed(wholes[-1])}")
        lines.append('# The heading of such a case is written like "Trial {id}: {text}"')
    return lines


def _may_name_a_case(row: Row, below: Row) -> bool:
    text = texts_of(row)[0]
    if not text[:1].isalnum() or len(text) > LONGEST_HEAD or text.endswith("."):
        return False
    return below.table is not None or names_a_test(text) or bool(CASE_HEADING.fullmatch(text))


def _may_be_a_whole_case(row: Row) -> bool:
    text = texts_of(row)[0] if is_paragraph(row) else ""
    return len(text) > LONGEST_HEAD and names_a_test(text[:LONGEST_HEAD])


def _printed(row: Row) -> str:
    return textwrap.shorten(texts_of(row)[0], 80, placeholder=" …")


def _labels(rows: list[Row]) -> dict[int | None, list[str]]:
    """Those of each table that is a card, and under None those that begin paragraphs."""
    starts: dict[int | None, list[str]] = {}
    for row in rows:
        texts = [text for text in texts_of(row) if text]
        if is_paragraph(row):
            labels = [line.text.partition(":")[0] for line in row.cells[0] if ":" in line.text]
        else:
            labels = [text.rstrip(": ") for text in texts[:1] if len(texts) == 2]
        short = (label for label in labels if len(label.split()) <= _WORDS_OF_A_LABEL)
        starts.setdefault(row.table, []).extend(
            label for label in short if _can_name(label) and not is_code(label)
        )
    counts = Counter(label for own in starts.values() for label in own)
    sizes = Counter(row.table for row in rows)
    found: dict[int | None, list[str]] = {}
    for table, own in starts.items():
        sure = [label for label in own if counts[label] > 1 or listed_role(label)]
        if table is None:
            found[table] = sure
        elif len(set(sure)) > 1 and len(sure) * 2 >= sizes[table]:
            found[table] = own
    return found


def _first_rows(rows: list[Row], grids: list[Grid]) -> list[Row]:
    """Each table's header, or else its first row of several cells; the same heads only once."""
    by_table = {grid.heads[0].table: grid.heads[0] for grid in grids if grid.heads}
    for row in rows:
        if sum(map(bool, texts_of(row))) > 1:
            by_table.setdefault(row.table, row)
    distinct: dict[tuple[str, ...], Row] = {}
    for row in sorted(by_table.values(), key=lambda row: row.table or 0):
        distinct.setdefault(tuple(texts_of(row)), row)
    return list(distinct.values())


def _columns(firsts: list[Row], grids: list[Grid]) -> list[str]:
    seen: list[tuple[str, Role | None, bool]] = []
    for grid in grids:
        for number, column in enumerate(grid.columns, 1):
            if column.texts:
                name = column.head if _can_name(column.head) else str(number)
                seen.append((name, column.role, column.guessed))
    for row in firsts[:_MOST_TABLES] if not grids else ():
        seen += ((text, listed_role(text), False) for text in texts_of(row) if _can_name(text))
    return _role_lines(seen)


def _role_lines(seen: Iterable[tuple[str, Role | None, bool]]) -> list[str]:
    """For names with their roles, and whether those are guessed."""
    lines: dict[str, str] = {}
    for name, role, guessed in seen:
        line = f'{json.dumps(name, ensure_ascii=False)} = "{role if role in ROLES else Role.TODO}"'
        if role is None:
            line += "  # not known"
        elif role not in ROLES:
            line = f"# {line}  # known, but its role depends on the others"
        elif guessed:
            line += "  # a guess"
        lines.setdefault(key_of(name), line)
    return list(lines.values())


def _can_name(head: str) -> bool:
    return bool(key_of(head)) and len(head) <= LONGEST_HEAD and not head.isdigit()
