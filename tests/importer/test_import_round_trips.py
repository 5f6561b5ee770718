"""A case is printed, imported from what can be seen, and compared with what it was."""

import re
import zipfile

import pytest
from pypdf import PdfWriter

import tcdsl
from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.loader import load
from tcdsl.commands.import_ import import_file
from tcdsl.trace.links import links_of
from tests.support.catalogues import SHARED, SPECS
from tests.support.documents import convert
from tests.support.generations import Layout
from tests.support.outlines import outline


@pytest.fixture(params=["specs", "corpus"])
def catalogue(request):
    folder = SPECS if request.param == "specs" else request.getfixturevalue("corpus")
    return load(Folder(folder)).cases(), request.getfixturevalue(f"built_{request.param}")


def imported(path, folder):
    result = import_file(path, folder)
    (case,) = load(Folder(folder)).cases()
    return case, result


def visible_only(path, target):
    """Without the name, the properties, and the tags and bookmarks of the controls."""
    if path.suffix == ".pdf":
        writer = PdfWriter()
        writer.append(path, import_outline=False)
        writer.write(target)
        return target
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as archive:
        for name in (name for name in source.namelist() if not name.startswith("docProps")):
            hidden = rb"<w:(tag|alias|bookmarkStart|bookmarkEnd)\b[^>]*>"
            archive.writestr(name, re.sub(hidden, b"", source.read(name)))
    return target


@pytest.mark.parametrize("ending", ["docx", "pdf"])
def test_our_own_forms(ending, catalogue, tmp_path):
    cases, built = catalogue
    for case in cases:
        source = visible_only(built / f"{ending}/{case.name}.{ending}", tmp_path / f"x.{ending}")
        again, result = imported(source, tmp_path / case.id)
        assert outline(again) == outline(case)
        assert (again.history, len(again.figures)) == (case.history, len(case.figures))
        assert (result.share, [c.todos for c in result.cases.values()]) == (100, [0])
        assert [d for d in tcdsl.check(tmp_path / case.id) if d.severity == "error"] == []


@pytest.mark.parametrize("generation", [1, 2, 3])
def test_older_generations_through_libreoffice(generation, catalogue, tmp_path):
    cases, _ = catalogue
    sources = [
        Layout(case, generation).save(tmp_path / f"{n}.docx") for n, case in enumerate(cases)
    ]
    for ending in ("docx", "pdf"):
        for case, path in zip(cases, convert(sources, ending, tmp_path / "saved"), strict=True):
            again, result = imported(path, tmp_path / ending / case.id)
            assert outline(again) == outline(case), path
            assert (len(again.figures), again.values("document-id"), result.share) == (
                len(case.figures),
                ("DOC-1",),
                100,
            ), path


@pytest.mark.parametrize(
    ("name", "steps", "errors"),
    [
        ("levelwechsel-l2-ntc.txt", 9, []),
        ("levelwechsel-l2-stm.txt", 8, []),
        ("start-of-mission.txt", 14, ["duplicate-step"]),
        ("dgf-durchfahrt.ocr.txt", 5, []),
    ],
)
def test_the_originals(name, steps, errors, corpus, tmp_path):
    source = (SHARED / "originals" / name).read_text(encoding="utf-8")
    case, _ = imported(SHARED / "originals" / name, tmp_path)
    assert (len(case.steps), [d.code for d in tcdsl.check(tmp_path) if d.severity == "error"]) == (
        steps,
        errors,
    )
    written = next(tmp_path.glob("*.tc")).read_text(encoding="utf-8")
    ids = re.findall(r"BTSF3?\.\d{3}\.\d+", source)
    if "ocr" in name:
        lost = {word for word in re.findall(r"[^\W_]+", source) if word not in written}
        labels = "TESTFALLBESCHREIBUNG Testfalltitel Zuggeschwindigkeit Weitere Vorbedingungen Testablauf Schnitt Priifpunkte OK oK ok okmB nok Bemerkungen Abbildung Dokumenten Seite Strecke Testbeginn Uhr Betriebsstelle Testende"
        assert lost - set(labels.split()) == set()
    else:
        assert sorted(link.requirement for link in links_of(case)) == sorted(ids)
        assert "Baustein" in written
        (known,) = (c for c in load(Folder(corpus)).cases() if c.id == case.id)
        assert len(case.preconditions) == len(known.preconditions)
