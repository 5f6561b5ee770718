"""The file in which a user says how a catalogue's documents are laid out."""

import re
from dataclasses import dataclass, field

from tcdsl.catalogue.toml_file import Table, read_toml
from tcdsl.importer.recognition.tables.roles import AMBIGUOUS, Role, key_of, listed_role
from tcdsl.model.diagnostic import Span

ROLES = tuple(role.value for role in Role if role not in AMBIGUOUS)
AUTO = "auto"
CASE_SPLITS = (AUTO, "row", "column", "table", "document")
STEP_SPLITS = (AUTO, "row", "line", "number", "shared")
RESULT_PLACES = (AUTO, "last step", "last item", "wording")
_PLACES = {
    "{id}": r"(?P<id>[^\s\d]*\d[\w.-]*(?<![.-]))(?![^\W_]|[.-][0-9])",
    "{title}": r"(?P<title>.*)",
    "{text}": r"(?P<text>.*)",
    "{n}": r"[0-9]+(?![0-9])",
}
_END_OF_A_NUMBER = r"(?!\.[0-9])[.)]?"


@dataclass(frozen=True, slots=True)
class Wanted:
    """Something that a line of the mapping expects to find in a document."""

    setting: str
    value: str | int
    span: Span
    pattern: re.Pattern[str] | None = None


@dataclass(frozen=True, slots=True)
class Mapping:
    heads: dict[str, Role] = field(default_factory=dict)
    positions: dict[int, Role] = field(default_factory=dict)
    """By the index of the column, from 0."""
    labels: dict[str, Role] = field(default_factory=dict)
    skipped_numbers: frozenset[int] = frozenset()
    skipped_texts: frozenset[str] = frozenset()
    has_heads: bool = True
    cases: str = AUTO
    steps: str = AUTO
    heading_levels: frozenset[int] = frozenset()
    heading_patterns: tuple[re.Pattern[str], ...] = ()
    text: Role | None = None
    """The role of what stands under a case's heading with no label."""
    separators: tuple[str, ...] = ()
    start: str = ""
    end: str = ""
    wanted: tuple[Wanted, ...] = ()
    results: str = AUTO
    not_labels: frozenset[str] = frozenset()

    @property
    def has_headings(self) -> bool:
        return bool(self.heading_levels or self.heading_patterns)

    @property
    def lists_cases(self) -> bool:
        """Whether each row is a case; a table with a case in each column is turned first."""
        return self.cases in ("row", "column")

    def names(self, head: str) -> bool:
        """Whether the user has given this head a role."""
        return key_of(head) in self.heads

    def head_role(self, text: str) -> Role | None:
        return self.heads.get(key_of(text)) or listed_role(text)

    def label_role(self, text: str) -> Role | None:
        if self.denies(text):
            return None
        return self.labels.get(key_of(text)) or listed_role(text)

    def denies(self, label: str) -> bool:
        """Whether the user has said that this word is no label."""
        return bool(self.not_labels) and key_of(label) in self.not_labels


def read_mapping(data: bytes, file: str) -> Mapping:
    """Raises InputError with every key and value that is wrong."""
    top = read_toml(data, file)
    columns = top.table("columns")
    heads, positions, wanted = {}, {}, []
    for name, role in _roles_in(columns).items():
        if not (name.isascii() and name.isdigit()):
            heads[key_of(name)] = role
            wanted.append(Wanted("columns", name, columns.span(name)))
        elif len(name) < 5 and int(name) > 0:
            positions[int(name) - 1] = role
            wanted.append(Wanted("columns", int(name), columns.span(name)))
        else:
            columns.complain(name, f"there is no column {name}", "the first column is 1")
    labels = top.table("labels")
    wanted += (Wanted("labels", name, labels.span(name)) for name in labels.values)
    not_labels = top.texts("not_labels")
    wanted += (Wanted("not_labels", name, top.span("not_labels")) for name in not_labels)
    skipped = top.raw_list("skip")
    if any(type(entry) not in (int, str) for entry in skipped):
        top.complain("skip", "`skip` must list numbers of tables, or texts in quotes")
    headings = top.raw_list("headings")
    if any(type(entry) not in (int, str) for entry in headings):
        top.complain("headings", "`headings` must list levels of headings, or patterns in quotes")
    patterns = {entry: _heading_pattern(entry, top) for entry in headings if isinstance(entry, str)}
    start, end = top.text("start"), top.text("end")
    listed = {"skip": skipped, "headings": headings, "start": [start], "end": [end]}
    for setting, entries in listed.items():
        for entry in entries:
            if entry != "" and isinstance(entry, int | str):
                pattern = patterns.get(str(entry)) if setting == "headings" else None
                wanted.append(Wanted(setting, entry, top.span(setting), pattern))
    has_text = any("text" in pattern.groupindex for pattern in patterns.values())
    text = top.choice("text", ROLES, Role.ACTION.value if has_text else "")
    mapping = Mapping(
        heads,
        positions,
        {key_of(name): role for name, role in _roles_in(labels).items()},
        frozenset(entry for entry in skipped if isinstance(entry, int)),
        frozenset(key_of(entry) for entry in skipped if isinstance(entry, str)) - {""},
        top.get("heads", bool, True),
        top.choice("cases", CASE_SPLITS, AUTO),
        top.choice("steps", STEP_SPLITS, AUTO),
        frozenset(entry for entry in headings if isinstance(entry, int)),
        tuple(patterns.values()),
        Role(text) if text else None,
        top.texts("separators"),
        key_of(start),
        key_of(end),
        tuple(wanted),
        top.choice("results", RESULT_PLACES, AUTO),
        frozenset(map(key_of, not_labels)) - {""},
    )
    if not mapping.has_heads and Role.ACTION not in positions.values():
        hint = 'name it by its number under [columns], such as 2 = "action"'
        top.complain("heads", "with no heads, the column of the action is unknown", hint)
    top.close()
    return mapping


def _heading_pattern(written: str, top: Table) -> re.Pattern[str]:
    """A TODO prints `|` between the cells of a row, so that counts as a space."""
    parts = re.split(r"(\{[^{}]*\})", written.replace("|", " ").strip())
    places = [place for place in parts[1::2] if place != "{n}"]
    if set(places) <= {"{text}"} or len(set(places) & set(_PLACES)) < len(places):
        message = f"`{written}` must have `{{id}}` or `{{title}}`, each at most once"
        top.complain("headings", message, 'write it like "Trial {id}: {title}"')
        return re.compile("")
    if "{text}" in places and parts[-2:] != ["{text}", ""]:
        top.complain("headings", f"`{{text}}` must stand last in `{written}`")
    pieces = [_PLACES.get(part) or r"\s*".join(map(re.escape, part.split(" "))) for part in parts]
    for at, part in enumerate(parts):
        # `2.{n}` is not the start of `2.1.1`.
        if part == "{n}" and parts[at + 1 : at + 3] != [".", "{n}"]:
            pieces[at] += _END_OF_A_NUMBER
    return re.compile("".join(pieces), re.IGNORECASE)


def _roles_in(table: Table) -> dict[str, Role]:
    found = {}
    for name in table.values:
        role = table.choice(name, ROLES)
        if not key_of(name):
            table.complain(name, f"`{name}` has no letter or digit", "use the column's number")
        elif role:
            found[name] = Role(role)
    return found
