"""The `[statement]` table of a campaign."""

from datetime import date

import pytest

from tcdsl.catalogue.toml_file import read_toml
from tcdsl.model.diagnostic import InputError
from tcdsl.results.statement import Statement, read_statement
from tcdsl.trace.coverage import same_type


def read(text):
    top = read_toml(text.encode(), "c.toml")
    statement = read_statement(top, ["ESC-1"])
    top.close()
    return statement


TEXTS = (
    "number applicant applicant-address subsystem identification notified-body notified-body-number"
    " notified-body-address conditions signatory"
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", {}),
        *((f"{key} = 'x'", {key.replace("-", "_"): "x"}) for key in TEXTS.split()),
        (
            "reports = ['a', 'b']\nic-statements = 'c'",
            {"reports": ("a", "b"), "ic_statements": ("c",)},
        ),
        ("esc-types = { esc_1 = 'E' }", {"published_types": {same_type("ESC-1"): "E"}}),
        ("date = 2026-04-03", {"day": date(2026, 4, 3)}),
        ("former-statement = true", {"former_statement": True}),
        ("former-statement = false", {"former_statement": False}),
        (
            "former-statement-number = 'S'",
            {"former_statement": True, "former_statement_number": "S"},
        ),
    ],
)
def test_each_key_is_read(text, expected):
    assert read(text) == Statement(**expected)


def test_a_type_that_no_case_has():
    with pytest.raises(InputError) as raised:
        read("[esc-types]\nESC-2 = 'E'")
    assert [(d.line, d.full_message) for d in raised.value.diagnostics] == [
        (2, "no case has the ESC type `ESC-2`\nhint: did you mean `ESC-1`?")
    ]
