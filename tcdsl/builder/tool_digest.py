"""Tells one state of tcdsl from another, so that an update makes every output stale."""

import hashlib
import os
import sys
from functools import cache
from pathlib import Path

from tcdsl.resources import TEMPLATES, package_folder

_DRAWING_LIBRARIES = (
    "typst",
    "pypdf",
    "xlsxwriter",
    "pillow",
    "mkdocs",
    "fontpkg",
    "jinja2",
    "python_docx",
    "lxml",
)


@cache
def tool_digest() -> str:
    """Of our own code and templates, and of the versions of the libraries that draw."""
    hash = hashlib.sha256(sys.version.encode())
    for root in dict.fromkeys((package_folder("tcdsl"), TEMPLATES)):
        for folder, folders, names in os.walk(root):
            folders[:] = sorted(set(folders) - {"__pycache__", "templates"})
            for name in sorted(names):
                hash.update(Path(folder, name).read_bytes())
    # Reading the names of the folders is many times as fast as `importlib.metadata`.
    installed = os.listdir(package_folder("typst").parent)
    libraries = [name for name in installed if name.lower().startswith(_DRAWING_LIBRARIES)]
    hash.update(str(sorted(libraries)).encode())
    return hash.hexdigest()
