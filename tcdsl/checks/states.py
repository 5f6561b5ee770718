"""Each stated level and mode on its own, against the ETCS tables."""

import re
from collections.abc import Iterator

from tcdsl.checks.etcs import Tables, level_family, tables
from tcdsl.checks.registry import Finding, Subject, rule
from tcdsl.language import keywords
from tcdsl.language.synonyms import synonym
from tcdsl.language.values import BadValueError, read_alternatives
from tcdsl.model.content import Item, State
from tcdsl.model.diagnostic import Severity
from tcdsl.model.numbers import NUMBER
from tcdsl.model.spelling import fold, suggestion
from tcdsl.model.walk import Place

_AS_ITEM = re.compile(
    r"(?:ETCS[- ])?(Level|Betriebsart|Mode|(?:Betriebs)?modus)\s*:?\s+(\S.*?)\.?", re.I
)
_LOWER = r"[≥>]=?|über|ab|mind\.?|mindestens|wenigstens|min\.?|at least|above"
_UPPER = (
    r"[≤<]=?|unter|bis(?: zu)?|höchstens|nicht (?:mehr als|über)|max\.?|maximal|at most|up to|below"
)
_LIMIT = re.compile(
    rf"(?:v\s*(?=[<>≤≥]))?(?P<before>{_LOWER}|{_UPPER})?\s*(?P<number>{NUMBER})\s*(?:km/?h)?"
    rf"\s*\(?(?P<after>{_LOWER}|{_UPPER})?\)?\.?",
    re.I,
)
_LEVEL_STM = re.compile(r"\bLevel[ -](STM)\b")


def known_in(table: Tables, state: State) -> frozenset[str]:
    return table.levels if state.aspect == "level" else frozenset(table.mode_levels)


def tables_at(subject: Subject, *places: Place) -> Tables:
    """A feature branch may be for vehicles of another baseline than the case's."""
    return tables(None if any(place.branches for place in places) else subject.case.baseline)


def exclusive(one: Place, other: Place) -> bool:
    """Whether no vehicle need meet both. Different features may well exclude each other."""
    a, b = set(one.conditions), set(other.conditions)
    return not (a <= b or b <= a)


@rule("unknown-mode", Severity.ERROR)
def unknown_mode(subject: Subject) -> Iterator[Finding]:
    """No baseline of ETCS has this level or mode. Join alternatives with `or`."""
    for state, _ in subject.states:
        known = known_in(tables(None), state)
        for code in state.codes:
            if code not in known:
                hint = suggestion(
                    code, known, f"the {state.aspect}s are {', '.join(sorted(known))}"
                )
                if re.search(r"[,/]", code):
                    hint = "join alternatives with `or`"
                message = f"ETCS has no {state.aspect} `{code}`"
                yield Finding(state.text.span, message, hint, state.text.uses)


@rule("not-in-baseline", Severity.WARNING)
def not_in_baseline(subject: Subject) -> Iterator[Finding]:
    """The level or mode exists, but not in the case's baseline.

    Feature branches are exempt: they may be for vehicles of another baseline.
    """
    for state, place in subject.states:
        table = tables_at(subject, place)
        known = known_in(table, state)
        # `NTC or STM` is the same level for vehicles of either baseline.
        families = {level_family(code) for code in state.codes if code in known}
        for code in (
            known_in(tables(None), state).intersection(state.codes) - known - families - {"STM"}
        ):
            message = (
                f"baseline {subject.case.baseline} has no {state.aspect} {code} ({table.source})"
            )
            hint = "it says `STM`" if code == "NTC" else "check the case's baseline"
            yield Finding(state.text.span, message, hint, state.text.uses)


@rule("level-stm", Severity.WARNING)
def level_stm(subject: Subject) -> Iterator[Finding]:
    """From baseline 3 on, the level is called NTC. "STM" stays right for the device."""
    if (subject.case.baseline or 0) < 3:
        return
    message = f"baseline {subject.case.baseline} says level NTC, not level STM"
    exempt = {id(e.text) for e, place in subject.placed if place.branches and hasattr(e, "text")}
    for state, place in subject.states:
        exempt.add(id(state.text))
        if "STM" in state.codes and "NTC" not in state.codes and not place.branches:
            yield Finding(state.text.span, message, "write `NTC`", state.text.uses)
    for text in subject.texts:
        if "STM" in text.value and id(text) not in exempt:
            for match in _LEVEL_STM.finditer(text.value):
                yield Finding(
                    text.locate(match.start(1), 3), message, "write `NTC`", text.uses, "NTC"
                )


@rule("mode-level", Severity.WARNING)
def mode_level(subject: Subject) -> Iterator[Finding]:
    """The mode does not exist in the level that the same step states."""
    levels: dict[str, list[tuple[State, Place]]] = {}
    for state, place in subject.states:
        if state.aspect == "level":
            levels.setdefault(place.step, []).append((state, place))
    for mode, place in subject.states:
        beside = [(s, p) for s, p in levels.get(place.step, ()) if not exclusive(place, p)]
        if mode.aspect != "mode" or not beside:
            continue
        table = tables_at(subject, place, *(p for _, p in beside))
        stated = list(dict.fromkeys(code for level, _ in beside for code in level.codes))
        if not (stated and mode.codes and set(mode.codes) <= table.mode_levels.keys()):
            continue
        allowed = {level for code in mode.codes for level in table.mode_levels[code]}
        if set(stated) <= tables(None).levels and allowed.isdisjoint(map(level_family, stated)):
            yield Finding(
                mode.text.span,
                f"there is no mode {' or '.join(mode.codes)} in level {' or '.join(stated)}",
                f"{table.source} has it in level {', '.join(sorted(allowed))}",
                mode.text.uses,
            )


@rule("state-as-item", Severity.WARNING)
def state_as_item(subject: Subject) -> Iterator[Finding]:
    """The item states a level or mode. Only the field is checked here, and in scenarios."""
    for item, _ in subject.placed:
        if not (
            isinstance(item, Item) and item.key and (match := _AS_ITEM.fullmatch(item.text.value))
        ):
            continue
        meant = synonym(match[1])
        word = meant.spelling if meant else match[1]
        is_level = keywords.FIELDS[fold(word)] == "level"
        try:
            values, _addition = read_alternatives("level" if is_level else "mode", match[2])
        except BadValueError:
            continue
        state = State("level" if is_level else "mode", item.text, alternatives=values)
        if (
            values
            and set(state.codes) <= known_in(tables(None), state)
            and all(value == value.upper() and value.count(" ") < 2 for value in values)
        ):
            span, field = item.text.span, f"{word}: {match[2]}"
            line = subject.catalogue.source_files[span.file].lines[span.line - 1]
            whole = span._replace(
                column=len(line) - len(line.lstrip()) + 1, length=len(line.strip())
            )
            mend = (
                field
                if span.length == len(item.text.value) and line.rstrip().endswith(item.text.value)
                else None
            )
            yield Finding(
                whole, "this item should be a field", f"write `{field}`", item.text.uses, mend
            )


@rule("speed-as-prose", Severity.WARNING)
def speed_as_prose(subject: Subject) -> Iterator[Finding]:
    """The speed reads like a limit, but only `max. N km/h` and `min. N km/h` are taken as one.

    A recorded value beyond it would not be flagged, and a scenario would not assert it.
    """
    for state, _ in subject.placed:
        if not (isinstance(state, State) and state.aspect == "speed"):
            continue
        match = _LIMIT.fullmatch(state.text.value)
        if match and state.bounds is None and state.target is None:
            word = match["before"] or match["after"]
            side = ""
            if word:
                side = "min. " if re.fullmatch(_LOWER, word, re.I) else "max. "
            meant, text = f"{side}{match['number']} km/h", state.text
            message = f"`{text.value}` is read as words, so nothing is measured against it"
            mend = meant if text.span.length == len(text.value) and not text.pieces else None
            yield Finding(text.span, message, f"write `{meant}`", text.uses, mend)
