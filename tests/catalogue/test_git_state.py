import shutil

import pytest

from tcdsl.catalogue.git_state import GitState, TreeState, deleted_files, keep_line_ends, state_of
from tests.support.catalogues import git, write

pytestmark = pytest.mark.slow

FILES = {
    "tcdsl.toml": 'requirements = ["lists/a.csv"]\n',
    "lists/a.csv": "ID;Text\n",
    "cases/a.tc": "Testfall A\n",
    "campaigns/k.toml": "",
    "results/k/ä.toml": "one\n",
}


def commit(root):
    git(root, "add", "-A")
    git(root, "commit", "-qm", "change")
    return git(root, "rev-parse", "HEAD").strip()


@pytest.fixture
def root(tmp_path):
    """A catalogue in a folder of a repository that has no commit yet."""
    write(tmp_path / "repository/catalogue", FILES)
    git(tmp_path / "repository", "init", "-q")
    return tmp_path / "repository/catalogue"


def state(root):
    return state_of(root, root / "out")


def test_outside_git(tmp_path):
    assert state(tmp_path) == GitState("", TreeState.NO_GIT)
    assert deleted_files(tmp_path, "results") == []


def test_no_commit_then_clean_then_dirty(root):
    assert state(root) == GitState("", TreeState.DIRTY)
    write(root, {".gitignore": "~$*\n*.lock\n*.bak\n"})
    head = commit(root)
    write(root, dict.fromkeys(["out/x", "results/k/~$a.docx", "results/k/.lock", "a.bak"], ""))
    assert state(root) == GitState(head, TreeState.CLEAN)
    write(root, {"results/k/b.toml": ""})
    assert state(root) == GitState(head, TreeState.DIRTY)


@pytest.mark.parametrize("name", FILES)
def test_an_ignored_file_is_named(root, name):
    write(root, {".gitignore": f"/{name.split('/')[0]}\n"})
    head = commit(root)
    assert state(root) == GitState(head, TreeState.IGNORED, name)


@pytest.mark.parametrize("flag", ["--assume-unchanged", "--skip-worktree"])
def test_a_hidden_file_is_named(root, flag):
    head = commit(root)
    git(root, "update-index", flag, "cases/a.tc")
    assert state(root) == GitState(head, TreeState.IGNORED, "cases/a.tc")


def test_a_refusal_gives_the_reason(root, monkeypatch):
    head = commit(root)
    monkeypatch.setenv("LC_ALL", "C")
    (root.parent / ".git/index").write_bytes(b"x")
    found = state(root)
    assert (found.commit, found.tree) == (head, TreeState.UNKNOWN)
    assert "index file smaller than expected" in found.detail
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(root / "none"))
    found = state(root)
    assert (found.commit, found.tree) == ("", TreeState.UNKNOWN)
    assert "dubious ownership" in found.detail
    monkeypatch.setattr(shutil, "which", lambda _: None)
    assert state(root) == GitState("", TreeState.UNKNOWN, "git is not installed")


@pytest.mark.parametrize("rule", ["", "text eol=crlf", "text=auto ident", "crlf", "eol=lf"])
def test_evidence_keeps_its_bytes(root, tmp_path, rule):
    rules = f"* {rule}\n*.log working-tree-encoding=UTF-16\n*.jru filter=lfs\n"
    write(root, {".gitattributes": rules, "results/k/.gitattributes": "*.xml text diff=own"})
    evidence = {"a.xml": b"a\nb\n", "b.xml": b"a\r\nb\r\n", "c.log": b"$Id$\r\nb\n"}
    for name, data in evidence.items():
        (root / "results/k" / name).write_bytes(data)
    keep_line_ends(root / "results/k")
    once = (root / "results/k/.gitattributes").read_bytes()
    keep_line_ends(root / "results/k")
    assert (root / "results/k/.gitattributes").read_bytes() == once
    git(root, "config", "core.autocrlf", "true")
    commit(root)
    git(tmp_path, "clone", "-q", "-c", "core.autocrlf=true", "repository", "clone")
    cloned = tmp_path / "clone/catalogue/results/k"
    assert {name: (cloned / name).read_bytes() for name in evidence} == evidence
    assert git(cloned, "check-attr", "filter", "a.jru").strip() == "a.jru: filter: lfs"
    assert git(cloned, "check-attr", "diff", "a.xml").strip() == "a.xml: diff: own"


def test_deleted_files(root):
    folder, same = root / "results/k", "a line that all records have\n" * 20
    names = ("gone", "going", "moved", "back")
    write(folder, {f"{name}.toml": same + name for name in names} | {"x.log": ""})
    commit(root)
    for name in ("gone.toml", "back.toml", "x.log"):
        (folder / name).unlink()
    (folder / "moved.toml").rename(folder / "new.toml")
    write(folder, {"rerun.toml": same + "rerun"})
    commit(root)
    short = git(root, "rev-parse", "--short", "HEAD").strip()
    write(folder, {"back.toml": "again"})
    (folder / "going.toml").unlink()
    (folder / "ä.toml").rename(folder / "ö.toml")
    assert deleted_files(root, "results/k") == [
        ("results/k/going.toml", ""),
        ("results/k/gone.toml", short),
    ]
