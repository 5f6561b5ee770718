"""The files of a dossier in PDF, Word and Excel."""

from collections.abc import Callable, Iterator

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.writers.document import Document
from tcdsl.writers.docx.document import write_document_docx
from tcdsl.writers.pdf.printed import write_document_pdf
from tcdsl.writers.xlsx.document import write_document_xlsx


def dossier_files(
    document: Document, style: HouseStyle, progress: Callable[[int, int], None]
) -> Iterator[tuple[str, bytes]]:
    """Each file with its path in the package. `progress` is told how many of how many are done."""
    writers = {"pdf": write_document_pdf, "docx": write_document_docx, "xlsx": write_document_xlsx}
    for done, (suffix, write) in enumerate(writers.items(), 1):
        yield f"dossier.{suffix}", write(document, style)
        progress(done, len(writers))
