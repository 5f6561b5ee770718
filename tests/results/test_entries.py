"""Answers as people type them, as a table of examples."""

from datetime import date, datetime, time, timedelta

import pytest

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.catalogue.settings import ProtocolField
from tcdsl.results.returned.entries import normalise
from tests.support.catalogues import STEP, case_of, with_head

CASE = case_of(
    with_head(STEP + "    record v [km/h]: V\n    record n max. 3: N\n    record name: Name\n")
)
OWN_FIELDS = (ProtocolField(name="cold", label="Cold", heading="", kind="number", unit="°C"),)


def read(entries, language="de"):
    labels = [builtin_labels("de") | {"nok": "Mangel"}]
    return normalise(entries, CASE, language, labels, OWN_FIELDS)


@pytest.mark.parametrize(
    ("key", "typed", "stored"),
    [
        ("s1", "OK", "ok"),
        ("s1", "i. O.", "ok"),
        ("s1", "in Ordnung", "ok"),
        ("s1", "✓", "ok"),
        ("s1", "ja", "ok"),
        ("s1", "n.i.O.", "nok"),
        ("s1", "nicht ok", "nok"),
        ("s1", "Not OK", "nok"),
        ("s1", "nok", "nok"),
        ("s1", "Mangel", "nok"),
        ("s1", "Nicht durchgeführt", "skipped"),
        ("s1", "n/d", "skipped"),
        ("s1", "ok?", "?ok?"),
        ("s1", "nein", "?nein"),
        ("s1", "okmB", "?okmB"),
        ("s1", "?ok (half ticked)", "?ok_(half_ticked)"),
        ("s1_c1", "x", "ok"),
        ("s1_c1", "nicht ok", "nok"),
        ("s1_c1", "n.d.", "?n.d."),
        ("s1_o1", "x", "seen"),
        ("s1_b1", "X", "na"),
        ("s1_b1", "entfällt", "na"),
        ("result", "x", "?x"),
        ("result", "nicht ok", "nok"),
        ("result", "OKMB", "okmb"),
        ("result", "okmb (ok mit Bemerkung)", "okmb"),
        ("result", "ok mit Bemerkungen", "okmb"),
        ("result", "ok (nicht ganz)", "?ok_(nicht_ganz)"),
        ("rec_v", "118,5", 118.5),
        ("rec_v", " 120 km/h", 120),
        ("rec_v", "120KMH", 120),
        ("rec_v", "km/h 120", 120),
        ("rec_v", "0", 0),
        ("rec_v", 118.5, 118.5),
        ("rec_v", True, "True"),
        ("rec_v", "12,345", 12.345),
        ("rec_v", "12.5", 12.5),
        ("rec_v", "1.200", "1.200"),
        ("rec_v", "33 m/s", "33 m/s"),
        ("rec_n", "2", 2),
        ("rec_name", "2", "2"),
        ("rec_name", 2.5, "2,5"),
        ("p_cold", "−4 °C", -4),
        ("p_date", "4.4.22", "2022-04-04"),
        ("p_date", "31. 12. 2099", "2099-12-31"),
        ("p_date", "1.2.99", "2099-02-01"),
        ("p_date", "2022-4-5 10:00:00", "2022-04-05"),
        ("p_date", "2022-04-05T10:00:00Z", "2022-04-05"),
        ("p_date", datetime(2022, 4, 4, 9), "2022-04-04"),
        ("p_date", date(2022, 4, 4), "2022-04-04"),
        ("p_date", 44655, "2022-04-04"),
        ("p_date", "30.2.22", "30.2.22"),
        ("p_date", "04/05/22", "04/05/22"),
        ("p_start", "9.05 Uhr", "09:05"),
        ("p_start", "23:59:30", "23:59"),
        ("p_start", "24:10", "24:10"),
        ("p_end", time(9, 5), "09:05"),
        ("p_start", "1430", "14:30"),
        ("p_start", 1430, "14:30"),
        ("p_start", 930.0, "09:30"),
        ("p_start", "0030", "00:30"),
        ("p_start", "9.15", "09:15"),
        ("p_start", "9,15", "09:15"),
        ("p_start", 9.15, "09:15"),
        ("p_start", 2.15, "02:15"),
        ("p_start", "14:30 Uhr", "14:30"),
        ("p_start", "14 Uhr", "14:00"),
        ("p_start", "14h30", "14:30"),
        ("p_start", "14.3", "14.3"),
        ("p_start", 14.3, "14.3"),
        ("p_start", 14, "14"),
        ("p_start", 0, "0"),
        ("p_start", 0.25, "0.25"),
        ("p_start", 1.25, "1.25"),
        ("p_start", 1475, "1475"),
        ("p_start", "2:30 pm", "2:30 pm"),
        ("p_start", datetime(2026, 3, 9), "2026-03-09"),
        ("p_start", datetime(2026, 3, 9, 14, 30), "14:30"),
        ("p_start", datetime(1900, 1, 9, 3, 36), "1900-01-09 03:36:00"),
        ("p_start", timedelta(hours=9, minutes=5), "09:05"),
        ("p_start", timedelta(hours=33, minutes=5), "33:05"),
        ("p_start", timedelta(hours=-2), "-2:00"),
        ("p_date", 30326, "30326"),
        ("p_date", 50326, "50326"),
        ("p_date", 79999, "79999"),
        ("p_date", 3.3, "3.3"),
        ("p_date", datetime(1900, 1, 3, 7, 12), "1900-01-03 07:12:00"),
        ("p_date", datetime(2037, 10, 13), "50326"),
        ("p_train", 4711, "4711"),
    ],
)
def test_one_entry(key, typed, stored):
    assert read({key: [typed]}) == {key: stored}


def test_without_a_case_records_stay_text():
    entries = {"rec_v": ["1,5"], "p_cold": ["1,5"], "p_end": ["930"]}
    answers = normalise(entries, None, "de", [], OWN_FIELDS)
    assert answers == {"rec_v": "1,5", "p_cold": 1.5, "p_end": "09:30"}


def test_an_english_form_doubts_the_comma():
    assert read({"rec_v": ["1,200"], "rec_n": ["1.200"]}, "en") == {"rec_v": "1,200", "rec_n": 1.2}


def test_several_entries_are_all_kept_and_empty_ones_are_none():
    entries = {
        "s2": [None, " "],
        "s1": ["hm", "nok", "ok", "OK"],
        "rec_v": ["1", "1,0"],
        "rec_n": ["1", "2"],
    }
    assert read(entries) == {"s1": "ok nok ?hm", "rec_v": 1, "rec_n": "1.0 / 2.0"}
