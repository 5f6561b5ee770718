"""Each command is killed before each of its writes in turn, starved of disk, and run twice at once."""

import itertools
import os
import shutil
import signal
import subprocess
import sys
from contextlib import chdir

import pytest

from tcdsl.cli.main import main
from tests.support.catalogues import STEP, case_of, with_head, write
from tests.support.documents import tree
from tests.support.filling import all_ok, fill

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")

CASE = with_head(STEP)
CALLS = {
    "build": "build --only docx,json --jobs 1",
    "collect": "collect filled.docx --evidence old.txt",
    "fmt": "fmt --keywords de",
    "import": "import old.txt -o new",
}
WRITES = ("os.rename", "os.remove", "os.link", "os.mkdir", "os.chmod", "os.rmdir")


def visible(folder):
    return {name: data for name, data in tree(folder).items() if "/." not in f"/{name}"}


@pytest.fixture(params=CALLS)
def situation(request, cli, tmp_path):
    """The call, a folder that it has work to do in, and that folder's files before and after."""
    start = write(
        tmp_path / "start",
        {"tcdsl.toml": "", "t.tc": CASE, "u.tc": CASE.replace("case T", "case U")},
    )
    cli("build", start, "-o", start / "build", "--only", "docx,json")
    fill(start / "build/docx/T_v1.0.docx", start / "filled.docx", all_ok(case_of(CASE)))
    old = "Testfall-ID\tA\nSchritt\tBeschreibung\tPrüfpunkte\n1\ta\tb\n"
    write(start, {"old.txt": old, "u.tc": CASE.replace("case T", "case V")})
    call = CALLS[request.param].split()
    with chdir(shutil.copytree(start, tmp_path / "whole")):
        assert main(call) == 0
    before, after = visible(start), visible(tmp_path / "whole")
    assert before != after
    return call, start, before, after


def in_a_child(folder, call, prepare):
    if (pid := os.fork()) == 0:
        status = 70
        try:
            os.chdir(folder)
            prepare()
            status = main(call)
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def assert_whole_and_recovered(folder, call, before, after):
    assert [
        name
        for name, data in visible(folder).items()
        if data not in (before.get(name), after.get(name))
    ] == []
    assert before.keys() & after.keys() <= visible(folder).keys()
    assert (in_a_child(folder, call, lambda: None), visible(folder)) == (0, after)


@needs_fork
def test_killed_at_any_write(situation, tmp_path):
    call, start, before, after = situation
    for moment in itertools.count():
        counter = itertools.count()

        def watch(event, arguments, moment=moment, counter=counter):
            opens = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
            if (opens or event in WRITES) and next(counter) == moment:
                os.kill(os.getpid(), signal.SIGKILL)

        folder = shutil.copytree(start, tmp_path / str(moment))
        if in_a_child(folder, call, lambda: sys.addaudithook(watch)) == 0:
            break
        assert_whole_and_recovered(folder, call, before, after)
    assert moment > 3


@needs_fork
@pytest.mark.parametrize("room", [0, 40])
def test_a_full_disk(room, situation):
    import resource

    call, start, before, after = situation
    assert (
        in_a_child(start, call, lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        == 1
    )
    assert_whole_and_recovered(start, call, before, after)


def test_three_runs_at_once(situation):
    call, start, _, after = situation
    runs = [
        subprocess.Popen([sys.executable, "-m", "tcdsl", *call], cwd=start, stderr=subprocess.PIPE)
        for _ in range(3)
    ]
    assert [b"Traceback" in run.communicate()[1] for run in runs] == [False] * 3
    assert visible(start) == after
