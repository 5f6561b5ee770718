"""Run records and decisions: each field is written under its own key, and comes back."""

import hashlib
import tomllib
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.toml_file import read_toml
from tcdsl.model.diagnostic import InputError
from tcdsl.model.verdicts import DecisionKind, Evidence, Status
from tcdsl.results.binding import Binding
from tcdsl.results.checksums import dump_with_checksum, has_right_checksum
from tcdsl.results.decisions import (
    Change,
    Closure,
    Decision,
    Decisions,
    dump_decision,
    load_decisions,
    with_identity,
)
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import Attachment, EvidenceFolder, Log
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.records import (
    RunRecord,
    answers_digest,
    digest_in_name,
    dump_record,
    load_records,
    record_name,
    run_id,
)
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.runs import Run, is_same_form
from tests.support.catalogues import write
from tests.support.runs import decision


@pytest.fixture
def folder(tmp_path):
    def folder(files):
        write(tmp_path / "results/c", files)
        return EvidenceFolder(Folder(tmp_path), "c")

    return folder


def refusals(load, folder):
    with pytest.raises(InputError) as raised:
        load(folder)
    return [(d.code, d.file, d.line, d.message, d.hint) for d in raised.value.diagnostics]


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_a_checksum_is_over_the_sorted_values_and_lines_stay_lines():
    data = dump_with_checksum({"format": 7, "b": "x\ny", "a": date(2026, 3, 2)})
    checksum = sha256('{"a": "2026-03-02", "b": "x\\ny", "format": 7}')
    assert (
        data.decode() == f'format = 7\nb = """\nx\ny"""\na = 2026-03-02\nchecksum = "{checksum}"\n'
    )
    for stored, is_right in ((data, True), (data.replace(b"x", b"z"), False)):
        assert has_right_checksum(read_toml(stored, "f", versioned=False)) is is_right


RUN = Run(
    "1d", "T", "1.0", "f1", "v1", "c", Equipment("Loco", "4.2", "Other"), Evidence.REPLAY,
    {"s1": "ok", "rec_u": "high", "rec_t": 2.5, "p_date": "2026-03-02"},
    Attachment("forms/a.xlsx", "0123456789"),
    additions=(Addition(AdditionKind.COMMENT, "late", "1", "H14", "soon"),),
    attachments=(Attachment("evidence/scan.pdf", "5c"),),
    logs=(Log("a.jru", "10", "logs/a.jru", 7),),
    requirements={"R.1": "It halts."},
    passed_when_collected=True,
    file="results/c/r.toml",
)  # fmt: skip
RECORD = RunRecord(RUN, 2, Attachment("handouts/h.json", "4a"), 3, ("1d", "2d"))
OLD_RECORD = 'case = "T"\nversion = "1.0"\nfingerprint = "f1"\nevidence = "line"\nsource = { file = "a.xlsx", sha256 = "01" }\n'


def test_the_keys_of_a_record():
    stored = tomllib.loads(dump_record(RECORD, Status.OK, ["a note"]).decode())
    del stored["checksum"]
    assert stored == {
        "format": 2, "id": "1d", "case": "T", "version": "1.0", "fingerprint": "f1", "variant": "v1",
        "campaign": "c", "vehicle": "Loco", "configuration": "4.2", "typed-instead": "Other",
        "evidence": "replay",
        "attachments": [{"file": "evidence/scan.pdf", "sha256": "5c"}],
        "logs": [{"name": "a.jru", "file": "logs/a.jru", "size": 7, "sha256": "10"}],
        "additions": [{"kind": "comment", "step": "1", "place": "H14", "text": "late", "was": "soon"}],
        "source": {"file": "forms/a.xlsx", "sha256": "0123456789", "sheet": 3, "runs": ["1d", "2d"]},
        "when-collected": {"status": "ok", "flags": ["a note"]},
        "answers": {"s1": "ok"},
        "records": {"t": 2.5, "u": "high"},
        "protocol": {"date": "2026-03-02"},
        "requirements": {"R.1": "It halts."},
        "handout": {"file": "handouts/h.json", "sha256": "4a"},
    }  # fmt: skip


@pytest.mark.parametrize("status", Status)
def test_a_record_comes_back_whole(folder, status):
    (record,) = load_records(folder({"r.toml": dump_record(RECORD, status, [])}))
    assert record == replace(RECORD, run=replace(RUN, passed_when_collected=status.is_pass))
    assert repr(record.run.additions) == repr(RUN.additions)


def test_what_a_record_of_format_1_leaves_out(folder):
    text = (
        OLD_RECORD + 'additions = [{ text = "x" }]\nlogs = [{ name = "l" }]\n[answers]\ns1 = "ok"'
    )
    named, renamed = load_records(folder({"T_01234567_abcd.toml": text, "renamed.toml": text}))
    run = Run(
        sha256("01 T abcd")[:8], "T", "1.0", "f1", "", "", Equipment(), Evidence.LINE, {"s1": "ok"},
        Attachment("a.xlsx", "01"), (Addition(AdditionKind.TEXT, "x"),), logs=(Log("l"),),
        file="results/c/T_01234567_abcd.toml",
    )  # fmt: skip
    assert named == RunRecord(run, 1)
    assert renamed.run.id == run_id("T", run.source, answers_digest(run.answers))


@pytest.mark.parametrize("start", ["format = 2\n", 'checksum = "0"\n'])
def test_a_record_cannot_shed_its_checksum(folder, start):
    (record,) = load_records(folder({"r.toml": start + OLD_RECORD}))
    assert record.is_edited is True


def test_every_record_that_cannot_be_read_is_named(folder):
    files = {
        "a.toml": "",
        "b.toml": OLD_RECORD + '[records]\nt = true\n[[additions]]\nkind = "zzz"',
    }
    hint = "restore it from git, or delete it and collect its form again"
    kinds = "write " + " or ".join(f"`{kind}`" for kind in AdditionKind)
    keys = ("case", "version", "fingerprint", "evidence", "source")
    assert refusals(load_records, folder(files)) == [
        *(
            ("run-record", "results/c/a.toml", 1, f"the run record has no `{key}`", hint)
            for key in keys
        ),
        ("run-record", "results/c/b.toml", 7, "`t` must be a number", None),
        ("run-record", "results/c/b.toml", 9, "`kind` cannot be `zzz`", kinds),
    ]


def test_the_name_of_a_record():
    digest = sha256(repr(RUN.answers))[:4]
    name = record_name("U", RUN)
    assert (name, digest_in_name(name)) == (f"U_2026-03-02_01234567_{digest}.toml", digest)
    assert (
        record_name("U", replace(RUN, answers={})) == f"U_undated_01234567_{sha256('{}')[:4]}.toml"
    )
    assert digest_in_name(f"{name}.bak") == ""


SAVED_AGAIN = Attachment("forms/b.XLSX", "ff")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"id": "2d", "source": SAVED_AGAIN}, True),
        ({"equipment": Equipment()}, True),
        ({"equipment": Equipment(), "source": SAVED_AGAIN}, False),
        ({"source": Attachment("a.docx", "ff")}, False),
        ({"case": "U"}, False),
        ({"version": "2"}, False),
        ({"fingerprint": "f2"}, False),
        ({"variant": ""}, False),
        ({"evidence": Evidence.LINE}, False),
        ({"answers": {}}, False),
        ({"additions": ()}, False),
    ],
)
def test_which_forms_are_the_same(changes, expected):
    assert is_same_form(RUN, replace(RUN, **changes)) is expected


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("C:\\logs\\a b.jru; /mnt/c,d.jru, X\ne/", ["a b.jru", "c,d.jru", "X", "e/", "v.mp4"]),
        (" - ; – ;/; - / -;v.mp4", ["v.mp4"]),
    ],
)
def test_the_logs_that_a_form_names(typed, names):
    assert replace(RUN, answers={"p_jru": typed, "p_camcorder": "v.mp4"}).log_names() == names


MADE = datetime(2026, 3, 2, 10, tzinfo=timezone(timedelta(hours=1)))
DECISION = Decision(
    DecisionKind.CARRY_OVER, "T", ("1d", "2d"), "Office", "Agreed", MADE,
    Binding("U", "1.1", "f2", "v2", "d", Equipment("Loco", "4.3")),
    {"R.1": "It halts."},
    (Change("step 1", "acts", "moves"),),
    (Addition(AdditionKind.COMMENT, "late", "1"),),
    Closure("Slow", "IA-1", "Slowly", "Operator", True),
    "d1", "results/c/decisions/d.toml",
)  # fmt: skip
BARE_DECISION = 'id = "d1"\nkind = "close"\ncase = "T"\nabout = "1d"\nby = "Office"\nreason = "Agreed"\nmade = "2026-03-02T10:00"\n'


def test_the_keys_of_a_decision():
    stored = tomllib.loads(dump_decision(DECISION).decode())
    del stored["checksum"]
    assert stored == {
        "format": 1, "id": "d1", "kind": "carry-over", "case": "T", "about": ["1d", "2d"],
        "by": "Office", "made": "2026-03-02T10:00:00+01:00", "reason": "Agreed",
        "seen": [{"kind": "comment", "step": "1", "text": "late"}],
        "closure": {"cause": "Slow", "analysis": "IA-1", "condition": "Slowly", "responsible": "Operator", "as-specified": True},
        "changes": [{"what": "step 1", "old": "acts", "new": "moves"}],
        "to": {"case": "U", "version": "1.1", "fingerprint": "f2", "variant": "v2", "campaign": "d", "vehicle": "Loco", "configuration": "4.3"},
        "requirements": {"R.1": "It halts."},
    }  # fmt: skip


def test_a_decision_comes_back_whole(folder):
    assert load_decisions(folder({"decisions/d.toml": dump_decision(DECISION)})).all == [DECISION]


def test_a_decision_that_was_written_by_hand(folder):
    text = BARE_DECISION + 'seen = [{ text = "x" }]\nclosure = { cause = "Slow" }'
    assert load_decisions(folder({"decisions/d.toml": text})).all == [
        Decision(
            DecisionKind.CLOSE, "T", ("1d",), "Office", "Agreed", MADE.replace(tzinfo=UTC),
            seen=(Addition(AdditionKind.TEXT, "x"),), closure=Closure("Slow", ""),
            id="d1", file=DECISION.file, is_edited=True,
        )
    ]  # fmt: skip


def test_the_name_of_a_decision(folder):
    id = sha256(dump_decision(DECISION).decode())[:8]
    file = f"results/c/decisions/2026-03-02_carry-over_1d_{id}.toml"
    assert with_identity(DECISION, folder({})) == replace(DECISION, id=id, file=file)


def test_every_decision_that_cannot_be_read_is_named(folder):
    files = {"decisions/a.toml": "", "decisions/b.toml": BARE_DECISION.replace("T10:00", " noon")}
    a, b = (f"results/c/{name}" for name in files)
    hint, no_date = "restore the file from git", "`made` is not a date with a time"
    keys = ("id", "kind", "case", "about", "by", "made", "reason")
    assert refusals(load_decisions, folder(files)) == [
        *(("run-record", a, 1, f"the decision has no `{key}`", hint) for key in keys),
        ("run-record", a, 1, no_date, hint),
        ("run-record", b, 7, no_date, hint),
    ]


def test_the_faults_of_decisions():
    decisions = [
        decision("withdraw", "gone", id="A", file="a", is_edited=True),
        decision("merge", "run", "gone", id="B", file="b"),
        decision("withdraw", "B", id="C", file="c"),
    ]
    assert Decisions(decisions).faults({"run"}) == [
        Fault("T", Flag(FlagCode.DECISION_EDITED, detail="a")),
        Fault("T", Flag(FlagCode.RUN_GONE, detail="b"), "gone"),
    ]
