"""Loads figures and logos, and refuses those that no output could show."""

import io
import re
import warnings
from xml.parsers import expat

from tcdsl.catalogue.files import Files, inside
from tcdsl.model import limits
from tcdsl.model.case import Image
from tcdsl.model.diagnostic import InputError, Span, error


def load_image(files: Files, name: str, at: Span, folder: str = "") -> Image:
    try:
        data = files.read(inside(name, at, folder), limits.IMAGE_BYTES, at)
    except InputError as failure:
        first = failure.diagnostics[0]
        code = "missing-figure" if first.code == "file" else first.code
        raise InputError(error(code, at, first.message, first.hint)) from None
    try:
        return image_of(data, name)
    except ValueError as failure:
        hint = "save the picture as PNG, JPEG or plain SVG"
        raise InputError(error("bad-figure", at, f"`{name}` {failure}", hint)) from None


def image_of(data: bytes, name: str) -> Image:
    """Raises ValueError with the reason if no output could show it."""
    if name.lower().endswith(".svg"):
        _inspect_svg(data)
        return Image("svg", data)
    return _raster(data)


def _raster(data: bytes) -> Image:
    from PIL import Image as Pillow

    too_large = ValueError(f"has more than {limits.IMAGE_PIXELS // 10**6} million pixels")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Pillow.open(io.BytesIO(data), formats=("PNG", "JPEG")) as picture:
                if picture.width * picture.height > limits.IMAGE_PIXELS:
                    raise Pillow.DecompressionBombError
                picture.load()
                return Image("png" if picture.format == "PNG" else "jpg", data)
    except Pillow.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError("is damaged, or is no PNG or JPEG picture") from None


def _inspect_svg(data: bytes) -> None:
    elements: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        elements.append(tag.rpartition(":")[2])
        for key, value in attributes.items():
            linked = key.endswith("href") and not re.match(r"#|data:image/(png|jpe?g)", value)
            if linked and elements[-1] != "a":
                raise ValueError(f"refers to another file, `{value[:60]}`")

    def entity(*_: object) -> None:
        raise ValueError("declares XML entities")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EntityDeclHandler = entity
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError) as failure:
        raise ValueError(f"is not well-formed XML: {failure}") from None
    if elements[0] != "svg":
        raise ValueError("is not an SVG picture")
    # Such text is HTML, which only browsers draw. With a <switch>, a plain <text> stands in.
    if "flowRoot" in elements or ("foreignObject" in elements and "switch" not in elements):
        raise ValueError("has flowed or HTML text, which would be missing from the forms")
