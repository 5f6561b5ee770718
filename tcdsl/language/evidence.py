"""Finds the `evidence` definition for each checkpoint and action of a case."""

from dataclasses import replace
from typing import NamedTuple

from tcdsl.language import evidence_wording
from tcdsl.language.evidence_definition import DefinitionReader
from tcdsl.language.evidence_wording import PLACEHOLDER
from tcdsl.language.references import ReferenceFinder
from tcdsl.language.syntax import ARGUMENT, Node, Part
from tcdsl.language.texts import Frame, TextResolver, written_text
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import Label, error
from tcdsl.model.evidence_source import EvidenceSource
from tcdsl.model.expectation import Expectation
from tcdsl.model.sentences import sentences_of, without_citations
from tcdsl.model.text import Text


class _Candidate(NamedTuple):
    definition: Node
    wording: str
    rank: tuple[bool, int]
    """The highest wins: a plain text over one with placeholders, then the nearer one."""


def with_evidence(case: Case, texts: TextResolver, finder: ReferenceFinder) -> Case:
    """Returns the case with its `expectations` and their sources. Problems go to `texts`."""
    if not texts.scope.evidence:
        return case
    candidates = []
    for nearness, definition in texts.scope.evidence.values():
        text = written_text(definition)
        wording = without_citations(replace(text, references=finder.find(text.value)))
        is_plain = PLACEHOLDER.search(wording) is None
        candidates.append(_Candidate(definition, wording, (is_plain, nearness)))
    found: dict[str, tuple[Expectation, EvidenceSource] | None] = {}
    expectations, sources = {}, {}
    for sentence, element, place in sentences_of(case):
        if sentence not in found:
            found[sentence] = _evidence_for(sentence, element.text, candidates, texts)
        if evidence := found[sentence]:
            expectations[place.step, sentence], sources[place.step, sentence] = evidence
    return replace(case, expectations=expectations, evidence_sources=sources)


def _evidence_for(
    sentence: str, text: Text, candidates: list[_Candidate], texts: TextResolver
) -> tuple[Expectation, EvidenceSource] | None:
    fitting = []
    for candidate in candidates:
        words = evidence_wording.match(candidate.wording, sentence)
        if words is not None:
            fitting.append((candidate, words))
    if not fitting:
        return None
    highest = max(candidate.rank for candidate, _ in fitting)
    best = [fit for fit in fitting if fit[0].rank == highest]
    for candidate, _ in best:
        # The sentence uses the definition without naming it.
        texts.bindings.setdefault(candidate.definition.span, set())
    if len(best) > 1:
        related = tuple(Label(candidate.definition.span, "this fits") for candidate, _ in best)
        message = f"{len(best)} definitions of evidence fit this sentence equally well"
        hint = "make one of them narrower, or write one with exactly these words"
        texts.problems.append(error("duplicate-definition", text.span, message, hint, related))
        return None
    (definition, wording, _), words = best[0]
    arguments = {}
    for name, value in zip(PLACEHOLDER.findall(wording), words, strict=True):
        if name in arguments:
            message = f"the placeholder `{{{name}}}` appears twice"
            texts.problems.append(error("bad-value", definition.span, message, "rename one"))
            return None
        at = written_text(definition).span
        arguments[name] = Node(ARGUMENT, at, text=Part(value.replace("{", "{{"), at))
    uses = (Label(text.span, "for this sentence"),) if arguments else ()
    reader = DefinitionReader(texts, Frame(arguments, Frame(), uses))
    expectation = reader.read(definition)
    # A placeholder is no definition that the editor could show or rename.
    texts.bindings.pop(written_text(definition).span, None)
    if expectation is None:
        return None
    lines = tuple(_as_written(node) for node in (definition, *definition.children))
    return expectation, EvidenceSource(definition.span, lines, tuple(reader.names))


def _as_written(line: Node) -> str:
    if line.text is None:
        return line.lead
    if line.children:
        return f"{line.lead} {line.text.value}"
    negation = f"{line.detail.value} " if line.detail else ""
    return f"{negation}{line.lead}: {line.text.value}"
