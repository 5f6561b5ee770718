"""`tcdsl init`."""

import os
from collections.abc import Iterator
from pathlib import Path

from tcdsl.catalogue.files import SETTINGS
from tcdsl.resources import TEMPLATES
from tcdsl.storage import write_new


def write_starter(folder: Path, language: str) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was written: one that is there already stays."""
    # An example would only be in the way of a catalogue that is there already.
    parts = ("common",) if os.path.lexists(folder / SETTINGS) else (language, "common")
    for source in (TEMPLATES / "init" / part for part in parts):
        for path in sorted(path for path in source.rglob("*") if path.is_file()):
            # With its real name, a `.gitignore` would take effect among the templates.
            target = folder / path.relative_to(source).as_posix().replace("dot-", ".")
            absent = not os.path.lexists(target)
            if absent:
                write_new(target, path.read_bytes())
            yield target, absent
