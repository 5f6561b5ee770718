"""The files of `scenarios/`."""

import hashlib
import re
from collections.abc import Iterator

from tcdsl.bench.scenario import Action, Info, Scenario
from tcdsl.bench.sentences import WORDS, opening, sentence
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.settings import Scenarios
from tcdsl.language.keywords import spell
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case
from tcdsl.model.keys import step_key
from tcdsl.resources import TEMPLATES
from tcdsl.results.basis import basis_of
from tcdsl.results.campaign import Campaign
from tcdsl.results.handout import handout_of, pack_handout
from tcdsl.results.vehicle import stamp_of
from tcdsl.writers.scenarios.points import Part, parts_of
from tcdsl.writers.scenarios.source import arguments_of, assignment, call
from tcdsl.writers.templating import render

_CONDITIONS = {PRECONDITIONS: ("start", "start_conditions"), POSTCONDITIONS: ("end", "end_state")}


def write_scenario(
    case: Case, settings: Scenarios, campaign: Campaign, style: HouseStyle
) -> dict[str, bytes]:
    stamp, parts = stamp_of(case, campaign), parts_of(case, settings.speed_tolerance)
    if not parts:
        return {}
    scenario = Scenario(
        case=case.id,
        title=" ".join(case.title.value.split()),
        version=case.version,
        fingerprint=stamp.fingerprint,
        language=case.language,
        file=case.span.file,
        timeout=settings.timeout,
        campaign=stamp.campaign,
        features=campaign.features,
        columns=settings.columns,
        recorder=settings.recorder,
    )
    # A module's name cannot hold a full stop; the hash keeps `A.1` apart from `A_1`.
    apart = "_" + hashlib.sha256(case.id.encode()).hexdigest()[:4] if "." in case.id else ""
    module = f"test_{case.name.replace('.', '_')}{apart}.py"
    feature = "".join(f"{line}\n" for line in _feature(scenario, parts, module))
    handout = pack_handout(handout_of(case, campaign, style))
    return {
        module: _module(scenario, parts, handout, basis_of(case, settings)).encode(),
        f"features/{case.name}.feature": feature.encode(),
    }


def write_feature_runner() -> dict[str, bytes]:
    return {"features/run_features.py": (TEMPLATES / "scenarios/run_features.py.txt").read_bytes()}


def _module(scenario: Scenario, parts: list[Part], handout: str, basis: dict[str, str]) -> str:
    tests = []
    for part in parts:
        method, name = _CONDITIONS.get(
            part.step, ("step", f"step_{step_key(part.step)[1:].lower()}")
        )
        lines = []
        if method == "step":
            lines.append(f'    "{part.step}",')
        lines += (call(type(line).__name__, arguments_of(line), "    ", ",") for line in part.lines)
        marks = [call("@pytest.mark.requirement", [("id=", id)]) for id in part.requirements]
        tests.append({"method": method, "name": name, "lines": lines, "marks": marks})
    names = sorted(
        {"Point", "Scenario", *(type(line).__name__ for part in parts for line in part.lines)}
    )
    head = call("scenario = Scenario", arguments_of(scenario))
    marked = any(part.requirements for part in parts)
    return render(
        "scenarios/module.py.j2",
        names=names,
        head=head,
        tests=tests,
        marked=marked,
        has_evidence=any(getattr(line, "evidence", None) for part in parts for line in part.lines),
        basis=assignment("scenario.basis", basis),
        handout=assignment("scenario.handout", handout),
    )


def _feature(scenario: Scenario, parts: list[Part], module: str) -> Iterator[str]:
    language, words = scenario.language, WORDS[scenario.language]
    ids = dict.fromkeys(id for part in parts for id in part.requirements)
    yield f"# language: {language}"
    yield from ("@requirement:" + re.sub(r"[^\w.-]", "_", id) for id in ids)
    yield f"{words['feature']}: {scenario.title}"
    yield ""
    yield f"  {words['scenario']}: {scenario.case} {scenario.version}"
    yield f"    {words['given']} {opening(scenario, module)}"
    for part in parts:
        yield ""
        numbered = f"{spell('step', language)} {part.step}"
        yield f"    # {spell(part.step, language) if part.step in _CONDITIONS else numbered}"
        last = "given" if part.step == PRECONDITIONS else ""
        for line in part.lines:
            if isinstance(line, Info):
                yield f"    # - {line.text}"
                continue
            if part.step == PRECONDITIONS:
                keyword = "given"
            elif isinstance(line, Action):
                keyword = "when"
            else:
                keyword = "then"
            yield f"    {words['and' if keyword == last else keyword]} {sentence(line, language)}"
            last = keyword
    yield ""
    yield f"    {words['then']} {words['closing']}"
