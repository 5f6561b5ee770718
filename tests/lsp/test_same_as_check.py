"""After any change, the editor and the preview report what a fresh `check` reports."""

import os
from pathlib import Path

import pytest

from tcdsl.catalogue.location import Location, locate
from tcdsl.catalogue.shown_paths import as_shown
from tcdsl.checks import checker
from tcdsl.checks.inspection import inspect
from tcdsl.commands.serve import Preview
from tcdsl.lsp.edits import fixes
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import InputError
from tests.support.catalogues import HEAD, STEP, write

USER = f"{HEAD}step 1\n  check DMI\n    use shown\n"
OTHER = HEAD.replace("testcase T", "testcase U") + STEP
FILES = {"tcdsl.toml": "", "d.tc": "block shown\n  - shows\n", "a/t.tc": USER, "a/u.tc": OTHER}


def editor_reports(workspace):
    workspace.finish()
    return [d for found in workspace.diagnostics_by_file().values() for d in found]


@pytest.mark.parametrize(
    ("change", "codes"),
    [
        ({"v.tc.txt": ""}, ["hidden-ending"]),
        ({"a/tcdsl.toml": ""}, ["nested-catalogue", "unused-block"]),
        ({"templates/labels/de.toml": 'nonsense = "x"'}, ["settings"]),
        ({"templates/pdf/form.typ": ""}, ["settings"]),
        ({"tcdsl.toml": "nonsense = 1"}, ["settings"]),
        ({"d.tc": "block shown\n  - shows shows\n"}, ["doubled-word"]),
        ({"d.tc": "\n"}, ["unknown-block", "empty-section"]),
        ({"a/s.tc": OTHER}, ["duplicate-id"]),
    ],
)
def test_a_fault_on_the_disk_comes_and_goes(tmp_path, change, codes):
    location = locate([write(tmp_path, FILES)])
    workspace, preview = Workspace(location), Preview(location)
    preview.refresh()
    assert editor_reports(workspace) == preview.diagnostics == []

    write(tmp_path, change)
    expected = inspect(location).diagnostics
    assert [d.code for d in expected] == codes
    assert workspace.sync() and preview.refresh()
    assert editor_reports(workspace) == expected
    assert preview.diagnostics == as_shown(expected, location)

    for name in change:
        (tmp_path / name).unlink()
    write(tmp_path, FILES)
    assert workspace.sync() and preview.refresh()
    assert editor_reports(workspace) == preview.diagnostics == []
    assert not preview.refresh()


def test_a_lone_file_is_checked_with_the_definitions_that_it_uses(tmp_path):
    faulty = OTHER.replace("acts", "acts acts")
    write(tmp_path, {"t.tc": USER, "d.tc": "block shown\n  - shows shows\n", "u.tc": faulty})
    location = locate([tmp_path / "t.tc"])
    workspace = Workspace(Location(location.root, recursive=False))
    workspace.edit("t.tc", USER)
    expected = inspect(location).diagnostics
    assert [(d.file, d.code) for d in expected] == [("d.tc", "doubled-word")]
    assert editor_reports(workspace) == expected
    workspace.edit("t.tc", None)
    assert editor_reports(workspace) == []


def test_an_unreadable_folder_is_reported_and_the_editor_goes_on(tmp_path, monkeypatch):
    location, scandir = locate([write(tmp_path, FILES | {"locked/x.tc": ""})]), os.scandir

    def refusing(path):
        if Path(path).name == "locked":
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    with pytest.raises(InputError) as failure:
        inspect(location)
    workspace = Workspace(location)
    assert editor_reports(workspace) == list(failure.value.diagnostics)
    assert workspace.resolved("a/t.tc").case.id == "T"


def test_typing_in_a_case_checks_no_other_file_again(tmp_path, monkeypatch):
    workspace = Workspace(locate([write(tmp_path, FILES)]))
    assert editor_reports(workspace) == []
    seen, check_file = [], checker.check_file
    monkeypatch.setattr(checker, "check_file", lambda c, f: seen.append(f) or check_file(c, f))
    workspace.edit("a/u.tc", OTHER.replace("acts", "acts acts"))
    assert [d.code for d in editor_reports(workspace)] == ["doubled-word"]
    assert seen == ["a/u.tc"]


def test_no_comment_is_offered_for_an_error_that_the_settings_have_lowered(tmp_path):
    case = USER + "\npreconditions\n  mode: XX\n"
    settings = '[severity]\nunknown-mode = "warning"\n'
    workspace = Workspace(locate([write(tmp_path, {"t.tc": case, "tcdsl.toml": settings})]))
    (problem,) = (d for d in editor_reports(workspace) if d.code == "unknown-mode")
    assert problem.severity == "warning"
    assert [fix.title for fix in fixes(workspace, problem) if "Allow" in fix.title] == []
