import os
import shutil
import subprocess

import pytest
import yaml


@pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs a POSIX bash")
@pytest.mark.parametrize(
    ("source", "status", "said"),
    [
        ("", 1, "::error::The repository variable TCDSL_SOURCE is missing."),
        ("a b.whl", 0, "<install><a b.whl>"),
    ],
)
def test_the_workflow_installs_or_names_the_missing_variable(source, status, said, cli, tmp_path):
    cli("init", "new")
    workflow = yaml.safe_load((tmp_path / "new/.github/workflows/tcdsl.yml").read_bytes())
    (step,) = [step for step in workflow["jobs"]["check"]["steps"] if "env" in step]
    script = 'pip() { printf "<%s>" "$@"; }\n' + step["run"]
    done = subprocess.run(
        ["bash", "-ec", script], env=os.environ | {"SOURCE": source}, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout[: len(said)]) == (status, said)
