"""The picture of a run, measured in its SVG."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest
from lxml import etree

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.results.witness import StepSpan, Trace, Witness
from tcdsl.writers.measure import text_width
from tcdsl.writers.reports.run_picture import WIDTH, pooled_symbols, run_picture, size_of
from tests.support.witnesses import crowded, witness_of

EN = builtin_labels("en")


def drawn(witness, labels=EN, mark=""):
    return etree.fromstring(run_picture(witness, labels, mark))


def texts(svg):
    return [text.text for text in svg.findall("{*}text")]


def place(svg, words):
    (text,) = [text for text in svg.findall("{*}text") if text.text == words]
    return float(text.get("x")), float(text.get("y"))


def bars(svg, name):
    """Where those in the row of this name begin and end."""
    top = place(svg, name)[1] - 9
    found = re.findall(rf"M([0-9.]+) {top:g}H([0-9.]+)v10", etree.tostring(svg).decode())
    return [(float(left), float(right)) for left, right in found]


def dashes(svg):
    lines = svg.findall("{*}path[@stroke-dasharray]")
    return [float(re.match("M([0-9.]+)", line.get("d"))[1]) for line in lines]


def test_bands_steps_speed_and_contradictions_stand_at_their_time():
    svg = drawn(witness_of())
    start, end = place(svg, "10:00:00")[0], place(svg, "10:05:00")[0]

    def at(seconds):
        return pytest.approx(start + (end - start) * seconds / 300, abs=0.06)

    assert bars(svg, "FS") == [(at(100), at(215))]
    assert bars(svg, "LE12") == [(at(80), at(100))]
    assert bars(svg, "emergency") == [(at(215), at(282))]
    assert place(svg, "3")[0] == at(150)
    assert dashes(svg) == [at(230)]
    assert place(svg, "Step 4")[0] == at(230)
    curve = svg.find("{*}path[@stroke-linejoin]").get("d")
    points = [tuple(map(float, point.split())) for point in curve[1:].split("L")]
    zero, hundred = place(svg, "0")[1] - 4, place(svg, "100")[1] - 4
    assert min(points, key=lambda point: point[1]) == (
        at(215),
        pytest.approx(zero + 1.6 * (hundred - zero), abs=0.1),
    )


def test_a_run_without_contradiction_marks_none():
    plain = witness_of()
    svg = drawn(replace(plain, findings=plain.findings[:3]))
    assert dashes(svg) == []
    assert "Contradiction" not in texts(svg)


def test_it_is_in_the_given_language_and_carries_the_mark():
    shown = texts(drawn(witness_of(), builtin_labels("de"), "ERFUNDEN"))
    assert {"Geschwindigkeit", "Zwangsbremse", "Schritt 4", "ERFUNDEN"} <= set(shown)


def test_conditions_are_named_where_there_is_room():
    steps = (("preconditions", 0, 2), ("1", 2, 9), ("postconditions", 200, 300))
    witness = witness_of(0, steps=tuple(StepSpan(*step) for step in steps))
    shown = texts(drawn(witness, builtin_labels("de")))
    assert shown[shown.index("Schritt") + 1 :][:3] == ["1", "Zustand Testende", "Geschwindigkeit"]


def test_the_clock_goes_on_past_midnight():
    svg = drawn(crowded())
    assert place(svg, "23:59:30")[0] < place(svg, "00:00:00")[0] < place(svg, "00:02:30")[0]


def test_what_is_not_known_is_said():
    shown = texts(drawn(Witness("day.csv", trace=Trace(50, 50))))
    assert {"times not known", "not recorded", "00:00:50"} <= set(shown)
    assert "km/h" not in shown


def test_a_crowded_run_keeps_every_contradiction_and_every_moment():
    witness = crowded()
    svg, pooled = drawn(witness), pooled_symbols(witness)
    assert len(dashes(svg)) == 5
    ((left, right),) = bars(svg, "MO00")
    assert right - left == 2
    assert len(bars(svg, "27 others")) == len(pooled) == 27
    for number in range(40):
        assert (f"MO{number:02}" in pooled) != (f"MO{number:02}" in texts(svg))
    assert "MO39" not in pooled, "a contradiction names it"
    assert size_of(run_picture(witness, EN))[1] < 600


def test_recorded_text_stays_text():
    assert "<b>& [U+1F642]…" in texts(drawn(crowded()))


@pytest.mark.parametrize("language", ["de", "en"])
@pytest.mark.parametrize("witness", [witness_of(), crowded()], ids=["plain", "crowded"])
def test_no_text_runs_into_another_or_off_the_picture(witness, language):
    lines = {}
    for text in drawn(witness, builtin_labels(language)).findall("{*}text"):
        width = text_width(text.text, 11) * (1.1 if text.get("font-weight") else 1)
        before = {"start": 0, "middle": width / 2, "end": width}[text.get("text-anchor")]
        left = float(text.get("x")) - before
        lines.setdefault(text.get("y"), []).append((left, left + width))
    for spans in lines.values():
        for (_, right), (left, _) in pairwise([(0, 0), *sorted(spans), (WIDTH, WIDTH)]):
            assert right <= left
