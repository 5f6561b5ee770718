"""The problems that come up while files are read or written, rather than from a rule."""

from tcdsl.checks.registry import declare
from tcdsl.model.diagnostic import Severity

_ERRORS = {
    "syntax": "The line is none of the language's kinds of line. It is left out, with all under it.",
    "misplaced": "The line is valid, but not where it stands.",
    "indentation": """It is unclear what the line belongs to.

        Either it lines up with none of the lines above it, or tabs and spaces are mixed in a way
        that depends on how wide a tab is.""",
    "encoding": "The file is not text in UTF-8, UTF-16 or Windows-1252.",
    "bad-character": "Word and Excel files cannot hold this control character.",
    "bad-value": """An ID, version, date, status, baseline, level or bound is wrong or ambiguous.

        Under `evidence`, it may also be a brake, speed or time, or a missing line.""",
    "missing-field": "A case needs a title, and either a version or a history.",
    "duplicate-field": "A field or section that a case can have only once appears twice.",
    "unknown-field": "The header field is neither a keyword nor declared in `tcdsl.toml`.",
    "duplicate-definition": """Two definitions of one name are equally near, so neither can win.

        The same holds for two `evidence` definitions that fit one sentence equally well.""",
    "unknown-block": "No block of this name is defined in the file, its folder or a folder above.",
    "unknown-feature": "No such feature is declared in the file, its folder or a folder above.",
    "no-value": "`{name}` asks for the value of a parameter that is declared without one.",
    "cycle": "A block uses itself, or a parameter's value depends on itself.",
    "unused-argument": "The block never reads this value, which usually means a mistyped name.",
    "missing-figure": "The picture is not there, or lies outside the catalogue.",
    "bad-figure": "The picture is damaged, too large, or uses parts of SVG that forms cannot show.",
    "file": "A file is missing, unreadable, damaged, or outside the catalogue.",
    "settings": "`tcdsl.toml`, a campaign or a file of labels has an unknown key or a wrong value.",
    "run-record": "A file under `results/` cannot be read. No dossier is written without it.",
    "package": """`verify` finds a file or a status that differs, or cannot check one.

        It is only a warning if a referenced file is absent, or only a file's words can be compared.""",
    "decision": "`decide` refuses, as when the answers of a run no longer fit its case.",
    "template": "A template of the catalogue fails, or tries to leave its sandbox.",
    "limit": "The input is larger, or more deeply nested, than tcdsl accepts.",
    "write": "A file cannot be written: it is open in another program, or the disk is full.",
}
_WARNINGS = {
    "swallowed-keyword": """The line continues the text above it, but looks like a line of its own.

        A `mode: FS` that is indented too far would be printed as part of an item, and never checked.""",
    "comment-in-text": "A line inside a text starts with `#`, so it is a comment and is not printed.",
    "keyword-typo": "The line is read as a heading, but is one typo away from a keyword.",
    "stray-indent": "A single extra space makes the item a sub-item, which gets no box of its own.",
    "uneven-table": "The rows of a table have different numbers of cells.",
    "run": "A collected form is untouched, stale, or has entries that contradict each other.",
    "evidence": "A run's record, form or log is missing or altered, so its case cannot pass.",
    "hidden-ending": "The name ends in `.tc.txt`, as Notepad may save it, so the file is not read.",
    "nested-catalogue": "A folder has a `tcdsl.toml` of its own, so its cases are left out.",
    "requirement-list": """A sheet, row or column of a requirement list cannot be read, or is doubtful.

        It is an error if the list gives no requirement at all, or one ID with two texts.""",
    "filled-form": """Someone has changed a form in the output folder, so `build` leaves it alone.

        It is an error if the form would otherwise be brought up to date.""",
}

for _code, _explanation in _ERRORS.items():
    declare(_code, Severity.ERROR, _explanation, fixed=True)
for _code, _explanation in _WARNINGS.items():
    declare(_code, Severity.WARNING, _explanation)
