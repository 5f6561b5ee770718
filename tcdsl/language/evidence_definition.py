"""From the lines of one `evidence` definition to what it expects."""

from dataclasses import replace
from itertools import product
from math import prod

from tcdsl.language import evidence_values
from tcdsl.language.evidence_lines import key_of
from tcdsl.language.evidence_values import (
    TIME_KEYS,
    split_alternatives,
    split_ending,
    split_negation,
)
from tcdsl.language.syntax import ALTERNATIVE, Node, Part
from tcdsl.language.texts import Frame, TextResolver, written_text
from tcdsl.language.values import BadValueError
from tcdsl.model.diagnostic import Label, Span, error
from tcdsl.model.evidence_source import WrittenName
from tcdsl.model.expectation import Expectation, Observation, Signal

_MOST_ALTERNATIVES = 64

Choice = list[Observation]
"""One of these must be met."""


class DefinitionReader:
    """Reads a definition for one sentence. The frame holds the words of its placeholders."""

    def __init__(self, texts: TextResolver, frame: Frame) -> None:
        self.names: list[WrittenName] = []
        self._texts = texts
        self._frame = frame
        self._times: dict[str, tuple[float, Node]] = {}

    def read(self, definition: Node) -> Expectation | None:
        """Returns None after reporting an error: half a definition could pass what must fail."""
        known_problems = len(self._texts.problems)
        groups: list[list[Choice]] = [[]]
        starts = [definition]
        for line in definition.children:
            if line.kind == ALTERNATIVE:
                groups.append([])
                starts.append(line)
            else:
                groups[-1] += self._line(line)
        if len(self._texts.problems) == known_problems:
            for start, group in zip(starts, groups, strict=True):
                self._check_group(start, group)
        if len(self._texts.problems) > known_problems:
            return None
        alternatives = tuple(each for group in groups for each in product(*group))
        seconds = {key: time for key, (time, _) in self._times.items()}
        return Expectation(alternatives, seconds.get("within"), seconds.get("for"))

    def _check_group(self, start: Node, group: list[Choice]) -> None:
        if not group:
            message = f"nothing to observe follows `{start.lead}`"
            self._report("bad-value", start.span, message, "add a line such as `symbol: ST03`")
        elif prod(map(len, group)) > _MOST_ALTERNATIVES:
            message = f"these lines give more than {_MOST_ALTERNATIVES} alternatives"
            self._report("limit", start.span, message, "write bounds with `min.` and `max.`")
        elif "for" in self._times and all(c[0].signal.is_event and not c[0].negated for c in group):
            message = "an action, message or packet happens at one moment, so it cannot last"
            self._report("bad-value", self._times["for"][1].span, message, "write `within`")

    def _line(self, line: Node) -> list[Choice]:
        known_problems = len(self._texts.problems)
        value = self._texts.of(line, self._frame)
        if len(self._texts.problems) > known_problems:
            return []
        try:
            if key_of(line) in TIME_KEYS:
                self._time(line, value.value)
                return []
            return self._observations(line, value.value)
        except BadValueError as bad:
            self._report("bad-value", written_text(line).span, bad.message, bad.hint)
            return []

    def _time(self, line: Node, value: str) -> None:
        if line.detail:
            raise BadValueError("a time cannot be negated", "put `not` before what must not happen")
        seconds = evidence_values.read_seconds(value)
        _, first = self._times.setdefault(key_of(line), (seconds, line))
        if first is not line:
            message = f"`{line.lead}` appears twice"
            hint = "keep one; it holds for all alternatives"
            related = (Label(first.span, "first here"),)
            self._texts.problems.append(error("duplicate-field", line.span, message, hint, related))

    def _observations(self, line: Node, value: str) -> list[Choice]:
        signal, written = Signal(key_of(line)), written_text(line)
        if signal is Signal.TEXT:
            # Words that a placeholder brings are the text itself, even `not` and `or`.
            ends, rest = split_ending(written.value)
            negated, rest = split_negation(rest)
            parts = [Part(part, written.span) for part in split_alternatives(rest)]
            words = [self._texts.of_part(part, self._frame).value for part in parts]
        else:
            ends, rest = split_ending(value)
            negated, rest = split_negation(rest)
            words = split_alternatives(rest)
        if negated and line.detail:
            raise BadValueError("`not` stands twice", "keep one")
        if any(split_ending(part)[0] for part in split_alternatives(rest)):
            raise BadValueError("`no longer` holds for a whole line", "put it first, and once")
        if any(split_negation(part)[0] for part in split_alternatives(rest)):
            raise BadValueError("`not` holds for a whole line", "put it before the key")
        negated = negated or line.detail is not None
        found = [evidence_values.read_observation(signal, word) for word in words]
        for word, observation in zip(words, found, strict=True):
            if observation.any_of:
                self.names.append(_written_name(observation, word, line))
        # All names fit into one observation; a speed or a `-` needs one of its own.
        choice = [each for each in found if not each.any_of]
        if names := tuple(dict.fromkeys(name for each in found for name in each.any_of)):
            choice.insert(0, Observation(signal, names))
        if ends:
            return [[_ending(choice, negated=negated)]]
        if negated:
            return [[replace(each, negated=not each.negated)] for each in choice]
        return [choice]

    def _report(self, code: str, span: Span, message: str, hint: str) -> None:
        self._texts.problems.append(error(code, span, message, hint, self._frame.uses))


def _ending(choice: Choice, *, negated: bool) -> Observation:
    state = choice[0]
    if negated or state.negated:
        raise BadValueError("`no longer` goes with neither `not` nor `-`", "name what goes")
    if state.signal.is_event or state.signal is Signal.SPEED:
        hint = "use it for a symbol, text, brake, level, mode or a speed on the DMI"
        raise BadValueError(f"`no longer` does not go with `{state.signal}`", hint)
    if len(choice) > 1:
        raise BadValueError("`no longer` takes one speed", "write bounds with `min.` and `max.`")
    return replace(state, ends=True)


def _written_name(observation: Observation, word: str, line: Node) -> WrittenName:
    written = written_text(line)
    start = f" {written.value} ".find(f" {word} ")
    span = written.locate(start, len(word)) if start >= 0 else written.span
    return WrittenName(observation.signal, observation.any_of[0], span, is_literal=start >= 0)
