"""Thins the rows of a run out to what a picture can show."""

from collections.abc import Collection, Sequence

from tcdsl.bench.recording import Sample
from tcdsl.results.witness import Band, BandKind, Trace

_SLICES = 150


def trace_of(samples: Sequence[Sample]) -> Trace:
    """Takes at least one row."""
    bands = [band for kind in BandKind for band in _bands(kind, samples)]
    return Trace(samples[0].seconds, samples[-1].seconds, _speeds(samples), tuple(bands))


def _speeds(samples: Sequence[Sample]) -> tuple[tuple[float, float], ...]:
    """Keeps the lowest and the highest of each slice of time, so that no peak is lost."""
    start = samples[0].seconds
    width = (samples[-1].seconds - start) / _SLICES or 1
    slices: dict[int, list[tuple[float, float]]] = {}
    for sample in samples:
        if sample.speed is not None:
            points = slices.setdefault(int((sample.seconds - start) / width), [])
            points.append((sample.seconds, sample.speed))
    kept = set()
    for points in slices.values():
        by_speed = sorted(points, key=lambda point: point[1])
        kept |= {by_speed[0], by_speed[-1]}
    return tuple(sorted(kept))


def _bands(kind: BandKind, samples: Sequence[Sample]) -> list[Band]:
    bands = []
    began: dict[str, float] = {}
    for sample in samples:
        values = _values(kind, sample)
        for value in [value for value in began if value not in values]:
            bands.append(Band(kind, value, began.pop(value), sample.seconds))
        for value in values:
            began.setdefault(value, sample.seconds)
    bands += [Band(kind, value, start, samples[-1].seconds) for value, start in began.items()]
    return sorted(bands, key=lambda band: (band.start, band.value, band.end))


def _values(kind: BandKind, sample: Sample) -> Collection[str]:
    if kind is BandKind.SYMBOL:
        return sample.symbols or ()
    if kind is BandKind.BRAKE:
        return sample.brakes or ()
    value = sample.level if kind is BandKind.LEVEL else sample.mode
    return [value] if value else []
