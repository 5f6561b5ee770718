"""Finds for each paragraph of a returned Word form the one that the blank form had."""

import re
from difflib import SequenceMatcher

from tcdsl.model.keys import is_blank_key
from tcdsl.results.returned.word_content import Line, Span, Zone
from tcdsl.results.returned.word_controls import TICKS, Control

Pair = tuple[Line | None, Line | None]
"""A paragraph of the blank form and of the returned one. None where one has no counterpart."""

_PAGE_FIELDS = ("PAGE", "NUMPAGES", "SECTIONPAGES")
_TYPED_FIELDS = ("", "HYPERLINK", "FORMTEXT", "FORMCHECKBOX", "FORMDROPDOWN")
_ALIKE = 0.5
_LOOK_AHEAD = 20
_COMPARED_CHARACTERS = 300


def wordings(line: Line) -> list[str]:
    """The ways to read a line, with names for its controls. It is unchanged if one is the blank's.

    The first is what it shows. Struck text is reported by itself, and the fields of a letterhead
    are brought up to date, or turned into text, by the program that saves it.
    """
    spans = [span for span in line.spans if line.zone is not Zone.MARGIN or not _is_page(span)]
    readings = [[span for span in spans if not span.is_struck], spans]
    if line.zone is Zone.MARGIN:
        readings.append([span for span in spans if span.field in _TYPED_FIELDS])
    return [_wording(reading) for reading in readings]


def _is_page(span: Span) -> bool:
    return span.field in _PAGE_FIELDS


def _wording(spans: list[Span]) -> str:
    return " ".join("".join(f" \0{s.control} " if s.control else s.text for s in spans).split())


def is_unchanged(was: Line, now: Line) -> bool:
    return wordings(was)[0] in wordings(now) or was.text == now.text


def align(blank: list[Line], returned: list[Line]) -> list[Pair]:
    """Pairs them in order. Lines get back the controls that they have lost, where that is sure."""
    blank = [line for line in blank if wordings(line)[0]]
    old = [wordings(line)[0] for line in blank]
    known = set(old)
    kept, new = [], []
    for line in returned:
        readings = wordings(line)
        if wording := next((r for r in readings if r in known), readings[0]):
            kept.append(line)
            new.append(wording)
    present = {control.name for line in returned for control in line.controls}
    pairs: list[Pair] = []
    for kind, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind == "equal" or _restore_controls(blank[a:b], kept[c:d], present):
            pairs += zip(blank[a:b], kept[c:d], strict=True)
        else:
            pairs += _pair_alike(blank[a:b], kept[c:d])
    return pairs


def _restore_controls(blank: list[Line], returned: list[Line], present: set[str]) -> bool:
    """It is sure if the lines are the blank's, one for one, but for what stood in controls."""
    if len(blank) != len(returned):
        return False
    found = []
    for was, now in zip(blank, returned, strict=True):
        controls = _lost_controls(was, now, present)
        if controls is None:
            return False
        found.append(controls)
    for was, now, controls in zip(blank, returned, found, strict=True):
        texts = {control.name: control.text for control in controls}
        now.controls = controls
        now.spans = [Span(texts.get(s.control, s.text), s.control) for s in was.spans]
    return True


def _lost_controls(was: Line, now: Line, present: set[str]) -> list[Control] | None:
    names = [span.control for span in was.spans if span.control]
    own = {control.name: control for control in now.controls}
    if set(own) != present.intersection(names) or len(now.controls) >= len(names):
        return None
    pattern = ""
    for word in wordings(was)[0].split():
        if not word.startswith("\0"):
            pattern += re.escape(word) + " ?"
        elif word[1:] in own:
            pattern += f"({re.escape(' '.join(own[word[1:]].text.split()))}) ?"
        elif is_blank_key(word[1:]):
            pattern += "(.*?) ?"
        else:
            pattern += f"([☐{TICKS}]) ?"
    match = re.fullmatch(pattern, now.text)
    if match is None:
        return None
    texts = zip(names, match.groups(), strict=True)
    return [own.get(name) or Control(name, text=text) for name, text in texts]


def _pair_alike(blank: list[Line], returned: list[Line]) -> list[Pair]:
    if len(blank) == len(returned) == 1 and blank[0].step == returned[0].step:
        return [(blank[0], returned[0])]
    pairs: list[Pair] = []
    for index, now in enumerate(returned):
        was = max(blank[:_LOOK_AHEAD], key=lambda line: _likeness(line, now), default=None)
        rivals = returned[index + 1 : index + _LOOK_AHEAD]
        if was is None or _likeness(was, now) < max([_ALIKE, *(_likeness(was, r) for r in rivals)]):
            pairs.append((None, now))
            continue
        place = blank.index(was)
        pairs += [(gone, None) for gone in blank[:place]]
        pairs.append((was, now))
        blank = blank[place + 1 :]
    return pairs + [(gone, None) for gone in blank]


def _likeness(was: Line, now: Line) -> float:
    """From 0 to 1, but more if they have a control in common."""
    if {span.control for span in was.spans} & {control.name for control in now.controls}:
        return 2
    old, new = was.text[:_COMPARED_CHARACTERS], now.text[:_COMPARED_CHARACTERS]
    ratio = SequenceMatcher(None, old, new, autojunk=False).ratio()
    return max(ratio, _ALIKE) if old in new else ratio
