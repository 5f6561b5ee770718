"""Places where users name a rule."""

import re
from collections.abc import Iterator

from tcdsl.catalogue.loader import Catalogue
from tcdsl.checks.registry import CODES, Finding, catalogue_rule, file_rule
from tcdsl.language.syntax import SourceFile
from tcdsl.model.diagnostic import Severity, Span
from tcdsl.model.spelling import suggestion

ALLOW = re.compile(r"\s*#\s*tcdsl:\s*allow\b([\w\s,-]*)", re.I)


def allowed_codes(comment: re.Match[str]) -> list[str]:
    """The first word, and any after a comma; a reason may follow."""
    return [part.split()[0].lower() for part in comment[1].split(",") if part.strip()]


@file_rule("unknown-code", Severity.WARNING)
def unknown_code(document: SourceFile) -> Iterator[Finding]:
    """A `# tcdsl: allow CODE` comment names no warning, so it silences nothing."""
    for number, line in enumerate(document.lines, 1):
        if "#" in line and (match := ALLOW.match(line)):
            for code in allowed_codes(match):
                span = Span(document.file, number, line.lower().rfind(code) + 1, len(code))
                if code not in CODES:
                    yield Finding(span, f"there is no rule `{code}`", suggestion(code, CODES))
                elif CODES[code].severity is Severity.ERROR:
                    yield Finding(span, f"`{code}` is an error, which no comment can allow")


@catalogue_rule("bad-severity", Severity.ERROR, fixed=True)
def bad_severity(catalogue: Catalogue) -> Iterator[Finding]:
    """`[severity]` in `tcdsl.toml` names no rule, or lowers one that cannot be lowered."""
    for code, setting in catalogue.settings.severity.items():
        if code not in CODES:
            yield Finding(setting.span, f"there is no rule `{code}`", suggestion(code, CODES))
        elif CODES[code].fixed and setting.value != "error":
            message = f"`{code}` is always an error, because the outputs would be wrong"
            yield Finding(setting.span, message, "remove this line")
