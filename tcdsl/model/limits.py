"""Sizes far above real use. Input beyond them is refused before it exhausts the machine."""

MB = 1024 * 1024

SOURCE_BYTES = 2 * MB
LINE_CHARACTERS = 20_000
NESTING = 30
CASE_LINES = 20_000
"""Lines of one case once its blocks are put in."""
TEXT_CHARACTERS = 20_000
"""One text once its parameters are put in."""
CASE_CHARACTERS = 2_000_000
TABLE_COLUMNS = 12
IMAGE_BYTES = 20 * MB
IMAGE_PIXELS = 40_000_000
DOCUMENT_BYTES = 50 * MB
"""A form, requirement list or document on disk."""
RECORDING_BYTES = 250 * MB
COPIED_EVIDENCE_BYTES = 50 * MB
"""A larger log or video is not copied into a package, unless the user asks for it."""
UNPACKED_BYTES = 200 * MB
XML_ELEMENTS = 6_000_000
PATTERN_SECONDS = 1.0
"""For a catalogue's own reference pattern to search one text."""
PDF_PAGE_BYTES = 4 * MB
"""The drawing commands of one page, unpacked."""
PDF_PICTURE_BYTES = 2000 * MB
"""All pictures of a PDF that is imported, unpacked."""
IMPORTED_CELLS = 1_000_000
"""Rows times columns of one sheet that is imported."""
PDF_PAGES = 1000
PDF_CROSSINGS = 1_000_000
"""Upright times level rules on one page; a page with more is a drawing, not a table."""
