"""`tcdsl build`."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tcdsl.builder.kinds import Kind
from tcdsl.builder.last_build import Built, call_key, recall
from tcdsl.catalogue.location import Location
from tcdsl.catalogue.shown_paths import as_shown


def build(
    location: Location,
    folder: Path,
    kinds: tuple[Kind, ...],
    workers: int = 1,
    progress: Callable[[int, int], None] = lambda _done, _total: None,
    campaign: str | None = None,
) -> Built:
    """With an error in the input, nothing is written."""
    # Around a lone file, not all that could bear on it is listed.
    key = call_key(location, kinds, campaign) if location.recursive else None
    built = recall(location, folder, key) if key else None
    if built is None:
        from tcdsl.builder.build import Order, make

        built = make(
            replace(location, reads={}), Order(folder, kinds, campaign, workers, progress, key)
        )
    return replace(built, diagnostics=as_shown(built.diagnostics, location))
