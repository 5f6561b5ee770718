"""From a filled form to its run, and from the stored forms to the ledger.

A stored form is here a line of JSON, which is much quicker to read than a workbook.
"""

import hashlib
import io
import json
from dataclasses import replace

import pytest
from PIL import Image as Picture

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.verdicts import Evidence, Status
from tcdsl.results import ledger
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.decisions import dump_decision
from tcdsl.results.equipment import Equipment
from tcdsl.results.evidence import Attachment, EvidenceFolder, Log
from tcdsl.results.flags import Fault, Flag, FlagCode
from tcdsl.results.handout import handout_json, handout_of, pack_handout
from tcdsl.results.kept_handouts import KeptHandouts, files_of_handout
from tcdsl.results.ledger import ledger_in, open_ledger
from tcdsl.results.reading import CasesByName, FormReader
from tcdsl.results.records import RunRecord, answers_digest, dump_record, run_id
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.filled import Filled, is_touched
from tcdsl.results.runs import Run
from tcdsl.results.vehicle import stamp_of
from tests.support.catalogues import HEAD, case_of, write
from tests.support.runs import decision

TEXT = (
    HEAD
    + """  formerly: S
feature F: fast
feature G: green
step 1
  check DMI
    record t [s]: Delay
    if F
      - a
    if not F
      - b
    if G
      - c
"""
)
CASE = case_of(TEXT)
CAMPAIGN = Campaign("c", vehicle="Loco", features={"F": True})
OTHER = Campaign("d", vehicle="Tram")
STAMP = stamp_of(CASE, CAMPAIGN)
HANDOUT = handout_of(CASE, CAMPAIGN, HouseStyle())
ASSUMED = replace(HANDOUT, is_exact=False)
SOURCE = Attachment("forms/a.xlsx", "5a")
NOTE = Addition(AdditionKind.TEXT, "late")


def reader_of(folder, files, write_blank=None):
    return FormReader(inspect(locate([write(folder, {"tcdsl.toml": ""} | files)])), write_blank)


@pytest.fixture
def reader(tmp_path):
    return reader_of(
        tmp_path, {"t.tc": TEXT}, lambda handout, style, ending, _notes: (handout.is_exact, ending)
    )


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({"p_tester": ["Team"], "s1": [None, " "]}, False),
        ({"p_tester": ["Team"], "s1": [None, "ok"]}, True),
        ({"p_remarks": ["late"]}, True),
        ({"rec_t": [0]}, True),
    ],
)
def test_what_makes_a_form_a_run(entries, expected):
    assert is_touched(Filled(STAMP, entries)) is expected
    assert is_touched(Filled(STAMP, entries, additions=[NOTE])) is True


def test_a_present_id_wins_over_a_former_one():
    later, named = replace(CASE, id="U"), replace(CASE, id="S")
    assert [CasesByName(cases).get("S") for cases in ([CASE, later], [named, CASE], [])] == [
        CASE,
        named,
        None,
    ]


def test_which_handout_a_form_is_read_with(reader):
    carried, kept = (replace(HANDOUT, labels={"ok": word}) for word in ("carried", "kept"))
    older = handout_of(replace(CASE, version="0.9"), CAMPAIGN, HouseStyle())
    for packed, others, expected in [
        (pack_handout(carried), [kept], carried),
        (pack_handout(older), [kept], kept),
        ("damaged", [older, kept], kept),
        ("", [older], ASSUMED),
    ]:
        assert reader.handout(Filled(STAMP, handout=packed), CAMPAIGN, others) == expected


@pytest.mark.parametrize(
    ("case", "campaign", "changes"),
    [
        (replace(CASE, id="S", version="0.9", language="de"), CAMPAIGN, {}),
        (CASE, CAMPAIGN, {"language": "fr", "variant": ""}),
        (CASE, DEFAULT, {}),
    ],
)
def test_a_handout_is_made_from_the_catalogue_as_the_stamp_says(reader, case, campaign, changes):
    found = reader.assumed_handout(replace(stamp_of(case, campaign), **changes), CAMPAIGN)
    assert found == replace(handout_of(case, campaign, HouseStyle()), is_exact=False)


@pytest.mark.parametrize("field", ["case", "fingerprint", "variant"])
def test_no_handout_is_made_that_the_stamp_does_not_vouch_for(reader, field):
    assert reader.assumed_handout(replace(STAMP, **{field: "0"}), CAMPAIGN) is None


def test_each_blank_is_written_once(tmp_path):
    calls = []
    reader = reader_of(tmp_path, {"t.tc": TEXT}, lambda *call: calls.append(call) or len(calls))
    asked = [
        (HANDOUT, ".PDF"),
        (HANDOUT, ".pdf"),
        (ASSUMED, ".pdf"),
        (HANDOUT, ".xlsx"),
        (None, ".pdf"),
    ]
    assert [reader.blank(*each) for each in asked] == [1, 1, 2, 3, None]
    assert calls[0] == (HANDOUT, reader.inspection.style, ".pdf", True)


def test_the_run_of_a_form(reader):
    entries = {"s1": ["fine"], "rec_t": ["1,5"], "p_jru": ["a.jru; b.jru"], "p_onboard": ["Loco 7"]}
    form = Filled(
        STAMP,
        entries,
        Evidence.REPLAY,
        additions=[NOTE],
        logs={"a.jru": "10"},
        features={"F": True},
    )
    handout = replace(HANDOUT, labels={"ok": "fine"})
    answers = {
        "s1": "ok",
        "rec_t": 1.5,
        "p_jru": "a.jru; b.jru",
        "p_onboard": "Loco 7",
        "s1_b2": "na",
    }
    assert reader.run(form, handout, OTHER, SOURCE) == Run(
        run_id("T", SOURCE, answers_digest(answers)), "T", "1.0", STAMP.fingerprint, STAMP.variant, "c",
        Equipment("Loco"), Evidence.REPLAY, answers, SOURCE, (NOTE,), handout, logs=(Log("a.jru", "10"), Log("b.jru")),
    )  # fmt: skip


@pytest.mark.parametrize("handout", [HANDOUT, None])
def test_a_form_of_no_campaign_is_of_the_one_that_collects_it(reader, handout):
    run = reader.run(Filled(stamp_of(CASE, DEFAULT), {"rec_t": ["2"]}), handout, OTHER, SOURCE)
    assert (run.campaign, run.equipment, run.answers) == ("d", Equipment("Tram"), {"rec_t": 2.0})


def picture(format):
    Picture.new("RGB", (9, 9)).save(buffer := io.BytesIO(), format)
    return buffer.getvalue()


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def test_a_handout_is_kept_with_its_pictures(tmp_path):
    pictures = {"png": picture("PNG"), "jpg": picture("JPEG")}
    text = TEXT.replace("  goal:", "  figure: a.png\n  figure: a.jpg\n  goal:")
    reader = reader_of(
        tmp_path, {"t.tc": text} | {f"a.{ending}": data for ending, data in pictures.items()}
    )
    handout = handout_of(reader.cases.get("T"), CAMPAIGN, HouseStyle())
    assert reader.handout(Filled(STAMP, handout=pack_handout(handout)), CAMPAIGN) == handout
    own, files = files_of_handout(handout)
    contents = {"json": handout_json(handout), **pictures}
    assert files == {
        f"handouts/{sha256(data)[:16]}.{ending}": data for ending, data in contents.items()
    }
    assert own == Attachment(next(iter(files)), sha256(contents["json"]))

    def load(stored, images):
        return KeptHandouts(EvidenceFolder(Folder(tmp_path), "c"), images).load(stored)

    write(tmp_path / "results/c", {own.file: files[own.file], "x.json": b"{}"})
    assert load(own, reader.images) == handout
    assert [figure.image for figure in load(own, {}).case.figures] == [None, None]
    write(
        tmp_path / "results/c", files | {f"handouts/{sha256(pictures['jpg'])[:16]}.png": b"damaged"}
    )
    assert load(own, {}) == handout
    assert [
        load(each, {})
        for each in (None, replace(own, sha256="0"), Attachment("x.json", sha256(b"{}")))
    ] == [None] * 3


OK, NOK = {"result": "ok"}, {"result": "nok"}
FORM, RECORD = "results/c/forms/a.xlsx", "results/c/r.toml"
EDITED = Flag(FlagCode.RECORD_EDITED, detail=RECORD)


def filled(sheet):
    """Besides the answers, a sheet may state its `campaign` and its `evidence`."""
    stamp = replace(STAMP, campaign=sheet.get("campaign", "c"))
    entries = {key: [value] for key, value in sheet.items() if key not in ("campaign", "evidence")}
    return Filled(stamp, entries, Evidence(sheet.get("evidence", "line")))


class Results:
    def __init__(self, reader):
        self.reader, self.root = reader, reader.inspection.location.root / "results/c"
        self.blanks = []
        """What was offered as the blank, for each file that was read."""

    def read_forms(self, data, file, ending, blank):
        assert (file[:10], ending) == ("results/c/", ".xlsx")
        self.blanks.append(blank(filled({})))
        if not data.startswith(b"["):
            raise InputError(error("file", Span(file), "it is no form"))
        return [filled(sheet) for sheet in json.loads(data)]

    def store(self, content, file=SOURCE.file):
        data = json.dumps(content).encode()
        write(self.root, {file: data})
        return Attachment(file, sha256(data))

    def record(self, source, answers, sheet=0, others=(), **changes):
        own, files = files_of_handout(HANDOUT)
        run = self.reader.run(filled(answers), HANDOUT, CAMPAIGN, source)
        run = replace(
            run,
            **{
                "id": "1d",
                "file": RECORD,
                "requirements": {"R": "r"},
                "passed_when_collected": True,
            }
            | changes,
        )
        write(
            self.root,
            files
            | {
                "r.toml": dump_record(RunRecord(run, 2, own, sheet, ("1d", *others)), Status.OK, [])
            },
        )
        return run

    def old_record(self, source, answers, name="r.toml", **changes):
        values = {
            "case": "T",
            "version": "1.0",
            "fingerprint": STAMP.fingerprint,
            "variant": STAMP.variant,
            "evidence": "line",
        } | changes
        lines = [f'{key} = "{value}"' for key, value in values.items()]
        lines += [f'source = {{ file = "{source.file}", sha256 = "{source.sha256}" }}']
        lines += [
            f'{"protocol." + key[2:] if key[:2] == "p_" else "answers." + key} = "{value}"'
            for key, value in answers.items()
        ]
        write(self.root, {name: "\n".join(lines)})

    def open(self, **options):
        self.blanks.clear()
        return open_ledger(self.reader, CAMPAIGN, **options)

    def rows(self, **options):
        return [(run.answers.get("result"), *run.faults) for run in self.open(**options).runs]


@pytest.fixture
def results(reader, monkeypatch):
    results = Results(reader)
    monkeypatch.setattr(ledger, "read_forms", results.read_forms)
    return results


def test_the_form_gives_the_answers_and_the_record_the_rest(results):
    source, scan = (
        results.store([{}, NOK | {"p_jru": "a; b", "campaign": ""}]),
        results.store("scan", "a"),
    )
    bound = Log("a", scan.sha256, "a", 6)
    recorded = results.record(
        source, OK, 1, campaign="d", equipment=Equipment("Tram"), attachments=(scan,), logs=(bound,)
    )
    found = results.open()
    (run,) = found.runs
    assert replace(run, files=()) == replace(
        recorded, answers=NOK | {"p_jru": "a; b"}, logs=(bound, Log("b"))
    )
    assert [(f.role, f.name, f.state) for f in run.files] == [
        ("form", SOURCE.file, "present"),
        ("attachment", "a", "present"),
        ("log", "b", "missing"),
    ]
    assert (found.campaign, found.records["1d"].sheet, results.blanks) == (
        CAMPAIGN,
        1,
        [(True, ".xlsx")],
    )


def test_a_quick_look_reads_a_form_only_if_something_is_amiss(results):
    source = results.store([NOK])
    results.record(source, OK)
    assert (results.rows(thorough=False), results.blanks) == ([("ok",)], [])
    next(results.root.glob("handouts/*")).unlink()
    assert (results.rows(thorough=False), results.blanks) == ([("nok",)], [(False, ".xlsx")])
    results.record(source, OK, others=["2d"])
    assert results.rows(thorough=False) == [("nok",)]
    results.record(source, OK, campaign="d")
    write(results.root, {"r.toml": (results.root / "r.toml").read_bytes().replace(b'"r"', b'"x"')})
    assert (results.rows(thorough=False), results.open().runs[0].campaign) == (
        [("nok", EDITED)],
        "c",
    )


def test_only_a_thorough_look_hashes_a_large_scan(results, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 9000)
    scan = replace(results.store("x" * 9000, "scan"), sha256="0")
    results.record(results.store([OK]), OK, attachments=(scan,))
    altered = Flag(FlagCode.FILE_ALTERED, detail="results/c/scan")
    assert (results.rows(), results.rows(thorough=False)) == ([("ok", altered)], [("ok",)])


def test_the_ledger_of_any_folder_is_thorough_and_counts_the_records(results, tmp_path):
    results.record(results.store([NOK]), OK)
    write(
        results.root,
        {
            "z.toml": (results.root / "r.toml").read_bytes(),
            "decisions/d.toml": dump_decision(decision("merge", "1d", "gone")),
        },
    )
    calls = []
    found = ledger_in(
        EvidenceFolder(Folder(tmp_path), "c"),
        results.reader,
        CAMPAIGN,
        lambda *call: calls.append(call),
    )
    assert ([(run.answers, run.file) for run in found.runs], calls, len(results.blanks)) == (
        [(NOK, RECORD)],
        [(1, 2), (2, 2)],
        1,
    )
    assert ([d.id for d in found.decisions.all], [fault.run for fault in found.faults]) == (
        ["D"],
        ["gone"],
    )


def test_a_record_whose_form_cannot_be_had(results):
    results.record(results.store("no form"), OK)
    assert results.rows() == [("ok", Flag(FlagCode.FORM_UNREADABLE, detail=FORM))]
    results.store([NOK])
    assert results.rows() == [("ok", Flag(FlagCode.FORM_ALTERED, detail=FORM))]
    results.record(results.store([NOK]), OK, 1)
    assert results.rows() == [("ok", EDITED), ("nok", Flag(FlagCode.NO_RECORD, detail=FORM))]


def test_forms_with_no_record(results):
    foreign = NOK | {"campaign": "d"}
    results.record(results.store([foreign, OK]), OK, 1)
    second = results.store([OK, NOK, NOK, foreign | {"result": "okmb"}], "forms/b.XLSX")
    for name in ("forms/c.xlsx", "forms/~$c.xlsx", "forms/.c.xlsx", "forms/c.txt", "c.xlsx"):
        results.store("no form", name)
    no_record = Flag(FlagCode.NO_RECORD, detail="results/c/forms/b.XLSX")
    assert results.rows() == [("ok",), ("nok", no_record), ("okmb", no_record)]
    found = results.open()
    assert found.runs[1].source == second
    assert found.faults == [
        Fault("", Flag(FlagCode.FORM_UNREADABLE, detail="results/c/forms/c.xlsx"))
    ]


DATED = OK | {"p_date": "2026-03-02", "p_start": "10:00", "p_end": "11:00"}


@pytest.mark.parametrize(
    ("sheet", "answers", "changes", "is_edited"),
    [
        (OK, OK, {}, False),
        (OK, DATED, {}, True),
        (OK | {"s1": "nok"}, OK, {}, True),
        (OK | {"evidence": "replay"}, DATED, {"evidence": "replay"}, False),
        (OK, OK, {"evidence": "replay"}, True),
        *((OK, OK, {key: "0"}, True) for key in ("version", "fingerprint", "variant")),
    ],
)
def test_a_record_of_format_1_must_agree_with_its_form(results, sheet, answers, changes, is_edited):
    results.old_record(results.store([sheet]), answers, **changes)
    assert results.rows(thorough=False) == [("ok", EDITED) if is_edited else ("ok",)]


def test_a_record_of_format_1_is_of_the_likest_form_as_it_was_read_then(results):
    then = {"s1": "ok", "result": "ok", "p_line": "7"}
    source = results.store([NOK | {"campaign": "d"}, then | {"p_line": "8"}])
    results.old_record(
        source, dict(reversed(then.items())), f"T_01234567_{answers_digest(then)}.toml"
    )
    found = results.open()
    (run,) = found.runs
    assert (run.answers["p_line"], run.faults, run.campaign, found.records[run.id].sheet) == (
        "8",
        (),
        "c",
        1,
    )


def test_a_record_of_format_1_stands_in_for_its_form(results):
    results.old_record(SOURCE, OK | {"p_jru": "a.jru", "p_onboard": "Tram"})
    (run,) = results.open().runs
    assert (run.campaign, run.equipment, run.handout, run.logs) == (
        "c",
        Equipment(typed="Tram"),
        ASSUMED,
        (Log("a.jru"),),
    )
    assert run.faults == (Flag(FlagCode.FORM_MISSING, detail=FORM),)


def test_only_format_1_may_have_other_line_ends(results):
    source = Attachment(SOURCE.file, sha256(b'[{"result": "ok"}]\n'))
    write(results.root, {source.file: b'[{"result": "ok"}]\r\n'})
    results.old_record(source, OK)
    assert [file.state for file in results.open().runs[0].files] == ["present"]
    results.record(source, OK)
    assert [file.state for file in results.open().runs[0].files] == ["altered"]


def test_another_campaigns_sheet_hides_no_later_one(results):
    results.record(results.store([OK, OK | {"campaign": "d"}, NOK]), OK)
    assert results.rows() == [("ok",), ("nok", Flag(FlagCode.NO_RECORD, detail=FORM))]


def test_the_only_form_of_a_case_counts_with_no_record(results):
    results.store([NOK])
    assert results.rows() == [("nok", Flag(FlagCode.NO_RECORD, detail=FORM))]


@pytest.mark.parametrize(("is_bound", "state"), [(True, "missing"), (False, "altered")])
def test_a_log_of_the_same_name_may_be_another_logs_file(results, is_bound, state):
    there = results.store("log", "a")
    logs = (Log("a", "0"), Log("b", there.sha256 if is_bound else "1"))
    results.record(results.store([OK]), OK, logs=logs)
    assert results.open().runs[0].files[1].state == state


def test_an_old_record_of_other_features_gets_no_handout(results):
    results.old_record(SOURCE, OK, variant="0")
    assert results.open().runs[0].handout is None


def test_a_value_is_read_by_the_unit_that_the_tester_had(reader):
    then = handout_of(case_of(TEXT.replace("[s]", "[min]")), CAMPAIGN, HouseStyle())
    assert reader.run(Filled(STAMP, {"rec_t": ["2 min"]}), then, CAMPAIGN, SOURCE).answers == {
        "rec_t": 2.0
    }
