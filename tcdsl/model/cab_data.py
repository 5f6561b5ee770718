"""The block of data in a cab form, which its script writes and `collect` reads.

`forms` lists each case of the file with `key`, `stamp` and `handout`. Each of the `runs` names its
`form` by that key, and has `entries` by answer ID, and `photos` with `step` and a JPEG as `data`.
"""

import json

ANSWERS_ID = "tcdsl-answers"
FORMAT = 1
PHOTO_PREFIX = "data:image/jpeg;base64,"


def script_json(value: object) -> str:
    """JSON in which no text can end the `script` element that holds it."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
