"""A made-up campaign with a case in every status, and a decision of every kind."""

from tests.support.office import Office


def case(id, esc_type, requirement, header=""):
    header += f"  esc-type: {esc_type}\n" if esc_type else ""
    return (
        f"testcase {id}\n  title: Case {id}\n  version: 1.0\n  goal: A goal\n{header}"
        f"step 1\n  - acts\n  check DMI\n    - shows ({requirement})\n"
    )


CAMPAIGN = """title = "Spring"
vehicle = "Loco A"
configuration = "SW 4.2"
[features]
F = true
[statement]
number = "S-1"
applicant = "Maker"
notified-body-number = "0000"
reports = ["R-1 of 01/04/2026", "R-2 of 02/04/2026"]
ic-statements = ["IC-1", "IC-2"]
former-statement-number = "S-0"
date = 2026-04-03
esc-types = { X-1 = "X_1" }
"""
FILES = {
    "tcdsl.toml": 'title = "Trials"\nrequirements = ["l.csv"]',
    "l.csv": "id,text\n" + "".join(f"REQ.001.{n},Text {n}\n" for n in range(1, 10)),
    "campaigns/c.toml": CAMPAIGN,
    "a.tc": case("A", "X-1", "REQ.001.1) (REQ.001.3) (OWN.001.1) (REQ.009.9"),
    "b.tc": case("B", "X-1", "REQ.001.2 partly) (see REQ.001.7", "  status: draft\n"),
    "c.tc": case("C", "Y", "REQ.001.3"),
    "d.tc": case("D", "Z", "REQ.001.4"),
    "e.tc": case("E", "Z", "REQ.001.5"),
    "f.tc": case("F", "Z", "REQ.001.6"),
    "g.tc": case("G", "Z", "REQ.001.8", "  not-for: F\n") + "feature F: fast trains\n",
    "h.tc": case("H", "Z", "REQ.001.8"),
    "i.tc": case("I", "", "REQ.001.9"),
    "results/c/logs/a.jru": "log",
}
OK = {"s1": "ok", "result": "ok", "p_date": "2026-03-02", "p_tester": "Team 1", "p_rbc": "RBC 7"}
NOK = OK | {"s1": "nok", "result": "nok"}
RUNS = [
    ("A", NOK | {"p_remarks": "No symbol", "p_trackside": "Late message"}),
    ("A", OK | {"p_date": "2026-03-09", "p_start": "10:00", "p_jru": "a.jru; lost.jru"}),
    (
        "B",
        OK | {"result": "okmb", "p_remarks": "A little late", "p_onboard": "Loco A, SW 4.2, cab 2"},
    ),
    ("C", NOK),
    ("D", {"s1": "ok"}),
    ("E", OK),
    ("F", NOK),
    ("I", OK | {"result": None}),
    ("I", OK | {"s1": None, "p_date": "2026-03-03", "p_tester": "Team 2"}),
    ("H", NOK),
]
CLOSED = ("--cause", "A slow display", "--analysis", "IA-1")


def play(folder):
    """Afterwards E has a new version, H is deleted, and A and the text of I's requirement are reworded."""
    office = Office(folder, FILES)
    ids = [office.collect(answers, blank=office.blank(case=id)).id for id, answers in RUNS]
    office.edit("e.tc", "version: 1.0", "version: 1.1")
    office.edit("a.tc", "acts", "moves")
    office.edit("l.csv", "Text 9", "Text nine")
    (folder / "h.tc").unlink()
    for decision in [
        ("carry-over", ids[1]),
        ("close", ids[2], *CLOSED, "--as-specified", "yes"),
        ("close", ids[3], *CLOSED, "--condition", "At most 80 km/h", "--responsible", "Operator"),
        ("withdraw", ids[6]),
        ("merge", ids[7], ids[8]),
    ]:
        assert office.decide(*decision).status == 0
    return folder
