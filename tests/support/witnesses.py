"""Made-up comparisons with a recording."""

from dataclasses import replace

from tcdsl.results.witness import Band, BandKind, Finding, StepSpan, Trace, Witness
from tcdsl.results.witness import Testimony as Said


def witness_of(start=10 * 3600, **changes):
    """Five minutes in five steps. Two checkpoints are confirmed, one is contradicted."""
    speeds = ((0, 0), (20, 0), (50, 38), (90, 40), (150, 158), (215, 160), (275, 0), (300, 0))
    bands = (
        ("level", "NTC", 0, 100),
        ("level", "2", 100, 300),
        ("mode", "SN", 0, 100),
        ("mode", "FS", 100, 215),
        ("mode", "TR", 215, 280),
        ("mode", "PT", 280, 300),
        ("symbol", "ST03", 45, 300),
        ("symbol", "LE12", 80, 100),
        ("brake", "emergency", 215, 282),
    )
    trace = Trace(
        start,
        start + 300,
        tuple((start + time, speed) for time, speed in speeds),
        tuple(Band(BandKind(kind), value, start + a, start + b) for kind, value, a, b in bands),
    )
    findings = (
        Finding("s1_c1", "1", "mode: SN", Said.CONFIRMED, start + 10, "mode SN"),
        Finding("s2_c1", "2", "a tone sounds", Said.NOT_DECIDABLE),
        Finding("s3_c1", "3", "level: 2", Said.CONFIRMED, start + 130, "level 2"),
        Finding("s4_c1", "4", "mode: FS", Said.CONTRADICTED, start + 230, "mode TR"),
    )
    steps = tuple(StepSpan(str(n + 1), start + 60 * n, start + 60 * n + 60) for n in range(5))
    return replace(Witness("day.csv", 0, None, findings, steps, trace), **changes)


def crowded(start=24 * 3600 - 150):
    """Past midnight, with 80 steps, 40 symbols, bands of a moment and text that is no markup."""
    plain = witness_of(start)
    steps = tuple(StepSpan(str(n + 1), start + 3.75 * n, start + 3.75 * (n + 1)) for n in range(80))
    bands = [Band(BandKind.MODE, "<b>&\x01🙂" + "W" * 40, start + 300, start + 300)]
    for n in range(40):
        bands.append(Band(BandKind.SYMBOL, f"MO{n:02}", start + 7 * n, start + 7 * n + n % 5))
    findings = tuple(
        Finding(f"s{n}_c1", str(n), "shows <b>MO39</b>", Said.CONTRADICTED, start + 3.75 * n, "=1")
        for n in (1, 30, 31, 32, 80)
    )
    trace = replace(plain.trace, bands=(*plain.trace.bands, *bands))
    return replace(plain, steps=steps, findings=findings, trace=trace, clock_offset=-2.5)
