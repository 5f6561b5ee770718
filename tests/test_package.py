import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.support.catalogues import ROOT, SPECS


@pytest.mark.skipif(not find_spec("pip") and not os.environ.get("CI"), reason="there is no pip")
def test_the_wheel_runs_the_main_job_from_another_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    (wheel,) = tmp_path.glob("*.whl")
    target = tmp_path / "installed"
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-deps",
            "--no-index",
            "--target",
            target,
            wheel,
        ],
        check=True,
    )
    script = "import sys, tcdsl.resources as r; tcdsl = sys.modules['tcdsl']; tcdsl.build(sys.argv[1]); print(r.TEMPLATES)"
    done = subprocess.run(
        [sys.executable, "-c", script, SPECS / "demo/DEMO_trip.tc"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(target)},
        check=True,
        capture_output=True,
        text=True,
    )
    assert done.stdout.strip() == str(target / "tcdsl" / "templates")
    for name in ("pdf/DEMO_trip_v1.0.pdf", "docx/DEMO_trip_v1.0.docx", "site/index.html"):
        assert (tmp_path / "build" / name).stat().st_size > 1000
