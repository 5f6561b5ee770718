import json
import shutil

import pytest

import tcdsl
from tests.support.catalogues import HEAD, STEP, problems, with_head, write


def codes(files):
    return [d.code for d in problems(files)]


def run_of(*steps, baseline=3):
    """A case with these lines under the check of each step; `;` starts a new line."""
    text = f"{HEAD}  baseline: {baseline}\n"
    for number, step in enumerate(steps, 1):
        text += f"step {number}\n  check DMI\n" + "".join(
            f"    {line}\n" for line in step.split(";")
        )
    return text + "".join(
        f"feature {name}: {name}\n"
        for name in "AB"
        if f"if {name}" in text or f"not {name}" in text
    )


def test_the_corpus_has_exactly_its_known_mistakes(corpus):
    found = tcdsl.check(corpus)
    assert sorted(
        (d.code, d.file.rpartition("_L2_")[2][-12:], d.line) for d in found if d.severity != "info"
    ) == [
        ("doubled-word", "LSTM_auto.tc", 135),
        ("flow-position", "_Level2_3.tc", 108),
        ("missing-interface", "LNTC_auto.tc", 144),
        ("not-in-flow", "LSTM_auto.tc", 135),
        ("unknown-parameter", "LNTC_auto.tc", 122),
    ]
    assert [d.code for d in found if d.severity == "info"] == ["flow-uncited"] * 10


def test_the_second_step_12_is_shown_with_both_places(corpus, tmp_path):
    copy = shutil.copytree(corpus, tmp_path / "corpus", copy_function=shutil.copyfile)
    path = copy / "btsf-0.11/L2_SoM_Level2_3.tc"
    lines = path.read_text(encoding="utf-8").replace("step 13", "step 12").split("\n")
    path.write_text("\n".join(lines), encoding="utf-8")
    (found,) = [d for d in tcdsl.check(copy) if d.severity == "error"]
    assert found.code == "duplicate-step"
    assert [found.related[0].span.line, found.line] == [
        n for n, x in enumerate(lines, 1) if x == "step 12"
    ]
    assert "step 13 is missing" in found.hint


@pytest.mark.parametrize(
    "steps",
    [
        ("mode: TR or FS", "mode: SR"),
        ("mode: SB", "if A;  mode: TR;if not A;  mode: SR", "if A;  mode: PT"),
        ("mode: NP", "if A;  mode: SB;if B;  mode: SB", "mode: SR"),
        ("mode: SB", "if A;  mode: TR;if B;  mode: SR"),
        ("mode: FS", "optional;  mode: TR", "mode: SR"),
        ("mode: FS", "mode: TR;mode: PT\n  check JRU;mode: TR;mode: PT", "mode: SR"),
        ("if A;  level: NTC;  mode: SN;if not A;  level: 0;  mode: UN",),
        ("level: 2 or NTC;mode: SN",),
        ("if A;  level: STM",),
    ],
)
def test_no_false_alarm(steps):
    assert codes(run_of(*steps)) == []


def test_a_branch_may_be_for_another_baseline():
    assert codes(run_of("mode: FS", "if A;  mode: LS", baseline=2)) == []


@pytest.mark.parametrize(
    ("steps", "way"),
    [
        (("mode: TR", "mode: FS"), "TR → PT → FS"),
        (("mode: NP", "- no mode here", "mode: SR"), "NP → SB → SR"),
        (("mode: FS", "if A;  mode: TR", "mode: SR"), "TR → PT → SR"),
        (("mode: TR", "if A;  mode: PT", "mode: SR"), "TR → PT → SR"),
    ],
)
def test_the_hint_gives_the_shortest_way(steps, way):
    (found,) = problems(run_of(*steps))
    assert (found.code, found.hint) == ("mode-transition", f"the shortest way is {way}")
    assert "3.4.0" in found.message


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("- Signale, die die Fahrt erlauben", []),
        ("- NTC PZB PZB/LZB", []),
        ("- der Zug\n      Zug hält", ["doubled-word"]),
        ("- T_X = 40 s, T_X (40,0 s), T_X (40 Sekunden)\nparameter T_X = 40 s", []),
        ("- T_X = 0,5 min\nparameter T_X = 30 s", []),
        ("- T_X = 30 s\nparameter T_X = 40 s", ["parameter-value"]),
        ("- BTSF 039.54", ["reference-typo"]),
        ("- BTSF.039 Levelwechsel", []),
        ("- Schritte 1 und 2", ["unknown-step"]),
        ("- nach Schritt 1, 30 s warten", []),
        ("- Level 2 wird angezeigt", []),
        ("- Betriebsart: FS", ["state-as-item"]),
        ("- Wechsel nach Level STM, das STM meldet sich", ["level-stm"]),
        ("level: 7", ["unknown-mode"]),
    ],
)
def test_wording(line, expected):
    assert codes(run_of(line)) == expected


def test_an_empty_file():
    assert codes("") == ["empty-section"]


def test_a_former_name_is_taken():
    other = HEAD.replace("testcase T", "testcase U") + "  formerly: t\n" + STEP
    assert codes({"a.tc": HEAD + STEP, "b.tc": other}) == ["duplicate-id"]


def test_allow_silences_one_line_and_no_error():
    text = HEAD + "step 1\n  # tcdsl: allow doubled-word\n  - go go\n    on on\n  - no no\n"
    assert [d.line for d in problems(text)] == [9]
    assert "unknown-parameter" in codes(
        HEAD + "step 1\n  # tcdsl: allow unknown-parameter\n  - {x}\n"
    )


def test_severities_can_be_set():
    text = HEAD + "step 1\n  - go go\n  check\n    - a\n"
    found = problems(
        {
            "t.tc": text,
            "tcdsl.toml": '[severity]\ndoubled-word = "error"\nmissing-interface = "off"',
        }
    )
    assert [(d.code, d.severity) for d in found] == [("doubled-word", "error")]
    assert codes({"t.tc": HEAD + STEP, "tcdsl.toml": 'severity.syntax = "off"'}) == ["bad-severity"]
    (typo,) = problems({"t.tc": HEAD + STEP, "tcdsl.toml": 'severity.doubled-word = "eror"'})
    assert typo.hint == "did you mean `error`?"


def test_formats_and_strict(cli, tmp_path):
    write(tmp_path, {"a, ä.tc": HEAD + "step 1\n  - go go\n"})
    assert (cli("check", ".")[0], cli("check", ".", "--strict")[0]) == (0, 1)
    assert cli("check", ".", "--format", "github")[1] == (
        "::warning file=a%2C ä.tc,line=6,col=5,title=doubled-word::`go` stands twice%0Ahint: remove one\n"
    )
    (run,) = json.loads(cli("check", ".", "--format", "sarif")[1])["runs"]
    assert run["tool"]["driver"]["rules"][0]["id"] == run["results"][0]["ruleId"] == "doubled-word"
    assert run["results"][0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%2C%20%C3%A4.tc"},
        "region": {"startLine": 6, "startColumn": 5, "endColumn": 10},
    }


@pytest.mark.parametrize(
    ("speed", "meant"),
    [
        ("höchstens 40 km/h", "max. 40 km/h"),
        ("v ≤ 40km/h", "max. 40 km/h"),
        ("40 km/h max.", "max. 40 km/h"),
        ("über 40 kmh", "min. 40 km/h"),
        ("40", "40 km/h"),
        ("max. 40 km/h", None),
        ("wie bis 40 km/h üblich", None),
    ],
)
def test_a_limit_in_other_words(speed, meant):
    found = problems(with_head(f"step 1\n  check DMI\n    speed: {speed}\n"))
    assert [d.replacement for d in found] == ([meant] if meant else [])


def test_prose_after_level_ntc_is_no_system_name():
    assert problems(with_head("step 1\n  check DMI\n    - Level NTC folgt\n")) == []


def test_a_step_of_another_case_is_no_mention():
    found = problems(
        with_head("step 1\n  - wie Schritt 7 und 8 des Testfalls B, Testschritt 5, Schritt Nr. 6\n")
    )
    assert [d.message for d in found] == ["there is no step 5", "there is no step 6"]


def test_baseline_2_carries_a_trip_into_level_0():
    steps = ("level: 1;mode: TR", "level: 0;mode: TR", "level: 0;mode: SH")
    assert codes(run_of(*steps, baseline=2)) == []


def test_standard_variables_are_known_and_near_misses_are_not():
    text = run_of("- Q_DIR, D_NVOVTRP, T_NVOVTRP and T_NVOVTPR") + "parameter T_NVOVTRP\n"
    assert [(d.code, d.message, d.replacement) for d in problems(text)] == [
        ("unknown-parameter", "there is no parameter `T_NVOVTPR`", "T_NVOVTRP")
    ]
