"""On Windows a virus scanner or OneDrive holds a file for a moment, and Word for longer."""

import errno
import os
import sys
import time

import pytest

from tcdsl import storage
from tcdsl.builder.output_folder import open_output
from tests.support.catalogues import HEAD, STEP, write

CASE = HEAD + STEP.replace("- acts", "-   acts")
BUILD = ("build", ".", "--only", "docx", "--jobs", "1")


@pytest.fixture
def changed(cli, tmp_path):
    """A built catalogue, in which one form is to be replaced and one to be removed."""
    write(tmp_path, {"t.tc": CASE, "u.tc": CASE.replace("case T", "case U")})
    assert cli(*BUILD)[0] == 0
    (tmp_path / "u.tc").unlink()
    return write(tmp_path, {"t.tc": CASE.replace("shows", "shows more")})


def block(monkeypatch, function, name, times):
    """Makes that function of `os` refuse the file so often. Returns the refusals still to come."""
    real = getattr(os, function)
    refusals = [PermissionError(errno.EACCES, "it is held")] * times

    def blocked(*paths, **options):
        if os.path.basename(paths[-1]) == name and refusals:
            raise refusals.pop()
        return real(*paths, **options)

    monkeypatch.setattr(storage, "_PAUSES", (0, 0, 0))
    monkeypatch.setattr(os, function, blocked)
    return refusals


@pytest.mark.parametrize(("times", "status"), [(3, 0), (4, 1)])
@pytest.mark.parametrize(
    ("call", "function", "name"),
    [
        (("fmt", "."), "replace", "t.tc"),
        (BUILD, "replace", "T_v1.0.docx"),
        (BUILD, "replace", "manifest.json"),
        (BUILD, "unlink", "U_v1.0.docx"),
    ],
)
def test_word_is_blamed_only_after_the_last_try(
    call, function, name, times, status, changed, cli, monkeypatch
):
    refusals = block(monkeypatch, function, name, times)
    said = cli(*call)
    assert (said[0], "open in Word" in said[2], refusals) == (status, bool(status), [])


@pytest.mark.skipif(sys.platform != "win32", reason="only there does a reader block a file")
@pytest.mark.parametrize("name", ["T_v1.0.docx", "U_v1.0.docx"])
def test_a_reader_that_lets_go(name, changed, cli, monkeypatch):
    with (changed / "build/docx" / name).open("rb") as reader:
        monkeypatch.setattr(time, "sleep", lambda _: reader.close())
        assert (cli(*BUILD)[0], reader.closed) == (0, True)
    assert os.listdir(changed / "build/docx") == ["T_v1.0.docx"]


def test_its_own_lock_does_not_keep_an_unused_output_folder(tmp_path):
    with open_output(tmp_path / "out"):
        assert os.listdir(tmp_path) == ["out"]
    assert os.listdir(tmp_path) == []
