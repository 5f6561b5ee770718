"""A filled PDF form."""

import logging

from tcdsl.results.returned.filled import BlankForm, Filled


def read_pdf(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    """Raises InputError if the file is no form of ours, or cannot be read."""
    # Imported here, since the PDF libraries are slow to load.
    from tcdsl.results.returned.pdf_form import read_form

    for library in ("pypdf", "pdfminer"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    return [read_form(data, file, blank)]
