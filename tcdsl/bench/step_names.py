"""What may stand in the `step` column of a recording."""

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.spelling import fold

START = ("0", "start", "pre", PRECONDITIONS, "startbedingungen")
END = ("end", "ende", "post", POSTCONDITIONS, "testende")


def step_name(cell: str) -> str:
    """Returns `3a` for `Step 3A`."""
    return fold(cell).removeprefix("schritt").removeprefix("step").strip()
