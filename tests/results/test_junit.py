"""How a JUnit report becomes the entries of a form, by example."""

import hashlib
import json
import math
from datetime import datetime, time
from xml.sax.saxutils import quoteattr

import pytest

from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.stamp import Stamp
from tcdsl.results.returned.filled import Filled
from tcdsl.results.returned.junit import read_junit

RUN = {
    "case": "T",
    "version": "1.0",
    "fingerprint": "abc",
    "language": "de",
    "evidence": "laboratory",
    "features": {"F": True},
    "bench": "Rig",
}
NOON = datetime(2026, 3, 2, 12)


def point(status, key="s1_c1", **facts):
    """One test. `pytest_says` is the element that pytest adds to a test that did not pass."""
    usual = {"step": "1", "kind": "check", "record": "", "answer": "", "value": None}
    return usual | {"status": status, "key": key, "message": f"it is {status}"} | facts


def action(status):
    return point(status, "", kind="action")


def suite(points, /, timestamp="2026-03-02T12:00:00", seconds="", **run):
    """Unless a point or the run says otherwise, no test is missing."""
    run = quoteattr(json.dumps(RUN | {"points": len(points)} | run))
    tests = ""
    for index, facts in enumerate(points):
        in_step = [other for other in points if other["step"] == facts["step"]]
        own = quoteattr(json.dumps({"index": index, "points": len(in_step)} | facts))
        tests += f"""<testcase name="test_{index}"><properties>
            <property name="tcdsl_run" value={run}/><property name="tcdsl_point" value={own}/>
            {facts.get("also", "")}</properties>{facts.get("pytest_says", "")}</testcase>"""
    stamp = f'timestamp="{timestamp}"' if timestamp else ""
    return f"<testsuite {stamp} time='{seconds}'>{tests}</testsuite>"


def read(*suites):
    return read_junit(f"<testsuites>{''.join(suites)}</testsuites>".encode(), "r.xml")


def entries(points, /, **run):
    (filled,) = read(suite(points, **run))
    return {key: entry for key, (entry,) in filled.entries.items() if entry is not None}


def answers(points, /, **run):
    return {key: e for key, e in entries(points, **run).items() if not key.startswith("p_")}


def examples(*rows):
    return pytest.mark.parametrize(("points", "expected"), rows, ids=range(len(rows)))


PASSED = point("passed")
ALL_OK = {"s1_c1": "ok", "s1": "ok", "result": "ok"}
ALL_NOK = {"s1_c1": "nok", "s1": "nok", "result": "nok"}


def test_a_whole_form():
    (filled,) = read(suite([PASSED]), '<testsuite><testcase name="foreign"/></testsuite>')
    expected = ALL_OK | {"p_date": NOON, "p_start": NOON, "p_tester": "Rig", "p_remarks": ""}
    assert filled == Filled(
        Stamp("T", "1.0", "abc", "de"),
        {key: [entry] for key, entry in expected.items()},
        evidence="laboratory",
        features={"F": True},
    )


@examples(
    ([action("passed"), PASSED], ALL_OK),
    ([action("assumed"), PASSED], ALL_OK),
    ([action("aside"), PASSED, point("aside", "s1_c2")], ALL_OK),
    ([PASSED, point("aside")], ALL_OK),
    ([point("failed")], ALL_NOK),
    ([PASSED, point("failed"), action("open")], ALL_NOK),
    ([action("failed")], {"s1": "nok", "result": "nok"}),
    ([PASSED, point("open")], {}),
    ([PASSED, point("unheard of")], {}),
    ([PASSED, point("broken", "s1_c2")], {"s1_c1": "ok"}),
    ([PASSED, action("open")], {"s1_c1": "ok", "s1": "skipped"}),
    ([PASSED, action("open") | {"time_limit": True}], {"s1_c1": "ok"}),
    ([PASSED, action("broken")], {"s1_c1": "ok", "s1": "skipped"}),
    ([PASSED, action("assumed"), point("open", "s1_c2")], {"s1_c1": "ok"}),
    (
        [PASSED, point("failed", "s2p1_c1", step="2.1")],
        ALL_OK | {"s2p1_c1": "nok", "s2p1": "nok", "result": "nok"},
    ),
    ([point("passed", "pre_c1", step="preconditions"), PASSED], ALL_OK | {"pre_c1": "ok"}),
    (
        [PASSED, point("failed", "end_c1", step="postconditions")],
        ALL_OK | {"end_c1": "nok", "result": "nok"},
    ),
)
def test_one_failure_gives_nok_and_an_ok_needs_every_point(points, expected):
    assert answers(points) == expected


@pytest.mark.parametrize("status", ["open", "broken", "aside", "assumed"])
def test_a_run_that_checked_nothing_has_no_entries(status):
    assert entries([action("passed"), point(status)]) == {}


@examples(
    ([PASSED], {"s1_c1": "ok", "s1": "ok"}),
    ([point("passed", points=2)], {}),
    ([point("passed", index=0), point("passed", index=0)], {}),
    ([point("failed", points=2)], ALL_NOK),
)
def test_a_missing_test_prevents_an_ok_but_not_a_nok(points, expected):
    assert answers(points, points=2) == expected


@examples(
    ([point("passed", pytest_says="<failure/>")], ALL_NOK),
    ([point("open", pytest_says="<failure/>")], ALL_NOK),
    ([point("failed", pytest_says="<error/>")], ALL_NOK),
    ([PASSED, point("broken", pytest_says="<failure/>")], {}),
    ([PASSED, point("passed", pytest_says="<error/>")], {}),
    ([PASSED, point("aside", pytest_says="<error/>")], {}),
    ([PASSED, point("passed", pytest_says="<skipped/>")], {}),
    ([PASSED, point("assumed", pytest_says="<skipped/>")], ALL_OK),
)
def test_pytest_has_the_last_word(points, expected):
    assert answers(points) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["seen", "seen"], {"s1_o1": "seen"}),
        (["seen", "unseen"], {"s1_o1": "unseen"}),
        (["seen", ""], {}),
    ],
)
def test_an_optional_item_is_seen_only_if_all_of_it_was(given, expected):
    optional = [point("aside", "s1_o1", answer=answer) for answer in given]
    assert answers([PASSED, *optional]) == ALL_OK | expected


@pytest.mark.parametrize(
    ("facts", "values"),
    [
        ({"kind": "reading", "key": "rec_t", "value": 2.5}, {"rec_t": [None, 2.5]}),
        ({"kind": "reading", "key": "rec_t", "value": math.inf}, {"rec_t": [None]}),
        ({"kind": "reading", "key": "rec_t", "value": "2.5"}, {"rec_t": [None]}),
        ({"kind": "speed", "record": "rec_v", "value": 0.0}, {"rec_v": [0]}),
        ({"kind": "speed", "value": 40.0}, {}),
    ],
)
def test_a_measured_value_fills_its_blank(facts, values):
    (filled,) = read(suite([point("passed", **facts)]))
    assert {key: e for key, e in filled.entries.items() if key.startswith("rec_")} == values


EARLIER = datetime(2021, 2, 25, 10, 15)
LOG = {"evidence": "replay", "log": "T.csv", "sha256": "0f"}
OF_LOG = {"p_jru": "T.csv", "p_remarks": "T.csv: SHA-256 0f"}


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (LOG | {"began": "2021-02-25T10:15:00"}, OF_LOG | {"p_date": EARLIER, "p_start": EARLIER}),
        (LOG | {"began": ""}, OF_LOG),
        (LOG, OF_LOG),
        (
            LOG | {"began": "2021-02-25T10:15:00", "ended": "2026-03-02T12:00:00"},
            OF_LOG | {"p_date": EARLIER, "p_start": EARLIER, "p_end": NOON},
        ),
        (
            LOG | {"began": "00:00:00", "ended": "00:05:00"},
            OF_LOG | {"p_start": time(0), "p_end": time(0, 5)},
        ),
        (
            LOG | {"began": "2021-02-25", "ended": "2021-02-25"},
            OF_LOG | {"p_date": datetime(2021, 2, 25)},
        ),
        (
            {"seconds": "90.0"},
            {
                "p_remarks": "",
                "p_date": NOON,
                "p_start": NOON,
                "p_end": datetime(2026, 3, 2, 12, 1, 30),
            },
        ),
        ({"timestamp": ""}, {"p_remarks": ""}),
    ],
)
def test_the_protocol_names_the_recording_and_takes_its_date(run, expected):
    assert entries([PASSED], **run) == ALL_OK | {"p_tester": "Rig"} | expected


def test_a_bench_run_has_its_own_times_and_the_entries_keep_their_order():
    first = point("passed", began="2021-02-25T10:15:00", ended="2021-02-25T10:16:00")
    second = point("passed", began="2021-02-25T10:17:00", ended="2026-03-02T12:00:00")
    assert list(entries([first, second], seconds="1").items()) == [
        *ALL_OK.items(),
        ("p_date", EARLIER),
        ("p_start", EARLIER),
        ("p_tester", "Rig"),
        ("p_remarks", ""),
        ("p_end", NOON),
    ]


def stored(name, value):
    return f'<property name="{name}" value={quoteattr(value)}/>'


@pytest.mark.parametrize("name", ["tcdsl_failed", "tcdsl_point"])
def test_a_failure_on_the_way_or_in_another_attempt_counts_once(name):
    also = stored(name, json.dumps(point("failed", index=0, points=1)))
    hidden = suite([PASSED]).replace("<properties>", f"<properties>{also}")
    for report in (hidden, hidden.replace("passed", "failed")):
        (filled,) = read(report)
        assert (filled.entries["result"], filled.entries["p_remarks"]) == (
            ["nok"],
            ["it is failed"],
        )


@pytest.mark.parametrize(
    ("one", "other"), [({"session": "a"}, {"session": "b"}), ({"timestamp": ""}, {"timestamp": ""})]
)
def test_two_partial_runs_in_one_file_make_no_whole_one(one, other):
    first = suite([point("passed", index=0, points=2)], points=2, **one)
    second = suite([point("passed", index=1, points=2)], points=2, **other)
    assert [form.entries["result"] for form in read(first, second)] == [[None], [None]]


def test_each_run_gets_its_own_handout_and_log():
    def run(handout, **facts):
        points = [PASSED, point("passed", also=stored("tcdsl_handout", handout))]
        return suite(points, handout=hashlib.sha256(handout.encode()).hexdigest(), **facts)

    forms = read(run("one"), run("two", **LOG), suite([PASSED], **LOG))
    found = [(form.handout, form.logs) for form in forms]
    assert found == [("one", {}), ("two", {"T.csv": "0f"}), ("", {"T.csv": "0f"})]


def test_the_remarks_list_what_failed_or_broke():
    added = point("passed", pytest_says="<failure/>")
    points = [PASSED, point("failed"), point("open"), point("broken"), added]
    assert entries(points)["p_remarks"] == "it is failed\nit is broken\ntest_4 failed"


def test_the_remarks_name_a_time_limit_that_stayed_open():
    assert entries([PASSED, point("open", time_limit=True)])["p_remarks"] == "it is open"


def test_each_case_and_each_time_is_a_run_of_its_own():
    later = suite([point("failed")], timestamp="2026-03-02T13:00:00")
    forms = read(suite([PASSED]), later, suite([PASSED], case="U"))
    found = [(form.stamp.case, form.entries["result"]) for form in forms]
    assert found == [("T", ["ok"]), ("T", ["nok"]), ("U", ["ok"])]


@pytest.mark.parametrize(
    ("xml", "message", "hint"),
    [
        (
            "",
            "this XML has no results of tcdsl's scenarios",
            "write it with `pytest build/scenarios --junitxml FILE`",
        ),
        (
            suite([PASSED], evidence="line"),
            "`line` is no kind of evidence that a scenario gives",
            None,
        ),
        (
            suite([PASSED], case=""),
            "the form cannot be matched to a case: its hidden identification is damaged",
            None,
        ),
        (
            suite([PASSED]).replace("tcdsl_point", "other"),
            "the file is damaged, or is no JUnit report of tcdsl's scenarios (KeyError: 'tcdsl_point')",
            "open it and save it again",
        ),
        (
            suite([PASSED], handout="0f"),
            "the report has lost the wording of `T` that was run",
            "collect the report as pytest wrote it",
        ),
    ],
    ids=["foreign", "evidence", "stamp", "damaged", "handout"],
)
def test_a_report_that_cannot_be_trusted_is_refused(xml, message, hint):
    with pytest.raises(InputError) as refusal:
        read(xml)
    assert list(refusal.value.diagnostics) == [error("file", Span("r.xml"), message, hint)]


def test_broken_xml_is_refused_under_the_name_of_its_file():
    with pytest.raises(InputError) as refusal:
        read("<testsuite>")
    assert [problem.file for problem in refusal.value.diagnostics] == ["r.xml"]
