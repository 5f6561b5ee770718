import io
import sys
from datetime import date
from functools import partial
from types import SimpleNamespace

import pytest
import xlsxwriter.xmlwriter
from PIL import Image

from tcdsl.catalogue.house_style import HouseStyle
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
            patch.setattr(xlsxwriter.xmlwriter, "open", partial(open, newline=newline), False)
            made.add(workbook(large))
    assert len(made) == 1


def test_a_png_gets_its_resolution_and_is_not_compressed_again():
    Image.new("RGB", (100, 50), "red").save(
        png := io.BytesIO(), "PNG", dpi=(72, 72), compress_level=0
    )
    picture = SimpleNamespace(data=png.getvalue(), format="png", pixels=(100, 50), width=12.7)
    sized = at_size(picture).getvalue()
    assert Image.open(io.BytesIO(sized)).info["dpi"] == pytest.approx((200, 200), abs=0.02)
    assert sized.partition(b"IDAT")[2] == picture.data.partition(b"IDAT")[2]
