import os

import pytest
from hypothesis import settings

import tcdsl
from tcdsl.cli.main import main
from tcdsl.storage import locked
from tests.support.catalogues import SHARED, SPECS, write

# The same examples on every run, and no verdict that depends on the machine's speed.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    if not (SHARED / "corpus").is_dir():
        pytest.skip("the corpus is not beside the checkout")
    return SHARED / "corpus"


def _built_once(source, factory):
    """Shared by the test processes; tests must not write into it."""
    base = factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    output = base / f"built-{source.name}"
    with locked(base / f"{source.name}.lock"):
        if not output.exists():
            tcdsl.build(source, output)
    return output


@pytest.fixture(scope="session")
def built_corpus(corpus, tmp_path_factory):
    return _built_once(corpus, tmp_path_factory)


@pytest.fixture(scope="session")
def built_specs(tmp_path_factory):
    return _built_once(SPECS, tmp_path_factory)


@pytest.fixture(scope="session", params=["specs", "corpus"])
def built_published(request):
    """The four published cases: as `specs/` models them, and as the corpus transcribes them."""
    return request.getfixturevalue(f"built_{request.param}")


@pytest.fixture
def built(tmp_path):
    """Builds a catalogue of the given files, and gives the output folder."""

    def build(files, only="docx,pdf,pdf-form,xlsx"):
        write(tmp_path / "catalogue", {"t.tc": files} if isinstance(files, str) else files)
        tcdsl.build(tmp_path / "catalogue", tmp_path / "out", only=only)
        return tmp_path / "out"

    return build


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in the test's folder, and gives its status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
