"""A run as the recorder saw it, as SVG: steps, speed, and a row for each state over time.

Nothing is told by colour alone, so it can be printed in grey. The same run gives the same bytes.
"""

import math
import re
from dataclasses import dataclass
from html import escape
from itertools import count

from tcdsl.catalogue.house_style import Labels
from tcdsl.fonts import spell_out
from tcdsl.results.witness import Band, BandKind, Witness, time_of_day
from tcdsl.writers.form.rows import place_name
from tcdsl.writers.measure import text_width
from tcdsl.writers.reports.dossier_words import step_name

WIDTH = 1000
MOST_ROWS = 24
"""With more, the picture would have to shrink to fit a page."""

_LEFT, _RIGHT = 190, 972
_NAME_ROOM = 100
_SIZE, _ROW, _GAP = 11, 14, 6
_SPEED_HEIGHT = 120
_THINNEST = 2
"""A state that lasted for a moment is still seen."""
_INK, _MUTED, _RULE, _SHADE = "#1a1a1a", "#555", "#c4c4c4", "#eee"
_BLUE, _RED = "#0b4f9e", "#b00020"
_FILLS = {
    BandKind.LEVEL: "#3f6ea5",
    BandKind.MODE: "#2f7d6b",
    BandKind.SYMBOL: "#7a7a7a",
    BandKind.BRAKE: "#5c3a00",
}
_LANE_LABELS = {
    BandKind.LEVEL: "level",
    BandKind.MODE: "mode",
    BandKind.SYMBOL: "picture-symbol",
    BandKind.BRAKE: "picture-brake",
}
_TICK_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600)
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f]")


@dataclass(frozen=True, slots=True)
class _Row:
    name: str
    bands: list[Band]


def run_picture(witness: Witness, labels: Labels, mark: str = "") -> bytes:
    """Of a run that the recording covers. `mark` stands in a corner, such as "made up"."""
    return _Picture(witness, labels).svg(mark).encode()


def size_of(picture: bytes) -> tuple[int, int]:
    """The width and height of what `run_picture` returned, in pixels."""
    size = re.search(rb'viewBox="0 0 ([0-9]+) ([0-9]+)"', picture)
    assert size is not None
    return int(size[1]), int(size[2])


def pooled_symbols(witness: Witness) -> list[str]:
    """The symbols that share the last row, because there are too many for a row each.

    Those that a contradiction names keep their row, then those that come or go during the run.
    """
    trace = witness.trace
    rows = dict.fromkeys((band.kind, band.value) for band in trace.bands)
    symbols = [value for kind, value in rows if kind is BandKind.SYMBOL]
    room = max(MOST_ROWS - (len(rows) - len(symbols)), 4)
    if len(symbols) <= room:
        return []
    told = " ".join(f"{each.text} {each.recorded}" for each in witness.contradictions)
    named = set(re.findall(r"\w+", told))
    steady = {b.value for b in trace.bands if b.start <= trace.start and b.end >= trace.end}
    symbols.sort(key=lambda symbol: (symbol not in named, symbol in steady))
    return sorted(symbols[room - 1 :])


class _Picture:
    """Draws from top to bottom; `_y` is how far it has got."""

    def __init__(self, witness: Witness, labels: Labels) -> None:
        self._witness, self._labels = witness, labels
        self._marks = sorted(
            (each.time, each.step) for each in witness.contradictions if each.time is not None
        )
        times = [witness.trace.start, witness.trace.end, *(time for time, _ in self._marks)]
        self._start = min(times)
        self._end = max(*times, self._start + 1)
        self._elements: list[str] = []
        self._y = 4

    def svg(self, mark: str) -> str:
        if self._marks:
            self._contradiction_row()
        top = self._y
        self._step_row()
        self._speed()
        for kind in BandKind:
            self._lane(kind)
        behind = self._step_shades(top)
        for x in dict.fromkeys(self._x(time) for time, _ in self._marks):
            line = f"M{x} {top + _ROW}V{self._y}"
            self._path(line, _RED, ' stroke-width="1.5" stroke-dasharray="5 3"')
        self._time_axis()
        if mark:
            self._text(WIDTH - 4, self._y + 10, mark, anchor="end", bold=True)
            self._y += _ROW
        size = f'width="{WIDTH}" height="{self._y}"'
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {self._y}" '
            f'font-family="Arimo, Arial, sans-serif" font-size="{_SIZE}">'
        )
        return "\n".join(
            [head, f'<rect {size} fill="#fff"/>', *behind, *self._elements, "</svg>\n"]
        )

    def _contradiction_row(self) -> None:
        """A triangle for each, and above it the step, where there is room."""
        self._text(4, self._y + 22, self._labels["picture-contradiction"], colour=_RED, bold=True)
        free = 0.0
        for x, step in dict.fromkeys((self._x(time), step) for time, step in self._marks):
            self._elements.append(f'<path d="M{x} {self._y + 25}l-6 -11h12z" fill="{_RED}"/>')
            name = step_name(step, self._labels)
            half = text_width(name, _SIZE) * 0.55 + 3
            middle = min(x, WIDTH - half)
            if middle - half >= free:
                self._text(middle, self._y + 10, name, anchor="middle", colour=_RED, bold=True)
                free = middle + half
        self._y += 26

    def _step_row(self) -> None:
        """Numbers that would run into each other are left out."""
        self._text(4, self._y + 11, self._labels["step"], bold=True)
        if not self._witness.steps:
            self._text(
                _LEFT + 4, self._y + 11, self._labels["picture-no-step-times"], colour=_MUTED
            )
        free = 0.0
        for step in self._witness.steps:
            middle = self._x((step.start + step.end) / 2)
            name = place_name(step.number, self._labels)
            half = text_width(name, _SIZE) / 2 + 2
            if name != step.number and middle - half < self._x(step.start):
                continue  # The long name of the conditions must not push numbers out.
            if middle - half >= free:
                self._text(middle, self._y + 11, name, anchor="middle")
                free = middle + half
        self._y += _ROW + 2
        self._path(f"M4 {self._y}H{_RIGHT}", _MUTED)

    def _step_shades(self, top: int) -> list[str]:
        shades = []
        for index, step in enumerate(self._witness.steps):
            left, right = self._x(step.start), self._x(step.end)
            if index % 2 == 0:
                shades.append(
                    f'<path d="M{left} {top}H{right}V{self._y}H{left}z" fill="{_SHADE}"/>'
                )
            for edge in (left, right):
                shades.append(f'<path d="M{edge} {top + 12}v4" stroke="{_MUTED}"/>')
        return list(dict.fromkeys(shades))

    def _speed(self) -> None:
        speeds = self._witness.trace.speeds
        self._text(4, self._y + 15, self._labels["speed"], bold=True)
        if not speeds:
            self._text(_LEFT + 4, self._y + 15, self._labels["picture-no-speed"], colour=_MUTED)
            self._y += _ROW + 8
            self._path(f"M4 {self._y}H{_RIGHT}", _MUTED)
            return
        self._text(4, self._y + 29, "km/h", colour=_MUTED)
        fastest = max(10, *(speed for _, speed in speeds))
        tick: int = next(n * 10**e for e in count() for n in (1, 2, 5) if n * 10**e * 5 >= fastest)
        most = math.ceil(fastest / tick) * tick
        self._y += _SPEED_HEIGHT
        zero = self._y - _GAP

        def height(speed: float) -> float:
            return round(zero - max(speed, 0) / most * (_SPEED_HEIGHT - 16), 1)

        for speed in range(0, most + 1, tick):
            self._path(f"M{_LEFT} {height(speed)}H{_RIGHT}", _RULE, ' stroke-width="0.6"')
            self._text(_LEFT - 6, height(speed) + 4, str(speed), anchor="end")
        points = [f"{self._x(time)} {height(speed)}" for time, speed in speeds]
        look = ' stroke-width="2" stroke-linejoin="round" stroke-linecap="round"'
        # The first point twice, so that a single one is a dot.
        self._path("M" + "L".join([points[0], *points]), _BLUE, look)
        self._path(f"M4 {self._y}H{_RIGHT}", _MUTED)

    def _lane(self, kind: BandKind) -> None:
        rows = self._rows(kind)
        if not rows:
            return
        self._y += _GAP // 2
        self._text(4, self._y + 11, self._labels[_LANE_LABELS[kind]], bold=True)
        for row in rows:
            self._text(_LEFT - 6, self._y + 11, _shortened(row.name), anchor="end")
            self._path(f"M{_LEFT} {self._y + 7}H{_RIGHT}", _RULE, ' stroke-width="0.6"')
            bars = []
            for band in row.bands:
                left = min(self._x(band.start), _RIGHT - _THINNEST)
                right = round(max(self._x(band.end), left + _THINNEST), 1)
                bars.append(f"M{left} {self._y + 2}H{right}v10H{left}z")
            outline = "".join(dict.fromkeys(bars))
            self._elements.append(f'<path d="{outline}" fill="{_FILLS[kind]}"/>')
            self._y += _ROW
        self._y += _GAP // 2
        self._path(f"M4 {self._y}H{_RIGHT}", _MUTED)

    def _rows(self, kind: BandKind) -> list[_Row]:
        """In the order in which they first occur."""
        pooled = pooled_symbols(self._witness) if kind is BandKind.SYMBOL else []
        rows: dict[str, _Row] = {}
        pool = _Row(f"{len(pooled)} {self._labels['picture-pooled']}", [])
        for band in sorted(self._witness.trace.bands, key=lambda band: band.start):
            if band.kind is not kind:
                continue
            if band.value in pooled:
                pool.bands.append(band)
                continue
            name = band.value
            if kind is BandKind.BRAKE:
                name = self._labels.get(f"picture-brake-{name}", name)
            rows.setdefault(band.value, _Row(name, [])).bands.append(band)
        return [*rows.values(), pool] if pooled else list(rows.values())

    def _time_axis(self) -> None:
        least = (self._end - self._start) / 10
        tick = next((s for s in _TICK_SECONDS if s >= least), math.ceil(least / 3600) * 3600)
        self._text(4, self._y + 16, self._labels["step-time"], bold=True)
        for time in range(math.ceil(self._start / tick) * tick, math.floor(self._end) + 1, tick):
            shown = time_of_day(time) if tick < 60 else time_of_day(time)[:5]
            self._path(f"M{self._x(time)} {self._y}v4", _MUTED)
            self._text(self._x(time), self._y + 16, shown, anchor="middle")
        self._y += 22

    def _x(self, time: float) -> float:
        share = (time - self._start) / (self._end - self._start)
        return round(_LEFT + min(max(share, 0), 1) * (_RIGHT - _LEFT), 1)

    def _path(self, outline: str, colour: str, look: str = "") -> None:
        self._elements.append(f'<path d="{outline}" fill="none" stroke="{colour}"{look}/>')

    def _text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        anchor: str = "start",
        colour: str = _INK,
        bold: bool = False,
    ) -> None:
        look = f'text-anchor="{anchor}" fill="{colour}"' + (' font-weight="bold"' if bold else "")
        self._elements.append(f'<text x="{x:g}" y="{y:g}" {look}>{escape(_drawable(text))}</text>')


def _drawable(text: str) -> str:
    """XML takes no control character, and PDF/A none that the fonts lack."""
    return spell_out(_NOT_IN_XML.sub(" ", text))


def _shortened(name: str) -> str:
    name = _drawable(name)
    if text_width(name, _SIZE) <= _NAME_ROOM:
        return name
    name = name[:_NAME_ROOM]
    while text_width(f"{name}…", _SIZE) > _NAME_ROOM:
        name = name[:-1]
    return f"{name}…"
