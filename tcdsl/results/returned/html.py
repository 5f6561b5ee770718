"""A saved cab form. Only its block of data is read; its script is never run."""

import base64
import hashlib
import io
import json
import re
from typing import Any

from tcdsl.catalogue.archives import read_by_library, refusal
from tcdsl.model import limits
from tcdsl.model.cab_data import ANSWERS_ID, FORMAT, PHOTO_PREFIX
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.keys import is_blank_key
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.cab_days import dated_times
from tcdsl.results.returned.filled import FOREIGN, Filled, read_stamp

USE_OUR_BUTTON = "open the form where it was filled in, and save it with its own Save button"
_BLOCK = f'<script type="application/json" id="{ANSWERS_ID}">'.encode()
_SHOWN_IN_BROWSER = re.compile(rb"<html[^<>]{0,200} data-tcdsl-open")
"""The script sets this and takes the data out, so that the browser saves no outdated answers."""
_NO_TEXT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_html(data: bytes, file: str) -> list[Filled]:
    """One for each run in the file. Raises InputError if it has none, or cannot be read whole."""
    try:
        stored = json.loads(_block(data, file), object_pairs_hook=_each_key_once)
        if stored["format"] != FORMAT:
            raise refusal(file, "this form was written by a newer tcdsl")
        forms = {form["key"]: form for form in stored["forms"]}
        runs = [_filled(forms[run["form"]], run, file) for run in stored["runs"]]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise _damaged(file) from None
    if not runs:
        message = "this is the blank cab form: the answers are not in this file"
        raise refusal(file, message, USE_OUR_BUTTON)
    return runs


def _block(data: bytes, file: str) -> bytes:
    if _SHOWN_IN_BROWSER.search(data):
        message = 'the browser\'s "Save page" wrote this file, so the answers are not in it'
        raise refusal(file, message, USE_OUR_BUTTON)
    if _BLOCK not in data:
        raise refusal(file, FOREIGN)
    block, end, _ = data.partition(_BLOCK)[2].partition(b"</script>")
    if not end or data.count(_BLOCK) > 1:
        raise _damaged(file)
    return block


def _damaged(file: str) -> InputError:
    return refusal(file, "the answers in this file are damaged or incomplete", USE_OUR_BUTTON)


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        raise ValueError("one answer would hide another")
    return values


def _filled(form: dict[str, Any], run: dict[str, Any], file: str) -> Filled:
    filled = Filled(read_stamp(form["stamp"], file), handout=_text(form["handout"]))
    dated = dated_times(run["entries"], run.get("moments", {}))
    if dated:
        filled.doubts.append(
            f"{filled.stamp.case}: this run went on until {max(dated.values())}, a day or more after"
            " its start, and no recording is compared with those answers;"
            " if it began later, correct its date and start in the form"
        )
    for key, entry in (run["entries"] | dated).items():
        text = _text(entry)
        for value in [text] if is_blank_key(key) else text.split():
            filled.add(key, value)
        if text.strip() and key not in filled.entries:
            filled.additions.append(Addition(AdditionKind.TEXT, f"{_text(key)}: {text}"))
    for photo in run["photos"]:
        filled.additions.append(_photo(_text(photo["step"]), photo["data"], file))
    return filled


def _text(value: str) -> str:
    """A browser takes characters that no document can hold. Raises TypeError for anything else."""
    return _NO_TEXT.sub("\ufffd", value)


def _photo(step: str, address: str, file: str) -> Addition:
    from PIL import Image

    data = base64.b64decode(address.removeprefix(PHOTO_PREFIX), validate=True)
    with (
        read_by_library(file, "form with readable photos"),
        Image.open(io.BytesIO(data), formats=["JPEG"]) as image,
    ):
        if len(data) > limits.IMAGE_BYTES or image.width * image.height > limits.IMAGE_PIXELS:
            raise InputError(error("limit", Span(file), f"a photo of step {step} is too large"))
        # Decoding it small is quick, and still finds a photo that is cut short.
        image.draft("L", (1, 1))
        image.load()
    return Addition(AdditionKind.PHOTO, hashlib.sha256(data).hexdigest(), step, photo=data)
