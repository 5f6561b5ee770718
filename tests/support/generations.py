"""Lays a case out like the three published generations of the form, with python-docx."""

import io

import docx
from docx.enum.section import WD_ORIENT
from docx.shared import Mm, Pt

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Figure
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.pictures import picture_of

SPEED = "Zuggeschwindigkeit (km/h)"
WORDS = {
    1: {
        "mode": "Mode",
        "pre": "Ausgangsbedingungen / Vorbedingungen",
        "more": "weitere Ausgangsbedingungen",
        "notes": "Anweisungen und Hinweise für den Test/den Tester",
        "flow": "Ablauf",
        "interface": "Schnittstelle",
        "checks": "Was soll an der Schnittstelle getestet werden?",
    },
    2: {
        "mode": "Mode",
        "pre": "Startbedingungen",
        "more": "Weitere Vorbedingungen",
        "notes": "Hinweise für den Test/den Tester",
        "flow": "Referenzen",
        "interface": "Schnittstelle",
        "checks": "Prüfpunkte",
    },
    3: {
        "mode": "Betriebsart",
        "pre": "Startbedingungen",
        "more": "Weitere Vorbedingungen",
        "notes": "Hinweise für die Testdurchführung",
        "flow": "Ablauf",
        "interface": "Schnitt-\nstelle",
        "checks": "Prüfpunkte",
    },
}


class Layout:
    """1 types its bullets and merges cells; 2 cuts steps across tables; 3 lets the page break them."""

    def __init__(self, case, generation):
        self.form, self.generation, self.words = (
            build_form(case, HouseStyle()),
            generation,
            WORDS[generation],
        )
        self.case, self.document = case, docx.Document()
        page = self.document.sections[0]
        page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, Mm(297), Mm(210)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
        page.header.paragraphs[0].text = self.form.name
        page.footer.paragraphs[0].text = "Dokumenten ID: DOC-1\tSeite 1 von 9"
        normal = self.document.styles["Normal"]
        normal.font.name, normal.font.size = "Arial", Pt(10)

    def table(self, widths, rows, heads=0):
        """A row with fewer cells merges its last one across the rest."""
        table = self.document.add_table(0, len(widths), "Table Grid")
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        for number, values in enumerate(rows):
            row = table.add_row()
            cells = row.cells
            if number < heads:
                row._tr.get_or_add_trPr().append(docx.oxml.OxmlElement("w:tblHeader"))
            if len(values) < len(cells):
                cells[len(values) - 1].merge(cells[-1])
            for cell, value in zip(cells, values, strict=False):
                self.fill(cell, value)
        self.document.add_paragraph()
        return table

    def fill(self, cell, value):
        if isinstance(value, str):
            cell.text = value
        elif isinstance(value, Figure):
            picture = io.BytesIO(picture_of(value.image).data)
            cell.paragraphs[0].add_run().add_picture(picture, width=Mm(90))
            cell.add_paragraph(value.caption.value)
        elif value:
            empty = cell.paragraphs[0]._p
            for line in value:
                self.line(cell, line)
            cell._tc.remove(empty)

    def line(self, cell, line):
        if line.rows:
            table = cell.add_table(len(line.rows), len(line.rows[0]))
            table.style = "Table Grid"
            table.autofit = False
            table._tbl.tblPr.append(
                docx.oxml.parse_xml(
                    f'<w:tblInd {docx.oxml.ns.nsdecls("w")} w:w="{300 * line.depth + 100}" w:type="dxa"/>'
                )
            )
            for row, texts in zip(table.rows, line.rows, strict=True):
                for inner, column, text in zip(row.cells, table.columns, texts, strict=True):
                    inner.text, inner.width, column.width = text, Mm(24), Mm(24)
            return
        paragraph, listed = cell.add_paragraph(), line.kind in ("item", "checkpoint")
        text = (
            line.full_text.replace("Betriebsart ", self.words["mode"] + " ")
            if len(line.text) < 16
            else line.full_text
        )
        if line.kind == "blank":
            text += f" ……………… {line.field.suffix}"
        elif listed and not line.marker and self.generation == 1:
            text = f"{'•' if line.depth else '-'} {text}"
        elif listed and not line.marker:
            paragraph.style = "List Bullet"
        paragraph.text = text.replace("Hinweis: ", "Hinweis:\n") if self.generation == 3 else text
        hanging = 15 * (listed and self.generation > 1)
        paragraph.paragraph_format.left_indent = Pt(15 * line.depth + hanging)
        paragraph.paragraph_format.first_line_indent = Pt(-hanging)

    def conditions(self, title, rows):
        names = {
            "level": "Level",
            "mode": self.words["mode"],
            "train-speed": SPEED,
            "further-preconditions": self.words["more"],
            "further-postconditions": "zusätzliche Parameter",
        }
        names = {self.form.labels[key]: name for key, name in names.items()}
        cells = [(names.get(row.label, ""), row.lines, "") for row in rows]
        if self.generation > 1:
            self.table((55, 180, 20), [(title, "", "OK?"), *cells], heads=1)
            return
        table = self.table((50, 50, 135, 20), [("", *row) for row in cells])
        table.cell(0, 0).merge(table.cell(len(cells) - 1, 0)).text = title

    def steps(self):
        widths = (16, 105, 26, 96, 12)
        heads = [
            ("Testablauf",),
            ("Schritt", "Beschreibung", self.words["interface"], self.words["checks"], "OK?"),
        ]
        rows = []
        for step in self.form.procedure:
            starts = [i for i, line in enumerate(step.checks) if line.kind == "interface"] or [-1]
            parts = [
                step.checks[a + 1 : b] for a, b in zip(starts, [*starts[1:], None], strict=True)
            ]
            if not step.verdict:
                rows.append((step.description,))
                continue
            cut = 2 if self.generation == 2 and len(parts[0]) > 4 else None
            rows.append(
                (step.number, step.description, "".join(step.interfaces[:1]), parts[0][:cut], "")
            )
            if cut:
                self.table(widths, heads + rows, heads=2)
                rows = [("", "", "", parts[0][cut:], "")]
            rows += (
                ("", "", name, part, "")
                for name, part in zip(step.interfaces[1:], parts[1:], strict=True)
            )
        self.table(widths, heads + rows, heads=2)

    def save(self, path):
        form, case, labels = self.form, self.case, self.form.labels
        names = {
            labels["goal"]: "Testziel(e)",
            labels["author"]: "Verfasser",
            labels["scope"]: "Anwendungsbereich",
            labels["notes"]: self.words["notes"],
        }
        fields = [(names[row.label], row.lines) for row in form.header if row.label in names]
        fields.insert(2, ("Abbildung", next(iter(case.figures), "- keine -")))
        if self.generation == 1:
            top = [
                ("TESTFALLBESCHREIBUNG",),
                ("", "Testfall-ID", "Version", "Titel"),
                ("Testfall", case.id, f"V{case.version}", form.title),
            ]
            self.table((45, 125, 20, 65), top + fields[:3])
        else:
            top = [
                ("TESTFALLBESCHREIBUNG",),
                ("Testfall-ID", case.id),
                ("Testfalltitel", form.title),
                ("Version", case.version),
            ]
            self.table((55, 200), top + fields)
        if self.generation == 3:
            self.table(
                (25, 30, 25, 175),
                [
                    ("Versionspiegel",),
                    ("Version", "Stand", "Schritt", "Änderung/Beschreibung"),
                    *form.history.rows,
                ],
            )
        self.conditions(self.words["pre"], form.preconditions)
        self.steps()
        self.conditions("Zustand Testende", form.postconditions)
        flows = [
            (self.words["flow"] + flow.title.removeprefix(labels["flow"]), sum(flow.columns, ()))
            for flow in form.flows
        ]
        self.table(
            (70, 185),
            [
                ("Testergebnis gesamt", "ok / okmB (ok mit Bemerkungen) / nok"),
                *(fields[3:] if self.generation == 1 else ()),
            ],
        )
        blanks = [
            (g.heading, "\n".join(f"{f.label}: ………… {f.suffix}" for f in g.fields))
            for g in form.protocol
        ]
        self.table(
            (70, 185),
            [("Weitere Angaben zum Testprotokoll",), *blanks, ("Bemerkungen", ""), *flows],
        )
        self.document.save(path)
        return path
