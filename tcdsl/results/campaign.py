"""`campaigns/NAME.toml`: one vehicle and the cases that it must pass."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from tcdsl.catalogue.files import Folder
from tcdsl.catalogue.toml_file import Table, read_toml
from tcdsl.checks.inspection import Inspection
from tcdsl.model import limits
from tcdsl.model.case import Case
from tcdsl.model.diagnostic import UsageError
from tcdsl.model.keys import CLOSING, STANDARD_FIELDS, protocol_key
from tcdsl.model.spelling import suggestion
from tcdsl.model.walk import features_of
from tcdsl.results.statement import Statement, read_statement
from tcdsl.trace.coverage import esc_types_of, same_type


@dataclass(frozen=True, slots=True)
class Exemption:
    reason: str
    """The key of its label."""
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Campaign:
    name: str
    title: str = ""
    vehicle: str = ""
    configuration: str = ""
    esc_types: tuple[str, ...] = ()
    cases: tuple[str, ...] = ()
    features: dict[str, bool] = field(default_factory=dict)
    known: dict[str, str] = field(default_factory=dict)
    """Protocol fields that are the same in every run, by key."""
    sample: bool = False
    statement: Statement = field(default_factory=Statement, repr=False)
    """No form shows it, so it is no part of a build's keys."""

    def selects(self, case: Case) -> bool:
        """A campaign that names neither cases nor ESC types selects every case."""
        if not self.cases and not self.esc_types:
            return True
        if case.id in self.cases:
            return True
        wanted = {same_type(name) for name in self.esc_types}
        return any(same_type(name) in wanted for name in esc_types_of(case))

    def exemption(self, case: Case) -> Exemption | None:
        """Why the case does not apply; None if it does."""
        if case.status == "withdrawn":
            return Exemption("withdrawn")
        if not self.selects(case):
            return Exemption("not-selected", ", ".join(esc_types_of(case)))
        labels = [
            condition.label for condition in case.not_for if self.features.get(condition.feature)
        ]
        return Exemption("not-for", ", ".join(labels)) if labels else None


DEFAULT = Campaign("default")
"""Every case, and no vehicle."""


def campaign_names(folder: Folder) -> list[str]:
    """With `default` if it has runs, or if there is no other."""
    names = sorted(path.stem for path in folder.root.glob("campaigns/*.toml"))
    has_runs = any(folder.root.glob(f"results/{DEFAULT.name}/*.toml"))
    if DEFAULT.name not in names and (has_runs or not names):
        names.append(DEFAULT.name)
    return names


def load_campaign(inspection: Inspection, name: str | None) -> Campaign:
    """Raises UsageError if there is none of that name, and InputError if its file is wrong."""
    folder = inspection.location.folder()
    settings, cases = inspection.catalogue.settings, inspection.catalogue.cases()
    names = sorted(path.stem for path in folder.root.glob("campaigns/*.toml"))
    name = name or DEFAULT.name
    if name not in names or not re.fullmatch(r"\w[\w .+-]*", name):
        if name == DEFAULT.name:
            return DEFAULT
        hint = suggestion(name, names, f"there are: {', '.join(names) or 'none'}")
        # Notepad adds `.txt`, and Windows' Explorer hides it.
        for path in sorted(folder.root.glob("campaigns/*")):
            if path.name.lower() == f"{name}.toml.txt".lower():
                hint = f"take `.txt` off the name of campaigns/{path.name}"
            elif path.name.lower() == f"{name}.txt".lower():
                hint = f"rename campaigns/{path.name} so that it ends in `.toml`, not `.txt`"
        raise UsageError(f"there is no campaigns/{name}.toml; {hint}")
    file = f"campaigns/{name}.toml"
    top = read_toml(folder.read(file, limits.SOURCE_BYTES), file)
    vehicle, configuration = top.text("vehicle"), top.text("configuration")
    if not vehicle:
        top.complain("vehicle", "the campaign names no vehicle", 'add `vehicle = "…"`')
    fields = {*STANDARD_FIELDS, *(own.name for own in settings.protocol_fields)} - set(CLOSING)
    protocol, features = top.table("protocol"), top.table("features")
    known = {"onboard": ", ".join(filter(None, (vehicle, configuration)))}
    known |= {name: text for name in sorted(fields) if (text := protocol.text(name))}
    campaign = Campaign(
        name,
        top.text("title"),
        vehicle,
        configuration,
        top.texts("esc-types"),
        top.texts("cases"),
        features.all_of(bool, False),
        {protocol_key(name): text for name, text in known.items()},
        top.get("sample", bool, False),
        read_statement(
            top.table("statement"), {name for case in cases for name in esc_types_of(case)}
        ),
    )
    _check_against(cases, campaign, top, features)
    top.close()
    return campaign


def _check_against(cases: Sequence[Case], campaign: Campaign, top: Table, features: Table) -> None:
    ids = [case.id for case in cases]
    for id in campaign.cases:
        if id not in ids:
            top.complain("cases", f"there is no case `{id}`", suggestion(id, ids))
    types = {name for case in cases for name in esc_types_of(case)}
    for name in campaign.esc_types:
        if same_type(name) not in map(same_type, types):
            top.complain("esc-types", f"no case has the ESC type `{name}`", suggestion(name, types))
    used = {case.id: features_of(case) for case in cases}
    anywhere = {name for names in used.values() for name in names}
    for name in sorted(campaign.features.keys() - anywhere):
        features.complain(
            name, f"no case uses the feature `{name}`", suggestion(name, anywhere, "remove it")
        )
    selected = [case for case in cases if campaign.selects(case) and case.status != "withdrawn"]
    users = {name: case.id for case in reversed(selected) for name in used[case.id]}
    for name in sorted(users.keys() - campaign.features.keys()):
        message = (
            f"the campaign does not say whether the vehicle has `{name}`, which {users[name]} asks"
        )
        top.complain("features", message, f'under [features], add `"{name}" = true` or `false`')
