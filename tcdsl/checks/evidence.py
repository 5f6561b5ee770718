"""`evidence` definitions: the names in them, and whether anything uses them."""

from collections.abc import Iterator

from tcdsl.catalogue.loader import Catalogue
from tcdsl.checks.etcs import level_family, mode_names, tables
from tcdsl.checks.registry import Finding, Subject, catalogue_rule, rule
from tcdsl.language.syntax import EVIDENCE
from tcdsl.language.texts import written_text
from tcdsl.model import etcs_names
from tcdsl.model.diagnostic import Label, Severity
from tcdsl.model.evidence_source import WrittenName
from tcdsl.model.expectation import Expectation, Signal
from tcdsl.model.numbers import show_number
from tcdsl.model.sentences import sentences_of
from tcdsl.model.spelling import nearest
from tcdsl.model.time_limits import StatedTime, stated_times

_NOUNS = {Signal.ACTION: "driver's action", Signal.MESSAGE: "radio message"}
_LISTED = (*etcs_names.NAMED_SIGNALS, Signal.LEVEL, Signal.MODE)


def known_values(signal: Signal, baseline: int | None) -> dict[str, str]:
    """Returns the names that a signal has in the baseline, with their meanings; else nothing."""
    if signal is Signal.LEVEL:
        return dict.fromkeys(sorted(tables(baseline).levels), "")
    if signal is Signal.MODE:
        return {mode: mode_names()[mode] for mode in sorted(tables(baseline).mode_levels)}
    if signal in etcs_names.NAMED_SIGNALS:
        return etcs_names.meanings(signal, baseline)
    return {}


def _is_known(written: WrittenName, baseline: int | None) -> bool:
    known = known_values(written.signal, baseline)
    if written.signal is Signal.LEVEL:
        # A national system may be named after the level, as in `NTC PZB`.
        return level_family(written.name.partition(" ")[0]) in map(level_family, known)
    return written.name in known


def _names(subject: Subject) -> Iterator[tuple[WrittenName, Label, bool]]:
    """Yields each name with the sentence that needs it, and whether that is in a feature branch."""
    if not subject.case.evidence_sources:
        return
    for sentence, element, place in sentences_of(subject.case):
        source = subject.case.evidence_sources.get((place.step, sentence))
        for written in source.names if source else ():
            if written.signal in _LISTED:
                yield written, Label(element.text.span, "for this sentence"), bool(place.branches)


def _nearest(written: WrittenName, baseline: int | None) -> tuple[str, str] | None:
    """Returns the spelling and the meaning of the known name that is most like this one."""
    known = known_values(written.signal, baseline)
    if written.signal in (Signal.MESSAGE, Signal.PACKET) and written.name.isdecimal():
        number = min(known, key=lambda other: abs(int(other) - int(written.name[:9])))
        return number, known[number]
    if written.signal is Signal.ACTION:
        known = dict(known)
        for action, text in list(known.items()):
            if (german := etcs_names.spell_action(action, "de")).lower() != action:
                known[german] = text
    # `STO3` and `ST3` are nearer to ST03 than their letters tell.
    family, digits = written.name[:2], written.name[2:].replace("O", "0")
    for name in (family + digits.zfill(2), nearest(written.name, known)):
        if name in known:
            return name, known[name]
    by_meaning = {meaning.partition(" (")[0]: name for name, meaning in known.items()}
    if meaning := nearest(written.name, by_meaning):
        return by_meaning[meaning], known[by_meaning[meaning]]
    return None


def _finding(written: WrittenName, sentence: Label, owner: str, baseline: int | None) -> Finding:
    noun = _NOUNS.get(written.signal, written.signal)
    message = f"{owner} has no {noun} `{written.name}` that a recorder logs"
    near = _nearest(written, baseline)
    if near is None:
        return Finding(written.span, message, f"an editor lists each {noun}", (sentence,))
    name, meaning = near
    hint = f"did you mean `{name}`: {meaning}?" if meaning else f"did you mean `{name}`?"
    return Finding(written.span, message, hint, (sentence,), name if written.is_literal else None)


@rule("unknown-name", Severity.ERROR, fixed=True)
def unknown_name(subject: Subject) -> Iterator[Finding]:
    """No baseline of ETCS has this symbol, action, message, packet, level or mode.

    No recording could show it, so after `not` the checkpoint would always pass.
    """
    for written, sentence, _ in _names(subject):
        if not _is_known(written, None):
            yield _finding(written, sentence, "ETCS", subject.case.baseline)


@rule("name-not-in-baseline", Severity.WARNING)
def name_not_in_baseline(subject: Subject) -> Iterator[Finding]:
    """The evidence names something that exists, but not in the baseline of a case that uses it.

    Sentences in feature branches are exempt: they may be for vehicles of another baseline.
    Baseline 2 cases may name the symbols and actions of baseline 3, whose vehicles run them too.
    """
    baseline = subject.case.baseline
    for written, sentence, is_in_branch in _names(subject):
        if not is_in_branch and _is_known(written, None) and not _is_known(written, baseline):
            # The name is no typo, so a neighbour is no safe replacement.
            finding = _finding(written, sentence, f"baseline {baseline}", baseline)
            yield finding._replace(replacement=None)


@rule("lax-time", Severity.WARNING)
def lax_time(subject: Subject) -> Iterator[Finding]:
    """The definition's `within` is longer, or its `for` shorter, than the time in its sentence.

    A replay goes by the definition, so it would pass what the signed wording forbids. The same
    holds if it has `for` where the sentence says "within", or the other way round.
    Only times in figures are compared.
    """
    case = subject.case
    if not case.expectations:
        return
    for sentence, element, place in sentences_of(case):
        expectation = case.expectations.get((place.step, sentence))
        source = case.evidence_sources.get((place.step, sentence))
        if expectation is None or source is None:
            continue
        for stated in stated_times("; ".join((*place.headings, sentence))):
            if laxity := _laxity(expectation, stated):
                message = f"the case says {stated.written}, but its evidence has {laxity}"
                hint = "give both the same time; a placeholder can carry it"
                related = (Label(source.span, "the evidence"),)
                yield Finding(element.text.span, message, hint, related)


def _laxity(expectation: Expectation, stated: StatedTime) -> str:
    """Returns what the definition has instead of the stated time; empty if that is as strict."""
    within, duration = expectation.within, expectation.duration
    if within is None and duration is None:
        return ""  # a replay leaves the point open
    if not stated.key and stated.seconds in (within, duration):
        return ""
    lines = [line for alternative in expectation.alternatives for line in alternative]
    if stated.key == "within" and within is None:
        # "No brake within 5 s" is a duration.
        if not all(line.negated for line in lines):
            return "no `within`"
    elif stated.key == "for" and duration is None:
        return "no `for`"
    if stated.key != "for" and within is not None and within > stated.seconds:
        return f"`within: {show_number(within)} s`"
    is_duration = stated.key != "within" or within is None
    if is_duration and duration is not None and duration < stated.seconds:
        return f"`for: {show_number(duration)} s`"
    return ""


@catalogue_rule("unused-evidence", Severity.WARNING, needs_intact=True)
def unused_evidence(catalogue: Catalogue) -> Iterator[Finding]:
    """The definition is used for no checkpoint and no action, so it decides nothing.

    Often the sentence in the case was reworded. Its values are checked only once it is used.
    """
    cases = [resolved.case for resolved in catalogue.resolved.values() if resolved.case]
    if not all(case.intact for case in cases):
        return
    used = {span for resolved in catalogue.resolved.values() for span in resolved.bindings}
    nodes = [node for document in catalogue.source_files.values() for node in document.nodes]
    unused = [node for node in nodes if node.kind == EVIDENCE and node.span not in used]
    if not unused:
        return
    without_evidence = set()
    for case in cases:
        for sentence, _, place in sentences_of(case):
            if (place.step, sentence) not in case.expectations:
                without_evidence.add(sentence)
    for node in unused:
        text = written_text(node)
        near = nearest(text.value, without_evidence - {text.value}, 0.8)
        hint = f"did you mean `{near}`?" if near else "give it the words of one, or remove it"
        yield Finding(text.span, "no checkpoint or action uses this evidence", hint)
