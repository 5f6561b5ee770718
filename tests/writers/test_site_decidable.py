from lxml import html

from tests.support.catalogues import with_head

CASE = with_head("""
    step 1
      - acts
      check DMI
        mode: FS
        level: 2 (and stays so)
        - shows <b>it</b>
        - brakes within 5 s
        optional
          - anything
""")
EVIDENCE = "evidence shows {what}\n  symbol: ST03\nevidence brakes within 5 s\n  brake: service\n"
SHOWS = "evidence shows {what} symbol: ST03 e.tc"
BRAKES = "evidence brakes within 5 s brake: service"


def section(built, evidence):
    site = built({"t.tc": CASE, "e.tc": evidence}, "site") / "site"
    (count,) = html.parse(site / "cases/T.html").xpath("//*[@id='decidable']/following::p[1]")
    rows = count.xpath("following::table[1]/tbody/tr")
    return count.text, [[" ".join(cell.itertext()) for cell in row] for row in rows]


def test_a_case_shows_what_a_recording_decides_and_follows_the_evidence(built):
    assert section(built, EVIDENCE) == (
        "Checkpoints that a recording with these signals can decide: 2 / 4",
        [
            ["1", "mode: FS", "Level, mode or speed"],
            ["1", "level: 2 (and stays so)", "Stays open: no evidence is defined"],
            ["1", "shows <b>it</b>", SHOWS],
            [
                "1",
                "brakes within 5 s",
                f"Stays open: nothing measures its time limit {BRAKES} e.tc",
            ],
        ],
    )
    count, rows = section(built, EVIDENCE + "  within: 5 s\n")
    assert count.endswith("3 / 4")
    assert rows[-1] == ["1", "brakes within 5 s", f"{BRAKES} within: 5 s e.tc"]
