import json

import pytest
from lxml import html

from tests.support.catalogues import HEAD, commit, git, write
from tests.support.documents import text_of

A = "  - stops at the platform (DEMO.001.1)\n  check DMI\n    - shows {v} as the limit\n"
B = "  - opens every door on the left (DEMO.001.2)\n  check JRU\n    use Logged\n"
C = "  - sounds the horn twice\n"
SHARED = "parameter v = 40 km/h\nblock Logged\n  - is logged\n"
LIST = "id,text\nDEMO.001.1,Stops in time.\nDEMO.001.2,Doors open.\n"


def case(*steps):
    return HEAD + "".join(f"step {n}\n{step}" for n, step in enumerate(steps, 1))


@pytest.fixture
def change(tmp_path):
    """A catalogue in a sub-folder of a repository, and a function that edits it."""
    files = {
        "t.tc": case(A, B, C),
        "d.tc": SHARED,
        "l.csv": LIST,
        "tcdsl.toml": 'requirements = ["l.csv"]',
    }
    commit(tmp_path, {f"specs/{name}": text for name, text in files.items()})
    return lambda files: write(tmp_path / "specs", files)


def since(cli):
    status, out, _ = cli("check", "--since", "HEAD", "--format", "json")
    return status, [d["code"] for d in json.loads(out)]


@pytest.mark.parametrize(
    "files",
    [
        {"t.tc": case(A, B, C).replace("twice", "once")},
        {"d.tc": SHARED.replace("40", "60")},
        {"d.tc": SHARED + "  - more\n"},
    ],
)
def test_a_change_needs_a_new_version(files, change, cli, tmp_path):
    change(files)
    assert since(cli) == (1, ["changed-without-version"])
    change({"t.tc": (tmp_path / "specs/t.tc").read_text().replace("version: 1.0", "version: 1.1")})
    assert since(cli) == (0, [])


def test_comments_layout_people_and_file_names_are_no_change(change, cli, tmp_path):
    (tmp_path / "specs/t.tc").unlink()
    text = case(A, B, C).replace("step 2", "# why\nSCHRITT 2").replace("horn ", "horn\n      ")
    change({"sub/u.tc": text.replace("  goal", "  author: Office\n  goal")})
    assert since(cli) == (0, [])


def test_words_requirements_and_a_history_row(change, cli, tmp_path):
    change({"d.tc": SHARED.replace("40", "60")})
    before = git(tmp_path, "status", "--porcelain")
    status, out, _ = cli("diff", "HEAD")
    lines = out.splitlines()
    assert (status, lines[:4]) == (
        0,
        [
            "T 1.0",
            "  step 1: changed",
            "      - shows [-40-]{+60+} km/h as the limit",
            "  requirements affected: DEMO.001.1",
        ],
    )
    assert lines[4].startswith("  history row: | 1.1 | 20")
    assert lines[4].endswith("| 1 | step 1 changed |")
    assert git(tmp_path, "status", "--porcelain") == before


EVERY_PART = """\
testcase T
  title: A title
  goal: word1 (DEMO.002.1)
history
  | 1.0 | | all | word2 (DEMO.002.2) |
preconditions
  - word3 (DEMO.002.3)
step 1
  - acts
  check DMI
    - word4 (DEMO.002.4)
note: word5 (DEMO.002.5)
postconditions
  - word6 (DEMO.002.6)
protocol
  record r: word7 (DEMO.002.7)
flow
  1) word8 DEMO.002.8
"""


@pytest.mark.parametrize("number", range(1, 9))
def test_only_the_requirements_of_the_changed_part_are_affected(number, cli, tmp_path):
    commit(tmp_path, {"specs/t.tc": EVERY_PART})
    write(tmp_path, {"specs/t.tc": EVERY_PART.replace(f"word{number}", "other")})
    lines = cli("diff", "HEAD")[1].splitlines()
    assert [line for line in lines if "affected" in line] == [
        f"  requirements affected: DEMO.002.{number}"
    ]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ((C, A, B), ["1: moved (was 3)", "2: renumbered (was 1)", "3: renumbered (was 2)"]),
        (
            (A, "  - waits\n", B.replace("left", "right"), C),
            ["2: added", "3: changed, renumbered (was 2)", "4: renumbered (was 3)"],
        ),
        ((A, B), ["3: removed"]),
    ],
)
def test_moved_and_renumbered_steps(steps, expected, change, cli, tmp_path):
    commit(tmp_path, {"specs/t.tc": case(*steps)})
    out = cli("diff", "HEAD~1", "HEAD", "--catalogue", "specs")[1]
    assert [
        line.removeprefix("  step ") for line in out.splitlines() if line.startswith("  step")
    ] == expected


def test_a_changed_requirement_names_the_steps_to_review(change, cli):
    change({"l.csv": LIST.replace("Doors open", "Doors close")})
    assert since(cli) == (0, ["changed-requirement"])
    assert (
        cli("diff", "HEAD")[1]
        == "requirement DEMO.001.2: changed\n    Doors [-open.-]{+close.+}\n  review T: 2\n\n"
    )


def test_red_line(change, cli, tmp_path):
    change({"t.tc": case(A, B, C.replace("twice", "<b>once</b>"))})
    assert cli("diff", "HEAD", "-o", "r.html")[0] == cli("diff", "HEAD", "-o", "r.pdf")[0] == 0
    page = html.parse(tmp_path / "r.html")
    assert (page.xpath("//del/text()")[1:], page.xpath("//ins/text()")[1:]) == (
        ["twice"],
        ["<b>once</b>"],
    )
    assert "twice<b>once</b>" in text_of(tmp_path / "r.pdf")


def test_a_revision_with_errors_is_not_passed_over_silently(change, cli, tmp_path):
    commit(tmp_path, {"specs/t.tc": case(A, B, C) + "Schrit 4\n"})
    change({"t.tc": case(A, B)})
    assert since(cli) == (0, ["unreadable-revision"])


@pytest.mark.parametrize("revision", ["nope", "--output=x", "-p", ""])
def test_a_revision_is_never_an_option(revision, change, cli, tmp_path):
    status, _, err = cli("check", f"--since={revision}")
    assert (status, "knows no revision" in err) == (2, True)
    assert git(tmp_path, "status", "--porcelain") == ""
