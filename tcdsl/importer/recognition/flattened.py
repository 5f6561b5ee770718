"""Rebuilds rows and cells from text that has lost its table, as when it is copied out of a PDF."""

import re

from tcdsl.importer.recognition import labels
from tcdsl.importer.recognition.flat_cells import flat_cell, openings_of, step_row
from tcdsl.importer.recognition.labels import key_of, pattern
from tcdsl.importer.sources.cells import Line, Row, Sheet, tidy

_LONGEST_LABEL = 16
"""In words."""
_REVISION = re.compile(
    r"(V?[0-9]+(?:\.[0-9]+)?)\s+(?:([0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{2,4})\s+)?(\S+)\s+(.+)"
)
_STEP = re.compile(r"([0-9]{1,3})(\.[0-9]+|[a-z])?(?:\s+(?![(/0-9])(.*)|$)")
_VERSION = re.compile(r"(?<!\S)[Vv]?[0-9]+\.[0-9]+(?!\S)")
_INSIDE = "this label stood inside a text; check where the field begins"


def read_flattened(lines: list[str]) -> Sheet:
    lines = [tidy(line).rstrip() for line in lines]
    is_footer = re.compile(labels.page_number()).search
    sheet = _Splitter([line for line in lines if not is_footer(line)]).sheet()
    sheet.margins += filter(is_footer, lines)
    return sheet


def reread_flattened(source: Sheet) -> Sheet:
    """For a document without tables. It stays as it is unless its text has the form's steps."""
    lines = []
    for line in source.lines():
        if line.after_gap:
            lines.append("")
        lines.append(line.whole)
    sheet = read_flattened(lines)
    if all(len(row.cells) < 4 for row in sheet.rows):
        return source
    sheet.rows += (Row([[line]]) for line in source.lines() if line.picture)
    sheet.margins += source.margins
    sheet.asides += source.asides
    return sheet


class _Splitter:
    def __init__(self, lines: list[str]) -> None:
        self._lines, self._at = lines, 0
        self._section = "form-title"
        self._seen: set[str] = set()
        self._rows: list[tuple[str, str, list[str]]] = []
        """Each with its kind, its first cell and the lines of the rest."""
        self._doubted: set[int] = set()
        self._number = 0
        self._unknown_heads: list[str] = []
        self._cut_line = self._labelled_line = -1
        """The line that a label was last taken from; the same, of a label that has a value."""

    def sheet(self) -> Sheet:
        while self._at < len(self._lines):
            if not (
                self._lines[self._at].strip()
                and (self._heads() or self._label() or self._numbered())
            ):
                if not self._rows:
                    self._rows.append(("loose", "", []))
                self._rows[-1][2].append(self._lines[self._at])
                self._at += 1
        steps = (line for kind, _, rest in self._rows if kind == "step" for line in rest)
        openings = openings_of(steps)
        sheet = Sheet()
        for index, (kind, first, rest) in enumerate(self._rows):
            sheet.rows += _rows_of(kind, first, rest, openings)
            if index in self._doubted:
                sheet.rows[-1].doubt = _INSIDE
        sheet.asides += (("column heads that are not all known", x) for x in self._unknown_heads)
        return sheet

    def _match(self, keys: tuple[str, ...]) -> tuple[str, str] | None:
        """Takes the longest of these labels off the text ahead, which may run over several lines."""
        ahead = [
            (at, word)
            for at in range(self._at, min(self._at + 8, len(self._lines)))
            for word in re.finditer(r"\S+", self._lines[at][:200])
        ]
        for count in range(min(len(ahead), _LONGEST_LABEL), 0, -1):
            text, (at, last) = " ".join(word[0] for _, word in ahead[:count]), ahead[count - 1]
            if labels.plain(last[0]) or last[0] in ("…)", "...)"):
                key = key_of(text, keys, exactly=True)
                if key and labels.plain(ahead[0][1][0]):
                    self._lines[at] = self._lines[at][last.end() :].lstrip()
                    self._cut_line = at
                    self._at = at if self._lines[at] else at + 1
                    return key, text
        return None

    def _heads(self) -> bool:
        """A line of nothing but column heads."""
        line = self._lines[self._at]
        if self._section == "history":
            found = len(line.split()) > 1 and labels.is_stock(line, labels.HISTORY_COLUMNS)
        elif key_of(line.split()[0], ("step",), exactly=True) and key_of(
            "".join(line.split()[1:2]), labels.COLUMNS
        ):
            self._skip_column_heads()
            return True
        else:
            names = [key_of(word, labels.HEADER, exactly=True) for word in line.split()]
            found = self._section == "form-title" and len(names) > 2 and all(names)
            if found:
                self._rows.append(("transposed", line, []))
        if found:
            self._at += 1
        return found

    def _skip_column_heads(self) -> None:
        """The second line of a wrapped head may stand behind the other heads."""
        self._section, known = "procedure", labels.plain("".join(labels.spellings(*labels.COLUMNS)))
        if any(labels.plain(word) not in known for word in self._lines[self._at].split()):
            self._unknown_heads.append(self._lines[self._at])
        self._at += 1
        while (
            self._at < len(self._lines)
            and all(labels.plain(word) in known for word in self._lines[self._at].split())
            and not _STEP.match(self._lines[self._at])
        ):
            self._at += 1

    def _label(self) -> bool:
        line, before = self._lines[self._at], self._lines[self._at - 1] if self._at else ""
        if (
            self._section in ("preconditions", "postconditions", "result")
            and labels.is_stock(line, ("verdict",))
            and labels.plain(line)
        ):
            self._at += 1
            return True
        if self._section not in ("form-title", "procedure") and (
            flow := re.match(rf"({pattern('flow')}\b.*?)\s+(1\).*)", line)
        ):
            self._rows.append(("value", flow[1], [flow[2]]))
            self._at += 1
            return True
        if labels.is_stock(line, labels.ANSWERS) and re.search(pattern("okmb"), line):
            self._section = "result"
            self._rows.append(("section", labels.spellings("result")[0], []))
            self._at += 1
            return True
        # What stands right behind a label is its value, even if it begins like another label.
        if self._at == self._labelled_line:
            return False
        in_step = self._section == "procedure" and len(line.split()) > 3
        if not line[0].isalnum() or ((line[0].islower() or in_step) and before.strip()):
            return False
        own = {
            "preconditions": labels.CONDITIONS,
            "postconditions": labels.CONDITIONS,
            "protocol": labels.GROUPS,
            "result": labels.GROUPS,
        }.get(self._section, ())
        header = () if self._section in ("procedure", "protocol") else labels.HEADER
        sections = [
            key for key in labels.SECTIONS if key != "postconditions" or self._section != "protocol"
        ]
        keys = (*sections, *(key for key in (*own, *header) if key not in self._seen))
        if not (found := self._match(keys)):
            return False
        key, text = found
        if key in labels.SECTIONS:
            if key == "procedure":
                self._match(("checkpoints",))
            if key != self._section:
                if key == "form-title":
                    self._seen.clear()
                else:
                    self._seen -= set(labels.CONDITIONS)
                self._rows.append(("section", text, []))
            self._section = key
        else:
            self._seen.add(key)
            if key in labels.HEADER and (
                self._in_text(before) or self._lines[self._cut_line][:1].islower()
            ):
                self._doubted.add(len(self._rows))
            self._labelled_line = self._cut_line
            self._rows.append(("condition" if key in labels.CONDITIONS else "value", text, []))
        return True

    def _in_text(self, before: str) -> bool:
        return bool(before.strip() and self._rows and len([x for x in self._rows[-1][2] if x]) > 1)

    def _numbered(self) -> bool:
        line = self._lines[self._at]
        if self._section == "history" and _REVISION.fullmatch(line):
            self._rows.append(("revision", line, []))
        elif (
            self._section == "procedure" and (step := _STEP.fullmatch(line)) and self._follows(step)
        ):
            if not self._number:
                self._rows.append(("columns", "", []))
            self._number = int(step[1])
            self._rows.append(("step", step[1] + (step[2] or ""), [step[3] or ""]))
        else:
            return False
        self._at += 1
        return True

    def _follows(self, step: re.Match[str]) -> bool:
        """The source may repeat or skip a number. One that may as well be text must be the next."""
        distance = int(step[1]) - self._number
        if step[3] and step[3][0].islower():
            return distance == 1 and not (self._number and self._lines[self._at - 1].strip())
        return 0 <= distance <= 3 if step[3] else distance == 1


def _rows_of(kind: str, first: str, rest: list[str], openings: set[str]) -> list[Row]:
    if kind == "step":
        return [step_row(first, rest, openings)]
    if kind == "columns":
        return [Row([[Line(labels.spellings(key)[0])] for key in labels.COLUMNS[:4]])]
    if kind == "transposed":
        return _transposed(first.split(), rest)
    if revision := kind == "revision" and _REVISION.fullmatch(first):
        return [
            Row(
                [
                    *([Line(text or "")] for text in revision.groups()[:3]),
                    flat_cell([revision[4], *rest]),
                ]
            )
        ]
    if kind in ("section", "loose"):
        return [Row([[Line(first)]]), *(Row([[line]]) for line in flat_cell(rest))]
    cell = flat_cell(rest)
    if kind == "condition" and key_of(first, labels.CONDITIONS) not in labels.STATES:
        # Each of these had a row of its own, which has left an empty line.
        for line in cell:
            line.joins = False if line.after_gap else line.joins
    return [Row([[Line(first)], cell])]


def _transposed(heads: list[str], rest: list[str]) -> list[Row]:
    """The values stand in a row under their labels. Only a version shows where one ends."""
    lines = [
        line.strip() for line in rest if line.strip() and not labels.is_stock(line, ("testcase",))
    ]
    keys, text = [key_of(head, labels.HEADER) for head in heads], " ".join(lines)
    version = _VERSION.search(text)
    if len(heads) != 3 or keys[1] != "version" or version is None:
        return [Row([[Line(" ".join([*heads, text]))]])]
    values = (text[: version.start()], version[0], text[version.end() :])
    doubt = f"{', '.join(heads)} stood side by side; check where each ends"
    return [
        Row([[Line(h)], [Line(v.strip())]], doubt if h == heads[0] else "")
        for h, v in zip(heads, values, strict=True)
    ]
