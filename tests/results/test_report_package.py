"""What `report` puts into a package, and what it says if it cannot write it whole."""

import json
from datetime import date
from urllib.parse import unquote

import pytest

from tcdsl.builder.output_folder import Output
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.commands import package_contents
from tcdsl.commands import report as reporting
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.results.package.layout import Reference
from tcdsl.results.package.summary import load_summary
from tests.results.test_package_verify import PACKAGE, collected, office, sha256  # noqa: F401
from tests.support.catalogues import commit, git, write

ROW = b"one row"


@pytest.fixture
def report(office, monkeypatch):  # noqa: F811
    def dossier_files(document, style, meter):
        meter(0, 1)
        yield "dossier.txt", ROW

    monkeypatch.setattr(package_contents, "dossier_files", dossier_files)
    monkeypatch.setattr(package_contents, "write_document_docx", lambda *_: b"statement")

    def run(**options):
        inspection = inspect(locate([office.folder]))
        return reporting.report(inspection, "c", office.folder / "build", **options)

    run.folder, run.package = office.folder, (office.folder / PACKAGE).resolve()
    return run


def summary(report):
    return json.loads((report.package / "summary.json").read_bytes())


def test_the_package_is_known_by_its_sums_and_each_copy_is_counted(report):
    told = []
    reported = report(meter=lambda *count: told.append(count))
    assert reported.sums_sha256 == sha256((report.package / "SHA256SUMS").read_bytes())
    assert (reported.problems, reported.dossier.day) == ([], date.today())
    files = summary(report)["files"]
    copies = len(files.keys() - {".gitattributes", ".gitignore", "dossier.txt", "statement.docx"})
    assert told[-copies - 1 :] == [*((n + 1, copies) for n in range(copies)), (0, 1)]


@pytest.mark.parametrize(
    ("limit", "referenced"), [(8, []), (7, ["50% a.log"]), (0, ["50% a.log", "scan.pdf"])]
)
def test_only_logs_and_attachments_above_the_limit_are_left_out(report, limit, referenced):
    names = report(copy_up_to=limit).dossier.referenced
    assert sorted(name.rpartition("/")[2] for name in names) == referenced
    for name, reference in load_summary(report.package / "summary.json").referenced.items():
        data = (report.folder / "results/c" / name).read_bytes()
        assert reference == Reference(len(data), sha256(data))
    left_out = {"50% a.log", "scan.pdf"} - {
        unquote(path.name) for path in report.package.rglob("*")
    }
    assert sorted(left_out) == referenced


@pytest.mark.slow
def test_a_record_that_git_once_had_is_named(report):
    commit(report.folder, {"results/c/old.toml": ""})
    git(report.folder, "rm", "-q", "results/c/old.toml")
    assert report().dossier.deleted == ["old.toml"]


def test_a_file_that_changes_meanwhile_stops_it(report, monkeypatch):
    copy = reporting.stage_copy

    def changed_first(staging, path, source):
        write(report.folder, {"l.csv": "changed"})
        return copy(staging, path, source)

    monkeypatch.setattr(reporting, "stage_copy", changed_first)
    with pytest.raises(InputError) as refusal:
        report()
    message = "this file changed while the dossier was being written"
    place = Span(str(report.folder.resolve() / "l.csv"))
    assert refusal.value.diagnostics == (error("file", place, message, "try again"),)
    assert not report.package.exists()


def test_a_file_in_the_way_keeps_the_earlier_package(report):
    report()
    write(report.package, {"signed.pdf": "x"})
    _, (obstacle, kept), sums = report()
    message = "nothing was written: the earlier dossier is kept"
    assert (obstacle.file, kept, sums) == (
        str(report.package / "signed.pdf"),
        error("write", Span(str(report.package)), message),
        "",
    )


def test_a_package_that_is_partly_written_must_not_be_handed_in(report, monkeypatch):
    full = error("write", Span("dossier.txt"), "the disk is full")
    monkeypatch.setattr(Output, "commit", lambda *_: ([], [full]))
    message = "this package is only partly written; do not hand it in"
    partly = error("write", Span(str(report.package)), message, "run `tcdsl report` again")
    assert report()[1:] == ([full, partly], "")


def test_what_was_built_before_stays(report, office):  # noqa: F811
    office.run("build", "--only", "scenarios")
    built = set(report.folder.glob("build/scenarios/*"))
    report()
    assert built and built == set(report.folder.glob("build/scenarios/*"))


def test_faults_and_runs_that_are_left_out_are_warned_of(report, office):  # noqa: F811
    office.only("results/c/evidence/*/scan.pdf").unlink()
    write(report.folder, {"results/renamed/a.toml": ""})
    told = [(each.severity, each.file.split("/")[-1]) for each in report().problems]
    assert told == [("warning", "scan.pdf"), ("warning", "renamed")]
    assert load_summary(report.package / "summary.json").strays == ("results/renamed",)
