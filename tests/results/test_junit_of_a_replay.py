"""What a JUnit report tells of a run's evidence, its window and its settings."""

import hashlib
import json
from xml.sax.saxutils import quoteattr

import pytest

from tcdsl.model.diagnostic import InputError, Span, error
from tests.results.test_junit import PASSED, action, answers, entries, point, read, suite

BASIS = json.dumps({"timeout": "10.0", "clock": "utc"})
BASIS_SHA256 = hashlib.sha256(BASIS.encode()).hexdigest()


def test_an_action_whose_evidence_is_open_may_have_been_performed():
    assert answers([PASSED, action("open") | {"has_evidence": True}]) == {"s1_c1": "ok"}


def test_the_remarks_name_the_recording_its_window_and_its_warnings():
    run = {"evidence": "replay", "log": "a.csv", "sha256": "5a", "began": "", "ended": ""}
    found = entries([PASSED], **run, window="from 10:00:00", warnings=["one", "two"])
    assert found["p_remarks"] == "a.csv: SHA-256 5a\na.csv: replayed from 10:00:00\none\ntwo"


def test_the_basis_is_stored_once_and_named_by_its_hash():
    stored = f'<property name="tcdsl_basis" value={quoteattr(BASIS)}/>'
    (filled,) = read(suite([point("passed", also=stored), PASSED], basis=BASIS_SHA256))
    assert filled.basis == {"timeout": "10.0", "clock": "utc"}


def test_a_report_that_has_lost_its_basis_is_refused():
    with pytest.raises(InputError) as refusal:
        read(suite([PASSED], basis=BASIS_SHA256))
    message = "the report has lost the wording of `T` that was run"
    hint = "collect the report as pytest wrote it"
    assert refusal.value.diagnostics == (error("file", Span("r.xml"), message, hint),)
