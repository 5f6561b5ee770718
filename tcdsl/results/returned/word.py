"""A filled Word form: its entries, and all else that was done to it."""

from tcdsl.catalogue.archives import parse_xml, refusal, unzip
from tcdsl.model.keys import is_step_note_key
from tcdsl.results.returned.filled import FOREIGN, BlankForm, Filled, read_stamp
from tcdsl.results.returned.word_additions import find_additions
from tcdsl.results.returned.word_content import Line, read_lines
from tcdsl.results.returned.word_parts import WordFile
from tcdsl.results.returned.word_unseen import read_unseen, unpack_wording

_NOT_COMPARED = (
    "the wording could not be compared with the blank form, so text beside the fields is not found"
)
_DAMAGED = "the form's copy of its own wording is damaged, so it is compared with today's form"


def read_docx(data: bytes, file: str, blank: BlankForm) -> list[Filled]:
    """Returns the one form in it. `blank` is asked only if the form lacks its own wording."""
    word = WordFile(unzip(data, file), file)
    filled = Filled(read_stamp(_stamped(word), file))
    filled.handout, packed = read_unseen(word)
    lines = read_lines(word)
    names = (control.name for line in lines for control in line.controls)
    filled.has_step_notes = any(map(is_step_note_key, names))
    wording: list[Line] | None = None
    if packed:
        try:
            wording = unpack_wording(packed)
        except ValueError:
            filled.doubts.append(_DAMAGED)
    is_own = wording is not None
    if not is_own:
        if todays := blank(filled):
            wording = read_lines(WordFile(unzip(todays, file), file))
        else:
            filled.doubts.append(_NOT_COMPARED)
    filled.additions = find_additions(lines, wording, is_own=is_own)
    for line in lines:
        for control in line.controls:
            control.enter_into(filled)
    return [filled]


def _stamped(word: WordFile) -> dict[str, str | None]:
    properties = parse_xml(word.members.get("docProps/custom.xml", b"<none/>"), word.file)
    stamped = {
        p.get("name", "").removeprefix("tcdsl-"): p.findtext("*")
        for p in properties
        if "tcdsl-" in p.get("name", "")
    }
    if not stamped or word.main not in word.members:
        hint = "if it was one, its document properties have been removed"
        raise refusal(word.file, FOREIGN, hint)
    return stamped
