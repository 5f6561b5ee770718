"""Runs a shipped Typst template. Data goes in as JSON, never as markup."""

import json
import tempfile
from collections.abc import Mapping
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import typst

from tcdsl.fonts import fonts, spell_out
from tcdsl.model.case import Image
from tcdsl.model.keys import OPTION_MARK
from tcdsl.resources import TEMPLATES
from tcdsl.writers.style import HouseStyle


@cache
def _templates() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in (TEMPLATES / "pdf").glob("*.typ")}


def typeset(
    template: str,
    data: str,
    style: HouseStyle,
    day: date,
    images: Mapping[str, bytes] | None = None,
    *,
    fillable: bool = False,
) -> bytes:
    logo = f"logo.{style.logo.format}" if style.logo else None
    house = {
        "accent": style.accent,
        "on-accent": style.on_accent,
        "shade": style.shade,
        "logo": logo,
        "fillable": fillable,
        "option-mark": OPTION_MARK,
    }
    files = {
        **_templates(),
        **(images or {}),
        **({logo: style.logo.data} if logo and style.logo else {}),
        "main.typ": _templates()[template],
        "data.json": spell_out(data).encode(),
        "style.json": json.dumps(house).encode(),
    }
    return _compile(
        files,
        pdf_standards=[] if fillable else ["a-2b"],
        timestamp=datetime(max(day.year, 1980), day.month, day.day, tzinfo=UTC),
        pdf_tags=False,
    )


def rasterise(image: Image) -> bytes:
    """An SVG picture as PNG, sharp enough to print across a page."""
    source = (
        b'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#set text(font: "Arimo")\n'
        b'#context { let s = measure(image("a.svg")); let k = 900pt / calc.max(s.width, s.height)\n'
        b'image("a.svg", width: s.width * k) }'
    )
    return _compile({"main.typ": source, "a.svg": image.data}, format="png", ppi=144)


def _compile(files: Mapping[str, bytes], **options: Any) -> bytes:
    """Typst takes only text from memory. The folder is its root: it can read nothing else."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        main = str(Path(folder, "main.typ"))
        compiled: bytes = typst.compile(main, root=folder, font_paths=fonts(), **options)
        return compiled
