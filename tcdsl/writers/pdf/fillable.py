"""The protocol as a fillable PDF.

Typst has no form fields, but it tells where it has put each box and blank. A field is laid on each.
"""

import io
from itertools import groupby
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.stamp import STAMP_NAME
from tcdsl.results.returned.pdf_fields import HANDOUT_NAME, PAGES_NAME
from tcdsl.results.returned.pdf_pages import page_digest
from tcdsl.writers.form.model import Field, Form, Option
from tcdsl.writers.measure import MM
from tcdsl.writers.pdf.printed import write_pages_for_fields

_BOX = 3.3 * MM
"""As in lines.typ."""
_PRINT, _HIDDEN = 4, 2
_READ_ONLY, _MULTILINE, _COMBO, _EDITABLE = 1, 1 << 12, 1 << 17, 1 << 18
_TEXT_STYLE = "/Helv 9 Tf 0 0 0.5 rg"
# Size 0 lets the reader shrink a long entry, so that none of it is cut off in print.
_SHRINKING = "/Helv 0 Tf 0 0 0.5 rg"


def write_pdf_form(form: Form, style: HouseStyle) -> bytes:
    pdf, corners = write_pages_for_fields(form, style)
    reader = PdfReader(io.BytesIO(pdf))
    # These two make it PDF/A, which it cannot stay: the fonts of the fields are not embedded.
    del reader.root_object["/Metadata"], reader.root_object["/OutputIntents"]
    writer = PdfWriter(clone_from=reader)
    widgets = _Widgets(writer)
    targets: dict[str, tuple[Field, Option | None]] = {}
    for field in form.fields():
        if field.kind == "boxes":
            targets |= {field.box(option): (field, option) for option in field.options}
        else:
            targets[field.id] = (field, None)
    fields = ArrayObject()
    pages = list(writer.pages)
    for name, group in groupby(corners, lambda corner: corner[0]):
        (_, number, left, top), *other = group
        right, bottom = other[0][2:] if other else (left + _BOX, top + _BOX)
        page = pages[number - 1]
        height = float(page.mediabox.height)
        rectangle = [round(v, 2) for v in (left, height - bottom, right, height - top)]
        widget = widgets.of(name, *targets.pop(name), rectangle)
        widget[NameObject("/P")] = page.indirect_reference
        fields.append(writer._add_object(widget))
        page.setdefault(NameObject("/Annots"), ArrayObject()).append(fields[-1])
    assert not targets, f"not drawn: {sorted(targets)}"
    # A field survives programs that rewrite the metadata when they save.
    unseen = {
        STAMP_NAME: form.stamp.encode(),
        HANDOUT_NAME: form.handout,
        PAGES_NAME: " ".join(map(page_digest, pages)),
    }
    for name, value in unseen.items():
        fields.append(writer._add_object(widgets.hidden(name, value)))
        pages[-1].setdefault(NameObject("/Annots"), ArrayObject()).append(fields[-1])
    fonts = _dictionary(Helv=widgets.font("Helvetica"), ZaDb=widgets.font("ZapfDingbats"))
    writer.root_object[NameObject("/AcroForm")] = writer._add_object(
        _dictionary(Fields=fields, DA=_TEXT_STYLE, DR=_dictionary(Font=fonts))
    )
    if prefilled := {f.id: f.value for f in form.fields() if f.value and f.kind != "boxes"}:
        writer.update_page_form_field_values(None, prefilled, auto_regenerate=False)
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def _object(value: Any) -> PdfObject:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, list):
        return ArrayObject(map(_object, value))
    if isinstance(value, str):
        return TextStringObject(value)
    return NumberObject(value) if isinstance(value, int) else FloatObject(value)


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): _object(v) for key, v in entries.items()})


class _Widgets:
    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        cross = b"0 0 0.5 RG 1.3 w 1 J 2 2 m 8 8 l 2 8 m 8 2 l S"
        states = _dictionary(Yes=self._drawing(cross), Off=self._drawing(b""))
        off, looks = NameObject("/Off"), writer._add_object(_dictionary(N=states))
        self._box = _dictionary(FT=NameObject("/Btn"), V=off, AS=off, AP=looks)
        self._box |= _dictionary(DA="/ZaDb 0 Tf 0 0 0.5 rg", MK=_dictionary(CA="8"))

    def of(
        self, name: str, field: Field, option: Option | None, rectangle: Any
    ) -> DictionaryObject:
        tip = f"{field.label}: {option.label}" if option else field.label
        common = self._common(name, rectangle) | _dictionary(TU=tip[:200])
        if option:
            own = self._box
        elif field.kind == "list":
            choices = [choice.label for choice in field.options]
            own = _dictionary(
                FT=NameObject("/Ch"), Ff=_COMBO | _EDITABLE, Opt=choices, DA=_TEXT_STYLE
            )
        elif field.kind == "long":
            own = _dictionary(FT=NameObject("/Tx"), Ff=_MULTILINE, DA=_SHRINKING)
        elif field.kind in ("text", "number", "date", "time"):
            own = _dictionary(FT=NameObject("/Tx"), DA=_SHRINKING)
        else:
            raise NotImplementedError(f"the PDF form has no field of kind {field.kind}")
        return DictionaryObject(common | own)

    def hidden(self, name: str, value: str) -> DictionaryObject:
        """The value is also the default, so that it outlasts a reset of the form."""
        own = _dictionary(FT=NameObject("/Tx"), Ff=_READ_ONLY, F=_HIDDEN, V=value, DV=value)
        return DictionaryObject(self._common(name, [0, 0, 1, 1]) | own)

    def font(self, name: str) -> PdfObject:
        font = _dictionary(
            Type=NameObject("/Font"), Subtype=NameObject("/Type1"), BaseFont=NameObject(f"/{name}")
        )
        if name == "Helvetica":
            font[NameObject("/Encoding")] = NameObject("/WinAnsiEncoding")
        return self._writer._add_object(font)

    def _common(self, name: str, rectangle: Any) -> DictionaryObject:
        return _dictionary(
            Type=NameObject("/Annot"),
            Subtype=NameObject("/Widget"),
            T=name,
            Rect=rectangle,
            F=_PRINT,
        )

    def _drawing(self, operators: bytes) -> PdfObject:
        stream = DecodedStreamObject()
        stream.set_data(operators)
        stream.update(
            _dictionary(
                Type=NameObject("/XObject"), Subtype=NameObject("/Form"), BBox=[0, 0, 10, 10]
            )
        )
        return self._writer._add_object(stream)
