import json
from types import SimpleNamespace

from tcdsl.checks.registry import CODES
from tcdsl.cli.formats import FORMATS


def test_every_rule_has_what_github_requires():
    span = SimpleNamespace(file="a.tc", line=1, column=1, length=1)
    found = [
        SimpleNamespace(code=code, severity="error", full_message="m", span=span, related=())
        for code in CODES
    ]
    log = json.loads(FORMATS["sarif"](found))
    rules = log["runs"][0]["tool"]["driver"]["rules"]
    assert "sarif-2.1.0" in log["$schema"]
    assert len(rules) == len(CODES) > 20
    for rule in rules:
        assert 0 < len(rule["shortDescription"]["text"]) <= 1024
        assert 0 < len(rule["fullDescription"]["text"]) <= 1024
        assert rule["help"]["text"] == CODES[rule["id"]].explanation
