"""The fields of a fillable PDF, as pypdf's dictionaries."""

from typing import Any

from pypdf import PageObject, PdfWriter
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

from tcdsl.writers.form.model import Field, Option

_PRINT, _HIDDEN = 4, 2
_READ_ONLY, _MULTILINE, _COMBO, _EDITABLE = 1, 1 << 12, 1 << 17, 1 << 18
_TEXT_STYLE = "/Helv 9 Tf 0 0 0.5 rg"
# Size 0 lets the reader shrink a long entry, so that none of it is cut off in print.
_SHRINKING = "/Helv 0 Tf 0 0 0.5 rg"
_CROSS = b"0 0 0.5 RG 1.3 w 1 J 2 2 m 8 8 l 2 8 m 8 2 l S"
_LONGEST_TIP = 200


class Widgets:
    """Makes the writer's document a form, and adds fields to its pages."""

    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._fields = ArrayObject()
        fonts = _dictionary(
            Helv=self._font("/Helvetica", Encoding=NameObject("/WinAnsiEncoding")),
            ZaDb=self._font("/ZapfDingbats"),
        )
        form = _dictionary(Fields=self._fields, DA=_TEXT_STYLE, DR=_dictionary(Font=fonts))
        writer.root_object[NameObject("/AcroForm")] = writer._add_object(form)
        states = _dictionary(Yes=self._drawing(_CROSS), Off=self._drawing(b""))
        self._box = _widget(
            "/Btn",
            V=NameObject("/Off"),
            AS=NameObject("/Off"),
            AP=writer._add_object(_dictionary(N=states)),
            # For a viewer that draws the box anew: "8" is a cross in ZapfDingbats.
            DA="/ZaDb 0 Tf 0 0 0.5 rg",
            MK=writer._add_object(_dictionary(CA="8")),
        )
        self._text = _widget("/Tx", DA=_SHRINKING)

    def add_box(self, page: PageObject, area: list[float], field: Field, option: Option) -> None:
        """`area` is left, bottom, right and top, in points."""
        tip = f"{field.label}: {option.label}"[:_LONGEST_TIP]
        self._add(page, self._box, T=field.box(option), Rect=area, TU=tip)

    def add_blank(self, page: PageObject, area: list[float], field: Field) -> None:
        if field.kind == "list":
            choices = [choice.label for choice in field.options]
            kind = _widget("/Ch", Ff=_COMBO | _EDITABLE, Opt=choices, DA=_TEXT_STYLE)
        elif field.kind == "long":
            kind = DictionaryObject(self._text | _dictionary(Ff=_MULTILINE))
        elif field.kind in ("text", "number", "date", "time"):
            kind = self._text
        else:
            raise NotImplementedError(f"the PDF form has no field of kind {field.kind}")
        self._add(page, kind, T=field.id, Rect=area, TU=field.label[:_LONGEST_TIP])

    def add_hidden(self, page: PageObject, name: str, value: str) -> None:
        """The value is also the default, so that it outlasts a reset of the form."""
        text = self._writer._add_object(TextStringObject(value))
        kind = _widget("/Tx", Ff=_READ_ONLY, F=_HIDDEN)
        self._add(page, kind, T=name, Rect=[0, 0, 1, 1], V=text, DV=text)

    def _add(self, page: PageObject, kind: DictionaryObject, **own: Any) -> None:
        widget = DictionaryObject(kind | _dictionary(P=page.indirect_reference, **own))
        reference = self._writer._add_object(widget)
        self._fields.append(reference)
        page.setdefault(_key("Annots"), ArrayObject()).append(reference)

    def _font(self, name: str, **more: Any) -> PdfObject:
        font = _dictionary(
            Type=NameObject("/Font"),
            Subtype=NameObject("/Type1"),
            BaseFont=NameObject(name),
            **more,
        )
        return self._writer._add_object(font)

    def _drawing(self, operators: bytes) -> PdfObject:
        stream = DecodedStreamObject()
        stream.set_data(operators)
        stream.update(
            _dictionary(
                Type=NameObject("/XObject"), Subtype=NameObject("/Form"), BBox=[0, 0, 10, 10]
            )
        )
        return self._writer._add_object(stream)


def _widget(field_type: str, **entries: Any) -> DictionaryObject:
    """What the fields of one kind have in common."""
    annotation = {"Type": NameObject("/Annot"), "Subtype": NameObject("/Widget"), "F": _PRINT}
    return _dictionary(**(annotation | entries), FT=NameObject(field_type))


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({_key(name): _object(value) for name, value in entries.items()})


def _key(name: str) -> NameObject:
    return NameObject(f"/{name}")


def _object(value: Any) -> PdfObject:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, list):
        return ArrayObject(map(_object, value))
    if isinstance(value, str):
        return TextStringObject(value)
    return NumberObject(value) if isinstance(value, int) else FloatObject(value)
