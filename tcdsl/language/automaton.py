"""The LALR table of `grammar.lark`, and the walk through it.

Lark takes a tenth of a second to make the table, so `grammar.json` keeps it. That file counts only
for the grammar that it was made from; `python -m tcdsl.language.automaton` prints it anew.
"""

import json
import zlib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

Stack = tuple[int, ...]
Table = list[dict[str, Any]]
"""For each state and symbol: the next state, or a rule's name and length to reduce by."""

START: Stack = (0,)


def make_table(grammar: str) -> dict[str, Any]:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark = Lark(grammar, parser="lalr", lexer="basic")
    configuration = lark.parse_interactive("").parser_state.parse_conf
    # Lark numbers its states in another order each time.
    order, table = [configuration.start_state], Table()
    for state in order:
        table.append({})
        for symbol, (action, target) in sorted(configuration.states[state].items()):
            if action is Shift:
                order += [] if target in order else [target]
                table[-1][symbol] = order.index(target)
            else:
                table[-1][symbol] = [str(target.origin.name), len(target.expansion)]
    return {"checksum": zlib.crc32(grammar.encode()), "table": table}


def read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _table() -> Table:
    grammar, kept = read("grammar.lark"), json.loads(read("grammar.json") or "{}")
    current = kept.get("checksum") == zlib.crc32(grammar.encode())
    table: Table = (kept if current else make_table(grammar))["table"]
    return table


@lru_cache(maxsize=10_000)
def after(stack: Stack, terminal: str) -> Stack | None:
    """None if the grammar allows no such terminal here."""
    table = _table()
    while isinstance(action := table[stack[-1]].get(terminal), list):
        rule, length = action
        stack = stack[: len(stack) - length]
        stack += (table[stack[-1]][rule],)
    return None if action is None else (*stack, action)


if __name__ == "__main__":
    print(json.dumps(make_table(read("grammar.lark")), separators=(",", ":")))
