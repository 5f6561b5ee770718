"""Small Word documents, written as XML, for the importer to read."""

import io
import zipfile

from tests.support.documents import W


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(content, properties=""):
    runs = content if content.startswith("<") else run(content)
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def heading(text):
    return paragraph(text, '<w:outlineLvl w:val="1"/>')


def table(*rows):
    """A cell is XML, or text with a paragraph on each line."""
    xml = ""
    for cells in rows:
        bodies = ("".join(map(paragraph, cell.split("\n"))) for cell in cells)
        xml += "<w:tr>" + "".join(f"<w:tc>{body}</w:tc>" for body in bodies) + "</w:tr>"
    return f"<w:tbl>{xml}</w:tbl>"


def document(*blocks, **parts):
    parts["document"] = f"<w:body>{''.join(blocks)}</w:body>"
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, body in parts.items():
            archive.writestr(f"word/{name}.xml", f'<w:{name} xmlns:w="{W[1:-1]}">{body}</w:{name}>')
    return buffer.getvalue()
