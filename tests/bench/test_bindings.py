"""Which function of a laboratory a sentence is bound to."""

import sys

import pytest

from tcdsl.bench import Bench, bench, check
from tcdsl.bench.bindings import load_bindings
from tcdsl.bench.scenario import Action, Check, Reading
from tests.support.catalogues import write

BINDINGS = """
import re
from neighbour_of_bindings import NAME
from tcdsl.bench import action, check, reading

action(re.compile(r"brakes to (\\d+)"))(lambda bench, speed: (bench, speed))
action("Brakes  to 0.")(lambda bench: "text")
action("brakes to 0", actor="Driver")(lambda bench: "driver")
check("a lamp", interface="DMI")(lambda bench: NAME)
check("twice")(bool)
check("Twice")(bool)
reading("Delay")(lambda bench: __name__)
"""


@pytest.fixture
def bindings(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "neighbour_of_bindings", raising=False)
    write(tmp_path, {"b.py": BINDINGS, "neighbour_of_bindings.py": "NAME = 'lamp'"})
    return load_bindings(tmp_path / "b.py")


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        (Action("Driver", "brakes to 40", line=1), ("bench", "40")),
        (Action("ATO", "brakes to 0", line=1), "text"),
        (Action("Driver", "brakes to 0", line=1), "driver"),
        (Action("Driver", "brakes to 40 km/h", line=1), None),
        (Action("DMI", "a lamp", line=1), None),
        (Check("DMI", "A\nlamp.", line=1), "lamp"),
        (Check("DMI", ".a lamp", line=1), None),
        (Check("DMI", "alamp", line=1), None),
        (Check("JRU", "a lamp", line=1), None),
        (Reading("delay", line=1), "tcdsl_bindings"),
    ],
)
def test_the_closest_binding_wins(bindings, point, expected):
    function = bindings.find(point)
    assert (function and function("bench"), bindings.binds(point)) == (expected, bool(expected))


def test_a_neighbour_goes_before_an_installed_module(bindings, tmp_path):
    assert sys.path[0] == str(tmp_path.resolve())


def test_a_file_of_bindings_can_also_be_imported_as_it_is():
    assert (bench(Bench), check("a lamp")(bool)) == (Bench, bool)


def test_two_that_fit_alike(bindings):
    with pytest.raises(LookupError, match=r"^several bindings fit: 'twice' and 'Twice'$"):
        bindings.find(Check("DMI", "twice", line=1))
