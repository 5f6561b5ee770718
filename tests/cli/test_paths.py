"""Paths as cmd and PowerShell hand them over."""

import os
from pathlib import Path

import pytest

from tcdsl.catalogue import location
from tcdsl.cli.paths import expanded
from tests.support.catalogues import HEAD, STEP, write
from tests.support.office import FILES, OK, Office

FOLDER = "Rücklauf [KW12]"
CASE = HEAD + STEP
UNFORMATTED = CASE.replace("  title", "  title  ").replace("- acts", "-   acts")


@pytest.fixture
def cases(tmp_path):
    files = {"a.tc": CASE, "B.TC": CASE.replace("case T", "case U"), "~$a.tc": "x", "._a.tc": "x"}
    return write(tmp_path / FOLDER, files | {"tcdsl.toml": ""})


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        (f"{FOLDER}/*.tc", ["B.TC", "a.tc"]),
        (f"{FOLDER}/?.Tc", ["B.TC", "a.tc"]),
        ("RÜCK*[kw12]/a.tc", ["a.tc"]),
        ("**/b*", ["B.TC"]),
        ("R*/[ax].tc", ["a.tc"]),
    ],
)
def test_what_a_pattern_matches(pattern, names, cases, monkeypatch):
    monkeypatch.chdir(cases.parent)
    assert expanded([Path(pattern)]) == [Path(FOLDER, name) for name in names]
    assert expanded([cases.parent / pattern]) == [cases / name for name in names]


@pytest.mark.parametrize("path", [f"{FOLDER}/*.tc", f'{FOLDER}"', "R*"])
@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("check", "2 test cases"),
        ("build --only json", "2 test cases"),
        ("fmt --check", "of 2 files"),
    ],
)
def test_commands_on_cases(call, said, path, cases, cli):
    assert said in cli(*call.split(), path)[2]


@pytest.mark.parametrize(
    "call",
    [
        "check *.x",
        "check a.tc *.x",
        "build *.x",
        "fmt *.x",
        "report *.x",
        "serve *.x",
        "verify *.x",
        "diff HEAD --catalogue *.x",
        "collect a.tc --evidence *.x",
        "decide withdraw *.x --by A --reason B",
    ],
)
def test_a_pattern_that_matches_nothing(call, cases, cli, monkeypatch):
    monkeypatch.chdir(write(cases, {"~$a.x": ""}))
    assert cli(*call.split()) == (2, "", "tcdsl: error: nothing matches `*.x`\n")


def test_from_returned_forms_to_the_verified_dossier(tmp_path):
    office = Office(tmp_path, FILES | {f"{FOLDER}/scan.PNG": "x", f"{FOLDER}/~$run.xlsx": "x"})
    (tmp_path / office.fill(OK)).rename(tmp_path / FOLDER / "run.XLSX")
    forms = [f"{FOLDER}/*.docx", f"{FOLDER}/*.xlsx"]
    said = office.run("collect", *forms, "--evidence", f"{FOLDER}/*.png", "--catalogue", '."')
    assert (said.status, said.err.splitlines()[-1]) == (1, "1 new run: 1 error")
    assert f"nothing matches `{FOLDER}/*.docx`" in said.err
    assert "kept with this run: scan.PNG" in said.notes
    assert office.row() == "ok"
    assert office.decide("withdraw", "results/c/t_*.TOML").status == 0
    assert office.run("report", "*.TC", "--campaign", "c", "-o", f'{FOLDER}"').status == 0
    assert office.run("verify", f"{FOLDER}/report/*").status == 0
    assert "matches both" in office.run("verify", "*").err


def test_import(cli, tmp_path):
    old = "Testfall-ID\tA\nSchritt\tBeschreibung\tPrüfpunkte\n1\ta\tb\n"
    write(tmp_path / FOLDER, {"old.TXT": old, "~$old.txt": "x"})
    assert cli("import", f"{FOLDER}/*.txt", "-o", 'new cases"')[0] == 0
    assert os.listdir("new cases") == ["A.tc"]
    status, _, err = cli("import", "*.docx")
    assert (status, "nothing matches `*.docx`" in err) == (1, True)
    status, _, err = cli("import", f"{FOLDER}/~$old.txt")
    assert (status, "only the lock file" in err) == (2, True)


def test_options_that_powershell_joined_to_a_folder(cases, cli):
    status, _, err = cli("fmt", f'{FOLDER}" --check')
    assert (status, f"leave out the backslash after `{FOLDER}`" in err) == (2, True)


def test_a_file_in_another_letter_case_is_found_or_refused(cli, tmp_path):
    write(tmp_path, {"tcdsl.toml": "", "Halt/Über.tc": UNFORMATTED})
    expected = (2, "", f"tcdsl: error: there is no file or folder `{Path('halt/über.TC')}`\n")
    if os.path.exists("halt/über.TC"):
        expected = (1, "Halt/Über.tc\n", "1 of 1 file would change\n")
    assert cli("fmt", "--check", "halt/über.TC") == expected


def test_a_path_is_spelled_as_it_is_stored(tmp_path):
    write(tmp_path, {"Halt/Über.tc": ""})
    assert location._as_stored(tmp_path / "halt/über.TC").parts[-2:] == ("Halt", "Über.tc")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("fmt --check empty", "there is no .tc file in `empty`"),
        ("fmt --check t.tc empty", "there is no .tc file in `empty`"),
        ("fmt --check .old/u.tc", "`.old/u.tc` is not among the files"),
        ("check t.tc .old/u.tc", "`.old/u.tc` is not among the files"),
    ],
)
def test_what_is_named_is_never_passed_over(call, said, cli, tmp_path):
    write(tmp_path, {"tcdsl.toml": "", "t.tc": CASE, "empty/x": "", ".old/u.tc": UNFORMATTED})
    status, _, err = cli(*call.split())
    assert (status, said in err) == (2, True)


@pytest.mark.parametrize("path", ["p.ZIP", "p.ZIP/br101"])
def test_a_package_that_is_still_packed(path, cli, tmp_path):
    write(tmp_path, {"p.ZIP": "PK"})
    said = "tcdsl: error: `p.ZIP` is an archive; unpack it first, and name the unpacked folder\n"
    assert cli("verify", path) == (2, "", said)


@pytest.mark.parametrize("command", ["collect", "import"])
@pytest.mark.parametrize(
    ("files", "hint"),
    [
        (["Rücklauf/a.DOCX", "Rücklauf/b.xlsx"], "`Rücklauf/*.docx`, `Rücklauf/*.xlsx`"),
        (["Rücklauf/~$a.xlsx"], "`Rücklauf/*.docx`"),
        (["KW 12/a.pdf"], '`"KW 12/*.pdf"`'),
    ],
)
def test_a_folder_in_place_of_its_documents(command, files, hint, cli, tmp_path):
    write(tmp_path, {"tcdsl.toml": "", "t.tc": CASE} | dict.fromkeys(files, ""))
    status, _, err = cli(command, Path(files[0]).parent)
    assert status == 1
    assert f"hint: name the files in it: {hint.replace('/', os.sep)}\n" in err


@pytest.mark.parametrize(
    ("file", "hint"),
    [
        ("br101.toml.txt", "take `.txt` off the name of campaigns/br101.toml.txt"),
        ("BR101.txt", "rename campaigns/BR101.txt so that it ends in `.toml`, not `.txt`"),
    ],
)
def test_a_campaign_that_notepad_saved_as_text(file, hint, cli, tmp_path):
    write(tmp_path, {"tcdsl.toml": "", "t.tc": CASE, f"campaigns/{file}": 'vehicle = "v"'})
    said = f"tcdsl: error: there is no campaigns/br101.toml; {hint}\n"
    assert cli("build", "--campaign", "br101") == (2, "", said)
