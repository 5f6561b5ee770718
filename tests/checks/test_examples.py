"""Each rule against its example. `passing` replaces files of `failing`."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest

from tcdsl.checks.registry import CASE_RULES, CATALOGUE_RULES, CODES, FILE_RULES
from tests.support.catalogues import ROOT, problems

EXAMPLES = {
    p.stem: tomllib.loads(p.read_text(encoding="utf-8"))
    for p in Path(__file__).with_name("examples").iterdir()
}


@pytest.mark.parametrize("code", sorted(EXAMPLES))
def test_example(code):
    example = EXAMPLES[code]
    found = problems(example["failing"])
    assert [(d.code, f"{d.file}:{d.line}") for d in found] == [(code, example["reported"])]
    assert found[0].severity is CODES[code].severity
    assert problems(example["failing"] | example["passing"]) == []


def test_every_rule_has_an_example():
    assert {
        code.name for code, _ in (*CASE_RULES, *FILE_RULES, *CATALOGUE_RULES)
    } <= EXAMPLES.keys()


def test_every_code_in_the_source_is_explained():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tcdsl").rglob("*.py"))
    used = set(re.findall(r'\b(?:error|warning|Diagnostic)\(\s*"([a-z-]+)",', source))
    assert len(used) > 20
    assert used <= CODES.keys()


def test_the_manual_has_the_current_page_of_every_rule():
    script = runpy.run_path(str(ROOT / "site/write_rules.py"))
    assert {p.name: p.read_text(encoding="utf-8") for p in script["FOLDER"].iterdir()} == script[
        "pages"
    ]()
