import json
import re
import subprocess
import sys
import urllib.error
import urllib.request

import pytest
import yaml
from pygments.lexers import get_lexer_by_name
from pygments.token import Error, Keyword, Name

from tcdsl.language import keywords
from tcdsl.language.highlighting import textmate_grammar
from tests.support.browser import browsing
from tests.support.catalogues import ROOT, SPECS, STEP, with_head, write
from tests.support.documents import need, tree


@pytest.mark.parametrize("language", ["de", "en"])
def test_init_gives_a_clean_catalogue_and_overwrites_nothing(language, cli, tmp_path):
    assert cli("init", "neu ü", "--language", language)[0] == 0
    folder = tmp_path / "neu ü"
    assert "build/" in (folder / ".gitignore").read_text()
    assert yaml.safe_load((folder / ".github/workflows/tcdsl.yml").read_text(encoding="utf-8"))[
        "jobs"
    ]
    assert (cli("check", folder, "--strict")[0], cli("fmt", folder, "--check")[0]) == (0, 0)
    mine = tree(write(folder, dict.fromkeys(tree(folder), "mine")))
    assert (cli("init", folder, "--language", language)[0], tree(folder)) == (0, mine)


def test_serve_follows_edits_and_survives_an_error(tmp_path):
    write(tmp_path, {"t.tc": (text := with_head(STEP))})
    command = [sys.executable, "-m", "tcdsl", "serve", tmp_path, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
            with browsing(address) as page:
                page.goto(address + "cases/T.html")
                write(tmp_path, {"t.tc": text + "    use <b>Nothing\n"})
                page.wait_for_selector("pre:has-text('use <b>Nothing')")
                write(tmp_path, {"t.tc": text.replace("shows", "glows glows")})
                page.wait_for_selector("#step-1:has-text('glows')")
                assert page.inner_text("details summary") == "1 warning"
                assert (
                    page.request.get(address + "downloads/pdf/T_v1.0.pdf")
                    .body()
                    .startswith(b"%PDF")
                )
            for request, status in (
                (urllib.request.Request(address, headers={"Host": "other.invalid"}), 403),
                (address + "t.tc", 404),
            ):
                with pytest.raises(urllib.error.HTTPError, match=str(status)):
                    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
        finally:
            server.terminate()


def test_completion_in_bash(cli):
    script = cli("completion", "bash")[1]
    function = re.search(r"complete .*-F (\S+)", script)[1]
    ask = f'COMP_WORDS=(tcdsl check --st); COMP_CWORD=2; {function}; echo "${{COMPREPLY[@]}}"'
    done = subprocess.run(
        [need("bash"), "-c", f"{script}\n{ask}"], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["--strict"]
    assert "Register-ArgumentCompleter" in cli("completion", "powershell")[1]


def test_the_hooks_run_commands_that_exist(cli, tmp_path):
    write(tmp_path, {"tcdsl.toml": "", "t.tc": with_head(STEP + "  use Nothing\n")})
    hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert {hook["id"]: cli(*hook["entry"].split()[1:])[0] for hook in hooks} == {
        "tcdsl-fmt": 0,
        "tcdsl-check": 1,
    }


@pytest.mark.parametrize(
    "keyword", sorted({*keywords.SECTIONS.values(), *keywords.FIELDS.values()})
)
def test_both_highlighters_know_every_keyword(keyword):
    grammar = json.loads((ROOT / "editors/vscode/tc.tmLanguage.json").read_text(encoding="utf-8"))
    assert grammar == textmate_grammar(), "run editors/vscode/write_grammar.py"
    is_field = keyword in keywords.FIELDS.values()
    bare = keyword in ("history", "preconditions", "postconditions", "protocol", "optional")
    rest = ": x" if is_field else "" if bare else " 1" if keyword == "step" else " x"
    for word in (
        keyword,
        keywords.GERMAN[keyword],
        keywords.GERMAN[keyword].upper().replace("Ü", "UE"),
    ):
        tokens = [
            t for t in get_lexer_by_name("tc").get_tokens(f"  {word}{rest}\n") if t[1].strip()
        ]
        assert tokens[0] == ((Name.Attribute, f"{word}:") if is_field else (Keyword, word))


def test_the_lexer_keeps_every_character():
    for path in SPECS.rglob("*.tc"):
        tokens = list(get_lexer_by_name("tc").get_tokens(text := path.read_text(encoding="utf-8")))
        assert ("".join(value for _, value in tokens), Error in dict(tokens)) == (text, False)
