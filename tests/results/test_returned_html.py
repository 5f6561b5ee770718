"""The block of data in a saved cab form, made in memory."""

import base64
import hashlib
import io
import json

import pytest
from PIL import Image

from tcdsl.model import limits
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.stamp import Stamp
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.returned.filled import Filled
from tcdsl.results.returned.html import USE_OUR_BUTTON, read_html
from tests.cab.sample import jpeg

OPENING = '<script type="application/json" id="tcdsl-answers">'
PHOTO = jpeg("red", (16, 8))


def saved(*runs, stamp=None, format=1):
    known = {"version": "1.0", "fingerprint": "f", "language": "en"}
    forms = [{"key": id, "stamp": stamp or known | {"case": id}, "handout": id * 2} for id in "TU"]
    runs = [{"form": "T", "entries": {}, "photos": []} | run for run in runs]
    block = json.dumps({"format": format, "forms": forms, "runs": runs})
    return f"<html>{OPENING}{block}</script><script>run()</script>"


def with_photo(data):
    address = "data:image/jpeg;base64," + base64.b64encode(data).decode()
    return saved({"photos": [{"step": "2", "data": address}]})


def read(page):
    return read_html(page.encode(), "in.html")


def fault_of(page):
    with pytest.raises(InputError) as refusal:
        read(page)
    (fault,) = refusal.value.diagnostics
    return fault


def test_each_run_has_its_own_form_and_all_that_was_entered():
    entries = {"s1": "ok nok", "s2": "", "p_remarks": "a b\x00", "other": "c d", "empty": " "}
    assert read(saved({"form": "U", "entries": entries}, {})) == [
        Filled(
            Stamp("U", "1.0", "f", "en"),
            {"s1": ["ok", "nok"], "p_remarks": ["a b\ufffd"]},
            additions=[Addition(AdditionKind.TEXT, "other: c d")],
            handout="UU",
        ),
        Filled(Stamp("T", "1.0", "f", "en"), handout="TT"),
    ]


DAMAGED = ("the answers in this file are damaged or incomplete", USE_OUR_BUTTON)
REFUSED = {
    "blank": (saved(), "this is the blank cab form: the answers are not in this file", USE_OUR_BUTTON),
    "saved by the browser": (
        saved({}).replace("<html", '<html lang="de" data-tcdsl-open'),
        'the browser\'s "Save page" wrote this file, so the answers are not in it',
        USE_OUR_BUTTON,
    ),
    "foreign": ("<html>", "this is not a form that tcdsl wrote", None),
    "newer": (saved({}, format=2), "this form was written by a newer tcdsl", None),
    "no stamp": (saved({}, stamp={"case": "T"}), "the form cannot be matched to a case: its hidden identification is damaged", None),
    "cut short": (saved({}).partition("</script>")[0], *DAMAGED),
    "two blocks": (saved({}) * 2, *DAMAGED),
    "unknown form": (saved({"form": "V"}), *DAMAGED),
    "no base64": (with_photo(PHOTO).replace("base64,", "base64,*"), *DAMAGED),
}  # fmt: skip


@pytest.mark.parametrize(("page", "message", "hint"), REFUSED.values(), ids=REFUSED)
def test_why_a_file_is_refused(page, message, hint):
    assert fault_of(page) == error("file", Span("in.html"), message, hint)


@pytest.mark.parametrize(("limit", "size"), [("IMAGE_BYTES", len(PHOTO)), ("IMAGE_PIXELS", 128)])
def test_a_photo_is_kept_with_its_step_up_to_the_limit(limit, size, monkeypatch):
    monkeypatch.setattr(limits, limit, size)
    (photo,) = read(with_photo(PHOTO))[0].additions
    assert photo == Addition(AdditionKind.PHOTO, hashlib.sha256(PHOTO).hexdigest(), "2")
    assert photo.photo == PHOTO
    monkeypatch.setattr(limits, limit, size - 1)
    message = "a photo of step 2 is too large"
    assert fault_of(with_photo(PHOTO)) == error("limit", Span("in.html"), message)


def png():
    Image.new("RGB", (1, 1)).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


@pytest.mark.parametrize("data", [png(), jpeg("red")[:-200]], ids=["no JPEG", "cut short"])
def test_a_photo_that_cannot_be_shown_refuses_the_file(data):
    fault = fault_of(with_photo(data))
    assert (fault.file, fault.message.partition(" (")[0]) == (
        "in.html",
        "the file is damaged, or is no form with readable photos",
    )


def test_a_run_that_went_on_a_day_later_says_so():
    moments = {"time_s1": "2026-03-02 10:00:30", "time_s2": "2026-03-03 10:00:00"}
    entries = {key: moment[11:] for key, moment in moments.items()} | {"p_end": "10:30"}
    (filled,) = read(saved({"entries": entries, "moments": moments}))
    assert filled.entries == {
        "time_s1": ["10:00:30"],
        "time_s2": ["2026-03-03 10:00:00"],
        "p_end": ["2026-03-03 10:30:00"],
    }
    assert filled.doubts == [
        "T: this run went on until 2026-03-03 10:30:00, a day or more after its start, and no"
        " recording is compared with those answers; if it began later, correct its date and start"
        " in the form"
    ]
