import hashlib
import json

import pytest

from tcdsl.model.case import Figure, Image
from tcdsl.model.diagnostic import Span
from tcdsl.model.fingerprint import fingerprint, image_digest
from tcdsl.model.text import Text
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


SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">\n</svg>'
EVERYTHING = f"""{HEAD}\
  figure: a.svg | A curve
  scope: Laboratory
  not-for: Old
  note: Made up
feature Old: old vehicles
feature Horn: vehicles with a horn
preconditions
  level: L2 or 1 (at first)
step 1
  Driver:
    - brakes
      | Packet | 15 |
  check DMI, JRU
    if not Horn
      speed: max. 40 km/h
    optional
      record t [s] min. 1 max. 5: Time
caution: Stop
step 2
  a) waits
  check -
    - nothing
postconditions
  mode: fs
protocol
  record km: Place
"""


def test_what_is_hashed_never_changes():
    driver = ["heading", "Driver", [["item", "-", "brakes", [["table", [["Packet", "15"]], []]]]]]
    checks = [
        ["if", False, "vehicles with a horn", [["speed", "max. 40 km/h", []]]],
        ["optional", [["record", "t", "Time", "s", [1.0, 5.0], []]]],
    ]
    hashed = [
        "T",
        "A title",
        [["text", "A goal", []]],
        [[hashlib.sha256(SVG.encode()).hexdigest(), "A curve"]],
        [["note", "Made up", []]],
        [["text", "Laboratory", []]],
        ["old vehicles"],
        [["level", ["2", "1"], "(at first)", []]],
        [
            ["step", "1", [driver], [[["DMI", "JRU"], checks]]],
            ["caution", "Stop", []],
            ["step", "2", [["item", "a)", "waits", []]], [[[], [["item", "-", "nothing", []]]]]],
        ],
        [["mode", ["FS"], "", []]],
        [["record", "km", "Place", "", None, []]],
    ]
    expected = hashlib.sha256(json.dumps(hashed, separators=(",", ":")).encode()).hexdigest()
    assert fingerprint(case_of({"t.tc": EVERYTHING, "a.svg": SVG})) == expected


@pytest.mark.parametrize(
    ("image", "digest"),
    [
        (Image("svg", b"a\r\nb"), hashlib.sha256(b"a\nb").hexdigest()),
        (Image("png", b"a\r\nb"), hashlib.sha256(b"a\r\nb").hexdigest()),
        (None, ""),
    ],
    ids=["svg", "png", "missing"],
)
def test_line_ends_count_in_a_picture_but_not_in_an_svg(image, digest):
    text = Text("a", Span("t.tc"))
    assert image_digest(Figure(text, text, image)) == digest
