"""A made-up campaign with a case in every status."""

from tcdsl.cli.main import main
from tests.support.catalogues import write
from tests.support.filling import fill


def case(id, requirement, header=""):
    return (
        f"testcase {id}\n  title: Case {id}\n  version: 1.0\n  goal: A goal\n{header}"
        f"step 1\n  - acts\n  check DMI\n    - shows ({requirement})\n"
    )


FILES = {
    "tcdsl.toml": 'title = "Trials"\nrequirements = ["l.csv"]',
    "l.csv": "id,text\n" + "".join(f"REQ.001.{n},Text {n}\n" for n in range(1, 9)),
    "campaigns/c.toml": 'title = "Spring"\nvehicle = "Loco A"\nconfiguration = "SW 4.2"\n[features]\nF = true\n',
    "a.tc": case("A", "REQ.001.1) (REQ.001.3) (OWN.001.1) (REQ.009.9"),
    "b.tc": case("B", "REQ.001.2 partly) (see REQ.001.7", "  status: draft\n"),
    "c.tc": case("C", "REQ.001.3"),
    "d.tc": case("D", "REQ.001.4"),
    "e.tc": case("E", "REQ.001.5"),
    "f.tc": case("F", "REQ.001.6"),
    "g.tc": case("G", "REQ.001.8", "  not-for: F\nfeature F: fast trains\n"),
    "h.tc": case("H", "REQ.001.8"),
}
OK = {"s1": "ok", "result": "ok", "p_date": "2026-03-02", "p_tester": "Team 1"}
NOK = OK | {"s1": "nok", "result": "nok"}
RUNS = [
    ("A", NOK | {"p_remarks": "No symbol", "p_trackside": "Late message"}),
    ("A", OK | {"p_date": "2026-03-09", "p_start": "10:00", "p_jru": "a.jru; lost.jru"}),
    ("B", OK | {"result": "okmb", "p_remarks": "A little late"}),
    ("C", NOK),
    ("D", {"s1": "ok", "p_tester": "Team 2"}),
    ("E", OK),
    ("H", NOK),
]


def play(folder):
    """Afterwards E has a new version, and H is deleted."""
    write(folder, FILES | {"results/c/logs/a.jru": "log"})
    assert (
        main(
            [
                "build",
                str(folder),
                "-o",
                str(folder / "build"),
                "--campaign",
                "c",
                "--only",
                "xlsx",
                "--jobs",
                "1",
            ]
        )
        == 0
    )
    for number, (id, answers) in enumerate(RUNS, 1):
        form = fill(folder / f"build/xlsx/{id}_v1.0.xlsx", folder / f"run{number}.xlsx", answers)
        assert main(["collect", str(form), "--catalogue", str(folder)]) == 0
    write(folder, {"e.tc": FILES["e.tc"].replace("1.0", "1.1", 1)})
    (folder / "h.tc").unlink()
    return folder
