import sys
from datetime import date
from functools import partial

import pytest
import xlsxwriter.xmlwriter

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.xlsx.workbook import Book, put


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
