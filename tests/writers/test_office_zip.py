import io
import os
import sys
import zipfile
from datetime import date
from functools import partial
from types import SimpleNamespace

import pytest
import xlsxwriter.xmlwriter
from PIL import Image

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.office_zip import without_dates
from tcdsl.writers.xlsx.workbook import Book, at_size, put


def workbook(large):
    book = Book(HouseStyle(), "Title", "", date(2026, 1, 1), large=large)
    put(book.sheet("Sheet"), 0, 0, "two\nlines", book.format())
    return book.save()


@pytest.mark.parametrize("large", [False, True])
def test_a_workbook_has_the_same_bytes_on_any_system(large, monkeypatch):
    made = set()
    for platform, newline in (("linux", "\n"), ("win32", "\r\n")):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            patch.setattr(os, "linesep", newline)
            patch.setattr(xlsxwriter.xmlwriter, "open", partial(open, newline=newline), False)
            made.add(workbook(large))
    assert len(made) == 1


def packed(day, system, mode):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in (("a.xml", b"<a/>" * 99), ("ä/b.png", b"\r\n\0"), ("empty", b"")):
            member = zipfile.ZipInfo(name, day)
            member.create_system, member.external_attr = system, mode << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return saved


def test_a_file_without_dates_is_as_if_it_had_been_packed_without_them():
    dated = packed((2026, 3, 4, 5, 6, 8), 3, 0o644)
    assert without_dates(dated) == packed((1980, 1, 1, 0, 0, 0), 0, 0o600).getvalue()


def test_a_png_gets_its_resolution_and_is_not_compressed_again():
    Image.new("RGB", (100, 50), "red").save(
        png := io.BytesIO(), "PNG", dpi=(72, 72), compress_level=0
    )
    picture = SimpleNamespace(data=png.getvalue(), format="png", pixels=(100, 50), width=12.7)
    sized = at_size(picture).getvalue()
    assert Image.open(io.BytesIO(sized)).info["dpi"] == pytest.approx((200, 200), abs=0.02)
    assert sized.partition(b"IDAT")[2] == picture.data.partition(b"IDAT")[2]
