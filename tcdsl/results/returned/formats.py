"""The formats that can be collected."""

from collections.abc import Callable

from tcdsl.catalogue.archives import refusal
from tcdsl.results.returned.excel import read_workbook
from tcdsl.results.returned.filled import BlankForm, Filled
from tcdsl.results.returned.html import USE_OUR_BUTTON, read_html
from tcdsl.results.returned.junit import read_junit
from tcdsl.results.returned.pdf import read_pdf
from tcdsl.results.returned.word import read_docx

READERS: dict[str, Callable[[bytes, str, BlankForm], list[Filled]]] = {
    ".docx": read_docx,
    ".xlsx": read_workbook,
    ".pdf": read_pdf,
    # A program wrote these, so there is no blank form to compare them with.
    ".html": lambda data, file, _blank: read_html(data, file),
    ".xml": lambda data, file, _blank: read_junit(data, file),
}
_SAVE_AS = {
    **dict.fromkeys((".odt", ".fodt", ".doc", ".docm", ".dotx", ".rtf"), ".docx"),
    **dict.fromkeys((".ods", ".fods", ".xls", ".xlsm", ".xlsb"), ".xlsx"),
}
_SAVED_PAGES = (".htm", ".mht", ".mhtml", ".webarchive")


def refuse_unknown_ending(file: str, ending: str) -> None:
    if ending.lower() not in READERS:
        wanted = _SAVE_AS.get(ending.lower())
        hint = f"open it and save it as {wanted}" if wanted else None
        if ending.lower() in _SAVED_PAGES:
            hint = USE_OUR_BUTTON
        raise refusal(file, f"only {', '.join(READERS)} files can be collected", hint)


def read_forms(data: bytes, file: str, ending: str, blank: BlankForm) -> list[Filled]:
    """Each form in a file with that ending. Raises InputError if it holds none that can be read."""
    refuse_unknown_ending(file, ending)
    return READERS[ending.lower()](data, file, blank)
