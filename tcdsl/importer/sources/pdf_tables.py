"""Finds the cells of a PDF page by the rules that are drawn around them."""

from collections.abc import Iterator
from typing import Any

from pdfplumber.table import merge_edges

from tcdsl.importer.sources.pdf_lines import Area, Shape, blanks_of, is_box
from tcdsl.model import limits

_TOLERANCE = 1.5
"""Points. With more, a frame or bar inside a cell would count as one of the table's rules."""


def contains(outer: Area, inner: Area) -> bool:
    return all(outer[i] - 1 <= inner[i] and inner[i + 2] <= outer[i + 2] + 1 for i in (0, 1))


def area_of(shape: Shape) -> Area:
    return shape["x0"], shape["top"], shape["x1"], shape["bottom"]


def _rules(page: Any) -> tuple[list[Shape], list[Shape]]:
    """The upright and the level ones. Word draws a rule as a thin filled rectangle."""
    blanks = set(map(area_of, blanks_of(page)))
    rules = [s for s in page.lines if area_of(s) not in blanks]
    rules += (s for s in page.curves if min(s["width"], s["height"]) < 2.5 and len(s["pts"]) < 8)
    for shape in (s for s in page.rects if not is_box(s)):
        if min(shape["width"], shape["height"]) < 2.5:
            rules.append(shape)
        elif shape["stroke"]:
            left, top, right, bottom = area_of(shape)
            rules += ({"x0": x, "x1": x, "top": top, "bottom": bottom} for x in (left, right))
            rules += ({"x0": left, "x1": right, "top": y, "bottom": y} for y in (top, bottom))
    upright, level = list[Shape](), list[Shape]()
    for left, top, right, bottom in map(area_of, rules):
        if right - left < 2.5 < bottom - top:
            upright.append(_edge((left + right) / 2, top, (left + right) / 2, bottom))
        elif bottom - top < 2.5 < right - left:
            level.append(_edge(left, (top + bottom) / 2, right, (top + bottom) / 2))
    # A row that runs over a page break may have no rule there.
    for side, extreme in (("top", min), ("bottom", max)) if upright else ():
        at = extreme(edge[side] for edge in upright)
        ends = [edge["x0"] for edge in upright if abs(edge[side] - at) < _TOLERANCE]
        level.append(_edge(min(ends), at, max(ends), at))
    return upright, level


def level_strokes(page: Any) -> list[tuple[float, float, float]]:
    """The level rules and the upper and lower edges of shadings: height, left and right."""
    strokes = [(rule["top"], rule["x0"], rule["x1"]) for rule in _rules(page)[1]]
    for shape in page.rects:
        if shape["fill"] and min(shape["width"], shape["height"]) > 6:
            strokes += ((shape[side], shape["x0"], shape["x1"]) for side in ("top", "bottom"))
    return strokes if len(strokes) ** 2 <= 25 * limits.PDF_CROSSINGS else []


def _edge(left: float, top: float, right: float, bottom: float) -> Shape:
    size = {
        "width": right - left,
        "height": bottom - top,
        "orientation": "v" if left == right else "h",
    }
    return {
        "object_type": "line",
        "x0": left,
        "x1": right,
        "top": top,
        "bottom": bottom,
        "doctop": top,
    } | size


def tables_of(page: Any) -> list[list[Area]]:
    """The cells of each table, also of one inside another's cell."""
    upright, level = _rules(page)
    if len(upright) < 2 or len(level) < 2 or len(upright) * len(level) > limits.PDF_CROSSINGS:
        return []
    merged = merge_edges(upright + level, *[_TOLERANCE] * 4)
    upright, level = ([e for e in merged if e["orientation"] == way] for way in "vh")
    # At a page break, an inner table touches the outer one. Its rules do not reach the side.
    across = [rule for rule in level if _reaches_side(rule, upright)]
    outer = [
        r
        for r in upright
        if all(any(_meets(r["x0"], r[end], a) for a in across) for end in ("top", "bottom"))
    ]
    inner = [rule for rule in upright if all(rule is not other for other in outer)]
    if len(level) < 2:
        return []
    return [cells for own in (outer, inner) if len(own) > 1 for cells in _find(page, own, level)]


def _meets(x: float, y: float, rule: Shape) -> bool:
    return bool(
        abs(rule["top"] - y) <= _TOLERANCE
        and rule["x0"] - _TOLERANCE <= x <= rule["x1"] + _TOLERANCE
    )


def _reaches_side(rule: Shape, upright: list[Shape]) -> bool:
    beside = [
        r["x0"] for r in upright if r["top"] - _TOLERANCE <= rule["top"] <= r["bottom"] + _TOLERANCE
    ]
    return bool(beside) and any(_meets(x, rule["top"], rule) for x in (min(beside), max(beside)))


def _find(page: Any, upright: list[Shape], level: list[Shape]) -> list[list[Area]]:
    settings = {f"{name}_tolerance": _TOLERANCE for name in ("snap", "join", "intersection")}
    lines = {"explicit_vertical_lines": upright, "explicit_horizontal_lines": level}
    strategy = {"vertical_strategy": "explicit", "horizontal_strategy": "explicit"}
    return [list(table.cells) for table in page.find_tables(settings | lines | strategy)]


def bounds_of(areas: list[Area]) -> Area:
    left, top, right, bottom = zip(*areas, strict=True)
    return min(left), min(top), max(right), max(bottom)


def rows_of(cells: list[Area]) -> Iterator[list[tuple[Area, bool]]]:
    """Each row's cells, with whether they begin in it: a merged one is empty in its later rows."""
    for top in sorted({cell[1] for cell in cells}):
        yield [(cell, cell[1] == top) for cell in sorted(cells) if cell[1] <= top < cell[3]]
