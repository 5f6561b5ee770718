"""What `decide` writes and refuses, for runs that are made in memory."""

from dataclasses import replace
from pathlib import Path

import pytest

from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.commands import decide as command
from tcdsl.commands.decide import Order
from tcdsl.model.diagnostic import InputError, Span, UsageError, error
from tcdsl.model.verdicts import DecisionKind
from tcdsl.results.binding import present_binding
from tcdsl.results.campaign import Campaign
from tcdsl.results.decisions import Change, Closure, Decisions, dump_decision
from tcdsl.results.ledger import Ledger
from tcdsl.results.returned.additions import Addition, AdditionKind
from tests.support.catalogues import HEAD, case_of, write
from tests.support.runs import decision, run_of

TEXT = HEAD + "  formerly: S\nstep 1\n  - acts\n  check DMI\n    - shows (REQ.001.1)\n"
T = case_of(TEXT)
U, GONE = (
    case_of(TEXT.replace("testcase T", f"testcase {id}").replace("  formerly: S\n", ""))
    for id in "UW"
)
FILES = {
    "tcdsl.toml": 'language = "en"\nrequirements = ["l.csv"]\n',
    "l.csv": "id,text\nREQ.001.1,It halts.\n",
    "t.tc": TEXT,
    "u.tc": TEXT.replace("testcase T", "testcase U").replace("  formerly: S\n", ""),
    "campaigns/c.toml": 'vehicle = "Loco"',
    "campaigns/d.toml": 'vehicle = "Tram"',
    "results/c/a.toml": "",
}
CAMPAIGN = Campaign("c", vehicle="Loco", known={"p_onboard": "Loco"})
NOK, OKMB = {"s1": "nok", "result": "nok"}, {"result": "okmb", "p_remarks": "late"}
NOTES = (Addition(AdditionKind.TEXT, "late"),)
CLOSED = {"cause": "Slow", "analysis": "IA-1"}
UNREADABLE = error("run-record", Span("results/d/r.toml"), "it cannot be read")


def run(letter, case=T, evidence="line", **answers):
    """Its ID is the letter, five times."""
    made = run_of(case, CAMPAIGN, evidence, letter * 5, **{"p_line": letter} | answers)
    return replace(made, file=f"results/c/{letter}.toml")


A, B, C = run("a"), run("b"), run("c")
OLD = run("b", replace(T, version="0.9"))
MERGE = decision("merge", "aaaaa", "bbbbb", id="11111", file="results/c/decisions/m.toml")


@pytest.fixture
def decide(tmp_path, monkeypatch):
    """`other` are the runs of campaign d; with None, they cannot be read."""
    inspection = inspect(locate([write(tmp_path, FILES)]))

    def decide(call, runs, decisions=(), other=(), **options):
        def open_ledger(reader, campaign, thorough):
            if campaign.name == "c":
                return Ledger(campaign, runs, Decisions(decisions))
            if other is None:
                raise InputError(UNREADABLE)
            return Ledger(campaign, list(other))

        monkeypatch.setattr(command, "open_ledger", open_ledger)
        kind, *names = call.split()
        texts = {"by": "Office", "reason": "Agreed", "dry_run": True} | options
        return command.decide(inspection, Order(DecisionKind(kind), names, **texts))

    return decide


UNKNOWN = "give a record's file, or the ID that collect and the dossier print"
OF_CLOSE = "--cause, --analysis, --condition, --responsible and --as-specified belong to `close`"


# fmt: off
@pytest.mark.parametrize(
    ("call", "runs", "options", "message"),
    [
        ("withdraw aaa", [A], {}, "there is no run `aaa`; did you mean `aaaaa`?"),
        ("withdraw aaaaa bbbbx", [A, B], {}, "there is no run `bbbbx`; did you mean `bbbbb`?"),
        ("withdraw .", [replace(A, file="")], {}, f"there is no run `.`; {UNKNOWN}"),
        ("close zzz", [A], CLOSED, f"there is no run `zzz`; {UNKNOWN}\nno deviation is open"),
        ("close zzz", [A, run("b", U, **NOK)], CLOSED | {"other": [run("c", **OKMB)]}, f"there is no run `zzz`; {UNKNOWN}\nopen deviations:\n  D-bbbbb: nok in U, campaign c\n  D-ccccc: okmB in T, campaign d"),
        ("withdraw aaaaa d-1", [A, run("b", U, **NOK)], {}, f"there is no run `d-1`; {UNKNOWN}\nopen deviations:\n  D-bbbbb: nok in U, campaign c"),
        ("close zzz", [run("b", **NOK)], CLOSED | {"decisions": [decision("withdraw", "bbbbb")]}, f"there is no run `zzz`; {UNKNOWN}\nno deviation is open"),
        ("withdraw zzz", [run("b", **NOK)], {}, f"there is no run `zzz`; {UNKNOWN}"),
        ("withdraw aaaa", [A, replace(B, id="aaaab")], {}, "`aaaa` can mean aaaaa or aaaab; give the whole ID"),
        ("withdraw aaaaa", [A], {"other": [A]}, "`aaaaa` is in c and d; add --campaign"),
        ("withdraw aaaaa", [A], {"campaign": "d"}, f"there is no run `aaaaa`; {UNKNOWN}"),
        ("withdraw aaaaa", [A], {"decisions": [decision("withdraw", "aaaaa")]}, "`aaaaa` is withdrawn already"),
        ("merge aaaaa a.toml", [A], {}, "a merge needs at least two runs"),
        ("close 22222", [A], CLOSED | {"decisions": [decision("reviewed", "aaaaa", id="22222")]}, "`22222` is a decision, which can only be withdrawn"),
        ("withdraw aaaaa", [A], {"as_specified": False}, OF_CLOSE),
        ("withdraw aaaaa", [A], {"responsible": "Operator"}, OF_CLOSE),
        ("withdraw aaaaa", [A], {"by": ""}, "--by needs a text: the dossier prints it"),
        ("withdraw aaaaa", [A], {"reason": "-"}, "--reason needs a text: the dossier prints it"),
        ("close aaaaa", [A], {"analysis": "IA-1"}, "--cause needs a text: the dossier prints it"),
        ("close aaaaa", [A], {"cause": "Slow"}, "--analysis needs a text: the dossier prints it"),
        ("close aaaaa", [A], CLOSED | {"responsible": "Operator"}, "--condition needs a text: the dossier prints it"),
        ("close aaaaa", [A], CLOSED | {"condition": "Slowly"}, "--responsible needs a text: the dossier prints it"),
        ("close aaaaa", [A], CLOSED | {"by": "", "condition": "Slowly"}, "--by needs a text: the dossier prints it"),
    ],
)
def test_a_wrong_call(decide, call, runs, options, message):
    with pytest.raises(UsageError) as raised:
        decide(call, runs, **options)
    assert str(raised.value) == message


@pytest.mark.parametrize(
    ("call", "runs", "options", "message", "hint"),
    [
        ("reviewed bbbbb", [B], {"decisions": [decision("withdraw", "bbbbb")]}, "is withdrawn", None),
        ("reviewed bbbbb", [A, run("b", p_line="a", result=None)], {}, "was replaced by the form that completes it", "name run aaaaa instead"),
        ("reviewed bbbbb", [B], {}, "has nothing that is still to be looked at", None),
        ("merge aaaaa bbbbb", [A, run("b", U)], {}, "is of U, but run aaaaa of T", None),
        ("merge aaaaa bbbbb", [A, run("b", GONE)], {}, "is of W, but run aaaaa of T", None),
        ("merge aaaaa bbbbb", [A, run("b", T, "replay")], {}, "is a replay run, but run aaaaa a line run", None),
        ("merge aaaaa bbbbb", [A, OLD], {}, "is of another wording, version or configuration than run aaaaa", "carry the stale one over first"),
        ("close bbbbb", [B], CLOSED, "has no nok and no okmB, so nothing to close", None),
        ("close bbbbb", [run("b", **NOK)], CLOSED | {"decisions": [decision("close", "bbbbb")]}, "is settled already", "to change that, first withdraw the decision D"),
        ("close bbbbb", [run("b", **NOK)], CLOSED | {"as_specified": True}, "is a nok, and a settled nok stays a nok", "leave out --as-specified"),
        ("close bbbbb", [run("b", **OKMB)], CLOSED, "is an okmB: say whether its check passed as specified", "add --as-specified yes or --as-specified no"),
        ("carry-over bbbbb", [B], {}, "needs no carry-over: nothing has changed", None),
        ("carry-over bbbbb", [run("b", GONE)], {}, "is of `W`, which the catalogue no longer has", "if it was renamed, add `formerly` to it"),
        ("carry-over bbbbb", [run("b", case_of(TEXT.replace("step 1", "step 2")))], {}, "cannot be carried over, because its answers no longer fit: step 1 is new; checkpoint 1 of step 1 is new; step 2 is gone; checkpoint 1 of step 2 is gone", "test the case again"),
        ("carry-over bbbbb", [replace(run("b", T, "replay"), version="0.9", handout=None)], {}, "does not show which wording was tested", "test the case again"),
    ],
)
def test_a_refusal_names_the_record(decide, call, runs, options, message, hint):
    with pytest.raises(InputError) as raised:
        decide(call, runs, **options)
    assert raised.value.diagnostics == (error("decision", Span("results/c/b.toml"), f"run bbbbb {message}", hint),)


@pytest.mark.parametrize(
    ("call", "runs", "options", "expected"),
    [
        ("withdraw D-AAAA b.toml", [A, run("b", GONE)], {"other": None}, "T aaaaa; W bbbbb -> T not-run"),
        ("withdraw m.toml", [A, run("b", result=None)], {"decisions": [MERGE]}, "T 11111 -> T incomplete"),
        ("withdraw aaaaa", [A], {"other": [A], "campaign": "c"}, "T aaaaa -> T not-run"),
        ("merge ccccc bbbbb", [A, B, C], {"decisions": [MERGE]}, "T aaaaa bbbbb ccccc -> T ok"),
        ("merge aaaaa bbbbb", [A, run("b", replace(T, id="S"))], {}, "T aaaaa bbbbb -> T ok"),
        ("merge bbbbb ccccc", [OLD, replace(OLD, id="ccccc")], {}, "T bbbbb ccccc -> T stale"),
        ("reviewed 11111 ccccc", [A, replace(B, additions=NOTES), replace(C, additions=NOTES)], {"decisions": [MERGE]}, "T bbbbb; T ccccc -> T ok"),
        ("close bbbbb", [run("a", **NOK), run("b", p_line="a", s1="nok", result=None)], CLOSED, "T aaaaa -> T nok"),
        ("carry-over bbbbb ccccc", [OLD, replace(C, requirements={})], {}, "T bbbbb; T ccccc -> T ok"),
    ],
)
def test_what_is_decided_and_where_the_case_then_stands(decide, call, runs, options, expected):
    decided = decide(call, runs, **options)
    decisions = "; ".join(" ".join([d.case, *d.subjects]) for d in decided.decisions)
    (standing,) = decided.standings
    assert f"{decisions} -> {standing.case.id} {standing.status}" == expected
# fmt: on


def test_a_closure_is_written_with_its_texts_made_plain(decide, tmp_path):
    names = ("by", "reason", "cause", "analysis", "condition", "responsible")
    texts = {name: f" {name}\t" for name in names}
    (made,) = decide(
        "close aaaaa", [run("a", **OKMB)], as_specified=True, dry_run=False, **texts
    ).decisions
    assert (made.by, made.reason, made.closure) == ("by", "reason", Closure(*names[2:], True))
    assert (tmp_path / made.file).read_bytes() == dump_decision(made)
    assert Path(made.file).parent == Path("results/c/decisions")


def test_what_a_carry_over_covers(decide):
    old = case_of(TEXT.replace("acts", "moves").replace("1.0", "0.9"))
    (made,) = decide("carry-over aaaaa", [run("a", old)]).decisions
    assert (made.target, made.requirements) == (
        present_binding(T, CAMPAIGN),
        {"REQ.001.1": "It halts."},
    )
    assert made.changes == (Change("Version", "0.9", "1.0"), Change("step 1", "- moves", "- acts"))
    (made,) = decide("carry-over aaaaa", [run("a", replace(T, id="S", version="0.9"))]).decisions
    assert made.changes == (Change("Version", "0.9", "1.0"),)


def test_all_refused_carry_overs_are_named_also_with_no_record(decide):
    with pytest.raises(InputError) as raised:
        decide("carry-over aaaaa bbbbb", [A, replace(B, file="")])
    assert [d.file for d in raised.value.diagnostics] == ["results/c/a.toml", "results/c/f.xlsx"]


def test_a_run_that_might_be_in_a_campaign_that_cannot_be_read(decide):
    with pytest.raises(InputError) as raised:
        decide("withdraw bbbbb", [A], other=None)
    assert raised.value.diagnostics == (UNREADABLE,)


def test_a_catalogue_with_no_results(decide, tmp_path):
    (tmp_path / "results").rename(tmp_path / "other")
    with pytest.raises(UsageError, match=r"^this catalogue has no runs yet; collect a form first$"):
        decide("withdraw aaaaa", [A])
