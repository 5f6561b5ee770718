"""Finds requirement IDs in prose."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.link import prefix_of
from tcdsl.model.text import Reference

_WORD = r"(?<!\w)(?<![0-9]\.)(?:{})(?!\w|\.[0-9])"
_BUILT_IN = r"[A-Z]{2}[A-Z0-9]*\.[0-9]{3}\.[0-9]+"
_DASHES = "-\u2010-\u2015\u2212\ufe63\uff0d"
_POSITION = re.compile(r"\s*/\s*([0-9]+(?:\.[0-9]+)*[a-z]?)(?!\w)")
_PARTLY = re.compile(r"[\s,:()–-]*(?:teilweise|partly)\b", re.I)
_SEE = re.compile(r"\b(?:siehe\b|see\b|vgl\.|cf\.)", re.I)
_BOUNDARY = re.compile(r"[()\[\]\n]|(?P<word>\b\w*+)[.!?](?=\s+[^\sa-zäöü0-9])")
_ABBREVIATIONS = frozenset(
    {"abb", "abs", "anf", "bzw", "ca", "cf", "ch", "chap", "fig", "ggf", "kap", "no", "nr"}
    | {"pkt", "req", "sec", "sect", "tab", "vgl", "ziff"}
)


class ReferenceFinder:
    """Knows the built-in form of an ID, the catalogue's patterns and its lists' IDs."""

    def __init__(self, patterns: Sequence[str] = (), listed: Iterable[str] = ()) -> None:
        # A bare number, as DOORS gives its objects, would turn every figure in prose into a link.
        self._listed = frozenset(
            id for id in listed if not re.fullmatch(r"[0-9]+([.,][0-9]+)?", id)
        )
        self.prefixes = frozenset({"BTSF", *map(prefix_of, self._listed)} - {""})
        shapes = {_shape(id) for id in self._listed if not re.fullmatch(_BUILT_IN, id)}
        self._certain = _word(_BUILT_IN)
        self._own = [OwnPattern(pattern) for pattern in patterns]
        self._like_listed = [_word("|".join(sorted(shapes, key=_longest_first)))] if shapes else []
        self._by_letters = {_without_dashes(id): id for id in sorted(self._listed)}
        loose = {re.sub(rf"\\-|[{_DASHES[1:]}]", f" ?[{_DASHES}] ?", shape) for shape in shapes}
        self._loose = "|".join(sorted(loose, key=_longest_first))
        # Found many times as fast as a whole ID with its boundaries, and most texts cite none.
        self._trace_of_an_id = re.compile("|".join([r"\.[0-9]{3}\.", *sorted(shapes)]))

    def find(self, text: str) -> tuple[Reference, ...]:
        if not self._own and not self._trace_of_an_id.search(text):
            return ()
        matches = [*self._certain.finditer(text), *(m for own in self._own for m in own.find(text))]
        matches += [m for p in self._like_listed for m in p.finditer(text) if self._plausible(m[0])]
        if not matches:
            return ()
        asides = list(_asides(text))
        found: list[Reference] = []
        end = 0
        for match in sorted(matches, key=lambda m: (m.start(), -m.end())):
            if match.start() < end:
                continue
            position = _POSITION.match(text, match.end())
            end = (position or match).end()
            found.append(
                Reference(
                    match[0],
                    position[1] if position else "",
                    match.start(),
                    partly=_PARTLY.match(text, end) is not None,
                    aside=any(match.start() in aside for aside in asides),
                )
            )
        return tuple(found)

    def with_other_dashes(self, text: str) -> Iterator[tuple[int, str, str]]:
        """What would be an ID but for its dashes: its start, what is typed, and what is meant."""
        found = {reference.start for reference in self.find(text)}
        for match in _word(self._loose).finditer(text) if self._loose else ():
            meant = self._by_letters.get(_without_dashes(match[0]))
            if meant and match.start() not in found:
                found.add(match.start())
                yield match.start(), match[0], meant
        for reference in self.find(re.sub(f"[{_DASHES}]", "-", text)):
            start, meant = reference.start, reference.requirement
            typed = text[start : start + len(meant)]
            if start not in found and typed != meant:
                yield start, typed, meant

    def _plausible(self, id: str) -> bool:
        """A mistyped number must still be found, but `L2` is not an ID because `L7` is one."""
        return id in self._listed or len(prefix_of(id)) >= 3


class OwnPattern:
    """One from a catalogue's settings. Python's own `re` could not be stopped if it ran for ever."""

    def __init__(self, pattern: str) -> None:
        import regex

        self._text, self._pattern = pattern, regex.compile(_WORD.format(pattern))
        self._too_slow = False

    def find(self, text: str) -> list[Any]:
        with suppress(TimeoutError):
            if not self._too_slow:
                return [
                    m for m in self._pattern.finditer(text, timeout=limits.PATTERN_SECONDS) if m[0]
                ]
        self._too_slow = True
        message = f"the reference pattern `{self._text}` takes too long"
        raise InputError(
            error(
                "limit", Span("tcdsl.toml"), message, "write it without a repetition inside another"
            )
        )


def _without_dashes(id: str) -> str:
    return re.sub(f" ?[{_DASHES}] ?", "-", id)


def _word(pattern: str) -> re.Pattern[str]:
    return re.compile(_WORD.format(pattern))


def _shape(id: str) -> str:
    prefix = prefix_of(id)
    return re.escape(prefix) + re.sub("[0-9]+", "[0-9]+", re.escape(id[len(prefix) :]))


def _longest_first(shape: str) -> tuple[int, str]:
    return -len(shape), shape


def _asides(text: str) -> Iterator[range]:
    """What each `siehe` reaches: the rest of its bracket or sentence."""
    end = 0
    for see in _SEE.finditer(text):
        if see.start() < end:
            continue
        depth, end = 0, len(text)
        for mark in _BOUNDARY.finditer(text, see.end()):
            word = mark["word"]
            if word is None:
                depth += (mark[0] in "([") - (mark[0] in ")]")
                closes = depth < 0 or mark[0] == "\n"
            else:
                abbreviated = word.lower() in _ABBREVIATIONS or (len(word) == 1 and word.isalpha())
                closes = depth == 0 and not abbreviated
            if closes:
                end = mark.end()
                break
        yield range(see.end(), end)
