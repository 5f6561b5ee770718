"""Someone else's catalogue or file, under a cap on memory and processor time."""

import io
import json
import subprocess
import sys
import zipfile
import zlib

import pytest
from PIL import Image

from tests.support.catalogues import HEAD, STEP, commit, with_head, write
from tests.support.documents import tree

CASE = with_head(STEP)
SECRET = "s3cr3t"


def set_caps():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def capped(folder, *arguments):
    """Windows has no such caps, so there only the refusal is tested."""
    cap = None if sys.platform == "win32" else set_caps
    command = [sys.executable, "-m", "tcdsl", *arguments]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", preexec_fn=cap
    )
    said = done.stdout + done.stderr
    assert (done.returncode, "Traceback" in said, SECRET in said) == (1, False, False), said[-2000:]
    return said


def zipped(name, data):
    with zipfile.ZipFile(
        buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr(name, data)
    return buffer.getvalue()


def huge_png():
    Image.new("1", (9000, 9000)).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def listed(name, data):
    return {"tcdsl.toml": f'requirements = ["{name}"]', name: data}


def template(source):
    return {"templates/docx/header.xml.j2": source}


ENTITY = '<!DOCTYPE r [<!ENTITY e SYSTEM "../secret.txt">]>'
CATALOGUES = {
    "size": (lambda: {"t.tc": CASE + "#\n" * 1_100_000}, "larger than 2 MB"),
    "line": (lambda: {"t.tc": CASE + "    - " + "x " * 20_000}, "longer than"),
    "nesting": (
        lambda: {"t.tc": CASE + "".join(f"{'  ' * n}- x\n" for n in range(2, 900))},
        "nested more than",
    ),
    "blocks": (
        lambda: {
            "t.tc": CASE
            + "    use B0\n"
            + "".join(f"block B{n}\n" + f"  use B{n + 1}\n" * 9 for n in range(12))
            + "block B12\n  - x\n"
        },
        "more than 20000 lines",
    ),
    "parameters": (
        lambda: {
            "t.tc": CASE
            + "    - {p0}\n"
            + "".join(f"parameter p{n} = " + f"{{p{n + 1}}}" * 9 + "\n" for n in range(12))
            + "parameter p12 = x\n"
        },
        "grows beyond",
    ),
    "pixels": (
        lambda: {"t.tc": HEAD + "  figure: f.png\n" + STEP, "f.png": huge_png()},
        "million pixels",
    ),
    "pattern": (
        lambda: {
            "t.tc": CASE + "    - " + "a" * 90 + "\n",
            "tcdsl.toml": "reference-patterns = ['(a|aa)+\\1+[bc]']",
        },
        "takes too long",
    ),
    "counted": (
        lambda: {"tcdsl.toml": "reference-patterns = ['((a{999}){999}){999}']"},
        "too large",
    ),
    "reqifz": (lambda: listed("l.reqifz", zipped("a.reqif", bytes(201 * 2**20))), "unpacked"),
    "tags": (
        lambda: listed("l.reqifz", zipped("a.reqif", b"<r>" + b"<a/>" * 7_000_000 + b"</r>")),
        "XML tags",
    ),
    "entity": (lambda: listed("l.reqif", ENTITY + "<r>&e;</r>"), "document type"),
    "svg-entity": (
        lambda: {"t.tc": HEAD + "  figure: f.svg\n" + STEP, "f.svg": ENTITY + "<svg>&e;</svg>"},
        "entities",
    ),
    "svg-link": (
        lambda: {
            "t.tc": HEAD + "  figure: f.svg\n" + STEP,
            "f.svg": '<svg><image href="../secret.txt"/></svg>',
        },
        "another file",
    ),
    "figure": (
        lambda: {"t.tc": HEAD + "  figure: ..\\secret.txt\n" + STEP},
        "outside the catalogue",
    ),
    "list": (lambda: {"tcdsl.toml": 'requirements = ["../secret.txt"]'}, "outside the catalogue"),
    "id": (lambda: {"t.tc": CASE.replace("testcase T", "testcase ../../T")}, "cannot be an ID"),
    "version": (lambda: {"t.tc": CASE.replace("1.0", "1/../../x")}, "not a version"),
    "code": (lambda: template("{{ labels.__class__.__base__.__subclasses__() }}"), "unsafe"),
    "include": (lambda: template('{% include "../pyproject.toml" %}'), "template fails"),
    "typst": (
        lambda: {"templates/pdf/form.typ": '#import "@preview/x:1.0.0"'},
        "cannot be replaced",
    ),
}


@pytest.mark.parametrize("name", CATALOGUES)
def test_a_catalogue_is_refused_and_touches_nothing_outside(name, tmp_path):
    files, words = CATALOGUES[name]
    write(tmp_path, {"secret.txt": SECRET})
    before = tree(write(tmp_path / "c", {"tcdsl.toml": "", "t.tc": CASE} | files()).parent)
    assert words in capped(tmp_path / "c", "build", "--only", "docx")
    assert tree(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.docx", lambda: zipped("word/document.xml", bytes(201 * 2**20)), "unpacked"),
        ("a.docx", lambda: zipped("word/document.xml", ENTITY + "<r>&e;</r>"), "document type"),
        (
            "a.pdf",
            lambda: (
                b"%PDF-1.7\nstream\n"
                + zlib.compress(zlib.compress(bytes(201 * 2**20), 1))
                + b"\nendstream"
            ),
            "unpacked",
        ),
        ("a.txt", lambda: "a\n" * 30_000, "more than 20000 lines"),
    ],
)
def test_a_document_is_refused(name, data, words, tmp_path):
    assert words in capped(write(tmp_path, {name: data()}), "import", name)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_links_lead_neither_in_nor_out(tmp_path):
    write(
        tmp_path,
        {
            "secret.txt": f"{SECRET}\n",
            "elsewhere/keep": "",
            "c/tcdsl.toml": "",
            "c/t.tc": CASE,
            "c/build/x": "",
        },
    )
    (tmp_path / "c/build/docx").symlink_to(tmp_path / "elsewhere")
    assert "a link leads out" in capped(tmp_path / "c", "build", "--only", "docx")
    assert list(tree(tmp_path / "elsewhere")) == ["keep"]
    (tmp_path / "c/u.tc").symlink_to(tmp_path / "secret.txt")
    assert "outside the catalogue" in capped(tmp_path / "c", "check")


def test_a_forged_manifest_removes_nothing_outside(cli, tmp_path):
    manifest = {
        "jobs": {
            "docx/X": [
                "",
                {"../keep": "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"},
            ]
        },
        "pending": {},
    }
    write(
        tmp_path,
        {
            "keep": "",
            "t.tc": CASE,
            "build/.tcdsl/manifest.json": json.dumps(manifest),
            "build/.tcdsl/last-build.json": "[1",
        },
    )
    assert (cli("build", ".", "--only", "docx")[0], (tmp_path / "keep").exists()) == (0, True)


def test_a_revision_is_never_an_option(cli, tmp_path):
    commit(tmp_path, {"tcdsl.toml": "", "t.tc": CASE})
    assert (cli("check", "--since=--output=x")[0], cli("diff", "--", "--output=x")[0]) == (2, 2)
    assert not (tmp_path / "x").exists()
