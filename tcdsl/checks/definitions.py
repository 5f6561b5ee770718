"""Blocks, parameters and features, and the names of parameters in prose."""

import re
from collections.abc import Iterator

from tcdsl.catalogue.loader import Catalogue
from tcdsl.checks.registry import Finding, Subject, catalogue_rule, rule
from tcdsl.language.keywords import spell
from tcdsl.model.content import Group
from tcdsl.model.diagnostic import Label, Severity
from tcdsl.model.etcs_names import is_standard_variable
from tcdsl.model.numbers import NUMBER, is_ambiguous, to_number
from tcdsl.model.spelling import nearest
from tcdsl.model.text import Mention, Text

_QUANTITY = rf"({NUMBER})\s*(km/h|m/s|[^\W\d_]+|%)(?![\w/])"
_STATED = re.compile(rf"\s*(?:\(\s*(?:=\s*)?{_QUANTITY}\s*\)|=\s*{_QUANTITY})")
_CONDITION = re.compile(
    r"(?i)(?:wenn|bei|für|nur|nur bei|nur für|when|for|only|only for) (\S+)|sonst|andernfalls|else|otherwise"
)
_UNITS = {"ms": ("s", 0.001), "min": ("s", 60.0), "km": ("m", 1000.0), "m/s": ("km/h", 3.6)}
_KNOWN_UNITS = {"s", "m", "km/h", "%"}


def _unused(catalogue: Catalogue, kind: str) -> Iterator[Finding]:
    if any(resolved.case and not resolved.case.intact for resolved in catalogue.resolved.values()):
        return
    used = {span for resolved in catalogue.resolved.values() for span in resolved.bindings}
    for document in catalogue.source_files.values():
        for node in document.nodes:
            if node.kind == kind and node.label_span not in used:
                message = f"no case uses the {kind} `{node.label}`"
                yield Finding(node.label_span, message, "use it or remove it")


@catalogue_rule("unused-block", Severity.WARNING, needs_intact=True)
def unused_block(catalogue: Catalogue) -> Iterator[Finding]:
    """No case uses the block, so its lines are on no form."""
    return _unused(catalogue, "block")


@catalogue_rule("unused-parameter", Severity.WARNING, needs_intact=True)
def unused_parameter(catalogue: Catalogue) -> Iterator[Finding]:
    """No case names the parameter, in braces or in prose. Changing it would change nothing."""
    return _unused(catalogue, "parameter")


@catalogue_rule("unused-feature", Severity.WARNING, needs_intact=True)
def unused_feature(catalogue: Catalogue) -> Iterator[Finding]:
    """No `if` and no `not-for` names the feature."""
    return _unused(catalogue, "feature")


def _undeclared(subject: Subject) -> Iterator[tuple[Text, Mention, str | None]]:
    declared = subject.scope.definitions["parameter"]
    for text in subject.texts:
        for mention in text.mentions:
            if mention.declared is None and not is_standard_variable(mention.name):
                yield text, mention, nearest(mention.name, declared, 0.85)


@rule("unknown-parameter", Severity.WARNING)
def unknown_parameter(subject: Subject) -> Iterator[Finding]:
    """A name in prose is not declared, but is very like one that is: probably a typo.

    In braces, an unknown name is always an error, because there is no value to print.
    """
    for text, mention, near in _undeclared(subject):
        if near:
            span = text.locate(mention.start, len(mention.name))
            hint = f"did you mean `{near}`? If not, declare it with `parameter {mention.name}`"
            yield Finding(span, f"there is no parameter `{mention.name}`", hint, text.uses, near)


@rule("undeclared-parameter", Severity.INFO)
def undeclared_parameter(subject: Subject) -> Iterator[Finding]:
    """A name in prose looks like a parameter's. Once it is declared, typos in it are found.

    The variables of SUBSET-026, such as `Q_DIR` or `T_NVCONTACT`, need no declaration.
    """
    for text, mention, near in _undeclared(subject):
        if not near:
            span = text.locate(mention.start, len(mention.name))
            hint = f"add `parameter {mention.name}`"
            yield Finding(span, f"`{mention.name}` is not declared", hint, text.uses)


@rule("parameter-value", Severity.WARNING)
def parameter_value(subject: Subject) -> Iterator[Finding]:
    """The value written after a parameter's name is not the declared one."""
    for text in subject.texts:
        for mention in text.mentions:
            declared = re.fullmatch(_QUANTITY, mention.value or "")
            stated = _STATED.match(text.value, mention.start + len(mention.name))
            if not (declared and stated and mention.declared):
                continue
            group = 1 if stated[1] else 3
            if _differ(_readings(*declared.groups()), _readings(*stated.group(group, group + 1))):
                start, end = stated.start(group), stated.end(group + 1)
                yield Finding(
                    text.locate(start, end - start),
                    f"`{mention.name}` is {mention.value}, not {text.value[start:end]}",
                    f"write `{{{mention.name}}}` for the value",
                    (Label(mention.declared, "declared here"), *text.uses),
                    f"{{{mention.name}}}",
                )


def _readings(number: str, unit: str) -> tuple[str, set[float]]:
    base, factor = _UNITS.get(unit, (unit, 1.0))
    values = [to_number(number)]
    if is_ambiguous(number):
        values.append(to_number(number) * 1000)
    return base, {round(value * factor, 6) for value in values}


def _differ(declared: tuple[str, set[float]], stated: tuple[str, set[float]]) -> bool:
    if declared[0] != stated[0] and {declared[0], stated[0]} <= _KNOWN_UNITS:
        return True
    # "40 Sekunden" is compared by its number alone.
    return not declared[1] & stated[1]


@rule("condition-as-heading", Severity.WARNING)
def condition_as_heading(subject: Subject) -> Iterator[Finding]:
    """The heading reads like a condition on a feature, but its lines are asked of every vehicle."""
    features = subject.scope.definitions["feature"]
    for group, _ in subject.placed if features else ():
        match = _CONDITION.fullmatch(group.text.value) if isinstance(group, Group) else None
        if isinstance(group, Group) and match and (match[1] is None or match[1] in features):
            keyword = spell("if", subject.case.language)
            hint = (
                f"write `{keyword} {match[1]}`"
                if match[1]
                else f"write `{keyword} {spell('not', subject.case.language)}` and the feature"
            )
            yield Finding(
                group.text.span,
                f"`{group.text.value}:` is read as a heading",
                hint,
                group.text.uses,
            )
