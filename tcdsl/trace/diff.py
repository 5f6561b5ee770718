"""What changed between two states of a catalogue, by case and step."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher

from tcdsl.catalogue.loader import Catalogue
from tcdsl.language.keywords import spell
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Diagnostic, Span, warning
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.link import Link
from tcdsl.model.spelling import natural_key
from tcdsl.trace.links import links_of
from tcdsl.trace.outline import part_texts, step_text, texts_in_part
from tcdsl.trace.words import similarity

_GERMAN = {
    "added": "neu",
    "removed": "entfällt",
    "changed": "geändert",
    "moved": "verschoben",
    "renumbered": "neu nummeriert",
    "was": "vorher",
    "header": "Kopf",
    "notes between steps": "Hinweise zwischen den Schritten",
    "version, status and people": "Version, Status und Personen",
}
_PART_NAMES = {
    "testcase": "header",
    "note": "notes between steps",
    "paperwork": "version, status and people",
}


def say(english: str, language: str) -> str:
    return _GERMAN[english] if language == "de" else english


@dataclass(frozen=True, slots=True)
class PartChange:
    part: str
    """`step`, or a key of `part_texts`."""
    old: str
    new: str
    old_number: str = ""
    new_number: str = ""
    moved: bool = False

    def title(self, language: str) -> str:
        if self.part in _PART_NAMES:
            return say(_PART_NAMES[self.part], language)
        return f"{spell(self.part, language)} {self.new_number or self.old_number}".strip()

    def verbs(self, language: str) -> str:
        if self.part == "step" and not (self.old_number and self.new_number):
            return say("added" if self.new_number else "removed", language)
        renumbered = self.old_number != self.new_number
        facts = {
            "changed": self.old != self.new,
            "moved": self.moved,
            "renumbered": renumbered and not self.moved,
        }
        verbs = ", ".join(say(verb, language) for verb, holds in facts.items() if holds)
        return f"{verbs} ({say('was', language)} {self.old_number})" if renumbered else verbs


@dataclass(frozen=True, slots=True)
class CaseChange:
    old: Case | None
    new: Case | None
    parts: tuple[PartChange, ...]

    @property
    def case(self) -> Case:
        case = self.new or self.old
        assert case is not None
        return case

    @property
    def content(self) -> list[PartChange]:
        return [part for part in self.parts if part.part != "paperwork"]

    @property
    def content_changed(self) -> bool:
        return bool(self.content) or len({fingerprint(c) for c in (self.old, self.new) if c}) > 1

    def summary(self, language: str) -> str:
        return "; ".join(f"{part.title(language)} {part.verbs(language)}" for part in self.content)

    def requirements(self) -> list[str]:
        """Those that a changed part cites or cited."""
        ids: set[str] = set()
        for part in self.parts:
            if part.old == part.new and not part.moved:
                continue
            for case, number in ((self.old, part.old_number), (self.new, part.new_number)):
                for text in texts_in_part(case, part.part, number) if case else ():
                    ids.update(reference.requirement for reference in text.references)
        return sorted(ids, key=natural_key)

    def history_row(self) -> str:
        assert self.old and self.new
        version, language = self.new.version, self.new.language
        if natural_key(version) <= natural_key(self.old.version):
            bumped = re.sub(r"[0-9]+(?=[^0-9]*$)", lambda m: str(int(m[0]) + 1), self.old.version)
            version = bumped if bumped != self.old.version else f"{bumped}.1"
        today = date.today().strftime("%d.%m.%Y" if language == "de" else "%Y-%m-%d")
        steps = ", ".join(
            p.new_number for p in self.parts if p.new_number and (p.old != p.new or p.moved)
        )
        return f"| {version} | {today} | {steps or '-'} | {self.summary(language)} |"


@dataclass(frozen=True, slots=True)
class RequirementChange:
    id: str
    old: str
    new: str | None
    links: tuple[Link, ...]
    """The places to review."""


@dataclass(frozen=True, slots=True)
class Diff:
    cases: tuple[CaseChange, ...]
    requirements: tuple[RequirementChange, ...]
    unreadable: tuple[Diagnostic, ...]


def compare(old: Catalogue, new: Catalogue, selects: Callable[[str], bool]) -> Diff:
    broken = {file for catalogue in (old, new) for file in _broken(catalogue)}
    earlier = {case.id: case for case in old.cases()}
    current = {case.id for case in new.cases()}
    pairs: list[tuple[Case | None, Case | None]] = []
    for case in new.cases():
        names = (case.id, *(name for name in case.values("formerly") if name not in current))
        pairs.append((next((earlier.pop(name) for name in names if name in earlier), None), case))
    pairs += ((case, None) for case in earlier.values())
    changes = (
        compare_case(a, b) for a, b in pairs if broken.isdisjoint(c.span.file for c in (a, b) if c)
    )
    unreadable = (
        warning(
            "unreadable-revision",
            Span(file),
            "this file has errors in one of the revisions, so it is not compared",
        )
        for file in sorted(broken)
        if selects(file)
    )
    return Diff(
        tuple(c for c in changes if selects(c.case.span.file) and (c.parts or c.content_changed)),
        tuple(_requirement_changes(old, new, selects)),
        tuple(unreadable),
    )


def _broken(catalogue: Catalogue) -> Iterator[str]:
    faulty = {file for file, document in catalogue.source_files.items() if not document.intact}
    for file, resolved in catalogue.resolved.items():
        unsound = not resolved.case.intact if resolved.case else bool(resolved.diagnostics)
        if unsound or faulty & {file, *(span.file for span in resolved.bindings)}:
            yield file


def _requirement_changes(
    old: Catalogue, new: Catalogue, selects: Callable[[str], bool]
) -> Iterator[RequirementChange]:
    links = [link for case in new.cases(selects) for link in links_of(case)]
    for id, before in old.requirements.items():
        text = new.requirements[id].text if id in new.requirements else None
        if text is None or text.split() != before.text.split():
            yield RequirementChange(
                id, before.text, text, tuple(x for x in links if x.requirement == id)
            )


def compare_case(old: Case | None, new: Case | None) -> CaseChange:
    language = CaseChange(old, new, ()).case.language
    a, b = (part_texts(case, language) if case else {} for case in (old, new))
    parts = [
        PartChange(n, a.get(n, ""), b.get(n, "")) for n in a | b if a.get(n, "") != b.get(n, "")
    ]
    first = sum(part.part in ("testcase", "preconditions") for part in parts)
    before, after = (
        [(s.number, step_text(s, language)) for s in case.steps] if case else []
        for case in (old, new)
    )
    parts[first:first] = _step_changes(before, after)
    return CaseChange(old, new, tuple(parts))


def _step_changes(old: list[tuple[str, str]], new: list[tuple[str, str]]) -> list[PartChange]:
    partner = _partners(old, new)
    order = [partner[j] for j in sorted(partner)]
    blocks = SequenceMatcher(None, sorted(order), order, autojunk=False).get_matching_blocks()
    in_place = {i for _, start, size in blocks for i in order[start : start + size]}
    changes = []
    for j, (number, text) in enumerate(new):
        i = partner.get(j)
        before, was = ("", "") if i is None else old[i]
        moved = i is not None and i not in in_place
        if moved or (before, was) != (number, text):
            changes.append(PartChange("step", was, text, before, number, moved))
    gone = (step for i, step in enumerate(old) if i not in partner.values())
    return changes + [PartChange("step", text, "", number) for number, text in gone]


def _partners(old: list[tuple[str, str]], new: list[tuple[str, str]]) -> dict[int, int]:
    """For each new step, the old one that it came from: the same, or the likest, or its namesake."""
    texts = SequenceMatcher(None, [t for _, t in old], [t for _, t in new], autojunk=False)
    partner = {j + n: i + n for i, j, size in texts.get_matching_blocks() for n in range(size)}
    left = [i for i in range(len(old)) if i not in partner.values()]
    scored = sorted(
        (-similarity(old[i][1], new[j][1]), old[i][0] != new[j][0], i, j)
        for j in range(len(new))
        if j not in partner
        for i in left
    )
    for unlikeness, other_number, i, j in scored:
        if (
            j not in partner
            and i not in partner.values()
            and (unlikeness <= -0.6 or not other_number)
        ):
            partner[j] = i
    return partner
