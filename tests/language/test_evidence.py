import pytest

from tcdsl.bench.scenario import Action, Check
from tcdsl.language.evidence_values import translated
from tcdsl.language.parser import parse
from tcdsl.language.rewriting import reformat
from tcdsl.model.expectation import Expectation, Observation, Signal
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.sentences import sentences_of
from tcdsl.model.stored_case import store_case
from tcdsl.writers.scenarios.points import parts_of
from tests.support.catalogues import HEAD, SPECS, STEP, case_of, errors, loaded, problems

ST03 = Observation(Signal.SYMBOL, ("ST03",))


def defined(lines, text="shows", sentence="shows"):
    """The definition's own lines start at line 10."""
    body = "".join(f"  {line}\n" for line in lines.split("; ") if line)
    return f"{HEAD}{STEP.replace('shows', sentence)}evidence {text}\n{body}"


def expected(*arguments):
    (expectation,) = case_of(defined(*arguments)).expectations.values()
    return expectation


@pytest.mark.parametrize(
    ("line", "observation"),
    [
        ("symbol: st03 or ST04", Observation(Signal.SYMBOL, ("ST03", "ST04"))),
        ("not brake: emergency", Observation(Signal.BRAKE, ("emergency",), negated=True)),
        ("Bremse: nicht Betriebsbremsung", Observation(Signal.BRAKE, ("service",), negated=True)),
        ("brake: -", Observation(Signal.BRAKE, negated=True)),
        ("not target: -", Observation(Signal.TARGET_SPEED)),
        ("Bedienung: OS quittieren", Observation(Signal.ACTION, ("ack-os",))),
        ("message: 3 oder 033", Observation(Signal.MESSAGE, ("3", "33"))),
        ("Paket: 41", Observation(Signal.PACKET, ("41",))),
        ("text: „Halt oder nicht“ or Stop", Observation(Signal.TEXT, ("Halt oder nicht", "Stop"))),
        ('text: "not ready"', Observation(Signal.TEXT, ("not ready",))),
        ("permitted: shown", Observation(Signal.PERMITTED_SPEED)),
        ("target: 60 km/h", Observation(Signal.TARGET_SPEED, minimum=60, maximum=60)),
        ("speed: max. 0 km/h", Observation(Signal.SPEED, maximum=0)),
        ("speed: min. 4,5 km/h max. 9 km/h", Observation(Signal.SPEED, minimum=4.5, maximum=9)),
        ("level: L2", Observation(Signal.LEVEL, ("2",))),
        ("Betriebsart: fs", Observation(Signal.MODE, ("FS",))),
    ],
)
def test_a_line_is_read(line, observation):
    assert expected(line) == Expectation(((observation,),))


def test_alternatives_and_times():
    text = defined("symbol: ST03; mode: FS; within: {T_ACK}; or; packet: 15; Dauer: 1,5 min")
    case = case_of(text.replace("packet", "not packet") + "parameter T_ACK = 5 s\n")
    first = (ST03, Observation(Signal.MODE, ("FS",)))
    second = (Observation(Signal.PACKET, ("15",), negated=True),)
    assert case.expectations == {("1", "shows"): Expectation((first, second), 5, 90)}


def test_one_of_two_speeds_is_enough_but_neither_may_happen():
    low, high = (Observation(Signal.SPEED, minimum=v, maximum=v) for v in (1, 2))
    assert expected("speed: 1 km/h or 2 km/h").alternatives == ((low,), (high,))
    (both,) = expected("not speed: 1 km/h or 2 km/h").alternatives
    assert [(each.minimum, each.negated) for each in both] == [(1, True), (2, True)]


@pytest.mark.parametrize(
    ("lines", "code", "line"),
    [
        ("", "bad-value", 9),
        ("within: 5 s", "bad-value", 9),
        ("symbol:", "bad-value", 10),
        ("symbol: -", "bad-value", 10),
        ("symbol: ST03; or", "bad-value", 11),
        ("symbol: ST03 or not ST04", "bad-value", 10),
        ("not symbol: not ST03", "bad-value", 10),
        ("brake: hard", "bad-value", 10),
        ("target: 60", "bad-value", 10),
        ("target: min. 9 km/h max. 1 km/h", "bad-value", 10),
        ("mode: FS (soon)", "bad-value", 10),
        ("symbol: ST03; within: 5", "bad-value", 11),
        ("symbol: ST03; not within: 5 s", "bad-value", 11),
        ("message: 3; for: 5 s", "bad-value", 11),
        ("symbol: ST03; for: 5 s; for: 6 s", "duplicate-field", 12),
        ("symbol: {which}", "unknown-parameter", 10),
        ("symbol: ST03; symbl: ST04", "syntax", 11),
        ("symbol: ST03; - an item", "syntax", 11),
        ("symbol: ST03;   mode: FS", "misplaced", 11),
    ],
)
def test_a_bad_definition_is_an_error(lines, code, line):
    assert errors(defined(lines)) == [(code, line)]
    if code not in ("syntax", "misplaced"):
        assert loaded(defined(lines)).cases()[0].expectations == {}


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("the SYMBOL  is shown.", "The symbol is shown"),
        ("Shown:", "Shown."),
        ("Shown", "Shown (BTSF.039.1)"),
        ("Shown (BTSF.039.2)", "Shown (BTSF.039.1)"),
        ("Shown: a; b", "Shown:\n      - a\n      - b"),
        ("GRÖSSE {any}", "Größe ist gleich"),
    ],
)
def test_matching(text, sentence):
    assert expected("symbol: ST03", text, sentence) == Expectation(((ST03,),))


def test_placeholders_carry_words_as_they_are():
    found = expected("target: {v}; text: {t}", "Größe {v} mit {t}", "Größe 60 km/h mit Not or Go.")
    target = Observation(Signal.TARGET_SPEED, minimum=60, maximum=60)
    assert found.alternatives == ((target, Observation(Signal.TEXT, ("Not or Go",))),)


def symbol_for(**files):
    files = {f"{name.replace('_', '/')}.tc": text for name, text in files.items()}
    case = case_of({"a/t.tc": HEAD + STEP, **files})
    return [e.alternatives[0][0].any_of[0] for e in case.expectations.values()]


def test_a_plain_text_wins_and_then_the_nearer_one():
    plain, loose = "evidence shows\n  symbol: ST0{}\n", "evidence sh{{x}}\n  symbol: ST0{}\n"
    assert symbol_for(far=plain.format(1), a_near=plain.format(2)) == ["ST02"]
    assert symbol_for(far=plain.format(1), a_near=loose.format(2)) == ["ST01"]
    assert symbol_for(far="evidence {x}ws\n  symbol: ST01", a_near=loose.format(2)) == ["ST02"]
    assert symbol_for(b_beside=plain.format(1)) == []


@pytest.mark.parametrize(("one", "other", "line"), [("shows", "Shows.", 11), ("s{x}", "{x}ws", 8)])
def test_two_equally_good_definitions_are_an_error(one, other, line):
    text = defined("symbol: ST03", one) + f"evidence {other}\n  symbol: ST04\n"
    assert errors(text) == [("duplicate-definition", line)]


def test_its_words_are_no_keywords_elsewhere():
    body = (
        "step 1\n  Nachweis der Fahrt:\n    - one\n      evidence two\n      or\n      symbol: x\n"
    )
    assert problems(HEAD + body + "  check DMI\n    - shows\n") == []
    (group,) = case_of(HEAD + body).steps[0].description
    assert group.text.value == "Nachweis der Fahrt"
    assert group.children[0].text.value == "one evidence two or symbol: x"


def test_it_changes_neither_the_case_nor_its_language():
    before, after = case_of(HEAD + STEP), case_of("Nachweis shows\n  Symbol: ST03\n" + HEAD + STEP)
    assert after.expectations
    assert (fingerprint(after), store_case(after)) == (fingerprint(before), store_case(before))


def test_the_sentences_are_those_of_the_scenarios():
    files = {p.relative_to(SPECS).as_posix(): p.read_bytes() for p in SPECS.rglob("*.tc")}
    cases = loaded(files).cases()
    assert cases
    for case in cases:
        points = [(part.step, point) for part in parts_of(case, 0) for point in part.points]
        assert [(place.step, sentence) for sentence, _, place in sentences_of(case)] == [
            (step, point.text) for step, point in points if isinstance(point, Action | Check)
        ]


def test_fmt_lays_out_and_translates():
    messy = (
        "EVIDENCE: It stops:\n    NOT brake :service or emergency\n    OR\n"
        '    # why\n    action: ack-os\n    text: "a or b" or shown\n'
    )
    english = (
        "evidence It stops:\n  not brake: service or emergency\n  or\n"
        '  # why\n  action: ack-os\n  text: "a or b" or shown\n'
    )
    german = (
        "Nachweis It stops:\n  nicht Bremse: Betriebsbremsung oder Zwangsbremsung\n  oder\n"
        '  # why\n  Bedienung: OS-quittieren\n  Text: "a or b" oder shown\n'
    )
    assert reformat(parse(messy, "t.tc"))[0] == english
    assert reformat(parse(messy, "t.tc"), language="de")[0] == german
    assert reformat(parse(german, "t.tc"), language="en")[0] == english


@pytest.mark.parametrize(
    ("line", "signal", "names"),
    [
        ("Bremse: nicht mehr Zwangsbremsung", Signal.BRAKE, ("emergency",)),
        ("symbol: No longer ST01 or ST03", Signal.SYMBOL, ("ST01", "ST03")),
        ("Text: nicht mehr Halt", Signal.TEXT, ("Halt",)),
        ("target: no longer shown", Signal.TARGET_SPEED, ()),
    ],
)
def test_no_longer(line, signal, names):
    assert expected(line) == Expectation(((Observation(signal, names, ends=True),),))


@pytest.mark.parametrize(
    "line",
    [
        "not symbol: no longer ST01",
        "symbol: ST03 or no longer ST01",
        "brake: no longer -",
        "brake: no longer",
        "message: no longer 3",
        "speed: no longer 0 km/h",
        "target: no longer 40 km/h or 60 km/h",
    ],
)
def test_no_longer_is_refused_where_it_has_no_one_meaning(line):
    assert [problem.code for problem in problems(defined(line))] == ["bad-value"]


def test_no_longer_is_translated():
    assert translated("brake", "no longer service", "de") == "nicht mehr Betriebsbremsung"
    assert translated("text", "nicht mehr Halt", "en") == "no longer Halt"
