"""Each message of `verify` in full, on a package with no runs and a dossier of one word."""

import hashlib
import os
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from tcdsl import __version__
from tcdsl.catalogue.git_state import GitState, TreeState
from tcdsl.commands import verify as command
from tcdsl.commands.verify import verify
from tcdsl.model.diagnostic import UsageError
from tcdsl.results.package.layout import Reference
from tcdsl.results.package.summary import Summary, dump_summary
from tcdsl.results.package.sums import dump_sums
from tests.support.catalogues import HEAD, STEP, write
from tests.support.links import make_link

FILES = {
    "catalogue/tcdsl.toml": b"",
    "catalogue/t.tc": (HEAD + STEP).encode(),
    "dossier.txt": b"words",
}
STATUSES = {
    "cases": {"T": "not-run"},
    "runs": {},
    "requirements": {},
    "deviations": {},
    "types": {},
}
SUMMARY = Summary(
    __version__,
    "default",
    date(2026, 3, 2),
    GitState("c0", TreeState.CLEAN),
    ["r.toml"],
    STATUSES,
    {},
    {},
)
SCOPE = (
    "The sums of 4 files fit. The forms give the statuses that the dossier of 2026-03-02 states"
    " (cases: 1, runs: 0, requirements: 0, deviations: 0, types: 0)."
)


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def hashes(files):
    return {place: sha256(data) for place, data in files.items()}


@pytest.fixture
def written(monkeypatch):
    """The dossiers that were written anew. Words are the same in upper and lower case."""
    dossiers = []

    def documents(dossier, inspection, meter):
        dossiers.append(dossier)
        meter(7, len(inspection.cases))
        return [("dossier.txt", b"words")]

    def first_difference(found, expected, file):
        return "" if found.lower() == expected else f"{Path(file).name} reads {found.decode()}"

    monkeypatch.setattr(command, "documents", documents)
    monkeypatch.setattr(command, "first_difference", first_difference)
    return dossiers


@pytest.fixture
def package(tmp_path, written):
    def package(files=FILES, summed=None, later=None, **changes):
        """`summed` are files that only the sums know, and `later` those that nothing knows."""
        summary = replace(SUMMARY, files=hashes(files), **changes)
        files = files | {"summary.json": dump_summary(summary)} | (summed or {})
        return write(tmp_path, files | {"SHA256SUMS": dump_sums(hashes(files))} | (later or {}))

    return package


def problems(folder):
    found = verify(folder).problems
    assert {d.code for d in found} <= {"package"}
    places = [Path(os.path.abspath(d.file)).relative_to(folder).as_posix() for d in found]
    return [
        f"{d.severity} {place}: {d.full_message}" for d, place in zip(found, places, strict=True)
    ]


def test_a_sound_package(package, written):
    folder, calls = package(later={"Thumbs.db": b""}), []
    found = verify(folder, lambda *call: calls.append(call))
    assert found == ([], SCOPE, sha256((folder / "SHA256SUMS").read_bytes()))
    assert calls == [(1, 5), (2, 5), (3, 5), (4, 5), (5, 5), (7, 1)]
    assert [(d.git, d.deleted, d.day) for d in written] == [(SUMMARY.git, ["r.toml"], SUMMARY.day)]


CHANGED = "this file was changed: its SHA-256 is not that in"
OTHER_TOOL = (
    f"tcdsl {__version__} cannot check the pages that tcdsl 0.1 wrote\nhint: verify with tcdsl 0.1"
)
STOPPED = "error .: so the statuses and the dossier could not be checked to the end"
VIDEO = {"logs/v": Reference(1, sha256(b"v"))}


# fmt: off
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"later": {"x": b""}}, ["error x: this file was added: SHA256SUMS does not list it"]),
        ({"summed": {"x": b""}}, ["error x: this file was added: summary.json does not list it"]),
        ({"later": {"dossier.txt": b"WORDS"}}, [f"error dossier.txt: {CHANGED} SHA256SUMS"]),
        ({"summed": {"dossier.txt": b"WORDS"}}, [f"error dossier.txt: {CHANGED} summary.json"]),
        ({"files": FILES | {"dossier.txt": b"lies"}}, ["error dossier.txt: dossier.txt reads lies"]),
        ({"files": FILES | {"dossier.txt": b"WORDS"}}, ["warning dossier.txt: only the words of this file could be checked, not its pictures and layout\nhint: it was saved again, or written with other libraries than those here"]),
        ({"files": dict(list(FILES.items())[:2])}, ["error dossier.txt: this part of the dossier is missing"]),
        ({"files": FILES | {"Thumbs.db": b""}}, []),
        ({"tool": "0.1"}, [f"error summary.json: the sums and the statuses in the summary fit, but {OTHER_TOOL}"]),
        ({"tool": "0.1", "later": {"dossier.txt": b""}}, [f"error dossier.txt: {CHANGED} SHA256SUMS", f"error summary.json: {OTHER_TOOL}"]),
        ({"campaign": "c"}, ["error catalogue/campaigns: there is no campaigns/c.toml; there are: none", STOPPED]),
        ({"statuses": {"more": {"x": "ok"}}}, ["error summary.json: case T: the summary says `nothing`, but the forms give `not-run`", "error summary.json: more x: the summary says `ok`, but the forms give `nothing`"]),
        ({"referenced": VIDEO, "later": {"logs/v": b"v"}}, []),
        ({"referenced": VIDEO, "later": {"logs/v": b"w"}}, [f"error logs/v: {CHANGED} summary.json"]),
        ({"referenced": VIDEO}, [f"warning logs/v: this file is only referenced, so it could not be checked\nhint: put it here and verify again; its SHA-256 is {sha256(b'v')}"]),
    ],
)
def test_what_is_wrong_with_a_package(package, changes, expected):
    assert problems(package(**changes)) == expected
# fmt: on


def test_what_was_and_was_not_checked(package, written):
    assert verify(package(referenced=VIDEO)).scope == f"{SCOPE}\nNot checked: logs/v"
    assert written[0].referenced == {"logs/v"}
    assert verify(package(campaign="c")).scope == ""


def test_a_file_that_is_missing_or_cannot_be_read(package, monkeypatch):
    def refuse(path, meter):
        if path.name == "dossier.txt":
            raise PermissionError(13, "In use")
        return sha256(path.read_bytes())

    folder = package(FILES | {"logs/a": b""})
    (folder / "logs/a").unlink()
    monkeypatch.setattr(command, "sha256_metered", refuse)
    assert problems(folder) == [
        "error dossier.txt: this file cannot be read: In use",
        "error logs/a: this file is missing, though SHA256SUMS lists it",
    ]


def test_a_package_of_release_1(tmp_path):
    files = {"dossier.pdf": b"x"}
    write(tmp_path, files | {"SHA256SUMS": dump_sums(hashes(files)), "x": b""})
    assert problems(tmp_path) == ["error x: this file was added: SHA256SUMS does not list it"]
    assert verify(tmp_path).scope == (
        "The sums of 1 files fit. The statuses were NOT checked: like every package of tcdsl 1.0,"
        " this one lacks the cases to work them out from."
    )


@pytest.mark.parametrize(
    ("file", "meant"),
    [
        ("summary.json", ""),
        ("SHA256SUMS", ""),
        ("a/SHA256SUMS", "a"),
        ("report/c/SHA256SUMS", "report/c"),
    ],
)
def test_a_folder_that_is_no_package(file, meant, tmp_path):
    hint = (
        f"did you mean `{tmp_path / meant}`?"
        if meant
        else "name the folder report/NAME, or its copy"
    )
    for folder, message in (
        (write(tmp_path, {file: ""}), f"`{tmp_path}` has no SHA256SUMS of a dossier; {hint}"),
        (
            tmp_path / file,
            f"`{tmp_path / file}` is a file; name the package's folder, which holds SHA256SUMS",
        ),
        (tmp_path / "gone.zip", f"there is no folder `{tmp_path / 'gone.zip'}`"),
    ):
        with pytest.raises(UsageError) as raised:
            verify(folder)
        assert str(raised.value) == message


def test_a_link_is_no_file_of_the_package(package):
    folder = package(FILES | {"a": b"words"})
    (folder / "dossier.txt").unlink()
    make_link(folder / "dossier.txt", folder / "a")
    assert problems(folder) == [f"error dossier.txt: {CHANGED} SHA256SUMS"]


def test_a_catalogue_that_lies_outside(package, tmp_path_factory):
    folder = package({})
    make_link(folder / "catalogue", tmp_path_factory.mktemp("outside"))
    assert problems(folder) == [
        "error catalogue: this file was added: SHA256SUMS does not list it",
        "error catalogue: a link leads out",
        STOPPED,
    ]
