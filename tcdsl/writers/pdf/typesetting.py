"""Runs a shipped Typst template. Data goes in as JSON, never as markup."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import typst

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.fonts import fonts, spell_out
from tcdsl.model.case import Image
from tcdsl.model.keys import OPTION_MARK
from tcdsl.resources import TEMPLATES

Corner = tuple[str, int, float, float]
"""A field's ID, a page from 1, and points from that page's left and top."""


@cache
def _templates() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in (TEMPLATES / "pdf").glob("*.typ")}


def typeset(
    template: str, data: str, style: HouseStyle, day: date, images: Mapping[str, bytes]
) -> bytes:
    """As PDF/A."""
    with _compiler(_files(template, data, style, images)) as compiler:
        return _pdf(compiler, day, ["a-2b"])


def typeset_with_pages(
    data: str, style: HouseStyle, day: date, images: Mapping[str, bytes]
) -> tuple[bytes, dict[str, int]]:
    """A document as PDF/A, and the page of each of its anchors."""
    with _compiler(_files("document.typ", data, style, images)) as compiler:
        pdf = _pdf(compiler, day, ["a-2b"])
        return pdf, dict(json.loads(compiler.query("<pages>", "value", one=True)))


def typeset_for_fields(
    data: str, style: HouseStyle, day: date, images: Mapping[str, bytes], *, prefilled: bool
) -> tuple[bytes, list[Corner]]:
    """A form, and where its fields go.

    Unless something is filled in beforehand, the source is that of the PDF for print, so Typst
    takes the layout from its memory.
    """
    with _compiler(_files("form.typ", data, style, images, fillable=prefilled)) as compiler:
        return _pdf(compiler, day, []), json.loads(compiler.query("<corners>", "value", one=True))


def _files(
    template: str,
    data: str,
    style: HouseStyle,
    images: Mapping[str, bytes],
    *,
    fillable: bool = False,
) -> dict[str, bytes]:
    logo = f"logo.{style.logo.format}" if style.logo else None
    house = {
        "accent": style.accent,
        "on-accent": style.on_accent,
        "shade": style.shade,
        "logo": logo,
        "fillable": fillable,
        "corners": template == "form.typ",
        "option-mark": OPTION_MARK,
    }
    return {
        **_templates(),
        **images,
        **({logo: style.logo.data} if logo and style.logo else {}),
        "main.typ": _templates()[template],
        "data.json": spell_out(data).encode(),
        "style.json": json.dumps(house).encode(),
    }


def _pdf(compiler: Any, day: date, standards: list[str]) -> bytes:
    timestamp = datetime(max(day.year, 1980), day.month, day.day, tzinfo=UTC)
    return bytes(compiler.compile(pdf_standards=standards, timestamp=timestamp, pdf_tags=False))


def forget_layouts() -> None:
    """Typst keeps a layout in memory until ten documents in a row have not needed it."""
    for _ in range(11):
        typst.compile(b"", font_paths=fonts())


def rasterise(image: Image) -> bytes:
    """An SVG picture as PNG, sharp enough to print across a page."""
    source = (
        b'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#set text(font: "Arimo")\n'
        b'#context { let s = measure(image("a.svg")); let k = 900pt / calc.max(s.width, s.height)\n'
        b'image("a.svg", width: s.width * k) }'
    )
    with _compiler({"main.typ": source, "a.svg": image.data}) as compiler:
        return bytes(compiler.compile(format="png", ppi=144))


@contextmanager
def _compiler(files: Mapping[str, bytes]) -> Iterator[Any]:
    """Typst takes only text from memory. The folder is its root: it can read nothing else."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        yield typst.Compiler(str(Path(folder, "main.typ")), root=folder, font_paths=fonts())
