"""Diagnostics and progress for a person at a terminal."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TextIO

from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Severity, Span

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.INFO: "1;36"}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f]")
_WIDEST = 160


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def summary(diagnostics: Sequence[Diagnostic]) -> str:
    severities = [diagnostic.severity for diagnostic in diagnostics]
    found = [count(severities.count(s), s.value) for s in Severity if s in severities]
    return ", ".join(found) or "no problems"


def show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        filled = 30 * done // total
        bar = f"{'█' * filled}{'·' * (30 - filled)} {done}/{total}"
        print(
            "\r" + (bar if done < total else " " * len(bar) + "\r"),
            end="",
            file=sys.stderr,
            flush=True,
        )


def print_diagnostics(diagnostics: Sequence[Diagnostic], stream: TextIO) -> None:
    """Prints a repeated finding once, with its count and its other places."""
    # The old Windows console prints colour codes as text. Newer terminals say who they are.
    capable = os.name != "nt" or "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ
    coloured = stream.isatty() and capable and not os.environ.get("NO_COLOR")
    groups = _repeats(diagnostics)
    texts = rendered([group[0] for group in groups], coloured=coloured)
    for text, group in zip(texts, groups, strict=True):
        print(text, *_other_places(group), sep="\n", end="\n\n", file=stream)


def _repeats(diagnostics: Sequence[Diagnostic]) -> list[list[Diagnostic]]:
    """Groups the findings that say the same, in the order in which each first appears."""
    groups: dict[object, list[Diagnostic]] = {}
    for found in diagnostics:
        # An error such as "appears twice" cannot be mended without its second place.
        related = found.related if found.severity is Severity.ERROR else ()
        key = (found.code, found.severity, found.message, found.hint, related)
        groups.setdefault(key, []).append(found)
    return list(groups.values())


def _other_places(group: list[Diagnostic]) -> list[str]:
    """Returns the count and a line for each file; nothing for a finding that stands alone."""
    if len(group) == 1:
        return []
    lines_by_file: dict[str, set[int]] = {}
    for found in group[1:]:
        lines = lines_by_file.setdefault(found.file, set())
        if found.span != Span(found.file):
            lines.add(found.line)
    out = [f"  found {len(group)} times; also in:"]
    for file, lines in lines_by_file.items():
        numbers = ", ".join(str(line) for line in sorted(lines))
        out.append(f"    {file}:{numbers}" if numbers else f"    {file}")
    return out


def rendered(diagnostics: Sequence[Diagnostic], *, coloured: bool = False) -> Iterator[str]:
    sources: dict[str, list[str]] = {}

    def lines_of(file: str) -> list[str]:
        if file not in sources:
            sources[file] = _read_lines(file)
        return sources[file]

    return (_render(diagnostic, lines_of, coloured) for diagnostic in diagnostics)


def _read_lines(file: str) -> list[str]:
    from tcdsl.language.decoding import clean_lines, decode

    path = Path(file)
    try:
        is_text = path.suffix.lower() in (".tc", ".toml", ".csv", ".j2") and not path.is_symlink()
        if is_text and path.is_file() and path.stat().st_size <= limits.SOURCE_BYTES:
            return clean_lines(decode(path.read_bytes(), file))
    except (OSError, InputError):
        pass
    return []


def _render(diagnostic: Diagnostic, lines_of: Callable[[str], list[str]], coloured: bool) -> str:
    def paint(text: str) -> str:
        return f"\x1b[{_COLOURS[diagnostic.severity]}m{text}\x1b[0m" if coloured else text

    main = Label(diagnostic.span, "")
    labels = [main, *diagnostic.related]
    width = len(str(max(label.span.line for label in labels)))
    gutter = " " * width
    head = paint(f"{diagnostic.severity}[{diagnostic.code}]")
    out = [f"{head}: {_UNPRINTABLE.sub(' ', diagnostic.message)}"]
    for file in dict.fromkeys(label.span.file for label in labels):
        own = [label for label in labels if label.span.file == file]
        lines, first = lines_of(file), own[0].span
        place = f":{first.line}:{first.column}" if lines or first.line > 1 else ""
        out.append(f"{gutter} ┌ {file}{place}")
        for label in sorted(own):
            _, line, column, length = label.span
            if line > len(lines) or (line, column, length) == (1, 1, 0):
                continue
            start = max(0, column - 1 - _WIDEST // 2) if len(lines[line - 1]) > _WIDEST else 0
            source = _UNPRINTABLE.sub(" ", lines[line - 1][start : start + _WIDEST]).rstrip()
            indent = column - 1 - start
            length = max(1, min(length or len(source), len(source) - indent))
            marks = paint("^" * length) if label is main else f"{'─' * length} {label.message}"
            out += [f"{line:>{width}} │ {source}", f"{gutter} │ {' ' * indent}{marks}"]
    if diagnostic.hint:
        out.append(f"  hint: {diagnostic.hint}")
    return "\n".join(out)
