"""Any input gives a result or a diagnostic."""

import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tcdsl.bench.recording import read_recording
from tcdsl.catalogue.settings import load_settings
from tcdsl.model.diagnostic import InputError
from tcdsl.results.returned.formats import read_forms
from tests.support.catalogues import ROOT, SPECS, Memory
from tests.support.fuzzing import try_importer, try_parser

FROZEN = ROOT / "tests/formats/1"
DAMAGE = st.lists(
    st.tuples(
        st.integers(0, 10**6),
        st.integers(0, 40),
        st.binary(max_size=3) | st.text('\n\t :-|{}\\#=<>"ä0', max_size=4).map(str.encode),
    ),
    min_size=1,
    max_size=5,
)


def read_form(data, name):
    return read_forms(data, name, Path(name).suffix, lambda _: None)


def damaged(data, damage):
    for at, length, new in damage:
        at = at * 7919 % (len(data) + 1)
        data = data[:at] + new + data[at + length :]
    return data


def without_an_element(data, numbers):
    """Still well-formed, so that the damage reaches the reader behind the XML parser."""
    from lxml import etree

    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(buffer := io.BytesIO(), "w") as target,
    ):
        for name in source.namelist():
            root = (
                etree.fromstring(source.read(name))
                if name in ("word/document.xml", "word/numbering.xml")
                else None
            )
            for number in () if root is None else numbers:
                for element in list(root.iterdescendants())[number * 7919 % 4000 :][:1]:
                    element.getparent().remove(element)
            target.writestr(name, source.read(name) if root is None else etree.tostring(root))
    return buffer.getvalue()


@given(st.sampled_from(sorted(SPECS.glob("demo/*trip.tc")) + sorted(FROZEN.rglob("*.tc"))), DAMAGE)
@settings(max_examples=400)
def test_a_damaged_case(path, damage):
    try_parser(damaged(path.read_bytes(), damage))


@given(st.lists(st.integers(0, 10**6), min_size=1, max_size=60))
@settings(max_examples=30)
def test_a_word_file_that_lacks_elements(numbers):
    data = without_an_element((FROZEN / "filled/run.docx").read_bytes(), numbers)
    try_importer(data, "a.docx")
    assert len(read_form(data, "a.docx")) == 1


@pytest.mark.parametrize(
    ("path", "read"),
    [
        (FROZEN / "filled/run.docx", read_form),
        (FROZEN / "filled/run.xlsx", read_form),
        (FROZEN / "filled/run.pdf", read_form),
        (FROZEN / "filled/run.pdf", try_importer),
        (FROZEN / "filled/run.xml", read_form),
        (FROZEN / "catalogue/tcdsl.toml", lambda data, name: load_settings(Memory({name: data}))),
        (
            SPECS / "simulation/recordings/DEMO_trip.csv",
            lambda data, name: read_recording(data, name, {}),
        ),
    ],
)
@given(damage=DAMAGE)
@settings(max_examples=25)
def test_a_damaged_file_is_read_or_refused_with_its_name(path, read, damage):
    try:
        read(damaged(path.read_bytes(), damage), path.name)
    except InputError as refusal:
        assert {d.file for d in refusal.diagnostics} == {path.name}
