"""The protocol as a fillable PDF.

Typst has no form fields, but it knows where its links are. So every box and blank is typeset as a
link, and each link is then replaced by a field on the same rectangle.
"""

import io
from typing import Any

from pypdf import PdfWriter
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

from tcdsl.model.stamp import STAMP_NAME
from tcdsl.writers.form_model import Field, Form, Option
from tcdsl.writers.pdf import write_pdf
from tcdsl.writers.style import HouseStyle

_LINK = "tcdsl:"
_PRINT, _HIDDEN = 4, 2
_READ_ONLY, _MULTILINE, _COMBO, _EDITABLE = 1, 1 << 12, 1 << 17, 1 << 18
_TEXT_STYLE = "/Helv 9 Tf 0 0 0.5 rg"
# Size 0 lets the reader shrink a long entry, so that none of it is cut off in print.
_SHRINKING = "/Helv 0 Tf 0 0 0.5 rg"


def write_pdf_form(form: Form, style: HouseStyle) -> bytes:
    writer = PdfWriter(clone_from=io.BytesIO(write_pdf(form, style, fillable=True)))
    widgets = _Widgets(writer)
    targets: dict[str, tuple[Field, Option | None]] = {}
    for field in form.fields():
        if field.kind == "boxes":
            targets |= {field.box(option): (field, option) for option in field.options}
        else:
            targets[field.id] = (field, None)
    fields = ArrayObject()
    for page in writer.pages:
        for reference in page.get("/Annots", ()):
            link = reference.get_object()
            name = str(link["/A"]["/URI"]).removeprefix(_LINK)
            rectangle = link["/Rect"]
            link.clear()
            link.update(widgets.of(name, *targets.pop(name), rectangle))
            link[NameObject("/P")] = page.indirect_reference
            fields.append(reference)
    assert not targets, f"not drawn: {sorted(targets)}"
    # A field survives programs that rewrite the metadata when they save.
    stamp = writer._add_object(widgets.stamp(form.stamp.encode()))
    writer.pages[-1].setdefault(NameObject("/Annots"), ArrayObject()).append(stamp)
    fields.append(stamp)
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
        self._states = _dictionary(Yes=self._drawing(cross), Off=self._drawing(b""))

    def of(
        self, name: str, field: Field, option: Option | None, rectangle: Any
    ) -> DictionaryObject:
        tip = f"{field.label}: {option.label}" if option else field.label
        common = self._common(name, rectangle) | _dictionary(TU=tip[:200])
        if option:
            off = NameObject("/Off")
            own = _dictionary(FT=NameObject("/Btn"), V=off, AS=off, AP=_dictionary(N=self._states))
            own |= _dictionary(DA="/ZaDb 0 Tf 0 0 0.5 rg", MK=_dictionary(CA="8"))
        elif field.kind == "list":
            choices = [choice.label for choice in field.options]
            own = _dictionary(
                FT=NameObject("/Ch"), Ff=_COMBO | _EDITABLE, Opt=choices, DA=_TEXT_STYLE
            )
        elif field.kind == "long":
            own = _dictionary(FT=NameObject("/Tx"), Ff=_MULTILINE, DA=_SHRINKING)
        else:
            own = _dictionary(FT=NameObject("/Tx"), DA=_SHRINKING)
        return DictionaryObject(common | own)

    def stamp(self, value: str) -> DictionaryObject:
        own = _dictionary(FT=NameObject("/Tx"), Ff=_READ_ONLY, F=_HIDDEN, V=value, DV=value)
        return DictionaryObject(self._common(STAMP_NAME, [0, 0, 1, 1]) | own)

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
