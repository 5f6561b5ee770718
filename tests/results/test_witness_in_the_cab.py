"""From a tap in the cab to the dossier, with the simulated day of the examples."""

import re
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tests.support.cab import tablet
from tests.support.documents import squeeze, text_of
from tests.support.filling import all_ok
from tests.support.office import Office

SPECS = Path(__file__).parents[2] / "specs"
CASE = "ESC-DE-01-B2-L2_07_DgF_Durchfahrt"
START = datetime(2026, 3, 2, 9, tzinfo=UTC)
HONEST = (62, 118, 235, 295, 335)
HASTY = (62, 118, 235, 250, 260)
"""Step 5 is ticked while the train is still in the radio hole."""


def drive(office, taps, target):
    """Fills in the cab form by touch, each step at its second after the start."""
    assert office.run("build", "--campaign", "beispiel", "--only", "html", "-o", "out").status == 0
    (case,) = [each for each in inspect(locate([office.folder])).cases if each.id == CASE]
    answers = all_ok(case)
    with tablet(timezone_id="UTC") as cab:
        cab.page.clock.set_fixed_time(START)
        cab.begin(office.only(f"out/**/html/{CASE}*.html"))
        cab.fill({"p_tester": "Prüfteam (erfunden)"})
        cab.fill({key: "ok" for key in answers if key.startswith("pre_")})
        for step, second in enumerate(taps, 1):
            cab.page.clock.set_fixed_time(START + timedelta(seconds=second))
            cab.answer(f"s{step}", "ok")
            if step == 3:
                cab.reload()
        cab.page.clock.set_fixed_time(START + timedelta(seconds=360))
        cab.fill({key: "ok" for key in answers if key.startswith("end_")} | {"result": "ok"})
        return cab.save(target)


@pytest.mark.slow
@pytest.mark.parametrize(("taps", "status"), [(HONEST, "ok"), (HASTY, "incomplete")])
def test_a_run_from_the_cab_is_held_against_the_day(tmp_path, taps, status):
    shutil.copytree(SPECS, tmp_path / "specs", ignore=shutil.ignore_patterns("results"))
    office = Office(tmp_path / "specs", {})
    saved = drive(office, taps, tmp_path / "run.html")
    said = office.run("collect", saved, "--recording", "simulation/day.csv")
    assert said.out.split(", ")[0].endswith(f": {status}")
    assert f"{status:<15}{CASE}" in office.run("report", "--campaign", "beispiel", "-o", "out").out
    assert office.run("verify", "out/report/beispiel").status == 0
    text = squeeze(text_of(office.folder / "out/report/beispiel/dossier.pdf"))
    counts = re.search(r"the recorder: (\d+) confirmed, (\d+) contradicted", said.err)
    assert int(counts[1]) >= 20
    assert squeeze(f"zählende Läufe: {counts[1]} bestätigt, {counts[2]} im Widerspruch") in text
    assert (squeeze("Schritt 5: die Aufzeichnung widerspricht") in text) == (taps is HASTY)
