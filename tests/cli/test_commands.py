import json

import pytest

import tcdsl
from tests.support.catalogues import HEAD, SPECS, STEP, write


def test_the_example_catalogue_is_clean(cli):
    assert cli("check", SPECS, "--strict") == (0, "", "6 test cases: no problems\n")


def test_a_message_shows_both_places_and_a_hint(cli, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP + STEP})
    status, out, _ = cli("check", "t.tc")
    assert status == 1
    assert out == (
        "error[duplicate-step]: step 1 appears twice\n"
        "  ┌ t.tc:9:1\n"
        "5 │ step 1\n"
        "  │ ────── first here\n"
        "9 │ step 1\n"
        "  │ ^^^^^^\n"
        "  hint: step 2 is missing; `tcdsl fmt --renumber` numbers the steps again\n\n"
    )


def test_json_has_the_fields_of_the_python_api(cli, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP + "    - {x}\n"})
    (found,) = json.loads(cli("check", ".", "--format", "json")[1])
    assert list(found) == ["code", "severity", "file", "line", "column", "message", "hint"]
    assert found == {key: getattr(tcdsl.check(".")[0], key) for key in found}
    assert (found["file"], found["line"], found["column"]) == ("t.tc", 9, 8)


def test_with_an_error_nothing_is_written(cli, tmp_path):
    write(tmp_path, {"good.tc": HEAD + STEP, "bad.tc": "Schrit 1\n"})
    assert cli("build", ".")[0] == 1
    assert not (tmp_path / "build").exists()


@pytest.mark.parametrize(
    "call", ["", "nope", "check missing", "check", "build . --only word", "build . --jobs 0"]
)
def test_a_wrong_call(call, cli):
    status, out, err = cli(*call.split())
    assert (status, out) == (2, "")
    assert "error" in err


def test_a_folder_with_no_case_is_no_success(cli):
    assert cli("check", ".")[0] == 1


def test_a_file_sees_its_catalogue_and_other_cases_are_not_reported(cli, tmp_path, monkeypatch):
    files = {
        "tcdsl.toml": "",
        "d.tc": "parameter x = 1\n",
        "a/t.tc": HEAD + STEP + "    - {x}\n",
        "b/u.tc": "testcase U\n",
    }
    write(tmp_path, files)
    assert cli("check", "a/t.tc")[0] == 0
    monkeypatch.chdir(tmp_path / "a")
    assert "../b/u.tc:1" in cli("check")[1]


def test_only_writes_the_named_kinds(cli, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP})
    assert cli("build", "t.tc", "-o", "o", "--only", "docx,json")[0] == 0
    assert sorted(p.name for p in (tmp_path / "o").glob("[!.]*")) == [
        "catalogue.json",
        "catalogue.schema.json",
        "docx",
    ]


def test_a_case_that_notepad_saved_as_txt_is_named(cli, tmp_path):
    write(tmp_path, {"t.tc": HEAD + STEP, "new.tc.txt": HEAD + STEP})
    status, out, _ = cli("check", ".", "--strict")
    assert (status, "hidden-ending" in out, "new.tc.txt" in out) == (1, True, True)
