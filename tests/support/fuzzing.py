"""What must hold for any input. Run this file for a long search with atheris:

python -m tests.support.fuzzing TARGET SEEDS -max_total_time=600

`TARGETS` names the targets. `word` and `excel` take the main XML part of a filled form.
"""

import io
import sys
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

FILLED = Path(__file__).parents[1] / "formats/2/filled"


def try_parser(data):
    from tcdsl.catalogue.house_style import HouseStyle
    from tcdsl.language.rewriting import reformat
    from tcdsl.model.diagnostic import has_error
    from tcdsl.writers.catalogue_json import case_json
    from tcdsl.writers.form.rows import build_form
    from tests.support.catalogues import checked

    checker = checked(data)
    catalogue = checker.catalogue
    found, document = checker.diagnostics(), catalogue.source_files["t.tc"]
    assert document.intact or has_error(found)
    if document.intact:
        reformat(document)
    for case in () if has_error(found) else catalogue.cases():
        keys = [field.id for field in build_form(case, HouseStyle()).fields()]
        assert len(keys) == len(set(keys)) and case_json(case)["id"] == case.id


def try_importer(data, name="a.txt"):
    from tcdsl.importer.conversion import convert
    from tcdsl.language.decoding import decode
    from tcdsl.language.parser import parse
    from tcdsl.model.diagnostic import InputError

    cases = []
    with suppress(InputError):
        cases, _ = convert(data, name)
    for case in cases:
        assert parse(decode(case.text.encode(), "a.tc"), "a.tc").intact
        assert "could not lay" not in case.text


def try_form(data, name):
    from tcdsl.model.diagnostic import InputError
    from tcdsl.results.returned.formats import read_forms

    with suppress(InputError):
        assert read_forms(data, name, Path(name).suffix, lambda _: None)


def try_part_of_form(data, name, part):
    """A damaged zip file is refused at once, so the damage is put inside a sound one."""
    packed = io.BytesIO()
    with zipfile.ZipFile(FILLED / name) as form, zipfile.ZipFile(packed, "w") as archive:
        for member in form.namelist():
            archive.writestr(member, data if member == part else form.read(member))
    try_form(packed.getvalue(), name)


def try_recording(data):
    from tcdsl.bench.recording import read_recording
    from tcdsl.model.diagnostic import InputError

    with suppress(InputError):
        recorder = {"issue": "3.3.0", "time-zone": "Europe/Berlin"}
        seconds = [row.seconds for row in read_recording(data, "a.csv", {}, recorder).samples]
        assert seconds == sorted(seconds)


def try_list(data, name):
    from tests.support.catalogues import loaded

    catalogue = loaded({"tcdsl.toml": f"requirements = ['{name}']", name: data})
    assert catalogue.requirements or catalogue.problems


TARGETS = {
    "parser": try_parser,
    "importer": try_importer,
    "importer-csv": partial(try_importer, name="a.csv"),
    "word": partial(try_part_of_form, name="run.docx", part="word/document.xml"),
    "excel": partial(try_part_of_form, name="run.xlsx", part="xl/worksheets/sheet1.xml"),
    "pdf": partial(try_form, name="a.pdf"),
    "cab": partial(try_form, name="a.html"),
    "recording": try_recording,
    "list": partial(try_list, name="a.csv"),
    "reqif": partial(try_list, name="a.reqif"),
}

if __name__ == "__main__":
    import atheris

    target = TARGETS[sys.argv.pop(1)]
    with atheris.instrument_imports(include=["tcdsl"]):
        target(b"")
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
