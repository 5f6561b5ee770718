"""The places in a package, its `summary.json` and its `SHA256SUMS`."""

import hashlib
import json
from datetime import date

import pytest

from tcdsl.catalogue.git_state import GitState, TreeState
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.results.package.layout import (
    PackagedEvidence,
    Reference,
    files_in,
    is_programs_own,
    place_of,
)
from tcdsl.results.package.summary import Summary, dump_summary, load_summary
from tcdsl.results.package.sums import dump_sums, load_sums
from tests.support.catalogues import write

PLACES = {
    "a.txt": "other/a.txt",
    "b.toml": "runs/b.toml",
    "c?.toml": "other/c%3F.toml",
    "decisions/d.toml": "decisions/d.toml",
    "decisions/d.txt": "decisions/d.txt",
    "forms/1/f.xlsx": "forms/1/f.xlsx",
    "forms/10%.xlsx": "other/forms/10%25.xlsx",
    "logs": "other/logs",
    "own/e.toml": "other/own/e.toml",
    "own-x/f": "other/own-x/f",
}


def test_each_file_of_the_results_has_a_place_and_is_found_there(tmp_path):
    assert {file: place_of(file) for file in PLACES} == PLACES
    write(tmp_path, {place: file for file, place in PLACES.items()})
    places = ["dossier.pdf", "catalogue/t.tc", *reversed(PLACES.values())]
    results = PackagedEvidence(tmp_path, "c", places, {}, None)
    assert list(results.paths) == list(PLACES)
    assert [results.read(file).decode() for file in PLACES] == list(PLACES)
    assert results.toml_files() == ["b.toml", "c?.toml"]
    assert results.toml_files("decisions") == ["decisions/d.toml"]
    assert results.prefix == "results/c/"


def test_a_name_that_is_no_unicode_comes_back(tmp_path):
    assert list(PackagedEvidence(tmp_path, "c", ["other/a%E4"], {}, None).paths) == ["a\udce4"]


def test_an_absent_file_is_as_it_is_referenced(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2)
    calls, absent = [], {"video": Reference(99, "5a")}
    write(tmp_path, {"logs/a": "one"})
    results = PackagedEvidence(tmp_path, "c", ["logs/a"], absent, lambda *call: calls.append(call))
    assert results.paths["video"] == tmp_path.resolve() / "other/video"
    found = [(results.size(file), results.sha256(file)) for file in results.paths]
    assert (found, calls) == ([(3, hashlib.sha256(b"one").hexdigest()), (99, "5a")], [(0, 1)])


def test_the_files_of_a_package_but_for_its_own_repository(tmp_path):
    write(tmp_path, dict.fromkeys(["b", ".git/config", "a/.git/config", "a/c"], ""))
    assert files_in(tmp_path) == ["a/.git/config", "a/c", "b"]
    assert [is_programs_own(name) for name in ("a/Thumbs.db", "a/dossier.pdf")] == [True, False]


def refusal(load, file, data):
    file.write_bytes(data)
    with pytest.raises(InputError) as raised:
        load(file)
    (diagnostic,) = raised.value.diagnostics
    return diagnostic


SUMMARY = Summary(
    "2.0", "c", date(2026, 3, 2), GitState("c0", TreeState.IGNORED, "a.tc"), ["r.toml"],
    {"cases": {"T": "ok"}}, {"b": "0b", "a": "0a"}, {"v": Reference(9, "5a")}, ("T nok",),
)  # fmt: skip
STORED = {
    "format": 1,
    "tcdsl": "2.0",
    "campaign": "c",
    "date": "2026-03-02",
    "git": {"commit": "c0", "tree": "ignored", "detail": "a.tc"},
    "deleted": ["r.toml"],
    "strays": ["T nok"],
    "statuses": {"cases": {"T": "ok"}},
    "files": {"a": "0a", "b": "0b"},
    "referenced": {"v": {"size": 9, "sha256": "5a"}},
}


def test_a_summary_comes_back_whole(tmp_path):
    data = dump_summary(SUMMARY)
    assert data.decode() == json.dumps(STORED, indent=2) + "\n"
    assert load_summary(write(tmp_path, {"s": data}) / "s") == SUMMARY


@pytest.mark.parametrize(
    "changes",
    [
        {"tcdsl": 2},
        {"date": "today"},
        {"git": {}},
        {"files": []},
        {"deleted": "r"},
        {"files": {"a": 1}},
    ],
)
def test_a_damaged_summary(changes, tmp_path):
    file = tmp_path / "s"
    expected = error("package", Span(str(file)), "this is not a summary as `report` writes it")
    assert refusal(load_summary, file, json.dumps(STORED | changes).encode()) == expected


def test_a_summary_of_a_later_release(tmp_path):
    file, message = tmp_path / "s", "this package was written by a newer tcdsl"
    expected = error("package", Span(str(file)), message, "update tcdsl")
    assert refusal(load_summary, file, b'{"format": 2}') == expected


@pytest.mark.parametrize("load", [load_summary, load_sums])
def test_a_file_that_is_not_there_is_named(load, tmp_path):
    with pytest.raises(InputError) as raised:
        load(tmp_path / "s")
    assert [d.span for d in raised.value.diagnostics] == [Span(str(tmp_path / "s"))]


A, B = "a" * 64, "b" * 64


def test_sums_as_any_tool_writes_them(tmp_path):
    assert dump_sums({"z": A, "ä b": B, "a": B}).decode() == f"{B}  a\n{A}  z\n{B}  ä b\n"
    data = f"\ufeff{A.upper()} *./ä b\r\n\r\n{B}  c".encode() + b"\xff"
    assert load_sums(write(tmp_path, {"s": data}) / "s") == {"ä b": A, "c\ufffd": B}


@pytest.mark.parametrize("line", [f"{B}  a", f"{B[1:]}  b"])
def test_a_line_that_is_no_further_sum(line, tmp_path):
    file, message = tmp_path / "s", "this line is not the SHA-256 and the name of one more file"
    expected = error("package", Span(str(file), 2), message)
    assert refusal(load_sums, file, f"{A}  a\n{line}".encode()) == expected
