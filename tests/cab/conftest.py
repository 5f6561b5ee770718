import pytest

from tests.cab.sample import FILES
from tests.support.catalogues import write


@pytest.fixture
def form(cli, tmp_path):
    """The cab form of the sample case, with the branches of all vehicles."""
    write(tmp_path, FILES)
    assert cli("build", "--only", "html")[0] == 0
    return tmp_path / "build/html/T_v1.0.html"


@pytest.fixture
def campaign(cli, tmp_path):
    """The file with all cases of the sample campaign."""
    write(tmp_path, FILES)
    assert cli("build", "--campaign", "c", "--only", "html")[0] == 0
    return tmp_path / "build/html/all/cases.html"
