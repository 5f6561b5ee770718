"""The files that runs rest on: how they are found, hashed and told from others of their name."""

import hashlib
from pathlib import Path

import pytest

from tcdsl.catalogue.files import Folder
from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.results.evidence import (
    Attachment,
    EvidenceFile,
    EvidenceFolder,
    FileRole,
    FileState,
    Log,
    sha256_metered,
    stored_as,
)
from tests.support.catalogues import write

FILES = {"x/a.jru": "one", "y/A.jru": "two", "large.jru": "0123456789", "full.txt": "ab\r\ncd\r\n"}
ONE, TWO, LARGE, FULL = (hashlib.sha256(text.encode()).hexdigest() for text in FILES.values())
PRESENT, MISSING, ALTERED = FileState


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A file of more than 8 bytes is a large one."""
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 8)
    monkeypatch.setattr(limits, "MB", 1)
    write(tmp_path / "results/c", FILES)
    return lambda **options: EvidenceFolder(Folder(tmp_path), "c", **options)


@pytest.mark.parametrize(
    ("size", "mb", "told"),
    [(8, 1, []), (10, 1, [(8, 10), (10, 10)]), (21, 2, [(8, 10), (10, 10)]), (9, 16, [(0, 1)])],
)
def test_the_progress_of_hashing_a_large_file(size, mb, told, folder, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MB", mb)
    calls, data = [], bytes(range(size))
    sha256 = sha256_metered(write(tmp_path, {"f": data}) / "f", lambda *call: calls.append(call))
    assert (sha256, calls) == (hashlib.sha256(data).hexdigest(), told)


def test_each_file_is_hashed_once_and_remembered_as_used(folder):
    calls = []
    results = folder(meter=lambda *call: calls.append(call))
    assert results.read("x/a.jru") == b"one"
    assert (results.sha256("large.jru"), calls) == (LARGE, [(8, 10), (10, 10)])
    write(results.root, {"x/a.jru": "new", "large.jru": "new"})
    assert results.used == {"x/a.jru", "large.jru"}
    assert [results.sha256("x/a.jru"), results.sha256("large.jru")] == [ONE, LARGE]


def test_only_a_small_file_is_read_through_the_catalogue(folder, tmp_path):
    reads = {}
    results = EvidenceFolder(Folder(tmp_path, reads=reads), "c")
    assert [results.sha256("full.txt"), results.sha256("large.jru")] == [FULL, LARGE]
    assert reads == {"results/c/full.txt": FULL}


def test_a_large_file_that_cannot_be_read(folder, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "In use")

    with monkeypatch.context() as patch, pytest.raises(InputError) as raised:
        patch.setattr(Path, "open", refuse)
        folder().sha256("large.jru")
    expected = error("file", Span("results/c/large.jru"), "the file cannot be read: In use")
    assert raised.value.diagnostics == (expected,)


@pytest.mark.parametrize(
    ("name", "stored"),
    [
        ("Fahrt ä (1)+B-c.jru", "Fahrt ä (1)+B-c.jru"),
        ("a:b/c?.jru", "a_b_c_.jru"),
        ("a\udce4", "a_"),
        ("ab" + "c" * 99, "b" + "c" * 99),
    ],
)
def test_the_name_under_which_a_file_is_kept(name, stored):
    kept = stored_as("forms", name, ONE)
    assert (kept.file.rstrip("_"), kept.sha256) == (f"forms/{ONE[:8]}/{stored}".rstrip("_"), ONE)


@pytest.mark.parametrize(
    ("file", "sha256", "thorough", "quick"),
    [
        ("x/a.jru", ONE, PRESENT, PRESENT),
        ("full.txt", ONE, ALTERED, ALTERED),
        ("large.jru", ONE, ALTERED, PRESENT),
        ("a.jru", ONE, MISSING, MISSING),
    ],
)
def test_the_state_of_an_attachment(folder, file, sha256, thorough, quick):
    for results, state in ((folder(), thorough), (folder(hash_large_logs=False), quick)):
        found = results.check(Attachment(file, sha256), FileRole.FORM)
        assert found == EvidenceFile(FileRole.FORM, file, sha256, state)


@pytest.mark.parametrize(
    ("file", "original", "expected"),
    [
        ("full.txt", b"ab\ncd\n", True),
        ("unix.txt", b"a\r\nb", True),
        ("full.txt", b"ab\ncD\n", False),
        ("large.jru", b"0123456789", False),
        ("gone.txt", b"", False),
    ],
)
def test_other_line_ends(folder, file, original, expected):
    results = folder()
    write(results.root, {"unix.txt": "a\nb"})
    attachment = Attachment(file, hashlib.sha256(original).hexdigest())
    assert results.differs_only_in_line_ends(attachment) is expected


FIRST, SECOND = Log("a.jru", ONE, "x/a.jru", 3), Log("a.jru", TWO, "y/A.jru", 3)


@pytest.mark.parametrize(
    ("log", "attached", "bound"),
    [
        (Log("a.jru"), ["full.txt"], [FIRST, SECOND]),
        (Log("a.jru"), ["y/A.jru"], [SECOND]),
        (Log("a.jru", TWO), [], [SECOND]),
        (Log("a.jru", FULL), [], [Log("a.jru", FULL)]),
        (Log("b.jru"), [], [Log("b.jru")]),
    ],
)
def test_which_files_a_log_can_mean(folder, log, attached, bound):
    assert folder().bind_log(log, [Attachment(file, "") for file in attached]) == bound


@pytest.mark.parametrize(
    ("log", "known", "expected"),
    [
        # Handed in
        (SECOND, [], [("y/A.jru", TWO, PRESENT, True)]),
        (Log("a.jru", TWO, "moved/a.jru", 3), [], [("y/A.jru", TWO, PRESENT, True)]),
        (Log("a.jru", FULL, "x/a.jru", 3), [], [("x/a.jru", FULL, ALTERED, True)]),
        (Log("a.jru", FULL, "z/a.jru", 3), [], [("z/a.jru", FULL, MISSING, True)]),
        (Log("large.jru", ONE, "large.jru", 10), [], [("large.jru", ONE, PRESENT, True)]),
        (Log("large.jru", ONE, "large.jru", 11), [], [("large.jru", ONE, ALTERED, True)]),
        # Only named
        (Log("a.jru"), [], [("x/a.jru", ONE, PRESENT, False), ("y/A.jru", TWO, PRESENT, False)]),
        (Log("a.jru", TWO), [], [("y/A.jru", TWO, PRESENT, False)]),
        (Log("large.jru"), [], [("large.jru", "", PRESENT, False)]),
        (Log("large.jru", ONE), [], [("large.jru", ONE, ALTERED, False)]),
        (Log("a.jru", FULL), [ONE], [("y/A.jru", FULL, ALTERED, False)]),
        (Log("a.jru", FULL), [ONE, TWO], [("a.jru", FULL, MISSING, False)]),
    ],
)
def test_the_state_of_a_log_at_a_quick_look(folder, log, known, expected):
    found = folder(hash_large_logs=False).check_log(log, known)
    assert found == [EvidenceFile(FileRole.LOG, *row) for row in expected]
