"""A comparison with a recording as a run's record holds it, and when it is made again."""

import hashlib
from dataclasses import replace

import pytest
import tomli_w

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.settings import Scenarios
from tcdsl.catalogue.toml_file import read_toml
from tcdsl.model.diagnostic import InputError
from tcdsl.results.evidence import Attachment, EvidenceFolder
from tcdsl.results.witness import Band, BandKind, Finding, StepSpan, Trace, Uncovered, Witness
from tcdsl.results.witness import Testimony as Said
from tcdsl.results.witness_audit import compared_again
from tcdsl.results.witness_records import Comparison, Terms, dump_comparison, load_comparison
from tests.results.test_dossier_details import run
from tests.support.catalogues import write
from tests.support.expectations import expectation_from

SETTINGS = Scenarios(speed_tolerance=2, columns={"mode": "M"}, recorder={"issue": "4"}, lateness=7)
DEFINITIONS = {("1", "It shows"): expectation_from("text Tür within 5 for 2")}
TERMS = Terms(Attachment("e/day.csv", "5a"), -3.5, SETTINGS, {"F": True}, DEFINITIONS)
OPEN = Finding("s1_c1", "1", "It shows", Said.NOT_DECIDABLE)
MET = Finding("s1_c2", "1", "mode: FS", Said.NOT_DECIDABLE, 4.5, "mode FS", met_despite_nok=True)
WRONG = Finding("s1_c3", "1", "level: 2", Said.CONTRADICTED, 0.0, "level 1")
TRACE = Trace(1, 9, ((1, 40),), (Band(BandKind.MODE, "FS", 2, 8),))
WITNESS = Witness("day.csv", -3.5, None, (OPEN, MET, WRONG), (StepSpan("1", 2, 8),), TRACE)
STORED = {
    "file": "e/day.csv",
    "sha256": "5a",
    "clock-offset": -3.5,
    "lateness": 7,
    "speed-tolerance": 2,
    "columns": {"mode": "M"},
    "recorder": {"issue": "4"},
    "features": {"F": True},
    "definitions": [
        {
            "step": "1",
            "sentence": "It shows",
            "means": '{"alternatives":[[{"signal":"text","any_of":["Tür"],"minimum":null,'
            '"maximum":null,"negated":false,"ends":false}]],"within":5.0,"duration":2.0}',
        }
    ],
    "findings": [
        {"key": "s1_c1", "step": "1", "text": "It shows", "is": "not-decidable"},
        {"key": "s1_c2", "step": "1", "text": "mode: FS", "is": "not-decidable", "time": 4.5, "recorded": "mode FS", "met-despite-nok": True},
        {"key": "s1_c3", "step": "1", "text": "level: 2", "is": "contradicted", "time": 0, "recorded": "level 1"},
    ],
    "steps": '[{"number":"1","start":2,"end":8}]',
    "trace": '{"start":1,"end":9,"speeds":[[1,40]],"bands":[{"kind":"mode","value":"FS","start":2,"end":8}]}',
}  # fmt: skip


def loaded(values):
    table = read_toml(tomli_w.dumps(values).encode(), "r.toml")
    comparison = load_comparison(table)
    table.close()
    return comparison


@pytest.mark.parametrize(
    ("reason", "more"), [(None, {}), (Uncovered.ELSEWHEN, {"uncovered": "elsewhen"})]
)
def test_what_a_record_holds(reason, more):
    comparison = Comparison(TERMS, replace(WITNESS, uncovered=reason))
    assert dump_comparison(comparison) == STORED | more
    assert loaded(STORED | more) == comparison


def test_a_number_that_is_left_out_is_zero():
    numbers = ("clock-offset", "lateness", "speed-tolerance")
    terms = loaded({key: value for key, value in STORED.items() if key not in numbers}).terms
    assert (terms.clock_offset, terms.settings.lateness, terms.settings.speed_tolerance) == (
        0,
        0,
        0,
    )


@pytest.mark.parametrize("damage", [{"trace": "{"}, {"trace": "{}"}, {"steps": "[1]"}])
def test_a_damaged_comparison_is_refused(damage):
    with pytest.raises(InputError) as refusal:
        loaded(STORED | damage)
    (fault,) = refusal.value.diagnostics
    line = tomli_w.dumps(STORED | damage).splitlines()[fault.line - 1]
    assert (line[:7], fault.message, fault.hint) == (
        "trace =",
        "the comparison is damaged",
        "restore the record from git",
    )


NOWHERE = Witness("other.csv", uncovered=Uncovered.ELSEWHEN)
RIGHT = replace(WRONG, testimony=Said.CONFIRMED)


@pytest.mark.parametrize(
    ("earlier", "later", "both"),
    [
        (WITNESS, NOWHERE, WITNESS),
        (NOWHERE, WITNESS, WITNESS),
        (replace(NOWHERE, recording="first.csv"), NOWHERE, NOWHERE),
        (WITNESS, Witness("b", findings=(RIGHT, OPEN)), Witness("b", findings=(WRONG, OPEN))),
    ],
)
def test_a_later_comparison_takes_no_contradiction_away(earlier, later, both):
    assert later.after(earlier) == both


class Recorder:
    """It confirms the checkpoint, and tells with what it was asked."""

    def __init__(self, data, name, settings):
        if data == b"unreadable":
            raise InputError
        self._told = f"{data.decode()} {name} {settings.columns['mode']}"

    def witness(self, run, terms):
        return Witness(f"{run.id}: {self._told}", terms.clock_offset, findings=(RIGHT,))


def comparison(name, data, *findings, heading="M"):
    recording = Attachment(f"e/{name}", hashlib.sha256(data.encode()).hexdigest())
    settings = replace(SETTINGS, columns={"mode": heading})
    terms = replace(TERMS, recording=recording, settings=settings)
    return Comparison(terms, Witness(name, findings=findings))


def test_each_comparison_whose_recording_is_at_hand_is_made_again(tmp_path):
    write(tmp_path / "results/c/e", {"a": "one", "b": "two", "bad": "unreadable"})
    stored = {
        "R1": [comparison("gone", "", OPEN), comparison("a", "one", OPEN)],
        "R2": [comparison("a", "one", WRONG), comparison("a", "one", heading="N")],
        "R3": [comparison("b", "altered", OPEN), comparison("bad", "unreadable", RIGHT)],
    }
    runs, opened = [run(id).compared(each) for id, each in stored.items()], []

    def open_recording(data, name, settings):
        opened.append(name)
        return Recorder(data, name, settings)

    again = compared_again(runs, EvidenceFolder(Folder(tmp_path), "c"), open_recording)
    assert [each.witness for one in again for each in one.comparisons] == [
        Witness("gone", findings=(OPEN,)),
        Witness("R1: one a M", -3.5, findings=(RIGHT,)),
        Witness("R2: one a M", -3.5, findings=(WRONG,)),
        Witness("R2: one a N", -3.5, findings=(RIGHT,)),
        Witness("b", findings=(OPEN,)),
        Witness("bad", -3.5, Uncovered.UNREADABLE),
    ]
    assert opened == ["a", "a", "bad"]
