"""`tcdsl.toml`."""

import math
import re
from dataclasses import dataclass, field
from typing import Literal, cast, get_args

from tcdsl.catalogue.files import SETTINGS, Files
from tcdsl.catalogue.toml_file import Table, read_toml
from tcdsl.language import keywords
from tcdsl.model import limits
from tcdsl.model.diagnostic import Span
from tcdsl.model.spelling import fold, suggestion

SEVERITIES = ("error", "warning", "info", "off")
RECORDING_COLUMNS = (
    *("date", "time", "level", "mode", "speed", "step", "text"),
    *("symbols", "texts", "brake", "permitted", "target", "action", "message", "packets"),
    # The variables of SUBSET-027.
    *("year", "month", "day", "hour", "minutes", "seconds", "tts"),
    *("m_level", "m_mode", "v_train", "nid_message", "m_brake_command_state"),
    *("dmi_symb_status", "m_driveractions", "v_perm", "v_target"),
)
RECORDER_ISSUES = ("3.0.0", "3.1.0", "3.3.0", "4.0.0")
BlankKind = Literal["text", "long", "number", "date", "time"]


@dataclass(frozen=True, slots=True)
class Setting:
    """A value that is checked later, by the part that knows what it may be."""

    value: str
    span: Span = field(compare=False)


@dataclass(frozen=True, slots=True)
class RequirementList:
    file: Setting
    id_column: str = ""
    text_column: str = ""
    prefix: str = ""
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class ProtocolField:
    name: str
    label: str
    heading: str
    kind: BlankKind = "text"
    unit: str = ""


@dataclass(frozen=True, slots=True)
class Style:
    logo: Setting | None = None
    word_template: Setting | None = None
    accent: str = "1F3A5F"
    shade: str = "E9EEF4"


@dataclass(frozen=True, slots=True)
class Scenarios:
    timeout: float = 10.0
    speed_tolerance: float = 5.0
    columns: dict[str, str] = field(default_factory=dict)
    """The heading in a recording for each of RECORDING_COLUMNS that has another."""
    recorder: dict[str, str] = field(default_factory=dict)
    """Those of `issue`, `time-zone` and `clock` that are set."""
    lateness: float = 15.0
    """The seconds by which a time on a form may miss the end of its step."""


@dataclass(frozen=True, slots=True)
class Settings:
    title: str = ""
    language: str | None = None
    baseline: int | None = None
    requirements: tuple[RequirementList, ...] = ()
    reference_patterns: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    severity: dict[str, Setting] = field(default_factory=dict)
    style: Style = Style()
    labels: dict[str, dict[str, Setting]] = field(default_factory=dict)
    protocol_omit: tuple[Setting, ...] = ()
    protocol_fields: tuple[ProtocolField, ...] = ()
    scenarios: Scenarios = field(default_factory=Scenarios)


def load_settings(files: Files) -> Settings:
    if not files.exists(SETTINGS):
        return Settings()
    top = read_toml(files.read(SETTINGS, limits.SOURCE_BYTES), SETTINGS)
    severity, labels, protocol = top.table("severity"), top.table("labels"), top.table("protocol")
    settings = Settings(
        title=top.text("title"),
        language=top.choice("language", keywords.LANGUAGES) or None,
        baseline=_baseline(top),
        requirements=tuple(_requirement_list(top, v) for v in top.raw_list("requirements")),
        reference_patterns=tuple(p for p in top.texts("reference-patterns") if _sound(top, p)),
        fields=_fields(top),
        severity={
            code: Setting(severity.choice(code, SEVERITIES), severity.span(code))
            for code in severity.values
        },
        style=_style(top.table("style")),
        labels={language: read_labels(labels.table(language)) for language in keywords.LANGUAGES},
        protocol_omit=tuple(Setting(n, protocol.span("omit")) for n in protocol.texts("omit")),
        protocol_fields=_protocol_fields(protocol),
        scenarios=_scenarios(top.table("scenarios"), top.table("recordings")),
    )
    top.close()
    return settings


def read_labels(table: Table) -> dict[str, Setting]:
    return {key: Setting(text, table.span(key)) for key, text in table.all_of(str, "").items()}


def _baseline(top: Table) -> int | None:
    stated = [str(value) for value in top.raw_list("baseline")]
    if stated in (["2"], ["3"], ["4"]):
        return int(stated[0])
    if stated:
        top.complain("baseline", f"`{', '.join(stated)}` is not a baseline", "write 2, 3 or 4")
    return None


def _requirement_list(top: Table, entry: object) -> RequirementList:
    table = top.child("requirements", entry if isinstance(entry, dict) else {"file": entry})
    file = Setting(table.text("file"), top.span("requirements"))
    return RequirementList(
        file,
        table.text("id"),
        table.text("text"),
        table.text("prefix"),
        tuple(table.texts("sheets")),
    )


def _sound(top: Table, pattern: str) -> bool:
    key = "reference-patterns"
    try:
        re.compile(f"(?:{pattern})")
    except (re.error, OverflowError, RecursionError) as failure:
        top.complain(key, f"`{pattern}` is not a regular expression: {failure}")
        return False
    # Counted repetitions are written out when the pattern is compiled.
    counts = re.findall(r"\{[0-9]*?,?([0-9]+),?\}", pattern)
    if len(pattern) > 500 or math.prod(max(int(count), 1) for count in counts) > 1_000_000:
        top.complain(key, "this pattern is too large")
        return False
    return True


def _fields(top: Table) -> tuple[str, ...]:
    names = top.texts("fields")
    for name in names:
        if fold(name) in keywords.FIELDS or fold(name.split(" ")[0]) in keywords.SECTIONS:
            top.complain("fields", f"`{name}` is or starts with a keyword", "choose another name")
    return names


def _style(table: Table) -> Style:
    def file(key: str) -> Setting | None:
        return Setting(name, table.span(key)) if (name := table.text(key)) else None

    def colour(key: str, default: str) -> str:
        value = table.text(key, default).removeprefix("#").upper()
        if not re.fullmatch("[0-9A-F]{6}", value):
            table.complain(key, f"`{value}` is not a colour", f'write six hex digits: "#{default}"')
        return value

    plain = Style()
    accent, shade = colour("accent", plain.accent), colour("shade", plain.shade)
    return Style(file("logo"), file("word-template"), accent, shade)


def _scenarios(table: Table, recordings: Table) -> Scenarios:
    def amount(key: str, default: float) -> float:
        if not 0 <= (value := table.get(key, float, default)) <= 100_000:
            table.complain(key, f"`{key}` must lie between 0 and 100000")
        return value

    plain = Scenarios()
    columns = {name: text for name in RECORDING_COLUMNS if (text := recordings.text(name))}
    timeout = amount("timeout", plain.timeout)
    tolerance = amount("speed-tolerance", plain.speed_tolerance)
    lateness = amount("lateness", plain.lateness)
    return Scenarios(timeout, tolerance, columns, _recorder(recordings), lateness)


def _recorder(table: Table) -> dict[str, str]:
    stated = {
        "issue": table.choice("issue", RECORDER_ISSUES),
        "time-zone": table.text("time-zone"),
        "clock": table.choice("clock", ("UTC", "local")),
    }
    if zone := stated["time-zone"]:
        import zoneinfo

        # The list, because Windows and macOS would also open a name in the wrong letter case.
        zones = zoneinfo.available_timezones()
        if zone not in zones:
            hint = suggestion(zone, sorted(zones), 'write a name such as "Europe/Berlin"')
            table.complain("time-zone", f"`{zone}` is not a time zone", hint)
    elif stated["clock"]:
        table.complain("clock", "`clock` needs a `time-zone`", 'add time-zone = "Europe/Berlin"')
    return {key: value for key, value in stated.items() if value}


def _protocol_fields(protocol: Table) -> tuple[ProtocolField, ...]:
    fields: dict[str, ProtocolField] = {}
    for table in protocol.tables("fields"):
        name = table.text("name")
        if not re.fullmatch("[a-z][a-z0-9_]{0,29}", name) or name in fields:
            hint = "give each field a `name` of its own, in up to 30 small letters, digits and `_`"
            table.complain("name", f"`{name}` cannot name a protocol field", hint)
        label, heading = table.text("label", name), table.text("heading")
        kind = cast(BlankKind, table.choice("kind", get_args(BlankKind), "text"))
        fields[name] = ProtocolField(name, label, heading, kind, table.text("unit"))
    return tuple(fields.values())
