"""Word templates as a company might have them. The company is made up."""

import io
import zipfile

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor
from PIL import Image

GREEN = (0, 160, 60)


def logo(colour=GREEN):
    Image.new("RGB", (300, 100), colour).save(data := io.BytesIO(), "PNG")
    data.seek(0)
    return data


def saved(document):
    document.save(data := io.BytesIO())
    return data.getvalue()


def rewritten(data, *replacements):
    """The same file with these bytes replaced in each of its XML parts."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            for old, new in replacements if name.endswith((".xml", ".rels")) else ():
                content = content.replace(old, new)
            target.writestr(name, content)
    return result.getvalue()


def portrait():
    """An empty A4 document, with 160 mm of text."""
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(25)
    stops = document.styles["Footer"].paragraph_format.tab_stops
    stops[0].position, stops[1].position = Mm(80), Mm(160)
    return document


def letter():
    """Has a table with a logo in its header, tab stops in its footer, and much that must stay behind."""
    document = portrait()
    document.styles["Header"].font.color.rgb = RGBColor(*GREEN)
    document.styles["Header"].font.size = Pt(12)
    section = document.sections[0]
    left, right = section.header.add_table(1, 2, Mm(160)).rows[0].cells
    left.paragraphs[0].text = "Musterbahn AG"
    left.paragraphs[0].style = "Header"
    right.paragraphs[0].add_run().add_picture(logo(), width=Mm(30))
    right.paragraphs[0].alignment = 2
    section.header.paragraphs[0]._p.getparent().append(section.header.paragraphs[0]._p)
    section.footer.paragraphs[0].text = "Links\tMitte\tRechts"
    section.footer.add_paragraph("Vertraulich", "List Number")
    body = document.add_paragraph("Sehr geehrte Damen und Herren", "List Number")
    document.add_comment(body.runs, "Bitte anpassen", author="Vorlage")
    document.add_picture(logo((200, 0, 0)))
    custom = (
        '<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/custom-properties" '
        'xmlns:vt="http://schemas.openxmlformats.org/officeDocument/2006/docPropsVTypes">'
        '<property fmtid="{D5CDD505-2E9C-101B-9397-08002B2CF9AE}" pid="2" name="Schutzklasse">'
        "<vt:i4>2</vt:i4></property></Properties>"
    )
    part = Part(
        PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, custom.encode()
    )
    document.part.package.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
    return document


def german_dotx(document):
    return rewritten(
        saved(document),
        (b'"Normal"/><w:qFormat', b'"NORMAL"/><w:qFormat'),
        (b'"Normal"', b'"Standard"'),
        (b'"NORMAL"', b'"Normal"'),
        (b'"Header"', b'"Kopfzeile"'),
        (b'"Footer"', b'"Fuzeile"'),
        (b'"ListNumber"', b'"Listennummer"'),
        (b"document.main+xml", b"template.main+xml"),
    )


def add_floating_logo(paragraph, x, y, colour=GREEN):
    """Adds a logo of 45 by 15 mm at that many millimetres from the paper's upper left corner."""
    inline = paragraph.add_run().add_picture(logo(colour), width=Mm(45))._inline
    anchor = parse_xml(
        f'<wp:anchor {nsdecls("wp")} simplePos="0" relativeHeight="1" behindDoc="0" locked="0" '
        'layoutInCell="1" allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f'<wp:positionH relativeFrom="page"><wp:posOffset>{Mm(x)}</wp:posOffset></wp:positionH>'
        f'<wp:positionV relativeFrom="page"><wp:posOffset>{Mm(y)}</wp:posOffset></wp:positionV>'
        "</wp:anchor>"
    )
    anchor.extend([inline.extent, parse_xml(f"<wp:wrapNone {nsdecls('wp')}/>"), *inline[1:]])
    inline.getparent().replace(inline, anchor)
