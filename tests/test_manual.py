import io
import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader

import tcdsl
from tcdsl.catalogue.settings import load_settings
from tcdsl.cli.arguments import make_parser
from tcdsl.model.keys import STANDARD_FIELDS, protocol_key
from tests.support.browser import browsing
from tests.support.catalogues import ROOT, Memory, case_of, errors, git
from tests.support.filling import all_ok, fill

DOCS = ROOT / "site/docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
SAMPLE_RUN = "3f9c21b0"
SAMPLE_DAY = "2026-03-03"
FENCE = re.compile(r"^```(\w+)(?: title=\"(.*?)\")?\n(.*?)^```$", re.M | re.S)


def fences(path, language):
    return [
        body
        for kind, _, body in FENCE.findall(path.read_text(encoding="utf-8"))
        if kind == language
    ]


def follow(page, cli, by_hand):
    """Does what a page says, in its order, and checks the output and the paths that it names.

    A fence with a title is added to that file. `by_hand` gets each stretch of prose with the
    fence after it, and does what the reader does in an editor or in Word.
    """
    text, printed, done = (DOCS / page).read_text(encoding="utf-8"), "", 0
    run = SAMPLE_RUN
    for fence in [*FENCE.finditer(text), None]:
        prose, done = text[done : fence and fence.start()], fence and fence.end()
        kind, title, body = fence.groups() if fence else ("", "", "")
        paths = re.findall(r"`((?:build|campaigns|results)/\S+)`", prose)
        assert [path for path in paths if not Path(path).exists()] == []
        if collected := re.search(r"this is run (\w+)", printed):
            run = collected[1]
        body = body.replace(SAMPLE_RUN, run)
        by_hand(prose, body)
        if title:
            with Path(title).open("a", encoding="utf-8") as file:
                file.write(body)
        elif kind == "text":
            assert body.rstrip() in re.sub(r"(?<=dossier of )[\d-]{10}", SAMPLE_DAY, printed)
        elif kind == "shell":
            printed = "".join(type_in(line, cli) for line in body.splitlines())


def type_in(line, cli):
    program, *arguments = shlex.split(line)
    if program == "git":
        return git(Path(), *arguments)
    if program != "tcdsl":
        {"cd": os.chdir, "mkdir": os.mkdir}[program](*arguments)
        return ""
    status, out, err = cli(*arguments)
    assert status == 0 or arguments == ["check"], err
    return out + err


def edit_the_case(old, new):
    (source,) = Path().glob("*.tc")
    assert old in source.read_text("utf-8")
    source.write_text(source.read_text("utf-8").replace(old, new), "utf-8")


def fill_the_form(prose, **answers):
    """Fills in the blank Word form that the prose names, and saves it under the other name there."""
    (source,) = Path().glob("*.tc")
    blank, saved = re.findall(r"`(\S+\.docx)`", prose)
    fill(Path(blank), Path(saved), all_ok(case_of(source.read_bytes()), **answers))


@pytest.mark.parametrize("page", ["tutorial.md", "anleitung.md"])
def test_the_tutorial_word_for_word(page, cli):
    def by_hand(prose, _):
        if change := re.search(r"`(SP)` \w+ `(\w+)`", prose):
            edit_the_case(*change.groups())
        if re.search(r"`\w+\.docx`", prose):
            fill_the_form(prose)

    assert fences(DOCS / page, "bat") == fences(ROOT / "README.md", "bat") != []
    follow(page, cli, by_hand)


def test_the_campaign_walk_word_for_word(cli):
    labels = tomllib.loads((ROOT / "templates/labels/de.toml").read_text("utf-8"))
    keys = {labels[f"field-{name}"]: protocol_key(name) for name in STANDARD_FIELDS}
    quoted, before_the_commit = [], []

    def page_1():
        return " ".join(PdfReader("build/report/br193/dossier.pdf").pages[0].extract_text().split())

    def by_hand(prose, fence):
        if line := re.search(r"die Zeile `(.*?)` durch", prose):
            edit_the_case(f"  {line[1]}\n", fence)
        if "| Feld | Eintrag |" in prose:
            rows = dict(re.findall(r"^\| (.*?) \| (.*?) \|$", prose, re.M))
            typed = {keys[label]: entry for label, entry in rows.items() if label in keys}
            fill_the_form(prose, result=rows[labels["result"]].lower(), **typed)
        if "Auf Seite 1" in prose:
            quoted.extend(re.findall("„(.*?)“", " ".join(prose.split())))
            before_the_commit.append(page_1())

    follow("kampagne.md", cli, by_hand)
    verdict, heading, blanks, missing = quoted
    assert f"ESC-Typen {verdict} " in page_1()
    assert re.search(f"{heading} {blanks}: [^·]* · {missing} Herkunft", before_the_commit[0])
    assert missing not in page_1()
    assert git(Path(), "rev-parse", "--short=7", "HEAD") in page_1()


def test_the_german_of_the_glossary_is_printed_somewhere():
    printed = (ROOT / "templates/labels/de.toml").read_text("utf-8")
    printed += (ROOT / "templates/init/de/rangieren.tc").read_text("utf-8")
    cells = re.findall(r"^\| .*? \| (.*?) \|", (DOCS / "glossary.md").read_text("utf-8"), re.M)
    words = {word.strip() for cell in cells for word in re.split("[,;()]", cell)}
    assert {word for word in words if word not in printed} == {"Deutsch"}


def test_the_offline_install_names_this_version():
    text = (DOCS / "install.md").read_text(encoding="utf-8")
    assert set(re.findall(r"tcdsl-(.*?)-py3", text)) == {tcdsl.__version__}


def test_whole_cases_have_no_errors():
    cases = [
        body
        for page in PAGES
        for body in fences(page, "tc")
        if re.match("(?i)testcase|testfall", body)
    ]
    assert [errors(body) for body in cases] == [[]] * max(2, len(cases))


def test_the_other_examples_are_read():
    for page in PAGES:
        for body in fences(page, "toml"):
            tomllib.loads(body)
        for body in fences(page, "python"):
            compile(body, page.name, "exec")
    for body in fences(DOCS / "settings.md", "toml"):
        assert load_settings(Memory({"tcdsl.toml": body})).requirements


def test_the_python_example_runs(tmp_path):
    (script,) = fences(DOCS / "commands.md", "python")
    script = script.replace('"specs"', repr(str(ROOT / "specs/demo/DEMO_trip.tc")))
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "build/catalogue.json").exists()


def test_every_command_and_option_is_described():
    text = (DOCS / "commands.md").read_text(encoding="utf-8")
    (commands,) = (action.choices for action in make_parser()._actions if action.choices)
    for name, parser in commands.items():
        synopsis = "".join(re.findall(rf"^tcdsl {name} .*", text, re.M))
        options = {a.option_strings[0] for a in parser._actions if a.option_strings} - {
            "-h",
            "--stdio",
        }
        assert re.search(rf"^## .*\b{name}\b", text, re.M)
        assert set(re.findall(r"[\[ ](-[\w-]+)", synopsis)) == options, name


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict"]
    command += ["-f", ROOT / "site/mkdocs.yml", "-d", folder]
    subprocess.run(command, check=True, env=os.environ | {"NO_MKDOCS_2_WARNING": "1"})
    return folder


def test_the_manual_builds_strictly_with_colours(manual):
    assert '<span class="k">Schritt</span>' in (manual / "anleitung.html").read_text("utf-8")


def test_the_page_for_testers_prints_on_one_sheet(manual):
    with browsing("file:", java_script_enabled=False) as page:
        page.goto((manual / "merkblatt.html").as_uri())
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert "Nachtest" in sheet.extract_text()
