"""What must hold for any input. Run this file for a long search with atheris:

python -m tests.support.fuzzing parser|importer SEEDS -max_total_time=600
"""

import sys
from contextlib import suppress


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


if __name__ == "__main__":
    import atheris

    target = {"parser": try_parser, "importer": try_importer}[sys.argv.pop(1)]
    with atheris.instrument_imports(include=["tcdsl"]):
        target(b"")
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()
