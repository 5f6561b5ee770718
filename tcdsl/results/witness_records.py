"""A run's comparison with a recording, and all that is needed to repeat it, as a record has it."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from tcdsl.catalogue.settings import Scenarios
from tcdsl.catalogue.toml_file import Table
from tcdsl.model.expectation import Expectation, Observation, Signal
from tcdsl.results.evidence import Attachment
from tcdsl.results.witness import (
    Band,
    BandKind,
    Finding,
    StepSpan,
    Testimony,
    Trace,
    Uncovered,
    Witness,
)


@dataclass(frozen=True, slots=True)
class Terms:
    """What a comparison was made with. A later edit of the catalogue changes none of it."""

    recording: Attachment
    clock_offset: float
    settings: Scenarios
    features: Mapping[str, bool]
    definitions: Mapping[tuple[str, str], Expectation]
    """By step and sentence."""


@dataclass(frozen=True, slots=True)
class Comparison:
    terms: Terms
    witness: Witness


def dump_comparison(comparison: Comparison) -> dict[str, object]:
    terms, witness = comparison.terms, comparison.witness
    values: dict[str, object] = {
        "file": terms.recording.file,
        "sha256": terms.recording.sha256,
        "clock-offset": terms.clock_offset,
        "lateness": terms.settings.lateness,
        "speed-tolerance": terms.settings.speed_tolerance,
        "columns": terms.settings.columns,
        "recorder": terms.settings.recorder,
        "features": dict(terms.features),
        "definitions": [
            {"step": step, "sentence": sentence, "means": _line(asdict(expectation))}
            for (step, sentence), expectation in terms.definitions.items()
        ],
        "findings": [dump_finding(finding) for finding in witness.findings],
        "steps": _line([asdict(step) for step in witness.steps]),
        "trace": _line(asdict(witness.trace)),
    }
    if witness.uncovered:
        values["uncovered"] = witness.uncovered.value
    return values


def _line(value: object) -> str:
    """As JSON, since TOML would give each number a line of its own."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def dump_finding(finding: Finding) -> dict[str, object]:
    values: dict[str, object] = {"key": finding.key, "step": finding.step, "text": finding.text}
    values["is"] = finding.testimony.value
    if finding.time is not None:
        values |= {"time": finding.time, "recorded": finding.recorded}
    if finding.met_despite_nok:
        values["met-despite-nok"] = True
    return values


def load_finding(table: Table) -> Finding:
    return Finding(
        table.text("key"),
        table.text("step"),
        table.text("text"),
        Testimony(table.choice("is", list(Testimony)) or Testimony.NOT_DECIDABLE),
        table.get("time", float, 0.0) if "time" in table.values else None,
        table.text("recorded"),
        table.get("met-despite-nok", bool, False),
    )


def load_comparison(table: Table) -> Comparison:
    """What cannot be read becomes a complaint of the table."""
    recording = Attachment(table.text("file"), table.text("sha256"))
    settings = Scenarios(
        speed_tolerance=table.get("speed-tolerance", float, 0.0),
        columns=table.table("columns").all_of(str, ""),
        recorder=table.table("recorder").all_of(str, ""),
        lateness=table.get("lateness", float, 0.0),
    )
    meanings = {
        (each.text("step"), each.text("sentence")): each.text("means")
        for each in table.tables("definitions")
    }
    stored_steps, stored_trace = table.text("steps"), table.text("trace")
    try:
        definitions = {key: _expectation(json.loads(text)) for key, text in meanings.items()}
        steps = tuple(StepSpan(**step) for step in json.loads(stored_steps))
        trace = _trace(json.loads(stored_trace))
    except (ValueError, TypeError, LookupError, RecursionError):
        table.complain("trace", "the comparison is damaged", "restore the record from git")
        definitions, steps, trace = {}, (), Trace()
    offset = table.get("clock-offset", float, 0.0)
    features = table.table("features").all_of(bool, False)
    uncovered = table.choice("uncovered", list(Uncovered))
    findings = tuple(load_finding(each) for each in table.tables("findings"))
    reason = Uncovered(uncovered) if uncovered else None
    return Comparison(
        Terms(recording, offset, settings, features, definitions),
        Witness(recording.name, offset, reason, findings, steps, trace),
    )


def _expectation(stored: Any) -> Expectation:
    alternatives = tuple(tuple(map(_observation, lines)) for lines in stored["alternatives"])
    return Expectation(alternatives, stored["within"], stored["duration"])


def _observation(line: Any) -> Observation:
    return Observation(**line | {"signal": Signal(line["signal"]), "any_of": tuple(line["any_of"])})


def _trace(stored: Any) -> Trace:
    speeds = tuple((time, speed) for time, speed in stored["speeds"])
    bands = tuple(Band(**band | {"kind": BandKind(band["kind"])}) for band in stored["bands"])
    return Trace(stored["start"], stored["end"], speeds, bands)
