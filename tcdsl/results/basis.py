"""The definitions and settings that a run of the scenarios rests on, beside the case itself."""

from collections.abc import Mapping
from dataclasses import asdict

from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.case import Case
from tcdsl.model.expectation import Expectation
from tcdsl.model.verdicts import Evidence
from tcdsl.results.flags import Flag, FlagCode

_DEFINITION = "evidence "
_TIMEOUT = "timeout"
_TOLERANCE = "speed-tolerance"


def basis_of(case: Case, settings: Scenarios) -> dict[str, str]:
    """Returns each as text, by its name. Stored runs are compared with these very texts."""
    basis = {_TIMEOUT: _text(settings.timeout), _TOLERANCE: _text(settings.speed_tolerance)}
    basis |= settings.recorder
    for name, heading in settings.columns.items():
        basis[f"column {name}"] = heading
    for (step, sentence), expectation in case.expectations.items():
        basis[f"{_DEFINITION}{step}: {sentence}"] = _definition_text(expectation)
    return basis


def basis_flags(
    used: Mapping[str, str], evidence: Evidence, case: Case, settings: Scenarios
) -> list[Flag]:
    """Returns what has changed since. A form and a run of release 1 state nothing, and get none."""
    if not used:
        return []
    present = basis_of(case, settings)
    flags = []
    if _definitions(used) != _definitions(present):
        flags.append(Flag(FlagCode.OTHER_DEFINITIONS))
    for name in sorted(used.keys() | present.keys()):
        if _is_setting_of(evidence, name) and used.get(name) != present.get(name):
            flags.append(Flag(FlagCode.OTHER_SETTINGS, detail=name))
    return flags


def _definitions(basis: Mapping[str, str]) -> list[tuple[str, str]]:
    """Returns them in order with their steps, but without the sentences, which may be reworded."""
    names = [name for name in basis if name.startswith(_DEFINITION)]
    return [(name.partition(":")[0], basis[name]) for name in names]


def _is_setting_of(evidence: Evidence, name: str) -> bool:
    """A bench reads no recording, and a replay does not wait."""
    if name.startswith(_DEFINITION):
        return False
    if evidence is Evidence.LABORATORY:
        return name in (_TIMEOUT, _TOLERANCE)
    return name != _TIMEOUT


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return repr(float(value))
    return str(value)


def _definition_text(expectation: Expectation) -> str:
    alternatives = []
    for lines in expectation.alternatives:
        alternatives.append(" and ".join(_given(asdict(line)) for line in lines))
    times = _given({"within": expectation.within, "for": expectation.duration})
    return f"{' or '.join(alternatives)} {times}".strip()


def _given(values: Mapping[str, object]) -> str:
    words = []
    for name, value in values.items():
        if value is True:
            words.append(name)
        elif isinstance(value, tuple):
            words += map(repr, value)
        elif value is not None and value is not False:
            words.append(f"{name}={_text(value)}")
    return " ".join(words)
