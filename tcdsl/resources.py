"""Where the templates and fonts that ship with tcdsl are."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel carries the repository's templates/ inside the package.
TEMPLATES = (
    _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
)


def package_folder(name: str) -> Path:
    """Without the cost of importing the package."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def font_folder() -> Path:
    """Arimo has Arial's widths, so Word and the PDF break their lines alike."""
    return package_folder("fontpkg_arimo") / "files"
