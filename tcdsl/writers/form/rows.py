"""Decides a form's rows, labels and order. Every output draws the same result."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle, Labels
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case, Step
from tcdsl.model.content import Branch, Content, Group, Item, OptionalPart, State
from tcdsl.model.keys import OPTIONS, RESULT, Question, step_key, step_remark_key, step_time_key
from tcdsl.model.link import LinkKind
from tcdsl.model.verdicts import Answer
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.handout import handout_of, pack_handout
from tcdsl.results.vehicle import for_vehicle, stamp_of
from tcdsl.trace.links import links_of
from tcdsl.writers.form.header import header_rows
from tcdsl.writers.form.lines import Wording, indents
from tcdsl.writers.form.model import Field, FlowBlock, Form, Grid, Line, Lines, Option, Row, StepRow
from tcdsl.writers.form.protocol import closing_rows, protocol_groups

UNDATED = date(2000, 1, 1)

_Observed = dict[object, tuple[str, Lines]]
"""The interface and the lines of each observation, by what identifies it."""


def build_form(
    case: Case,
    style: HouseStyle,
    campaign: Campaign = DEFAULT,
    values: Mapping[str, str] | None = None,
) -> Form:
    """With `values`, the answers of a run by their keys, the form is a transcript of that run."""
    stamp = stamp_of(case, campaign)
    handout = pack_handout(handout_of(case, campaign, style)) if values is None else ""
    case = for_vehicle(case, campaign.features)
    labels = style.labels[case.language]
    wording = Wording(labels, case.language, campaign.known if values is None else values)
    result = wording.boxes(RESULT, labels["result"], *OPTIONS[Question.RESULT])
    remarked = Option(Answer.OK_WITH_REMARKS, f"{labels['okmb']} ({labels['okmb-meaning']})")
    return Form(
        name=case.name,
        title=case.title.value,
        stamp=stamp,
        labels=labels,
        author="; ".join(case.values("author")),
        document_id="".join(case.values("document-id")),
        date=max((r.date for r in case.history if r.date), default=UNDATED),
        mark=labels[case.status].upper() if case.status in ("draft", "withdrawn") else "",
        header=(*header_rows(case, wording), *_campaign(campaign, labels)),
        history=_history(case, labels),
        preconditions=_conditions(case.preconditions, wording, PRECONDITIONS),
        procedure=tuple(_procedure(case, wording)),
        postconditions=_conditions(case.postconditions, wording, POSTCONDITIONS),
        result=replace(result, options=(result.options[0], remarked, result.options[2])),
        protocol=protocol_groups(case, style, wording),
        closing=closing_rows(style, wording),
        signers=split_label(labels["signers"]) if values is None else (),
        handout=handout,
        transcript=values is not None,
        references=_references(case, labels),
        flows=tuple(
            FlowBlock(
                f"{labels['flow']} {flow.title.value}".strip(),
                _columns(wording.lines(flow.content)),
            )
            for flow in case.flows
        ),
    )


def split_label(label: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in label.split("|"))


def show_date(day: date | None, language: str) -> str:
    if day is None:
        return ""
    return f"{day.day:02}.{day.month:02}.{day.year}" if language == "de" else day.isoformat()


def place_name(step: str, labels: Labels) -> str:
    """A link's step in words."""
    return labels[step] if step in (PRECONDITIONS, POSTCONDITIONS) else step or labels["general"]


def _campaign(campaign: Campaign, labels: Labels) -> Iterator[Row]:
    if campaign.name != DEFAULT.name:
        yield Row(
            labels["campaign"],
            (Line("text", f"{campaign.title or campaign.name}: {campaign.vehicle}"),),
        )


def _history(case: Case, labels: Labels) -> Grid:
    rows = tuple(
        (r.version, show_date(r.date, case.language), r.steps.value, r.change.value)
        for r in case.history
    )
    head = tuple(labels[key] for key in ("version", "history-date", "step", "change"))
    return Grid(labels["history"], head, rows or ((case.version, "–", "–", "–"),))


def _conditions(content: Content, wording: Wording, section: str) -> tuple[Row, ...]:
    """No step's verdict vouches for these, so each has its own ok and nok."""
    further = wording.labels[f"further-{section}"]
    rows: list[Row] = []
    previous = ""
    for row in _condition_rows(content, wording, 0, informative=False):
        label = row.label or further
        rows.append(
            replace(row, label="") if label == previous == further else replace(row, label=label)
        )
        previous = label
    return tuple(rows) or (Row(further, (Line("text", wording.labels["none"]),)),)


def _condition_rows(
    content: Content, wording: Wording, depth: int, informative: bool
) -> Iterator[Row]:
    for element in content:
        if isinstance(element, Group | Branch | OptionalPart):
            inner = informative or (isinstance(element, Group) and element.informative)
            yield Row("", (wording.own_line(element, depth, inner),))
            yield from _condition_rows(
                element.children, wording, depth + indents(element, depth), inner
            )
            continue
        first, *rest = wording.lines((element,), depth, informative)
        if first.kind != "checkpoint" or not isinstance(element, Item | State):
            yield Row("", (first, *rest))
            continue
        label, text = "", first.text
        if isinstance(element, State) and not depth:
            label = wording.labels["train-speed" if element.aspect == "speed" else element.aspect]
            text = wording.state_value(element)
        line = Line("text", f"{first.marker} {text}".strip(), depth)
        rest = [replace(sub, depth=sub.depth - 1) for sub in rest]
        yield Row(
            label,
            (line, *rest),
            wording.boxes(element.key, first.text, *OPTIONS[Question.CHECKPOINT]),
        )


def _procedure(case: Case, wording: Wording) -> Iterator[StepRow]:
    before: _Observed = {}
    interface = ""
    for row in case.procedure:
        if not isinstance(row, Step):
            yield StepRow("", wording.lines((row,)))
            continue
        names = tuple(", ".join(check.interfaces or ()) or "–" for check in row.checks)
        lines: list[Line] = []
        now: _Observed = {}
        for name, check in zip(names, row.checks, strict=True):
            if len(names) > 1:
                lines.append(Line("interface", name))
            if check.interfaces:
                interface = name
            for identity, group in _observations(wording.lines(check.content), interface):
                if identity:
                    now[identity] = interface, group
                if before and identity and identity not in before:
                    lines += [replace(x, new=x.kind in ("checkpoint", "item")) for x in group]
                else:
                    lines += group
        gone = _gone(before, now)
        # A step that checks nothing changes nothing that the tester is looking at.
        before = now or before
        label = f"{wording.labels['step']} {row.number}"
        verdict = wording.boxes(step_key(row.number), label, *OPTIONS[Question.STEP])
        remark = Field(step_remark_key(row.number), "long", wording.labels["step-remark"])
        time = Field(step_time_key(row.number), "time", wording.labels["step-time"])
        yield StepRow(
            row.number,
            wording.lines(row.description),
            names,
            tuple(lines),
            verdict,
            wording.filled(remark),
            wording.filled(time),
            gone,
        )


def _gone(before: _Observed, now: _Observed) -> tuple[str, ...]:
    """Nothing has gone from an interface that the step does not look at."""
    watched = {interface for interface, _ in now.values()}
    listed = {(interface, _summary(group)) for interface, group in now.values()}
    texts = []
    for interface, group in before.values():
        if interface in watched and (interface, _summary(group)) not in listed:
            texts.append(_summary(group))
    return tuple(dict.fromkeys(texts))


def _summary(observation: Lines) -> str:
    return " – ".join(line.text for line in observation if line.kind in ("checkpoint", "item"))


def _observations(lines: Lines, interface: str) -> Iterator[tuple[object, Lines]]:
    """Each checkpoint with its sub-items and what makes it the same as an earlier one."""
    conditions: list[Line] = []
    start = 0
    while start < len(lines):
        line, end = lines[start], start + 1
        conditions = [c for c in conditions if c.depth < line.depth]
        if line.kind == "condition":
            conditions.append(line)
        identity: object = None
        if line.field and line.kind in ("checkpoint", "item"):
            while end < len(lines) and lines[end].depth > line.depth:
                end += 1
            texts = (
                x.text for x in (*conditions, *lines[start:end]) if x.kind not in ("note", "blank")
            )
            identity = (interface, *texts)
        yield identity, lines[start:end]
        start = end


def _references(case: Case, labels: Labels) -> Grid:
    links = [link for link in links_of(case) if link.kind is not LinkKind.LISTED]
    kinds = [kind for kind in LinkKind if any(link.kind is kind for link in links)]
    cells: dict[str, dict[LinkKind, dict[str, None]]] = {}
    for link in links:
        cited = f"{link.requirement} / {link.position}" if link.position else link.requirement
        cells.setdefault(link.step, {}).setdefault(link.kind, {})[cited] = None
    rows = tuple(
        (place_name(step, labels), *(", ".join(by_kind.get(kind, ())) for kind in kinds))
        for step, by_kind in cells.items()
    )
    return Grid(labels["references"], (labels["step"], *(labels[kind] for kind in kinds)), rows)


def _columns(lines: Lines) -> tuple[Lines, ...]:
    """A long list of short entries runs down three columns."""
    if len(lines) < 6 or any(line.depth or len(line.text) > 90 for line in lines):
        return (lines,)
    height = math.ceil(len(lines) / 3)
    return tuple(lines[start : start + height] for start in range(0, len(lines), height))
