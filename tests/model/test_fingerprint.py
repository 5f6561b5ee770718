import pytest

from tcdsl.model.fingerprint import fingerprint
from tests.support.catalogues import HEAD, case_of

BODY = "step 1\n  - a b\n  check DMI\n    level: 2 or 1\n    record v [s] max. 5: Time\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("version: 1.0", "version: 2.0\n  status: draft\n  author: Someone"),
        ("- a b", "# comment\n  •  a\n      b"),
        ("level: 2 or 1", "LEVEL: L2 oder L1"),
        ("step 1\n  - a b", "block A\n  - a {x}\nparameter x = b\nSchritt 1\n  use A"),
    ],
)
def test_what_the_tester_does_not_see_is_no_change(old, new):
    assert fingerprint(case_of((HEAD + BODY).replace(old, new))) == fingerprint(
        case_of(HEAD + BODY)
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a b", "a c"),
        ("DMI", "JRU"),
        ("max. 5", "max. 6"),
        ("A goal", "B"),
        ("step 1", "step 2"),
        ("record v", "record w"),
    ],
)
def test_what_the_tester_reads_is_a_change(old, new):
    assert fingerprint(case_of((HEAD + BODY).replace(old, new))) != fingerprint(
        case_of(HEAD + BODY)
    )
