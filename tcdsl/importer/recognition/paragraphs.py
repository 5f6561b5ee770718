"""Joins the lines of a cell into paragraphs."""

import re
from dataclasses import replace
from itertools import pairwise

from tcdsl.importer.recognition.labels import is_remark, pattern
from tcdsl.importer.recognition.phrases import DOTS
from tcdsl.importer.sources.cells import BOX, Cell, Line, Sheet, text_of

_CONJUNCTION = re.compile(r"(?:und|oder|bzw|sowie|and|or)\b")
_ADDRESS = re.compile(r"://|\bwww\.")

_NEXT_CLAUSE = re.compile(r"(?:Given|When|Then|And|But|Wenn|Dann|Und|Aber) ")
"""With a capital, these begin a line of a scenario."""


class Joiner:
    def __init__(self, sheet: Sheet, language: str) -> None:
        self._language = language
        self._words: set[str] = set()
        for line in sheet.lines():
            for word in re.findall(r"[\w-]+", line.text.casefold()):
                self._words.add(word)
                self._words.update(map("-".join, pairwise(word.split("-"))))

    def paragraphs(self, cell: Cell) -> list[Line]:
        found: list[Line] = []
        for line in cell:
            last = found[-1] if found else None
            if (
                last
                and (last.text or last.marker)
                and not line.rows
                and not line.picture
                and _joins(last, line)
            ):
                self._append(last, line)
            else:
                found.append(replace(line, doubts=[*line.doubts]))
        return found

    def text(self, cell: Cell) -> str:
        return text_of(self.paragraphs(cell))

    def _append(self, last: Line, line: Line) -> None:
        text, joint = line.whole, "\n" if line.after_break and not last.text.endswith(":") else " "
        is_cut = re.search(r"\w[/–]$", last.text[-2:]) and not line.after_break
        if is_cut or _cuts_address(last, line):
            joint = ""
        elif (head := re.search(r"\w{1,60}-$", last.text[-61:])) and not _CONJUNCTION.match(text):
            joint = ""
            tail = re.match(r"[a-zäöüß]\w*", text)
            if tail and head[0][-2].islower() and self._is_split(head[0], tail[0], last):
                last.text = last.text[:-1]
        apart = (line.after_page and text[:1].isupper()) or (line.after_gap and text[:1].islower())
        if apart and last.room is None and not last.text.endswith(":"):
            last.doubts.append(f"“{text[:40]}” stood apart, and is taken to go on with this")
        last.text, last.room = f"{last.text}{joint}{text}".strip(), line.room
        last.doubts += line.doubts
        last.origins += line.origins

    def _is_split(self, head: str, tail: str, last: Line) -> bool:
        """Whether the hyphen is there only because the line ended. The rest of the document may tell."""
        whole, hyphenated = head[:-1] + tail, head + tail
        if {whole.casefold(), hyphenated.casefold()} & self._words:
            return whole.casefold() in self._words
        # German joins a small letter to a hyphen far less often than English does.
        split = self._language == "de"
        last.doubts.append(
            f"a line ended in “{head}”; is “{whole if split else hyphenated}” right?"
        )
        return split


def _cuts_address(last: Line, line: Line) -> bool:
    """Whether a printed line ends inside a web address, whose hyphens are its own."""
    word = last.text[-300:].rpartition(" ")[2]
    if last.room is None or not _ADDRESS.search(word):
        return False
    return word.endswith(tuple("-_=&?")) or bool(re.match(r"[?#&=%_/.]\S", line.text))


def _joins(last: Line, line: Line) -> bool:
    lead = pattern("note", "caution")
    if line.marker:
        # `20)` at the start of a line may close `(BTSF.077.57 /`.
        closes = line.marker[-1] == ")" and last.text.count("(") > last.text.count(")")
        return closes and line.joins is None
    if (
        not last.text
        or _cuts_address(last, line)
        or re.fullmatch(rf"\W*{lead}\s*:", last.text)
        or re.fullmatch(pattern("or"), line.text)
    ):
        return True
    if last.marker and re.match(rf"[A-ZÄÖÜ][^:]{{0,80}}: *{DOTS}", line.text):
        return False
    if line.joins is not None:
        return line.joins
    if is_remark(line.text) or BOX in line.text[:1] or _NEXT_CLAUSE.match(line.text):
        return False
    if last.text.endswith(":") and not last.marker and not re.match(rf"\W*{lead}", last.text):
        return False
    if line.text[:1] in "(/":
        return True
    if last.room is not None and last.room >= line.first_word and not last.text.endswith(":"):
        return False
    small = line.text[:1].islower()
    if not line.text.endswith(":"):
        return small or not line.after_gap
    if line.after_gap or line.after_break:
        return False
    if last.text.count("(") > last.text.count(")"):
        return True
    is_heading = not small and bool(last.marker or last.text[-1] in ".!?)")
    if is_heading and last.room is not None:
        line.doubts.append("this may also be the end of the line above")
    return not is_heading
