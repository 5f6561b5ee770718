"""Runs a shipped Typst template. Data goes in as JSON, never as markup."""

import json
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import typst

from tcdsl.fonts import fonts
from tcdsl.model.case import Image
from tcdsl.resources import TEMPLATES

_ONE_AT_A_TIME = threading.Lock()
"""Guards the one compiler."""


class Typeset(NamedTuple):
    pdf: bytes
    """PDF/A."""
    places: Any
    """What the template tells under its label `<places>`, about where things have come to lie."""


def typeset(template: str, files: dict[str, bytes], day: date) -> Typeset:
    """`files` are all that the template can read, by name. Raises TypstError."""
    timestamp = datetime(max(day.year, 1980), day.month, day.day, tzinfo=UTC)
    with _ONE_AT_A_TIME, _folder_with(_templates() | files) as root:
        compiler = _compiler()
        pdf = compiler.compile(
            root / template, root=root, pdf_standards="a-2b", timestamp=timestamp, pdf_tags=False
        )
        return Typeset(pdf, json.loads(compiler.query("<places>", "value", one=True)))


def forget_layouts() -> None:
    """Frees Typst's memory. It keeps a layout until ten documents in a row have not needed it."""
    _compiler.cache_clear()
    for _ in range(11):
        typst.compile(b"", font_paths=fonts())


def rasterise(image: Image) -> bytes:
    """An SVG picture as PNG, sharp enough to print across a page."""
    source = (
        b'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#set text(font: "Arimo")\n'
        b'#context { let s = measure(image("a.svg")); let k = 900pt / calc.max(s.width, s.height)\n'
        b'image("a.svg", width: s.width * k) }'
    )
    with _folder_with({"main.typ": source, "a.svg": image.data}) as root:
        return typst.compile(
            root / "main.typ", root=root, font_paths=fonts(), format="png", ppi=144
        )


@cache
def _templates() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in (TEMPLATES / "pdf").glob("*.typ")}


@cache
def _compiler() -> Any:
    """It reads every file anew for each document, but parses only those that have changed."""
    return typst.Compiler(font_paths=fonts())


@contextmanager
def _folder_with(files: Mapping[str, bytes]) -> Iterator[Path]:
    """Typst takes only text from memory. The folder is its root: it can read nothing else."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        yield Path(folder)
