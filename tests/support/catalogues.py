"""Small catalogues for tests."""

import subprocess
import textwrap
from pathlib import Path

from tcdsl.catalogue.files import missing
from tcdsl.catalogue.loader import load
from tcdsl.catalogue.location import Location
from tcdsl.checks.checker import Checker
from tcdsl.model.diagnostic import Span
from tests.support.documents import need

ROOT = Path(__file__).parents[2]
SPECS = ROOT / "specs"
SHARED = ROOT.parent / "shared"

HEAD = "testcase T\n  title: A title\n  version: 1.0\n  goal: A goal\n"
STEP = "step 1\n  - acts\n  check DMI\n    - shows\n"


def with_head(body):
    """A case whose own lines start at line 5."""
    return HEAD + textwrap.dedent(body).lstrip("\n")


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


class Memory:
    def __init__(self, files):
        self.files = files

    def sources(self):
        return sorted(name for name in self.files if name.endswith(".tc"))

    def exists(self, name):
        return name in self.files

    def read(self, name, limit, at=None):
        if name not in self.files:
            raise missing(name, at or Span(name), list(self.files))
        content = self.files[name]
        return content if isinstance(content, bytes) else content.encode()


def _in_memory(files):
    return Memory({"t.tc": files} if isinstance(files, str | bytes) else files)


def loaded(files):
    return load(_in_memory(files))


def checked(files):
    checker = Checker(Location(Path()), _in_memory(files))
    checker.finish()
    return checker


def problems(files):
    return checked(files).diagnostics()


def errors(files):
    return [(d.code, d.line) for d in problems(files) if d.severity == "error"]


def case_of(files):
    assert errors(files) == []
    return loaded(files).cases()[0]


def git(folder, *arguments):
    identity = [
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    done = subprocess.run(
        [need("git"), *identity, *arguments], cwd=folder, check=True, capture_output=True, text=True
    )
    return done.stdout.strip()


def commit(folder, files):
    write(folder, files)
    git(folder, "init", "-q")
    git(folder, "add", "-A")
    git(folder, "commit", "-qm", "Change")
