"""The files of a dossier in PDF, Word and Excel, in volumes that each fit into memory."""

import gc
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from tcdsl.catalogue.house_style import HouseStyle, Labels
from tcdsl.writers.document import Annex, Contents, Document, Entry, Heading, Paragraph, Part, Place
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.links import anchors_in, with_targets
from tcdsl.writers.pdf.printed import write_pdf_with_pages
from tcdsl.writers.pdf.typesetting import forget_layouts
from tcdsl.writers.pdf.volumes import ANNEXES, size_of, split_parts
from tcdsl.writers.xlsx.document import write_xlsx_with_cells

Places = dict[str, Place]

PIECE = 180_000
"""Characters of one PDF. Fewer than in a volume of a pack, because all runs are in memory too."""
_STEPS = 25
"""A form counts as one annex for each so many steps."""


def dossier_files(
    document: Document, style: HouseStyle, progress: Callable[[int, int], None]
) -> Iterator[tuple[str, bytes]]:
    """Each file with its path in the package. `progress` is told how many of how many are done.

    Volumes of transcripts come first: the dossier names their pages.
    """
    document, labels = with_targets(document), style.labels[document.language]
    groups = list(_groups(document.annexes))
    volumes: dict[str, Document] = {}
    if size_of(document.parts) > PIECE:
        document, volumes = _with_sections_apart(document, labels)
    if len(groups) > 1 or len(list(split_parts(document.parts, PIECE))) > 1:
        for number, annexes in enumerate(groups, 1):
            title = f"{document.title} · {labels['volume']} {number} {labels['of']} {len(groups)}"
            parts = (Heading(labels["annexes"]), Contents())
            volume = replace(document, title=title, parts=parts, annexes=annexes)
            volumes[f"transcripts/{number:02}"] = volume
        document = replace(document, annexes=())
    pieces = _pdf_pieces(document, labels)
    total = 3 * len(volumes) + len(pieces) + 2
    progress(0, total)
    for done, file in enumerate(_files(document, pieces, volumes, style), 1):
        yield file
        progress(done, total)


def _with_sections_apart(
    document: Document, labels: Labels
) -> tuple[Document, dict[str, Document]]:
    """Moves the sections of level 3, which hold the pictures, and lists them where they stood."""
    kept: list[Part] = []
    sections: list[list[Part]] = []
    target = kept
    for part in document.parts:
        if isinstance(part, Heading) and part.level == 3:
            listed: tuple[Entry, ...] = ()
            if isinstance(last := kept[-1], Contents):
                listed = last.entries
                kept.pop()
            kept.append(Contents((*listed, Entry(part.text, part.anchor))))
            target = []
            sections.append(target)
        elif isinstance(part, Heading):
            target = kept
        target.append(part)
    groups: list[list[Part]] = []
    for section in sections:
        if not groups or size_of([*groups[-1], *section]) > PIECE:
            groups.append([])
        groups[-1] += section
    volumes = {}
    for number, parts in enumerate(groups, 1):
        count = f"{labels['volume']} {number} {labels['of']} {len(groups)}"
        title = f"{labels['picture-chapter']} · {count}"
        volume = replace(document, title=title, parts=tuple(parts), annexes=())
        volumes[f"transcripts/pictures-{number:02}"] = volume
    return replace(document, parts=tuple(kept)), volumes


def _groups(annexes: tuple[Annex, ...]) -> Iterator[tuple[Annex, ...]]:
    group: list[Annex] = []
    size = 0
    for annex in annexes:
        weight = max(1, math.ceil(len(annex.form.procedure) / _STEPS))
        if group and size + weight > ANNEXES:
            yield tuple(group)
            group, size = [], 0
        group.append(annex)
        size += weight
    if group:
        yield tuple(group)


def _pdf_pieces(document: Document, labels: Labels) -> dict[str, Document]:
    """By file name. Each piece but the last names the next, and the next repeats the heading."""
    split = list(split_parts(document.parts, PIECE))
    names = ["dossier.pdf", *(f"dossier-{number + 1}.pdf" for number in range(1, len(split)))]
    pieces = {}
    repeated: list[Part] = []
    for index, own in enumerate(split):
        parts, title = [*repeated, *own], document.title
        if len(split) > 1:
            title += f" · {labels['dossier-part']} {index + 1} {labels['of']} {len(split)}"
        if index + 1 < len(split):
            parts.append(Paragraph(f"{labels['continued-in']} {names[index + 1]}"))
        pieces[names[index]] = replace(document, title=title, parts=tuple(parts))
        headings = [part for part in parts if isinstance(part, Heading)]
        if headings:
            repeated = [Heading(headings[-1].text, anchor="heading__repeated")]
    return pieces


def _files(
    document: Document, pieces: dict[str, Document], volumes: dict[str, Document], style: HouseStyle
) -> Iterator[tuple[str, bytes]]:
    in_pdf: Places = {}
    in_word: Places = {}
    in_excel: Places = {}
    for stem, volume in volumes.items():
        yield f"{stem}.pdf", _pdf(f"{stem}.pdf", volume, style, in_pdf)
        yield f"{stem}.docx", write_document_docx(volume, style)
        in_word |= {anchor: Place(f"{stem}.docx") for anchor in anchors_in(volume)}
        workbook, cells = write_xlsx_with_cells(volume, style)
        yield f"{stem}.xlsx", workbook
        in_excel |= {anchor: Place(f"{stem}.xlsx", cell=cell) for anchor, cell in cells.items()}
        # A Word document is a few objects in a cycle, which hold many MB of XML until collected.
        gc.collect(generation=1)
    if len(pieces) > 1:
        # The pieces name each other's pages. Neither a link nor a page number moves any text.
        for name, piece in pieces.items():
            in_pdf |= dict.fromkeys(anchors_in(piece), Place(name))
        for name, piece in pieces.items():
            _pdf(name, replace(piece, elsewhere=in_pdf), style, in_pdf)
    for name, piece in pieces.items():
        yield name, _pdf(name, replace(piece, elsewhere=in_pdf), style, {})
    yield "dossier.docx", write_document_docx(replace(document, elsewhere=in_word), style)
    yield "dossier.xlsx", write_xlsx_with_cells(replace(document, elsewhere=in_excel), style)[0]


def _pdf(name: str, document: Document, style: HouseStyle, places: Places) -> bytes:
    """Also notes in `places` where its anchors are."""
    pdf, pages = write_pdf_with_pages(document, style)
    forget_layouts()
    places |= {anchor: Place(name, page) for anchor, page in pages.items()}
    return pdf
