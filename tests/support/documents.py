"""Reads written files back with tools other than those that wrote them."""

import os
import re
import shutil
import subprocess
import zipfile

import docx
import openpyxl
import pdfplumber
import pypdfium2
import pytest
from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
W14 = "{http://schemas.microsoft.com/office/word/2010/wordml}"


def need(program):
    if path := shutil.which(program):
        return path
    if os.environ.get("CI"):
        pytest.fail(f"{program} must be installed in CI")
    return pytest.skip(f"{program} is not installed")


def convert(files, format, folder):
    """Opens the files in LibreOffice and saves them into the folder."""
    profile = (folder / "profile").as_uri()
    command = [need("soffice"), "--headless", f"-env:UserInstallation={profile}"]
    command += ["--convert-to", format, "--outdir", folder, *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{file.stem}.{format}" for file in files]


def squeeze(text):
    """Without what line breaks change. PDFium gives U+FFFE for a hyphen at the end of a line."""
    return re.sub(r"\s+", "", text).replace("\ufffe", "-").replace("\x02", "-")


def pdf_pages(path):
    """The text that lies within each page."""
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_textpage().get_text_bounded() for page in document]


def pdf_words(path):
    with pdfplumber.open(path) as document:
        return [page.extract_words() for page in document.pages]


def docx_part(path, name="word/document.xml"):
    with zipfile.ZipFile(path) as archive:
        return etree.fromstring(archive.read(name))


def text_in(element):
    return "".join(t.text or "" for t in element.iter(f"{W}t"))


def docx_text(path):
    return "\n".join(map(text_in, docx.Document(path).element.body.iter(f"{W}p")))


def xlsx_text(path):
    sheets = openpyxl.load_workbook(path)
    return "\n".join(str(c.value) for s in sheets for row in s for c in row if c.value is not None)


def text_of(path):
    read = {".docx": docx_text, ".xlsx": xlsx_text, ".pdf": lambda p: "\n".join(pdf_pages(p))}
    return read[path.suffix](path)


def tree(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }
