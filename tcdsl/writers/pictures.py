"""Figures and logos, made ready for formats that need a bitmap and a size."""

import io
import re
from functools import lru_cache
from typing import NamedTuple

from PIL import Image as Pillow
from PIL import ImageOps

from tcdsl.model.case import Image
from tcdsl.writers.document import Drawing
from tcdsl.writers.pdf.typesetting import rasterise

FIGURE_BOX = (200.0, 75.0)
DRAWING_BOX = (267.0, 135.0)
LOGO_BOX = (45.0, 8.0)
"""The most room that each gets, in millimetres."""
_MM_PER_PIXEL = 25.4 / 96
_ORIENTATION = 0x0112


class Picture(NamedTuple):
    format: str
    data: bytes
    pixels: tuple[int, int]
    width: float
    height: float


@lru_cache(maxsize=16)
def picture_of(image: Image, box: tuple[float, float] = FIGURE_BOX) -> Picture:
    format, data = (
        ("png", rasterise(image)) if image.format == "svg" else (image.format, image.data)
    )
    with Pillow.open(io.BytesIO(data)) as bitmap:
        size = bitmap.size
        # Word ignores a camera's orientation tag, and PDF/A has no place for bare CMYK.
        if bitmap.getexif().get(_ORIENTATION, 1) != 1 or bitmap.mode == "CMYK":
            upright = ImageOps.exif_transpose(bitmap).convert("RGB")
            upright.save(buffer := io.BytesIO(), "JPEG", quality=92)
            format, data, size = "jpg", buffer.getvalue(), upright.size
    natural: float = size[0]
    if image.format == "svg":
        natural = _svg_width(image.data) or natural
    scale = min(_MM_PER_PIXEL * natural / size[0], box[0] / size[0], box[1] / size[1])
    return Picture(format, data, size, round(size[0] * scale, 2), round(size[1] * scale, 2))


def bitmap_of(drawing: Drawing) -> Picture:
    return picture_of(Image("svg", drawing.svg), DRAWING_BOX)


def _svg_width(data: bytes) -> float | None:
    match = re.search(rb"<svg[^>]*?\swidth=[\"']([0-9]+(?:\.[0-9]+)?)(?:px)?[\"']", data)
    return float(match[1]) if match else None
