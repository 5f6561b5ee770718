"""Erases our own lines from a template that was saved from a form or a dossier.

They name another case and another fingerprint. Word and LibreOffice cut text into runs as they
like, so the lines are known by their wording. What the company has added to them stays.
"""

import re

from docx.document import Document

from tcdsl.catalogue.archives import Element
from tcdsl.model.fingerprint import SHORT
from tcdsl.writers.docx.elements import WP, W, is_inside, remove, shows_something, value
from tcdsl.writers.docx.template_styles import TemplateStyles

_DOCUMENT_ID = r"(?:[^\t]*: [^\t]* · )?"
_PAGE_NUMBER = r"(?:\t[^\t\d]* \d* [^\t\d]* \d*)?"
_DOSSIER = r"tcdsl \d\S*"
_BEFORE_THE_ONLY_TAB = r"^[^\t]+(?=\t[^\t]*$)"
"""A dossier's name in its header, which only this place gives away."""
_ANY_NAME = r"\S+_v\d\S*"


class OldForm:
    def __init__(
        self,
        document: Document,
        stamp: dict[str, str],
        styles: TemplateStyles,
        labels: tuple[str, ...],
        has_logo: bool,
    ) -> None:
        """`labels` are the words for "fingerprint". With `has_logo`, we print the logo anew."""
        self._styles = styles
        self._has_logo = has_logo
        self._is_ours = bool(stamp) or styles.are_of_a_form
        self._is_dossier = _is_dossier(document)
        core = document.core_properties
        self._names = _names(stamp, core.title)
        self._foot = _foot(stamp, core.author, labels)

    def erase_from(self, content: Element) -> None:
        """Takes a header or a footer."""
        for paragraph in list(content.iter(f"{W}p")):
            if self._erase_line(paragraph) and not shows_something(paragraph):
                follower = paragraph.getnext()
                before = paragraph.getprevious()
                # A cell, and a header too, must end in a paragraph.
                if follower is not None or (before is not None and before.tag == f"{W}p"):
                    remove(paragraph)

    def _erase_line(self, paragraph: Element) -> bool:
        """Returns whether any of the paragraph was ours."""
        erased = _erase(paragraph, self._foot)
        if erased:
            _remove_page_fields(paragraph)
        if not self._is_ours:
            return erased
        style = self._styles.name_of(value(paragraph, "pPr", "pStyle"))
        erased |= _erase(paragraph, self._names)
        if self._is_dossier and style == "header" and not is_inside(paragraph, "tc"):
            erased |= _erase(paragraph, _BEFORE_THE_ONLY_TAB)
        for run in list(paragraph.iter(f"{W}r")):
            if self._is_mark(run) or self._is_logo(run):
                remove(run)
                erased = True
        return erased or style == "form joint"

    def _is_mark(self, run: Element) -> bool:
        return self._styles.name_of(value(run, "rPr", "rStyle")) == "form mark"

    def _is_logo(self, run: Element) -> bool:
        return self._has_logo and any(d.get("name") == "logo" for d in run.iter(f"{WP}docPr"))


def _is_dossier(document: Document) -> bool:
    footers = document.sections[0].footer.paragraphs
    return any(re.match(_DOSSIER, paragraph.text) for paragraph in footers)


def _names(stamp: dict[str, str], title: str) -> str:
    """Returns a pattern for the form's name, its case's ID and its fingerprint."""
    if not stamp.get("case"):
        return _ANY_NAME
    patterns = [re.escape(f"{stamp['case']}_v{stamp.get('version')}")]
    name = title.partition(": ")[0]
    if re.fullmatch(_ANY_NAME, name):
        patterns.insert(0, re.escape(name))
    patterns.append(rf"(?<![\w-]){re.escape(stamp['case'])}(?![\w-])")
    if fingerprint := stamp.get("fingerprint"):
        patterns += [re.escape(fingerprint), re.escape(fingerprint[:SHORT])]
    return "|".join(patterns)


def _foot(stamp: dict[str, str], author: str, labels: tuple[str, ...]) -> str:
    """Returns a pattern for our footer: document ID, fingerprint, page number and author."""
    fingerprints = [f"{re.escape(label)} [0-9a-f]{{{SHORT}}}" for label in labels]
    if stamp.get("fingerprint"):
        fingerprints.append(rf"\S+ {re.escape(stamp['fingerprint'][:SHORT])}")
    # Without the properties, there is no telling the author from what was typed behind the name.
    right = r"[^\t]*"
    if stamp and author:
        right = rf"{re.escape(author)}|[^\t]* …"
    left = f"{_DOCUMENT_ID}(?:{'|'.join(fingerprints)})|^{_DOSSIER}(?=\t)"
    return rf"(?:{left}){_PAGE_NUMBER}(?:\t(?:{right}))?"


def _erase(paragraph: Element, pattern: str) -> bool:
    """Erases the text that matches, across runs, and returns whether there was any. Tabs stay."""
    pieces: list[Element] = []
    for run in paragraph.iter(f"{W}r"):
        if next(run.iterancestors(f"{W}p")) is paragraph:
            pieces += run.iterchildren(f"{W}t", f"{W}tab")
    texts = ["\t" if piece.tag == f"{W}tab" else piece.text or "" for piece in pieces]
    erased: set[int] = set()
    for match in re.finditer(pattern, "".join(texts)):
        erased.update(range(*match.span()))
    start = 0
    for piece, text in zip(pieces, texts, strict=True):
        kept = "".join(c for index, c in enumerate(text, start) if index not in erased)
        if piece.tag == f"{W}t" and kept != text:
            piece.text = kept
            piece.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        start += len(text)
    return bool(erased)


def _remove_page_fields(paragraph: Element) -> None:
    for element in list(paragraph.iter(f"{W}fldChar", f"{W}instrText", f"{W}fldSimple")):
        remove(element)
