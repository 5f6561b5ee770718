"""What `collect` and `decide` do before they write under `results/`."""

from contextlib import AbstractContextManager
from pathlib import Path

from tcdsl.catalogue.archives import refusal
from tcdsl.catalogue.git_state import keep_line_ends
from tcdsl.results.evidence import ATTACHMENTS, DECISIONS, FORMS, HANDOUTS, EvidenceFolder
from tcdsl.storage import locked, writing


def results_lock(root: Path) -> AbstractContextManager[None]:
    """One for all campaigns, since one call can write to several."""
    _refuse_link(root / "results")
    return locked(root / "results" / ".lock")


def prepare_folder(folder: EvidenceFolder) -> None:
    """Makes the folder fit to hold evidence. Raises InputError if a link leads out of it."""
    for name in ("", FORMS, ATTACHMENTS, HANDOUTS, DECISIONS):
        _refuse_link(folder.root / name)
    with writing(folder.root / ".gitattributes"):
        keep_line_ends(folder.root)


def _refuse_link(path: Path) -> None:
    if path.resolve() != path:
        raise refusal(str(path), f"a link leads out of `{path.parent}`")
