"""Shows the tables that were seen, as a mapping that the user can correct."""

import json
import textwrap

from tcdsl.importer.recognition.tables.grids import Grid, texts_of
from tcdsl.importer.recognition.tables.mapping import ROLES
from tcdsl.importer.recognition.tables.roles import LONGEST_HEAD, Role, key_of, listed_role
from tcdsl.importer.sources.cells import Row

_MOST_TABLES = 15


def is_unsure(grids: list[Grid]) -> bool:
    return any(
        column.texts and (column.guessed or column.role is None)
        for grid in grids
        for column in grid.columns
    )


def advice(rows: list[Row], grids: list[Grid]) -> str:
    """The text of a file for `--map`. Its comments list the tables and their heads."""
    firsts = _first_rows(rows, grids)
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
        'steps = "auto"  # or "row", "line", "number"',
        "skip = []  # numbers or heads of tables, or headings, that hold no steps",
        "[columns]",
        *_columns(firsts, grids),
        "[labels]",
        '# "Label beside a value" = "goal"',
    ]
    return "\n".join(lines)


def _headings(rows: list[Row]) -> list[str]:
    """The last heading of each level, since the first are those of the introduction."""
    last = {row.heading: texts_of(row)[0] for row in rows if row.heading}
    return [
        f"# A heading of level {level}: {textwrap.shorten(text, 80, placeholder=' …')}"
        for level, text in sorted(last.items())
    ]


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
    lines: dict[str, str] = {}
    for name, role, guessed in seen:
        line = f'{json.dumps(name, ensure_ascii=False)} = "{role if role in ROLES else Role.TODO}"'
        if role not in ROLES:
            line += "  # not known"
        elif guessed:
            line += "  # a guess"
        lines.setdefault(key_of(name), line)
    return list(lines.values())


def _can_name(head: str) -> bool:
    return bool(key_of(head)) and len(head) <= LONGEST_HEAD and not head.isdigit()
