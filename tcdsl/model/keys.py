"""The names of a form's answers. Filled forms and run records store them: they must not change.

`s3` is the verdict of step 3; `s3_c2` its second checkpoint, `s3_o1` its first optional item and
`s3_b1` its first feature branch. `pre_…` and `end_…` are the start conditions and the end state.
A key fits a Word bookmark: at most 40 ASCII letters, digits and underscores.
"""

import hashlib
import re

RESULT = "result"
OPTION_MARK = "_is_"
"""A box's ID is its field's key, this, and the answer that a tick gives: `s3_is_nok`."""

PROTOCOL = {
    "system": ("rbc", "onboard"),
    "operation": ("vehicle", "train"),
    "location": ("line", "stations", "signal", "km", "track"),
    "time": ("date", "start", "end"),
    "people": ("tester", "others"),
    "logs": ("jru", "camcorder"),
}
"""The standard protocol fields under their headings. Run records store these names."""
CLOSING = ("remarks", "trackside")
STANDARD_FIELDS = (*(name for names in PROTOCOL.values() for name in names), *CLOSING)


def step_key(number: str) -> str:
    return "s" + number.replace(".", "p")


def record_key(name: str) -> str:
    if re.fullmatch("[a-z0-9_]{1,36}", name):
        return f"rec_{name}"
    readable = re.sub("[^a-z0-9]+", "_", name.lower())[:26]
    return f"rec_{readable}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def protocol_key(name: str) -> str:
    return f"p_{name}"


def is_blank_key(key: str) -> bool:
    return key.startswith(("rec_", "p_"))


def is_optional_key(key: str) -> bool:
    return key.rpartition("_")[2].startswith("o")
