import csv

import pytest

from tcdsl.trace.links import links_of
from tests.support.catalogues import case_of, with_head


def links(body, **files):
    return [
        (x.requirement, x.position, x.step, x.kind)
        for x in links_of(case_of({"t.tc": with_head(body), **files}))
    ]


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        ("- a (BTSF.001.1)", "tested"),
        ("- a\n      - sub BTSF.001.1", "tested"),
        ("mode: FS (BTSF.001.1)", "tested"),
        ("- a (BTSF.001.1 / 2, teilweise)", "partly"),
        ("- a (siehe BTSF.001.1 (Schritt 1), BTSF.001.2) BTSF.001.3", "mentioned mentioned tested"),
        ("- Vgl. z. B. BTSF.001.1. Dann gilt BTSF.001.2", "mentioned tested"),
        ("- a\n      note: BTSF.001.1", "mentioned"),
        ("optional\n      - BTSF.001.1", "mentioned"),
        ("RBC (for information):\n      - BTSF.001.1", "mentioned"),
        ("| BTSF.001.1 |", "mentioned"),
    ],
)
def test_kinds_under_a_check(line, kinds):
    assert [link[3] for link in links(f"step 1\n  check DMI\n    {line}\n")] == kinds.split()


def test_a_description_is_tested_only_if_its_step_has_a_checkpoint():
    body = "step 1\n  - BTSF.001.1 /\n    4.2\n  check DMI\n    - a\nstep 2\n  - BTSF3.001.2\nflow\n  - BTSF.001.1 /4\n"
    assert links(body) == [
        ("BTSF.001.1", "4.2", "1", "tested"),
        ("BTSF3.001.2", "", "2", "mentioned"),
        ("BTSF.001.1", "4", "", "listed"),
    ]


def test_patterns_and_listed_ids_are_recognised():
    files = {
        "tcdsl.toml": "reference-patterns = ['SRS \\d+']\nrequirements = ['l.csv']",
        "l.csv": "id,text\nOBU-7,a\n3.5.3.1,b\n12,c\n",
    }
    found = links("step 1\n  - SRS 12, OBU-7, OBU-8, 3.5.3.1, 3.5.3.2 and 12 km\n", **files)
    assert [link[0] for link in found] == ["SRS 12", "OBU-7", "OBU-8", "3.5.3.1"]


def test_the_corpus_has_all_its_links(built_corpus):
    with (built_corpus / "trace/links.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert list(rows[0]) == ["requirement", "position", "testcase", "version", "step", "kind"]
    found = {}
    for row in rows:
        found.setdefault(row["requirement"], set()).add(f"{row['step']}{row['kind'][0]}")
    # Read off the four cases: the step, and t(ested), l(isted) or m(entioned).
    expected = {
        "BTSF3.000": "2391:m 510:2m 832:5m 606:8m",
        "BTSF.000": "823:2m 8860:4m 510:4m 606:7m 1667:13m",
        "BTSF.039": "1:1t,l 32:1m,l 36:2m,4m,l 54:3t,l 92:3t,l 69:3t,l 50:4t,l 53:5t,l 11:6t,l "
        "12:7t 13:l 14:8t,l",
        "BTSF.077": "4:1t,l 5:2t,l 6:3t,l 8:4t,l 7:4t,l 10:5t,l 16:6t,l 20:7t,l 90:7t,8t,l "
        "57:9t,10t,l 83:10t,l 85:11t,l 88:12t,l 62:13t,l 63:13t,l 64:14t,l "
        "40:l 13:l 78:l 14:l 19:l 23:l 52:l 56:l 65:l",
    }
    pairs = (
        (stem, entry.split(":")) for stem, entries in expected.items() for entry in entries.split()
    )
    assert found == {f"{stem}.{number}": set(places.split(",")) for stem, (number, places) in pairs}
    assert len(found) == 46
    assert {r["position"] for r in rows if r["step"] == "9" and "SoM" in r["testcase"]} == {"20"}
