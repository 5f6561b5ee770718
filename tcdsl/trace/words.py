"""The difference between two texts, down to the word."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby
from typing import Literal

Change = Literal["", "removed", "added"]
Stretch = tuple[Change, str]

_TOKEN = re.compile(r"\s+|[^\s()]+|[()]")


def similarity(old: str, new: str) -> float:
    return SequenceMatcher(None, old.split(), new.split(), autojunk=False).ratio()


def changed_lines(old: str, new: str) -> list[tuple[Stretch, ...]]:
    """Every line of both, each as runs of kept, removed and added text."""
    a = old.split("\n") if old else []
    b = new.split("\n") if new else []
    lines: list[tuple[Stretch, ...]] = []
    for operation, i, j, k, m in SequenceMatcher(None, a, b, autojunk=False).get_opcodes():
        if operation == "equal":
            lines += ((("", line),) for line in a[i:j])
        else:
            lines += _replaced(a[i:j], b[k:m])
    return lines


def _replaced(old: list[str], new: list[str]) -> Iterator[tuple[Stretch, ...]]:
    done = 0
    for line in old:
        alike = (
            n for n in range(done, min(len(new), done + 20)) if similarity(line, new[n]) >= 0.5
        )
        partner = next(alike, None)
        if partner is None:
            yield (("removed", line),)
            continue
        yield from ((("added", added),) for added in new[done:partner])
        yield _words(line, new[partner])
        done = partner + 1
    yield from ((("added", added),) for added in new[done:])


def _words(old: str, new: str) -> tuple[Stretch, ...]:
    a, b = _TOKEN.findall(old), _TOKEN.findall(new)
    runs: list[Stretch] = []
    for operation, i, j, k, m in SequenceMatcher(None, a, b, autojunk=False).get_opcodes():
        if operation == "equal":
            runs.append(("", "".join(a[i:j])))
        else:
            runs += [("removed", "".join(a[i:j])), ("added", "".join(b[k:m]))]
    groups = groupby((run for run in runs if run[1]), lambda run: run[0])
    return tuple((change, "".join(text for _, text in group)) for change, group in groups)
