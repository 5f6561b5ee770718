import runpy
from itertools import product

import pytest

from tcdsl.bench.bindings import Bindings
from tcdsl.bench.recording import read_recording
from tcdsl.bench.replay import replay
from tcdsl.bench.run import Options, Run
from tcdsl.bench.scenario import StatePoint
from tests.support.catalogues import with_head

pytestmark = pytest.mark.slow

SOM, DGF, NTC, STM = "SoM", "DgF", "LNTC", "LSTM"


def replayed(folder, part, rows, tmp_path, head="time,level,mode,speed,step", **features):
    """Rows are separated by spaces, and get their time here. Gives the states' statuses by step."""
    (module,) = (folder / "scenarios").glob(f"test_*{part}*.py")
    scenario = runpy.run_path(str(module))["scenario"]
    lines = [head, *(f"{n},{row}" for n, row in enumerate(rows.split()))]
    (tmp_path / f"{scenario.case}.csv").write_text("\n".join(lines))
    run = Run(scenario, Options(Bindings(), tmp_path, features, 0))
    found = {}
    for section in scenario.sections:
        for point in section.points:
            outcome = run.outcome(point)
            if isinstance(point, StatePoint):
                found.setdefault(outcome.status, {})[section.step] = outcome.message
            elif not getattr(point, "evidence", None):
                assert outcome.status != "passed"
    return found


@pytest.mark.parametrize(
    ("part", "rows", "still_open"),
    [
        (SOM, "2,SB,0 2,SR,20 2,OS,38", ["preconditions"]),
        (SOM, ",SB,0 2,SB,0,1 2,SR,20,10 2,OS,38,13 2,OS,38,14", ["preconditions"]),
        (DGF, "2,FS,160 2,FS,150", []),
        (DGF, "2.0,FS,1.6E+02,1.0 ,,,5.0", []),
        (NTC, "2,SR,30 2,FS,200 NTC,SN,160", []),
        (STM, "L2,fs,200 STM,SN,170 STM,SN,150", []),
        (STM, "2,FS,200,start 2,FS,200,1 2,FS,170,7 2,FS,160,8 NTC,SN,160 NTC,SN,150,Ende", []),
    ],
)
def test_a_right_recording(part, rows, still_open, built_published, tmp_path):
    found = replayed(built_published, part, rows, tmp_path)
    assert list(found.pop("open", ())) == still_open
    assert list(found) == ["passed"]


@pytest.mark.parametrize(
    ("part", "rows", "step", "words"),
    [
        (SOM, "2,SB,0 2,SH,20 2,OS,38", "10", "expected mode SR, observed SH at 1"),
        (SOM, "2,SB,0 2,OS,38", "10", "expected mode SR, observed OS"),
        (SOM, "2,SB,0 2,SR,20 2,TR,0 2,OS,38", "13", "observed TR"),
        (SOM, "2,SB,0 2,SR,20", "13", "expected mode OS, observed SR"),
        (SOM, "2,SR,20 2,OS,38", "1", "expected mode SB"),
        (SOM, "2,SB,0 2,SR,20 2,OS,41", "postconditions", "max. 40 km/h, observed 41"),
        (SOM, "2,SB,0,1 2,SR,20,9 2,SR,20,10 2,OS,38,13", "9", "expected mode SB, observed SR"),
        (DGF, "2,FS,160 2,TR,0 2,FS,150", "postconditions", "observed TR at 1"),
        (DGF, "2,FS,160,1 2,FS,160,3 2,TR,0 2,FS,150,4", "3", "observed TR at 2"),
        (DGF, "2,FS,160 2,TR,0", "postconditions", "observed TR"),
        (DGF, "1,FS,160", "preconditions", "expected level 2, observed 1"),
        (NTC, "2,FS,200 2,TR,0 NTC,SN,150", "9", "observed TR"),
        (NTC, "2,FS,200 NTC,SN,170", "postconditions", "max. 160 km/h, observed 170 km/h"),
        (NTC, "2,FS,200", "9", "expected mode SN, observed FS"),
        (STM, "2,FS,200 STM,SE,150", "8", "expected mode SN, observed SE"),
        (STM, "2,FS,200 STM,SN,150 STM,SN,170", "postconditions", "observed 170"),
        (
            STM,
            "2,FS,200,1 STM,SN,150,8 STM,SN,170,end STM,SN,150",
            "postconditions",
            "observed 170",
        ),
    ],
)
def test_a_wrong_recording_fails_at_its_step(part, rows, step, words, built_published, tmp_path):
    found = replayed(built_published, part, rows, tmp_path)
    assert list(found["failed"]) == [step]
    assert words in found["failed"][step]
    later = [
        s
        for s in found.get("passed", ())
        if step.isdigit() and (s == "postconditions" or (s.isdigit() and int(s) > int(step)))
    ]
    assert later == []


def test_codes_and_a_missing_speed(built_published, tmp_path):
    found = replayed(built_published, NTC, "3,0 1,13", tmp_path, "time,M_LEVEL,M_MODE")
    assert (list(found), found["open"]) == (
        ["passed", "open"],
        {"postconditions": "the recording has no speed here"},
    )
    assert (
        "preconditions"
        in replayed(built_published, NTC, "2,0 1,13", tmp_path, "time,M_LEVEL,M_MODE")["failed"]
    )


def test_features_select_the_states(built, tmp_path):
    text = "feature F: f\nstep 1\n  - go\n  check DMI\n    if F\n      mode: LS\n    if not F\n      mode: FS\npostconditions\n  level: 2\n"
    folder = built(with_head(text), "scenarios")
    assert list(replayed(folder, "T", "2,LS", tmp_path)) == ["open"]
    assert "failed" not in replayed(folder, "T", "2,LS", tmp_path, F=True)
    assert "failed" in replayed(folder, "T", "2,LS", tmp_path, F=False)


def test_a_bound_that_holds_only_at_times_is_not_passed(built, tmp_path):
    folder = built(with_head("step 1\n  - go\n  check DMI\n    speed: max. 60 km/h\n"), "scenarios")
    rows = {
        "2,FS,50 2,FS,70": "open",
        "2,FS,50,1 2,FS,70": "failed",
        "2,FS,70,1 2,FS,50": "passed",
        "2,FS,70": "failed",
    }
    assert {row: next(iter(replayed(folder, "T", row, tmp_path))) for row in rows} == rows


def test_a_german_export_with_its_own_columns():
    text = "Export\r\nDatum;Stufe;Modus;v [km/h]\r\n04.04.2022 23:59:59,5;3;0;118,5\r\n05.04.2022 00:00:01;1;12;\r\n"
    mapping = {"time": "Datum", "m_level": "Stufe", "m_mode": "modus", "speed": "v [km/h]"}
    recording = read_recording(text.encode("cp1252"), "r.csv", mapping)
    assert [(s.level, s.mode, s.speed) for s in recording.samples] == [
        ("2", "FS", 118.5),
        ("NTC", "SE", None),
    ]
    assert str(recording.samples[0].moment) == "2022-04-04 23:59:59"


def steps(*checks):
    """A case that starts at rest in level 2, FS. Each step is given by its checkpoints."""
    bodies = ("".join(f"    {line}\n" for line in check.split(";") if line) for check in checks)
    text = "".join(
        f"step {n}\n  - go\n" + (f"  check DMI\n{body}" if body else "")
        for n, body in enumerate(bodies, 1)
    )
    return with_head("preconditions\n  level: 2\n  mode: FS\n" + text)


STOP = "postconditions\n  speed: 0 km/h\n"


@pytest.mark.parametrize(
    ("case", "rows", "expected"),
    [
        (steps("mode: FS", "mode: FS", "mode: FS"), "2,FS,0,1", "ppoo"),
        (steps("mode: FS", "mode: FS", "mode: SR"), "2,FS,0,1 2,SR,0", "pppp"),
        (steps("mode: FS", "", "mode: FS", "mode: SR"), "2,FS,0,1 2,FS,0,2 2,TR,0", "ppfoo"),
        (steps("mode: FS", "", "mode: FS"), "2,FS,0,1 2,TR,0,2 2,FS,0,3", "ppfo"),
        (steps("level: 2", "level: NTC;mode: SN"), "2,FS,0 2,TR,0 NTC,SN,0", "ppf"),
        (steps("level: 2", "level: NTC"), "2,FS,0 2,TR,0 NTC,SN,0", "ppf"),
        (steps("level: 2", "level: NTC"), "2,FS,0 NTC,SN,0", "ppp"),
        (steps("mode: SN"), "2,FS,0 NTC,SN,0", "pp"),
        (steps("mode: FS", "- It shunts"), "2,FS,0,1 2,SH,0,2", "ppo"),
        (steps("mode: FS", ""), "2,FS,0 2,TR,0", "ppo"),
        (steps("mode: FS", ""), "2,FS,0,1 2,TR,0 2,TR,0,2", "pfo"),
        (steps("mode: FS") + "protocol\n  record km: Place\n", "2,FS,0 2,TR,0", "pf-"),
        (steps("optional;  mode: OS", "mode: FS"), "2,FS,0,1 2,OS,0 2,FS,0,2", "p-p"),
        (steps("mode: FS", "speed: 0 km/h"), "2,FS,0 2,FS,80 2,FS,120", "ppo"),
        (steps("mode: FS", "speed: 0 km/h"), "2,FS,0 2,FS,80 2,FS,0", "ppp"),
        (steps("speed: 40 km/h"), "2,FS,0,1 2,FS,38 2,FS,160", "pf"),
        (steps("speed: min. 80 km/h;speed: 0 km/h"), "2,FS,90,1 2,FS,0", "pp"),
        (steps("speed: min. 30 km/h;speed: max. 50 km/h"), "2,FS,100,1 2,FS,0", "pf"),
        (steps("mode: FS") + STOP, "2,FS,0,1 2,FS,0,end 2,FS,80", "ppp"),
        (steps("mode: FS") + STOP, "2,FS,0 2,FS,", "ppo"),
        (steps("mode: FS") + STOP, "2,FS,0 -,FS,0", "ppf"),
    ],
)
def test_no_section_passes_on_rows_that_are_not_its_own(case, rows, expected, built, tmp_path):
    """A letter for each section: passed, failed, open, or - for nothing to check."""
    scenario = runpy.run_path(str(built(case, "scenarios") / "scenarios/test_T_v1_0.py"))[
        "scenario"
    ]
    (tmp_path / "T.csv").write_text(
        "time,level,mode,speed,step\n"
        + "".join(f"{n},{row}\n" for n, row in enumerate(rows.split()))
    )
    run = Run(scenario, Options(Bindings(), tmp_path, {}, 0))
    found = [
        {run.outcome(point).status for point in section.points} for section in scenario.sections
    ]
    assert (
        "".join(
            next((s[0] for s in ("broken", "failed", "open", "passed") if s in own), "-")
            for own in found
        )
        == expected
    )


def test_no_recording_with_a_trip_passes_a_case_without_one(built, tmp_path):
    shapes = ["mode: FS", "level: 2", "level: NTC;mode: SN", "speed: max. 90 km/h", ""]
    cases = {
        f"{n}.tc": steps(*checks).replace("case T", f"case T{n}")
        for n, checks in enumerate(product(shapes, repeat=2))
    }
    passed = 0
    for module in sorted(built(cases, "scenarios").glob("scenarios/test_*.py")):
        scenario = runpy.run_path(str(module))["scenario"]
        for states in product(["2,FS", "2,TR", "NTC,SN"], repeat=3):
            for marks in (",,", "1,,2", "1,2,", ",1,2"):
                rows = zip(states, marks.split(","), strict=True)
                text = "time,level,mode,speed,step\n0,2,FS,9,\n" + "".join(
                    f"{n},{state},9,{mark}\n" for n, (state, mark) in enumerate(rows, 1)
                )
                outcomes = replay(scenario, read_recording(text.encode(), "r", {}), {}).values()
                clean = {outcome.status for outcome in outcomes} <= {"passed", "assumed"}
                assert not (clean and "2,TR" in states), (module.name, text)
                passed += clean
    assert passed > 50
