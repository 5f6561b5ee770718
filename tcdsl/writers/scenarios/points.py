"""Turns the content of a case into the points of its scenario."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, assert_never

from tcdsl.bench.scenario import Action, Check, Info, Level, Mode, Point, Reading, Speed
from tcdsl.language.keywords import spell
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case, Step
from tcdsl.model.content import (
    Bounds,
    Branch,
    Element,
    Group,
    Item,
    OptionalPart,
    Prose,
    Record,
    Remark,
    State,
    Table,
)
from tcdsl.model.keys import record_key
from tcdsl.model.link import LinkKind
from tcdsl.model.sentences import own_words, sentence_of, without_citations, words_below
from tcdsl.model.time_limits import states_time_limit, time_limit_above
from tcdsl.model.walk import Place, Placed, walk, walk_step
from tcdsl.trace.links import links_of


@dataclass(frozen=True, slots=True)
class Part:
    step: str
    lines: list[Point | Info]
    requirements: list[str]

    @property
    def points(self) -> list[Point]:
        return _points_of(self.lines)


def _points_of(lines: list[Point | Info]) -> list[Point]:
    return [line for line in lines if isinstance(line, Point)]


def parts_of(case: Case, tolerance: float) -> list[Part]:
    tested = [x for x in links_of(case) if x.kind in (LinkKind.TESTED, LinkKind.PARTLY)]
    sources = [(PRECONDITIONS, walk(case.preconditions, Place("condition")), case.span)]
    between: list[Placed] = []
    for row in case.procedure:
        if isinstance(row, Step):
            sources.append((row.number, iter([*between, *walk_step(row)]), row.span))
            between = []
        else:
            between += walk((row,), Place("between"))
    closing = [
        *between,
        *walk(case.postconditions, Place("condition")),
        *walk(case.protocol, Place("protocol")),
    ]
    sources.append((POSTCONDITIONS, iter(closing), case.span))
    parts = []
    for step, placed, span in sources:
        elements = list(placed)
        lines = [
            line for element, place in elements for line in _lines(element, place, case, tolerance)
        ]
        if step not in (PRECONDITIONS, POSTCONDITIONS) and not _points_of(lines):
            # The form asks for a verdict on this step too, so it must not pass unseen.
            lines.append(
                Action("", f"{spell('step', case.language)} {step}: {case.id}", line=span.line)
            )
        lines = [_with_evidence(line, step, case) for line in lines]
        for element, place in elements:
            if limit := _loose_time_limit(element, place, case):
                lines = _with_time_limit(lines, limit, _when(place))
        part = Part(
            step, lines, list(dict.fromkeys(x.requirement for x in tested if x.step == step))
        )
        if part.points:
            parts.append(part)
    return parts


def _with_evidence(line: Point | Info, step: str, case: Case) -> Point | Info:
    if isinstance(line, Action | Check) and (step, line.text) in case.expectations:
        return replace(line, evidence=case.expectations[step, line.text])
    return line


def _loose_time_limit(element: Element, place: Place, case: Case) -> str:
    """Returns the words of a binding text that gives no point of its own, if they set a limit."""
    if place.owner or place.optional or place.informative:
        return ""
    if isinstance(element, Item | State):
        if element.key or place.part == "description":
            return ""
    elif not isinstance(element, Prose | Table):
        return ""
    words = sentence_of(element, case.language)
    return words if states_time_limit(words) else time_limit_above(place)


def _with_time_limit(
    lines: list[Point | Info], limit: str, when: dict[str, bool]
) -> list[Point | Info]:
    """Gives the limit to the first binding point of the same branch, or else to all it may meet."""
    binding = [point for point in _points_of(lines) if not point.optional]
    bound = [point for point in binding if point.when == when][:1]
    if not bound:
        bound = [p for p in binding if all(when.get(f, has) == has for f, has in p.when.items())]
    return [
        replace(line, time_limit=limit) if isinstance(line, Point) and line in bound else line
        for line in lines
    ]


def _when(place: Place) -> dict[str, bool]:
    return {branch.condition.feature: branch.condition.present for branch in place.branches}


def _lines(element: Element, place: Place, case: Case, tolerance: float) -> Iterator[Point | Info]:
    if isinstance(element, Group | Branch | OptionalPart):
        return
    if place.informative or isinstance(element, Remark):
        yield Info(": ".join([*place.headings[-1:], own_words(element, case.language)]))
        return
    text = element.rows[0][0] if isinstance(element, Table) else element.text
    # Of a text from a block, the `use` line tells more: the block stands in many steps.
    line = (text.uses[-1] if text.uses else text).span.line
    common: dict[str, Any] = {"line": line, "optional": place.optional}
    common |= {"when": _when(place), "time_limit": time_limit_above(place)}
    if any(common["when"][b.condition.feature] != b.condition.present for b in place.branches):
        return  # under `if X` and `if not X`: for no vehicle
    if isinstance(element, Record):
        if element is not _speed_record(place.owner):
            bounds = element.bounds or Bounds()
            common["optional"] |= element.bounds is None
            key, label = record_key(element.name), without_citations(element.text) or element.name
            yield Reading(
                label,
                unit=element.unit,
                minimum=bounds.minimum,
                maximum=bounds.maximum,
                key=key,
                **common,
            )
    elif place.owner:
        return  # a part of its owner's words
    elif isinstance(element, Prose | Table):
        yield Info(own_words(element, case.language))
    elif not isinstance(element, Item | State):
        assert_never(element)
    elif place.part != "description" and not element.key:
        yield Info(own_words(element, case.language))
    elif place.part == "description":
        yield Action(
            place.headings[0] if place.headings else "",
            sentence_of(element, case.language),
            **common,
        )
    else:
        common["key"] = element.key
        state = _state(element, tolerance, common)
        if state:
            yield state
        # What the author adds to a state in words is not checked by comparing the state.
        if (
            not (state and isinstance(element, State))
            or element.addition
            or words_below(element.children, case.language)
        ):
            under = ", ".join(place.headings)
            yield Check(
                ", ".join(place.interfaces),
                sentence_of(element, case.language),
                under=under,
                **common,
            )


def _state(element: Item | State, tolerance: float, common: dict[str, Any]) -> Point | None:
    if isinstance(element, Item):
        return None
    match element.aspect:
        case "level":
            return Level(list(element.alternatives), **common)
        case "mode":
            return Mode(list(element.alternatives), **common)
        case "speed":
            return _speed(element, tolerance, common)
        case _:
            assert_never(element.aspect)


def _speed(element: State, tolerance: float, common: dict[str, Any]) -> Speed | None:
    record = _speed_record(element)
    speed = Speed(record=record_key(record.name) if record else "", **common)
    if element.target is not None:
        return replace(speed, target=element.target, tolerance=tolerance if element.target else 0)
    bounds = element.bounds
    return replace(speed, minimum=bounds.minimum, maximum=bounds.maximum) if bounds else None


def _speed_record(owner: Item | State | None) -> Record | None:
    """The blank that asks for the very speed that is asserted."""
    if not isinstance(owner, State) or (owner.bounds is None and owner.target is None):
        return None
    records = (child for child in owner.children if isinstance(child, Record))
    return next((r for r in records if r.unit in ("", "km/h") and r.bounds == owner.bounds), None)
