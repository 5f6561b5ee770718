"""Where the output goes: a file, or a pipe that nobody reads."""

import os
import subprocess
import sys

import pytest

from tcdsl.results.returned.formats import READERS
from tests.support.catalogues import HEAD, STEP, write

FAULTY = HEAD + STEP + "    - {Größe}\n"


@pytest.mark.parametrize("format", ["text", "json", "sarif", "github"])
def test_check_writes_to_a_file_what_it_would_print(format, cli, tmp_path):
    write(tmp_path, {"Prüfung.tc": FAULTY})
    status, printed, summary = cli("check", ".", "--format", format)
    assert cli("check", ".", "--format", format, "-o", "out/problems") == (status, "", summary)
    assert (status, (tmp_path / "out/problems").read_bytes()) == (1, printed.encode())


def test_a_clean_check_leaves_no_old_problems(cli, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP, "problems.txt": "old"})
    assert cli("check", ".", "-o", "problems.txt")[0] == 0
    assert (tmp_path / "problems.txt").read_bytes() == b""


@pytest.mark.parametrize("output", ["t.tc", "tcdsl.toml", "."])
def test_check_overwrites_no_source(output, cli, tmp_path):
    write(tmp_path, {"t.tc": FAULTY, "tcdsl.toml": ""})
    assert cli("check", "-o", output)[0] == 2
    assert (tmp_path / "t.tc").read_bytes() == FAULTY.encode()


@pytest.mark.parametrize(
    ("closed", "other", "said"),
    [("stdout", "stderr", ["2 of 2 files changed"]), ("stderr", "stdout", ["a.tc", "b.tc"])],
)
def test_a_closed_pipe_does_not_cut_the_work_short(closed, other, said, tmp_path):
    write(tmp_path, dict.fromkeys(["a.tc", "b.tc"], HEAD + STEP.replace("- acts", "-   acts")))
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-u", "-m", "tcdsl", "fmt", "."]
    done = subprocess.run(command, cwd=tmp_path, **{closed: writer, other: subprocess.PIPE})
    os.close(writer)
    assert (done.returncode, getattr(done, other).decode().splitlines()) == (1, said)
    assert b"  - acts" in (tmp_path / "b.tc").read_bytes()


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    ("call", "status", "out", "lines_on_stderr"),
    [
        ("--format json >&-", 1, [], 1),
        ("--format json 2>&-", 1, [b"[]"], 0),
        ("--format json -o problems.json >&-", 0, [], 1),
    ],
)
def test_a_stream_that_is_closed_from_the_start(call, status, out, lines_on_stderr, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP})
    command = ["sh", "-c", f'"$0" -m tcdsl check . {call}', sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout.split()) == (status, out)
    assert len(done.stderr.splitlines()) == lines_on_stderr


def test_the_help_of_collect_names_every_format_that_it_reads(cli):
    _, printed, _ = cli("collect", "--help")
    assert [ending for ending in READERS if ending not in printed] == []
