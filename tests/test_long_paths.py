"""What is said if the system refuses a path for its length."""

import errno
import sys
from pathlib import Path

import pytest

from tcdsl import InputError
from tcdsl.storage import writing

LONG = Path("a" * 150, "b" * 150)


@pytest.mark.parametrize(
    ("path", "answer", "is_blamed"),
    [
        (LONG, errno.ENAMETOOLONG, True),
        (LONG, errno.ENOENT, sys.platform == "win32"),
        (Path("/short"), errno.ENOENT, False),
    ],
)
def test_the_length_is_named_as_the_cause(path, answer, is_blamed):
    with pytest.raises(InputError) as raised, writing(path):
        raise OSError(answer, "refused")
    assert ("too long" in (raised.value.diagnostics[0].hint or "")) == is_blamed
