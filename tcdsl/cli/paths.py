"""Paths as people type them. Windows' shells leave wildcards such as `*.docx` to the program."""

import glob
import os
from argparse import ArgumentTypeError
from collections.abc import Sequence
from pathlib import Path

from tcdsl.model.diagnostic import Diagnostic, Span, UsageError, error

_OFFICE_LOCK = "~$"
_DOCUMENTS = (".docx", ".xlsx", ".html", ".pdf", ".xml")


def typed_path(text: str) -> Path:
    """The argparse type of every path.

    PowerShell completes a folder as `'.\\my specs\\'`. The program then gets a `"` in place of the
    last backslash, and all later arguments as a part of this one.
    """
    if os.path.lexists(text):
        return Path(text)
    folder, swallowed, _ = text.partition('" ')
    if swallowed and os.path.isdir(folder):
        raise ArgumentTypeError(f"leave out the backslash after `{folder}`")
    return Path(text.removesuffix('"'))


def expand(paths: Sequence[Path]) -> tuple[list[Path], list[Diagnostic]]:
    """As `_expand`, for a command that reads documents: a folder gives an error too."""
    found, problems = _expand(paths)
    files = []
    for path in found:
        if os.path.isdir(path):
            hint = f"name the files in it: {_patterns_in(path)}"
            problems.append(error("file", Span(str(path)), f"`{path}` is a folder", hint))
        else:
            files.append(path)
    return files, problems


def _patterns_in(folder: Path) -> str:
    """Returns a pattern for each kind of document in the folder, as one would type it."""
    endings = [ending for ending in _DOCUMENTS if _matches(folder / f"*{ending}")]
    quote = '"' if " " in str(folder) else ""
    patterns = [folder / f"*{ending}" for ending in endings or _DOCUMENTS[:1]]
    return ", ".join(f"`{quote}{pattern}{quote}`" for pattern in patterns)


def _expand(paths: Sequence[Path]) -> tuple[list[Path], list[Diagnostic]]:
    """Returns the paths with wildcards replaced, and an error for each pattern that matches nothing.

    Office's lock files are left out. Raises UsageError if the call names nothing else.
    """
    found: list[Path] = []
    unmatched = []
    for path in paths:
        if os.path.lexists(path):
            found.append(path)
        elif matches := _matches(path):
            found += matches
        elif any(map(_has_wildcard, path.relative_to(path.anchor).parts)):
            unmatched.append(error("file", Span(str(path)), f"nothing matches `{path}`"))
        else:
            found.append(path)
    wanted = [path for path in found if not path.name.startswith(_OFFICE_LOCK)]
    if found and not wanted and not unmatched:
        raise UsageError(f"`{found[0]}` is only the lock file that Office keeps beside a document")
    return wanted, unmatched


def expanded(paths: Sequence[Path]) -> list[Path]:
    """As `_expand`, but a pattern that matches nothing raises UsageError."""
    found, unmatched = _expand(paths)
    if unmatched:
        raise UsageError(unmatched[0].message)
    return found


def only_match(path: Path) -> Path:
    """Raises UsageError unless the path stands for exactly one file or folder."""
    first, *others = expanded([path])
    if others:
        raise UsageError(f"`{path}` matches both `{first}` and `{others[0]}`; name one")
    return first


def at_most_one(path: Path | None) -> list[Path]:
    """As `only_match`, for an option that may be left out: the list is then empty."""
    return [only_match(path)] if path else []


def _has_wildcard(name: str) -> bool:
    return "*" in name or "?" in name


def _matches(path: Path) -> list[Path]:
    """Brackets are a part of the name. Only if that finds nothing are they a choice, as in bash."""
    below = path.relative_to(path.anchor)
    for pattern in (os.sep.join(map(_glob_pattern, below.parts)), str(below)):
        names = glob.glob(pattern, root_dir=path.anchor or None, recursive=True)
        found = [Path(path.anchor, name) for name in sorted(names)]
        if documents := [match for match in found if not match.name.startswith(_OFFICE_LOCK)]:
            return documents
    return []


def _glob_pattern(name: str) -> str:
    """A name with a wildcard matches in any letter case, on every system."""
    if not _has_wildcard(name):
        return glob.escape(name)
    pattern = ""
    for character in name:
        if character == "[":
            pattern += "[[]"
        elif character.swapcase() != character and len(character.swapcase()) == 1:
            pattern += f"[{character}{character.swapcase()}]"
        else:
            pattern += character
    return pattern
