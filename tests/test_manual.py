import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import tcdsl
from tcdsl.catalogue.settings import load_settings
from tcdsl.cli.arguments import make_parser
from tests.support.catalogues import ROOT, Memory, case_of, errors
from tests.support.filling import all_ok, fill

DOCS = ROOT / "site/docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"^```(\w+)(?: title=\"(.*?)\")?\n(.*?)^```$", re.M | re.S)


def fences(path, language):
    return [
        body
        for kind, _, body in FENCE.findall(path.read_text(encoding="utf-8"))
        if kind == language
    ]


@pytest.mark.parametrize("page", ["tutorial.md", "anleitung.md"])
def test_the_tutorial_word_for_word(page, cli):
    text, printed, done = (DOCS / page).read_text(encoding="utf-8"), "", 0
    assert fences(DOCS / page, "bat") == fences(ROOT / "README.md", "bat") != []
    for fence in [*FENCE.finditer(text), None]:
        prose, done = text[done : fence and fence.start()], fence and fence.end()
        paths = re.findall(r"`((?:build|campaigns)/\S+)`", prose)
        assert [path for path in paths if not Path(path).exists()] == []
        if change := re.search(r"`(SP)` \w+ `(\w+)`", prose):
            (source,) = Path().glob("*.tc")
            source.write_text(source.read_text("utf-8").replace(*change.groups()), "utf-8")
        if saved := re.search(r"`(\w+\.docx)`", prose):
            fill(Path(paths[0]), Path(saved[1]), all_ok(case_of(source.read_bytes())))
        kind, title, body = fence.groups() if fence else ("", "", "")
        if kind == "tc":
            Path(title).write_text(Path(title).read_text("utf-8") + body, "utf-8")
        elif kind == "text":
            assert body in printed
        elif kind == "shell":
            printed = ""
            for program, *arguments in map(shlex.split, body.splitlines()):
                printed += (
                    "".join(cli(*arguments)[1:])
                    if program == "tcdsl"
                    else os.chdir(*arguments) or ""
                )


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


def test_the_manual_builds_strictly_with_colours(tmp_path):
    command = [
        sys.executable,
        "-m",
        "mkdocs",
        "build",
        "--strict",
        "-f",
        ROOT / "site/mkdocs.yml",
        "-d",
        tmp_path,
    ]
    subprocess.run(command, check=True, env=os.environ | {"NO_MKDOCS_2_WARNING": "1"})
    assert '<span class="k">Schritt</span>' in (tmp_path / "anleitung.html").read_text(
        encoding="utf-8"
    )
