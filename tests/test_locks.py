"""One run at a time writes into a folder."""

import errno
import os
import signal
import subprocess
import sys

import pytest

from tcdsl import InputError, storage
from tcdsl.storage import locked

HOLDER = """
import os, pathlib, sys
from tcdsl.storage import locked
with locked(pathlib.Path(sys.argv[1])):
    if "fork" in sys.argv and os.fork():
        os.read(0, 1)
    print("held", flush=True)
    os.read(0, 1)
"""


def holder(path, *options):
    """Another run, which holds the lock until its input is closed."""
    command = [sys.executable, "-c", HOLDER, path, *options]
    run = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert run.stdout.readline().strip() == b"held"
    return run


@pytest.fixture
def lock(tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "_PATIENCE", 0.2)
    return tmp_path / "folder/lock"


def test_a_second_run_waits_and_then_gives_up(lock, capsys):
    with holder(lock), pytest.raises(InputError) as raised, locked(lock):
        pytest.fail("both runs hold the lock")
    assert raised.value.diagnostics[0].message == "another run of tcdsl is still writing here"
    assert capsys.readouterr().err == "waiting for another run of tcdsl\n"
    with locked(lock):
        assert capsys.readouterr().err == ""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there are no forked workers here")
def test_a_worker_neither_frees_the_lock_nor_keeps_that_of_a_killed_run(lock, capsys):
    with holder(lock, "fork") as run:
        with pytest.raises(InputError), locked(lock):
            pytest.fail("the fork has freed the lock")
        capsys.readouterr()
        run.send_signal(signal.SIGKILL)
        run.wait()
        with locked(lock):
            assert capsys.readouterr().err == ""


@pytest.mark.parametrize("answer", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_share_without_locks_is_written_to(answer, lock, monkeypatch):
    def refuse(*_):
        raise OSError(answer, os.strerror(answer))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    with locked(lock):
        assert os.listdir(lock.parent) == ["lock"]


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_not_followed(exists, tmp_path):
    target = tmp_path / "other.txt"
    if exists:
        target.write_bytes(b"kept")
    (tmp_path / "lock").symlink_to(target)
    with pytest.raises(InputError) as raised, locked(tmp_path / "lock"):
        pytest.fail("the link was followed")
    assert "`lock` cannot be written" in raised.value.diagnostics[0].message
    assert [path.read_bytes() for path in tmp_path.glob("*.txt")] == ([b"kept"] if exists else [])
