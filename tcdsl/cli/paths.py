"""Paths as people type them."""

import glob
import os
from pathlib import Path


def expanded(paths: list[Path]) -> list[Path]:
    """Windows' shells leave `*.docx` to the program. Office's own lock files are passed over."""
    found = []
    for path in paths:
        matches = [] if os.path.exists(path) else sorted(map(Path, glob.glob(str(path))))
        found += matches or [path]
    return [path for path in found if not path.name.startswith("~$")]
