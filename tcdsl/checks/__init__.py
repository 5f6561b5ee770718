"""The rules of `tcdsl check`, one family a file. Importing a file registers its rules."""

from tcdsl.checks import (  # noqa: F401
    changes,
    codes,
    definitions,
    evidence,
    history,
    identity,
    misreadings,
    reading,
    references,
    states,
    structure,
    transitions,
    wording,
)
