"""A package stands alone, and `verify` names each kind of change, even if the sums were made to fit."""

import hashlib
import io
import json
import shutil
import subprocess
import zipfile
from datetime import date, timedelta

import pytest
from pypdf import PdfReader, PdfWriter

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.git import Revision
from tcdsl.commands import package_contents, report
from tcdsl.model.limits import MB
from tcdsl.writers.document import Listing, text_of
from tests.support.catalogues import write
from tests.support.documents import need
from tests.support.office import NOK, OK, Office

PACKAGE = "build/report/c"


def tables_as_text(document, style, progress):
    rows = [row for part in document.parts if isinstance(part, Listing) for row in part.rows]
    yield "dossier.txt", "\n".join(" | ".join(map(text_of, row)) for row in rows).encode()


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(package_contents, "dossier_files", tables_as_text)


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def refit(package, *, summary):
    hashes = {name: sha256(data) for name, data in contents(package).items()}
    del hashes["SHA256SUMS"]
    if summary:
        del hashes["summary.json"]
        values = json.loads((package / "summary.json").read_bytes()) | {"files": hashes}
        (package / "summary.json").write_text(json.dumps(values))
        hashes["summary.json"] = sha256((package / "summary.json").read_bytes())
    (package / "SHA256SUMS").write_bytes("".join(f"{h}  {n}\n" for n, h in hashes.items()).encode())


def reported(office, *options):
    said = office.run("report", "--campaign", "c", *options)
    assert said.status == 0, said.err
    return office.folder / PACKAGE


@pytest.fixture(scope="module")
def collected(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("office"))
    write(office.folder, {"results/c/50% a.log": "one\ntwo\n", "scan.pdf": "scan"})
    office.collect(NOK | {"p_jru": "50% a.log"}, "--evidence", "scan.pdf")
    office.decide("withdraw", office.collect(OK | {"p_date": "2026-03-09"}).id)
    return office.folder


@pytest.fixture
def office(collected, tmp_path):
    return Office(shutil.copytree(collected, tmp_path / "office"), {})


def test_a_zipped_copy_verifies_without_the_catalogue(quick, office, tmp_path):
    said = office.run("report", "--campaign", "c")
    archive = shutil.make_archive(tmp_path / "sent", "zip", office.folder / PACKAGE)
    shutil.unpack_archive(archive, tmp_path / "copy")
    shutil.rmtree(office.folder)
    write(tmp_path / "copy", {"forms/Thumbs.db": "x", "~$ssier.docx": "x"})
    before = contents(tmp_path)
    verified = Office(tmp_path, {}).run("verify", "copy")
    assert (verified.status, verified.err) == (0, "")
    assert "(cases: 1, runs: 2, requirements: 1, deviations: 1, types: 0)" in verified.out
    line = f"SHA-256 of SHA256SUMS: {sha256(before['copy/SHA256SUMS'])}\n"
    assert line in said.err and line in verified.out
    assert contents(tmp_path) == before


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="needs sha256sum")
def test_it_survives_git_with_the_line_ends_of_windows(quick, office, tmp_path):
    write(tmp_path / "repo", {".gitignore": "*.log\n"})
    shutil.copytree(reported(office), tmp_path / "repo/sent")
    git = [
        need("git"),
        "-c",
        "core.autocrlf=true",
        "-c",
        "user.name=x",
        "-c",
        "user.email=x@example.org",
    ]
    for command in ("init", "add .", "commit -m x", "clone . ../clone"):
        subprocess.run([*git, *command.split()], cwd=tmp_path / "repo", check=True)
    subprocess.run(
        ["sha256sum", "--strict", "-c", "SHA256SUMS"], cwd=tmp_path / "clone/sent", check=True
    )
    assert office.run("verify", tmp_path / "clone/sent").status == 0


@pytest.mark.parametrize(
    ("pattern", "old", "new", "named"),
    [
        ("runs/T_2026-03-02*", b's2 = "nok"', b's2 = "ok"', "dossier.txt"),
        ("decisions/*", b"As agreed", b"As wished", "dossier.txt"),
        ("forms/*/run1.xlsx", b"PK", b"KP", "dossier.txt"),
        ("other/*", b"one", b"ten", "dossier.txt"),
        ("evidence/*/scan.pdf", b"scan", b"scam", "dossier.txt"),
        (
            "catalogue/t.tc",
            b"brakes",
            b"coasts",
            "case T: the summary says `nok`, but the forms give `stale`",
        ),
        ("catalogue/campaigns/c.toml", b"4.2", b"5.0", "but the forms give `stale`"),
        ("catalogue/l.csv", b"halts", b"rolls", "dossier.txt"),
        (
            "summary.json",
            b'"T": "nok"',
            b'"T": "ok"',
            "case T: the summary says `ok`, but the forms give `nok`",
        ),
        ("summary.json", b'"date": "20', b'"date": "21', "dossier.txt"),
        ("summary.json", b'"tcdsl": "', b'"tcdsl": "0', "cannot check the pages"),
        ("summary.json", b'"git"', b'"got"', "not a summary"),
        ("dossier.txt", b"nok", b"ok", "but the forms give"),
    ],
)
def test_a_change_is_found_however_much_is_made_to_fit(quick, office, pattern, old, new, named):
    package = reported(office)
    (file,) = package.glob(pattern)
    assert old in file.read_bytes()
    file.write_bytes(file.read_bytes().replace(old, new))
    said = office.run("verify", package)
    assert said.status == 1 and file.name in said.err
    refit(package, summary=False)
    said = office.run("verify", package)
    assert said.status == 1 and (file.name in said.err or named in said.err)
    refit(package, summary=True)
    said = office.run("verify", package)
    assert said.status == 1 and named in said.err


def test_missing_and_added_files_are_named(quick, office):
    package = reported(office)
    office.only(f"{PACKAGE}/decisions/*").unlink()
    write(package, {"letter.txt": "x"})
    said = office.run("verify", package)
    assert said.status == 1
    assert "this file is missing" in said.err and "this file was added" in said.err
    assert "`ok, withdrawn`, but the forms give `ok, counts`" in said.err


@pytest.mark.parametrize("pattern", ["forms/*/run1.xlsx", "T_2026-03-02*", "handouts/*", "*.log"])
@pytest.mark.parametrize("gone", [True, False])
def test_a_dossier_with_faults_verifies(quick, office, pattern, gone):
    file = office.only(f"results/c/{pattern}")
    file.write_bytes(file.read_bytes().replace(b"Team 1", b"Team 2") + b"\n")
    if gone:
        file.unlink()
    said = office.run("verify", reported(office))
    assert (said.status, said.err) == (0, "")


def test_a_date_that_was_in_the_future_stays_so(quick, office, monkeypatch):
    class Earlier(date):
        @classmethod
        def today(cls):
            return date.today() - timedelta(days=9)

    office.collect(OK | {"p_date": date.today().isoformat()})
    monkeypatch.setattr(report, "date", Earlier)
    package = reported(office)
    assert json.loads((package / "summary.json").read_bytes())["statuses"]["cases"] == {"T": "nok"}
    assert office.row() == "ok"
    assert office.run("verify", package).status == 0


def test_a_large_log_is_referenced_and_checked_once_it_is_there(quick, office):
    write(office.folder, {"results/c/logs/cab.mp4": "x" * (MB + 1)})
    office.collect(OK | {"p_camcorder": "cab.mp4"})
    video = reported(office) / "logs/cab.mp4"
    assert video.exists()
    package = reported(office, "--copy-up-to", 1)
    said = office.run("verify", package)
    assert not video.exists()
    assert said.status == 0 and "Not checked: logs/cab.mp4" in said.out
    write(package, {"logs/cab.mp4": "x" * (MB + 1)})
    said = office.run("verify", reported(office, "--copy-up-to", 1))
    assert (said.status, said.err) == (0, "") and "Not checked" not in said.out
    video.write_bytes(b"y" * (MB + 1))
    assert office.run("verify", package).status == 1


@pytest.mark.parametrize("forgotten", [False, True])
def test_a_second_report_leaves_nothing_of_the_first(quick, office, forgotten):
    reported(office)
    if forgotten:
        shutil.rmtree(office.folder / "build/.tcdsl")
    shutil.rmtree(office.folder / "results")
    tops = {name.partition("/")[0] for name in contents(reported(office))}
    assert tops == {
        ".gitattributes",
        ".gitignore",
        "SHA256SUMS",
        "catalogue",
        "dossier.txt",
        "statement.docx",
        "summary.json",
    }


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("dossier.docx", "signed or changed"),
        (".~lock.dossier.docx#", "in use"),
        ("signed.pdf", "put this file here"),
    ],
)
def test_two_dossiers_are_never_mixed(office, monkeypatch, name, message):
    monkeypatch.setattr(package_contents, "dossier_files", lambda *_: [("dossier.docx", b"first")])
    package = write(reported(office), {name: "x"})
    before = contents(package)
    office.collect(OK | {"p_date": "2026-03-10"})
    monkeypatch.setattr(package_contents, "dossier_files", lambda *_: [("dossier.docx", b"second")])
    said = office.run("report", "--campaign", "c")
    assert said.status == 1 and message in said.err and "SHA-256" not in said.err
    assert contents(package) == before


def test_the_copied_sources_are_no_cases_of_the_catalogue(quick, office):
    from_before = office.run("check"), Folder(office.folder).states()
    shutil.copytree(reported(office), office.folder / "sent/2026")
    assert (office.run("check"), Folder(office.folder).states()) == from_before


def test_a_committed_package_has_no_cases_of_the_revision(tmp_path):
    copy = {f"sent/{name}": "" for name in ("SHA256SUMS", "summary.json", "catalogue/t.tc")}
    write(tmp_path, {"t.tc": "", **copy})
    for command in ("init", "add .", "-c user.name=x -c user.email=x@example.org commit -m x"):
        subprocess.run([need("git"), *command.split()], cwd=tmp_path, check=True)
    assert Revision(tmp_path, "HEAD").sources() == Folder(tmp_path).sources() == ["t.tc"]


def test_a_package_of_release_1_has_only_its_sums_checked(office):
    old = write(
        office.folder / "old", {"dossier.pdf": "x", "SHA256SUMS": f"{sha256(b'x')}  dossier.pdf\n"}
    )
    said = office.run("verify", old)
    assert said.status == 0 and "The statuses were NOT checked" in said.out
    write(old, {"dossier.pdf": "y"})
    assert office.run("verify", old).status == 1


def test_a_wrong_folder_is_a_wrong_call(quick, office):
    reported(office)
    said = office.run("verify", "build")
    assert said.status == 2 and f"did you mean `{PACKAGE}`?" in said.err
    assert office.run("verify", "nowhere").status == 2


@pytest.mark.slow
def test_a_change_in_the_dossier_itself_is_found_in_each_format(office):
    package = reported(office)
    said = office.run("verify", package)
    assert (said.status, said.err) == (0, "")
    for name in ("dossier.docx", "dossier.xlsx"):
        old = zipfile.ZipFile(io.BytesIO((package / name).read_bytes()))
        with zipfile.ZipFile(package / name, "w") as new:
            for part in old.namelist():
                new.writestr(part, old.read(part).replace(b">nok<", b">ok<"))
    pdf = PdfWriter(clone_from=PdfReader(io.BytesIO((package / "dossier.pdf").read_bytes())))
    pdf.remove_page(1)
    pdf.write(package / "dossier.pdf")
    refit(package, summary=True)
    said = office.run("verify", package)
    assert said.status == 1
    assert said.err.count("but the forms give") == 3
    assert "a paragraph reads `ok`, but the forms give `nok`" in said.err
