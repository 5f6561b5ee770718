"""The JUnit XML of a run of the scenarios, as the entries that a tester would have made."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from tcdsl.catalogue.archives import Element, parse_xml, read_by_library, refusal
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.keys import RESULT, is_optional_key, step_key
from tcdsl.model.verdicts import Evidence
from tcdsl.results.returned.filled import Filled, read_stamp

Point = dict[str, Any]
_SETTLED = ("passed", "assumed", "aside")


def read_junit(data: bytes, file: str) -> list[Filled]:
    runs: dict[tuple[str, str], list[Point]] = {}
    with read_by_library(file, "JUnit report of tcdsl's scenarios"):
        for test in parse_xml(data, file).iter("testcase"):
            stored = {p.get("name"): p.get("value", "") for p in test.iter("property")}
            if "tcdsl_run" in stored:
                began = next((s.get("timestamp", "") for s in test.iterancestors("testsuite")), "")
                point = json.loads(stored["tcdsl_point"])
                runs.setdefault((stored["tcdsl_run"], began), []).append(_as_reported(point, test))
        if not runs:
            hint = "write it with `pytest build/scenarios --junitxml FILE`"
            raise refusal(file, "this XML has no results of tcdsl's scenarios", hint)
        return [
            _filled(json.loads(run), began, points, file) for (run, began), points in runs.items()
        ]


def _as_reported(point: Point, test: Element) -> Point:
    """pytest has the last word: someone may have added an assertion of their own to a test."""
    tags = {child.tag for child in test}
    if point["status"] not in ("failed", "broken"):
        if "failure" in tags:
            return point | {"status": "failed", "message": f"{test.get('name')} failed"}
        if "error" in tags or ("skipped" in tags and point["status"] == "passed"):
            return point | {"status": "open"}
    return point


def _filled(run: Mapping[str, Any], began: str, points: list[Point], file: str) -> Filled:
    if run["evidence"] not in ("laboratory", "replay"):
        raise refusal(file, f"`{run['evidence']}` is no kind of evidence that a scenario gives")
    filled = Filled(
        read_stamp(run, file), evidence=Evidence(run["evidence"]), features=dict(run["features"])
    )
    if not any(
        p["status"] == "failed" or (p["status"] == "passed" and p["kind"] != "action")
        for p in points
    ):
        return filled
    for key, own in _grouped(points, "key").items():
        if key.startswith("rec_") or is_optional_key(key):
            answers = [p["answer"] for p in own]
            filled.add(key, "unseen" if "unseen" in answers else "seen" if all(answers) else None)
        elif any(point["status"] != "aside" for point in own):
            whole = _is_whole([p for p in points if p["step"] == own[0]["step"]], own[0]["points"])
            # A state with words beside it is two tests; one alone must not answer for both.
            filled.add(key, _verdict(own, whole))
    for point in points:
        if isinstance(point["value"], float) and math.isfinite(point["value"]):
            filled.add(
                point["key"] if point["kind"] == "reading" else point["record"], point["value"]
            )
    for step, own in _grouped(points, "step").items():
        if step not in (PRECONDITIONS, POSTCONDITIONS):
            undone = any(p["kind"] == "action" and p["status"] not in _SETTLED for p in own)
            filled.add(
                step_key(step),
                _verdict(own, _is_whole(own, own[0]["points"])) or ("skipped" if undone else None),
            )
    filled.add(RESULT, _verdict(points, _is_whole(points, run["points"])))
    _add_protocol(filled, run, began, points)
    return filled


def _grouped(points: list[Point], name: str) -> dict[str, list[Point]]:
    groups: dict[str, list[Point]] = {}
    for point in points:
        groups.setdefault(point[name], []).append(point)
    return groups


def _is_whole(points: list[Point], count: int) -> bool:
    return len({point["index"] for point in points}) == count


def _verdict(points: list[Point], whole: bool) -> str | None:
    statuses = {point["status"] for point in points}
    return "nok" if "failed" in statuses else "ok" if whole and statuses <= set(_SETTLED) else None


def _add_protocol(filled: Filled, run: Mapping[str, Any], began: str, points: list[Point]) -> None:
    # A replay is as old as its recording: playing an old one again must not supersede a newer.
    with suppress(ValueError):
        moment = datetime.fromisoformat(run.get("began") or began)
        filled.add("p_date", moment)
        filled.add("p_start", moment)
    remarks = [point["message"] for point in points if point["status"] in ("failed", "broken")]
    if run.get("log"):
        filled.add("p_jru", run["log"])
        remarks.append(f"{run['log']}: SHA-256 {run['sha256']}")
    filled.add("p_tester", run["bench"])
    filled.add("p_remarks", "\n".join(remarks))
