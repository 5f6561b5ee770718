"""The form is the evidence: whatever happens to the files, no pass is left that it does not show."""

import hashlib
import shutil
import tomllib

import openpyxl
import pytest

from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError
from tcdsl.results.evidence import EvidenceFolder, Log
from tests.support.catalogues import ROOT, write
from tests.support.filling import fill_xlsx
from tests.support.office import CASE, FILES, NOK, OK, Office

RECORD = "results/c/T_2026-03-02_#.toml"
FORM = "results/c/forms/#/run1.xlsx"
EDITED = f"The run record was edited, or disagrees with its form ({RECORD})"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0L9 9"/></svg>'


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def files(office):
    found = [file for judged in office.progress().runs() for file in judged.run.files]
    return [(f.name, f.sha256, f.state, f.was_handed_in) for f in found if f.role != "form"]


def test_a_record_says_what_was_tested(office):
    write(office.folder, {"results/c/logs/a.jru": "log", "scan.pdf": "scan"})
    said = office.collect(
        OK | {"p_jru": r"C:\x\A.JRU; b.jru", "p_camcorder": "-"}, "--evidence", "scan.pdf"
    )
    record = tomllib.loads(office.only("results/c/*.toml").read_text(encoding="utf-8"))
    form = hashlib.sha256((office.folder / "run1.xlsx").read_bytes()).hexdigest()
    handout = hashlib.sha256(office.only("results/c/handouts/*").read_bytes()).hexdigest()
    assert len(record.pop("checksum")) == len(record.pop("fingerprint")) == 64
    assert record == {
        "format": 2,
        "id": said.id,
        "case": "T",
        "version": "1.0",
        "variant": "",
        "campaign": "c",
        "vehicle": "Loco A",
        "configuration": "SW 4.2",
        "typed-instead": "",
        "evidence": "line",
        "attachments": [
            {"file": f"evidence/{sha256('scan')[:8]}/scan.pdf", "sha256": sha256("scan")}
        ],
        "logs": [
            {"name": "A.JRU", "file": "logs/a.jru", "size": 3, "sha256": sha256("log")},
            {"name": "b.jru", "file": "", "size": 0, "sha256": ""},
        ],
        "additions": [],
        "source": {
            "file": f"forms/{form[:8]}/run1.xlsx",
            "sha256": form,
            "sheet": 0,
            "runs": [said.id],
        },
        "handout": {"file": f"handouts/{handout[:16]}.json", "sha256": handout},
        "when-collected": {"status": "ok", "flags": []},
        "answers": {"s1": "ok", "s2": "ok", "result": "ok"},
        "records": {"t": 2},
        "protocol": {
            "camcorder": "-",
            "date": "2026-03-02",
            "end": "10:30",
            "jru": r"C:\x\A.JRU; b.jru",
            "onboard": "Loco A, SW 4.2",
            "start": "10:00",
            "tester": "Team 1",
        },
        "requirements": {"REQ.001.1": "It halts."},
    }


def test_a_record_reads_back_as_its_form_does(office):
    write(office.folder, {"results/c/a.jru": "log", "scan.pdf": "scan"})
    answers = NOK | {"p_jru": "a.jru", "p_onboard": "Tram", "p_remarks": "Größe\n„zwei“ \\ Zeilen"}
    office.collect(answers, "--evidence", "scan.pdf", beside="late")
    (read,), (recorded,) = (office.progress(thorough=flag).runs() for flag in (True, False))
    assert read == recorded
    assert [(a.kind, a.text, a.step, a.place[0]) for a in recorded.run.additions] == [
        ("text", "late", "2", "Z")
    ]


@pytest.mark.parametrize(
    ("answers", "old", "new", "status"),
    [
        (NOK, '"nok"', '"ok"', "nok"),
        (OK, '"ok"', '"nok"', "incomplete"),
        (OK, "2026-03-02", "2026-03-09", "incomplete"),
        (OK, "It halts.", "It stops.", "incomplete"),
        (OK, "format = 2", "format = 1", "incomplete"),
        (
            OK | {"p_onboard": "Tram"},
            'typed-instead = "Tram"',
            'typed-instead = "Loco A SW 4.2"',
            "stale",
        ),
    ],
)
def test_a_record_edited_by_hand(office, answers, old, new, status):
    office.collect(answers)
    office.edit(office.only("results/c/*.toml"), old, new)
    assert office.row() == f"{status} | {EDITED}"


def test_a_record_that_is_moved_to_another_case_leaves_its_form_behind(office):
    office.collect(NOK)
    office.edit(office.only("results/c/*.toml"), 'case = "T"', 'case = "U"')
    assert office.row() == f"nok | A stored form has no run record ({FORM})"


def test_line_ends_and_copies_of_a_record_do_no_harm(office):
    office.collect(OK | {"p_remarks": "two\nlines"})
    record = office.only("results/c/*.toml")
    record.write_bytes(record.read_bytes().replace(b"\n", b"\r\n"))
    shutil.copy(record, record.with_name("z copy.toml"))
    assert (office.row(), len(office.progress().runs())) == ("ok", 1)
    office.edit(record.with_name("z copy.toml"), "Team 1", "Team 2")
    assert office.row() == "incomplete | " + EDITED.replace(RECORD, "results/c/z copy.toml")


def test_a_form_that_is_missing_or_altered_until_it_is_collected_again(office):
    office.collect(OK)
    form = office.only("results/c/forms/*/*")
    form.unlink()
    assert office.row() == f"incomplete | The stored form is missing ({FORM})"
    office.run("collect", "run1.xlsx")
    assert office.row() == "ok"
    fill_xlsx(form, form, {"s2": "nok", "result": "nok"})
    assert office.row() == f"incomplete | The stored form was altered ({FORM})"
    office.run("collect", "run1.xlsx")
    assert office.row() == f"nok | A stored form has no run record ({FORM})"


def test_a_deleted_record_takes_no_failure_away(office):
    office.collect(OK)
    said = office.collect(NOK | {"p_date": "2026-03-09"})
    office.only("results/c/*03-09*.toml").unlink()
    assert office.row() == "nok | A stored form has no run record (results/c/forms/#/run2.xlsx)"
    assert office.run("collect", office.only("results/c/forms/*/run2.xlsx")).id == said.id
    assert office.row() == "nok"


def test_the_deleted_record_of_one_sheet_among_several(office):
    write(office.folder, {"u.tc": CASE.replace("testcase T", "testcase U")})
    office.run("build", "--campaign", "c", "--only", "xlsx", "--jobs", "1")
    book = office.folder / "all.xlsx"
    first, second = openpyxl.load_workbook(
        office.folder / "build/xlsx/all/checklist.xlsx"
    ).sheetnames[1:]
    fill_xlsx(office.folder / "build/xlsx/all/checklist.xlsx", book, OK, first)
    office.run("collect", book)
    fill_xlsx(book, book, NOK, second)
    assert office.run("collect", book).out.count("already collected") == 1
    assert (office.row(), office.row(case="U")) == ("ok", "nok")
    office.only("results/c/T_*.toml").unlink()
    assert (
        office.row() == "incomplete | A stored form has no run record (results/c/forms/#/all.xlsx)"
    )
    shutil.rmtree(office.folder / "results")
    office.run("collect", book)
    office.only("results/c/U_*.toml").unlink()
    assert (
        office.row(case="U") == "nok | A stored form has no run record (results/c/forms/#/all.xlsx)"
    )


def test_what_else_lies_among_the_forms(office):
    office.collect(OK)
    write(
        office.folder / "results/c",
        dict.fromkeys(["forms/Thumbs.db", "forms/~$a.xlsx", "forms/._a.xlsx", "a.xlsx"], "x"),
    )
    assert office.row() == "ok"
    write(office.folder, {"results/c/forms/cut.XLSX": "x"})
    assert office.row() == "incomplete | A stored form cannot be read (results/c/forms/cut.XLSX)"


def test_a_run_that_is_copied_to_another_campaign_does_not_count_there(office):
    write(office.folder, {"campaigns/d.toml": FILES["campaigns/c.toml"]})
    office.collect(OK)
    office.collect(OK, "--campaign", "c", blank=office.blank(None))
    shutil.copytree(office.folder / "results/c", office.folder / "results/d")
    assert (office.row(), office.row("d")) == ("ok", "stale")


def test_a_form_of_no_campaign_is_bound_to_the_one_it_is_collected_for(office):
    office.collect(OK, "--campaign", "c", blank=office.blank(None))
    assert office.row() == "ok"
    office.edit("campaigns/c.toml", "4.2", "5.0")
    assert office.row() == "stale"


def test_logs(office):
    write(office.folder, {"results/c/logs/a.jru": "log"})
    office.collect(OK | {"p_jru": "a.jru, b.jru"})
    never = ("b.jru", "", "missing", False)
    assert (office.row(), files(office)) == (
        "ok",
        [("logs/a.jru", sha256("log"), "present", True), never],
    )
    (office.folder / "results/c/logs").rename(office.folder / "results/c/day 1")
    assert (office.row(), files(office)) == (
        "ok",
        [("day 1/a.jru", sha256("log"), "present", True), never],
    )
    (office.folder / "results/c/day 1/a.jru").unlink()
    assert (
        office.row() == "incomplete | A file that was handed in is missing (results/c/logs/a.jru)"
    )
    write(office.folder, {"results/c/logs/a.jru": "LOG"})
    assert office.row() == "incomplete | A log or scan was altered (results/c/logs/a.jru)"
    assert files(office)[0] == ("logs/a.jru", sha256("log"), "altered", True)


def test_a_log_that_comes_later_is_bound_by_collecting_again(office):
    office.collect(OK | {"p_jru": "a.jru"})
    write(office.folder, {"results/c/a.jru": "log"})
    assert (office.row(), files(office)) == ("ok", [("a.jru", sha256("log"), "present", False)])
    office.run("collect", "run1.xlsx")
    assert files(office) == [("a.jru", sha256("log"), "present", True)]


def test_each_run_keeps_its_own_log_of_one_name(office):
    for day in ("02", "03"):
        write(office.folder, {"fahrt ü#1.jru": day})
        office.collect(
            OK | {"p_date": f"2026-03-{day}", "p_jru": "fahrt ü#1.jru"},
            "--evidence",
            "fahrt ü#1.jru",
        )
    assert files(office) == [
        (f"evidence/{sha256(day)[:8]}/fahrt ü_1.jru", sha256(day), "present", True)
        for day in ("02", "03")
    ]
    write(office.folder / "results/c", {files(office)[0][0]: "other"})
    assert (
        office.row()
        == "incomplete | A log or scan was altered (results/c/evidence/#/fahrt ü_1.jru)"
    )


@pytest.mark.parametrize(
    ("there", "others", "expected"),
    [
        ("mine", [], ("x/T.csv", "present")),
        ("yours", [sha256("yours")], ("T.csv", "missing")),
        ("changed", [sha256("yours")], ("x/T.csv", "altered")),
    ],
)
def test_a_recording_whose_hash_the_report_states(there, others, expected, office):
    from tcdsl.catalogue.files import Folder

    write(office.folder, {"results/c/x/T.csv": there})
    folder, log = EvidenceFolder(Folder(office.folder), "c"), Log("T.csv", sha256("mine"))
    (file,) = folder.check_log(log, others)
    assert (file.name, file.state, file.sha256, file.was_handed_in) == (
        *expected,
        log.sha256,
        False,
    )
    bound = Log("T.csv", log.sha256, "x/T.csv", 4) if there == "mine" else log
    assert folder.bind_log(log, []) == [bound]


def test_a_large_log_is_hashed_for_the_dossier_and_measured_for_the_site(office, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 50_000)
    write(office.folder, {"results/c/a.avi": "a" * 50_001})
    office.collect(OK | {"p_camcorder": "a.avi"})
    assert files(office) == [("a.avi", sha256("a" * 50_001), "present", True)]
    write(office.folder, {"results/c/a.avi": "b" * 50_001})
    statuses = [office.progress(thorough=flag).standings["T"].status for flag in (True, False)]
    assert statuses == ["incomplete", "ok"]
    write(office.folder, {"results/c/a.avi": "a" * 50_002})
    assert office.row() == "incomplete | A log or scan was altered (results/c/a.avi)"


def test_what_the_tester_had_outlives_the_case_its_picture_and_its_words(office):
    write(
        office.folder,
        {"a.svg": SVG, "tcdsl.toml": FILES["tcdsl.toml"] + '[labels.en]\nnok = "bad"\n'},
    )
    office.edit("t.tc", "  goal:", "  status: draft\n  figure: a.svg\n  goal:")
    blank = office.blank()
    office.edit("t.tc", "status: draft", "status: released")
    office.collect(NOK | {"s2": "bad"}, blank=blank)
    (office.folder / "a.svg").unlink()
    write(office.folder, FILES)
    for thorough in (True, False):
        (judged,) = office.progress(thorough=thorough).runs()
        case = judged.run.handout.case
        assert (case.status, case.figures[0].image.data, judged.run.answers["s2"]) == (
            "draft",
            SVG.encode(),
            "nok",
        )
    for damaged in ("x", SVG.replace("9 9", "8 8")):
        office.only("results/c/handouts/*.svg").write_text(damaged)
        office.only("results/c/handouts/*.json").write_text(damaged)
        (judged,) = office.progress(thorough=False).runs()
        assert (judged.run.handout.case.status, judged.run.handout.case.figures[0].image) == (
            "draft",
            None,
        )


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        ("a = 1\n<<<<<<< HEAD\n", ["git has left a merge conflict here"]),
        ("format = 3", ["the file has format 3; this tcdsl reads up to 2"]),
        (
            "",
            [
                f"the run record has no `{key}`"
                for key in ("case", "version", "fingerprint", "evidence", "source")
            ],
        ),
    ],
)
def test_a_record_that_cannot_be_read_stops_everything(office, text, messages):
    write(office.folder, {"results/c/x.toml": text})
    with pytest.raises(InputError) as raised:
        office.progress()
    assert [(d.code, d.file, d.message) for d in raised.value.diagnostics] == [
        ("run-record", "results/c/x.toml", message) for message in messages
    ]


@pytest.fixture
def old(tmp_path):
    """A catalogue with a record of format 1."""
    return Office(shutil.copytree(ROOT / "tests/formats/1/catalogue", tmp_path / "old"), {})


OLD_EDITED = (
    "The run record was edited, or disagrees with its form (results/k/Alt_1_2026-03-03_#.toml)"
)


@pytest.mark.parametrize(
    ("file", "before", "after", "row"),
    [
        ("fall.tc", "freigegeben", "Entwurf\n  Verfasser: Ein Büro", "ok"),
        ("fall.tc", "  Status:", "  Sprache: en\n  Status:", "ok"),
        ("fall.tc", "Der Zug hält", "Er hält", "stale"),
        ("campaigns/k.toml", 'configuration = "1"', 'configuration = "2"', "stale"),
        ("campaigns/k.toml", "Ton = true", "Ton = false", "stale"),
        ("results/k/*.toml", "v = 38.5", "v = 30", f"incomplete | {OLD_EDITED}"),
        ("results/k/*.toml", "2026-03-03", "2026-03-04", f"incomplete | {OLD_EDITED}"),
        ("results/k/*.toml", '"1.10"', '"1.11"', f"incomplete | {OLD_EDITED}"),
        ("results/k/*.toml", '"line"', '"replay"', f"incomplete | {OLD_EDITED}"),
    ],
)
def test_a_record_of_format_1(old, file, before, after, row):
    old.edit(old.only(file), before, after)
    assert old.row("k", "Alt_1") == row


def test_a_better_reading_of_an_old_form_is_no_tampering(old, monkeypatch):
    from tcdsl.results.returned import entries

    monkeypatch.setattr(entries, "to_number", lambda _: 39.0)
    assert old.row("k", "Alt_1") == "ok"
    monkeypatch.setattr(entries, "to_number", lambda _: 41.0)
    assert old.row("k", "Alt_1") == "incomplete"


def test_an_old_record_stands_in_for_its_missing_form(old):
    old.only("results/k/forms/*/*").unlink()
    assert (
        old.row("k", "Alt_1")
        == "incomplete | The stored form is missing (results/k/forms/#/run.docx)"
    )
    (judged,) = old.progress("k").runs()
    assert (judged.run.handout.is_exact, judged.run.passed_when_collected) == (False, True)


def test_git_may_have_converted_the_line_ends_of_an_old_log(old):
    attachment = f'attachments = [{{ file = "a.csv", sha256 = "{sha256("a" + chr(10))}" }}]'
    old.edit(old.only("results/k/*.toml"), "attachments = []", attachment)
    for data, row in (
        ("a\r\n", "ok"),
        ("b\n", "incomplete | A log or scan was altered (results/k/a.csv)"),
    ):
        write(old.folder, {"results/k/a.csv": data})
        assert old.row("k", "Alt_1") == row


def test_an_old_record_keeps_its_id_when_evidence_is_added(old):
    (before,) = old.progress("k").runs()
    write(old.folder, {"scan.pdf": "scan"})
    said = old.run("collect", old.only("results/k/forms/*/*"), "--evidence", "scan.pdf")
    (after,) = old.progress("k").runs()
    assert (said.id, after.run.id, after.run.file) == (
        before.run.id,
        before.run.id,
        before.run.file,
    )
    assert (old.row("k", "Alt_1"), len(after.run.attachments)) == ("ok", 1)
