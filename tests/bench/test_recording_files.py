"""Cases may share a recording, but none gets one that was read for another file or other settings."""

import hashlib
from dataclasses import replace
from datetime import time

import pytest

from tcdsl.bench import recording_files
from tcdsl.bench.recording_files import RecordingFile, RecordingFiles, find_recording
from tcdsl.bench.recording_window import Window
from tcdsl.model.diagnostic import InputError, Span, error
from tests.bench.test_run import scenario
from tests.support.catalogues import write

UNREADABLE = error("recording", Span("bad.csv"), "it cannot be read")


@pytest.fixture
def reads(monkeypatch):
    """Each recording is here the arguments that it was read with."""
    calls = []

    def read_recording(*arguments):
        calls.append(arguments)
        if not arguments[0]:
            raise InputError(UNREADABLE)
        return arguments

    monkeypatch.setattr(recording_files, "read_recording", read_recording)
    return calls


def test_a_file_is_read_again_if_anything_differs(reads, tmp_path):
    write(tmp_path, {"a.csv": "a", "b.csv": "b"})
    files, plain, window = RecordingFiles(), scenario(), Window(time(10))
    renamed = replace(plain, columns={"mode": "M"})
    coded = replace(renamed, recorder={"issue": "4"})
    asked = [
        ("a", plain, None),
        ("a", plain, None),
        ("b", plain, None),
        ("b", renamed, None),
        ("b", coded, None),
        ("b", coded, window),
    ]
    for name, each, limits in asked:
        data, file = name.encode(), f"{name}.csv"
        expected = (data, file, each.columns, each.recorder, limits)
        assert files.read(tmp_path / file, each, limits) == RecordingFile(
            expected, hashlib.sha256(data).hexdigest()
        )
    assert len(reads) == len(asked) - 1


def test_a_file_that_cannot_be_read_is_tried_once_and_refused_each_time(reads, tmp_path):
    files, path = RecordingFiles(), write(tmp_path, {"bad.csv": ""}) / "bad.csv"
    for _ in range(2):
        with pytest.raises(InputError) as raised:
            files.read(path, scenario(), None)
        assert (raised.value.diagnostics, len(reads)) == ((UNREADABLE,), 1)


def test_which_file_is_a_cases_recording(tmp_path):
    write(tmp_path, dict.fromkeys(["T.csv", "T.xlsx", "U.xlsx"], ""))
    found = [find_recording(tmp_path, case) for case in "TUV"]
    assert found == [tmp_path / "T.csv", tmp_path / "U.xlsx", None]
    assert find_recording(tmp_path / "T.csv", "V") == tmp_path / "T.csv"


def test_a_file_that_is_not_there_is_told_by_its_name(tmp_path):
    with pytest.raises(InputError) as raised:
        RecordingFiles().read(tmp_path / "gone.csv", scenario(), None)
    assert raised.value.diagnostics[0].span == Span("gone.csv")
