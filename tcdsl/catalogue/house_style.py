"""A catalogue's house style: its labels, colours, logo, protocol fields and templates."""

import tomllib
from dataclasses import dataclass, field
from functools import cache

from tcdsl.catalogue.files import Files, Folder
from tcdsl.catalogue.images import load_image
from tcdsl.catalogue.settings import ProtocolField, Setting, Settings, read_labels
from tcdsl.catalogue.toml_file import read_toml
from tcdsl.fonts import spell_out
from tcdsl.language.decoding import decode
from tcdsl.language.keywords import LANGUAGES
from tcdsl.model import limits
from tcdsl.model.case import Image
from tcdsl.model.diagnostic import Diagnostic, InputError, Span, error
from tcdsl.model.header_fields import PRINTED_FIELDS
from tcdsl.model.keys import STANDARD_FIELDS
from tcdsl.model.spelling import suggestion
from tcdsl.model.verdicts import Answer
from tcdsl.resources import TEMPLATES

Labels = dict[str, str]

REPLACEABLE = ("docx/header.xml.j2", "docx/footer.xml.j2", "site/case.html.j2")
"""Typst templates are not among them: Typst can fetch packages, and nothing can stop it."""
WORD_TEMPLATE = "templates/styles.docx"
LOGOS = ("templates/logo.svg", "templates/logo.png", "templates/logo.jpg")

_INDISPENSABLE = ("date", "tester", "remarks")


@cache
def builtin_labels(language: str) -> Labels:
    """Raises LookupError if a header field has no label."""
    labels = tomllib.loads((TEMPLATES / "labels" / f"{language}.toml").read_text(encoding="utf-8"))
    for name in PRINTED_FIELDS:
        if name not in labels:
            raise LookupError(f"templates/labels/{language}.toml lacks the header field {name}")
    return labels


@dataclass(frozen=True, slots=True)
class HouseStyle:
    title: str = ""
    labels: dict[str, Labels] = field(
        default_factory=lambda: {x: builtin_labels(x) for x in LANGUAGES}
    )
    accent: str = Settings().style.accent
    shade: str = Settings().style.shade
    logo: Image | None = None
    word_template: tuple[str, bytes] | None = None
    omitted: tuple[str, ...] = ()
    protocol_fields: tuple[ProtocolField, ...] = ()
    templates: dict[str, str] = field(default_factory=dict)

    @property
    def on_accent(self) -> str:
        """The colour of text on the accent colour."""
        red, green, blue = bytes.fromhex(self.accent)
        return "000000" if 299 * red + 587 * green + 114 * blue > 150_000 else "FFFFFF"


def load_style(files: Files, settings: Settings) -> HouseStyle:
    """Raises InputError with everything that is wrong with it."""
    problems: list[Diagnostic] = []
    labels = {language: _labels(files, settings, language, problems) for language in LANGUAGES}
    problems += _protocol_problems(settings)
    problems += _unknown_templates(files)
    if problems:
        raise InputError(*problems)
    style = settings.style
    logo = style.logo or _present(files, *LOGOS)
    word = style.word_template or _present(files, WORD_TEMPLATE)
    return HouseStyle(
        settings.title,
        labels,
        style.accent,
        style.shade,
        load_image(files, logo.value, logo.span) if logo else None,
        (word.value, files.read(word.value, limits.DOCUMENT_BYTES, word.span)) if word else None,
        tuple(name.value for name in settings.protocol_omit),
        settings.protocol_fields,
        {
            name: decode(files.read(path, limits.SOURCE_BYTES), path)
            for name in REPLACEABLE
            if files.exists(path := f"templates/{name}")
        },
    )


def _present(files: Files, *names: str) -> Setting | None:
    return next((Setting(name, Span(name)) for name in names if files.exists(name)), None)


def _labels(files: Files, settings: Settings, language: str, problems: list[Diagnostic]) -> Labels:
    labels = dict(builtin_labels(language))
    own: dict[str, Setting] = {}
    if files.exists(name := f"templates/labels/{language}.toml"):
        table = read_toml(files.read(name, limits.SOURCE_BYTES), name, versioned=False)
        own = read_labels(table)
        table.close()
    own |= settings.labels.get(language, {})
    for key, label in own.items():
        if key not in labels:
            hint = suggestion(key, labels, "the manual's page on forms lists the labels")
            problems.append(error("settings", label.span, f"there is no label `{key}`", hint))
        elif not label.value.strip() or spell_out(label.value) != label.value:
            message = "this label is empty, or has a character that no font can draw"
            problems.append(error("settings", label.span, message))
        labels[key] = label.value
    answers = [labels[key].casefold() for key in Answer]
    if len(set(answers)) < len(answers) and not problems:
        span = next(iter(own.values())).span
        problems.append(error("settings", span, "two answers have the same label"))
    return labels


def _protocol_problems(settings: Settings) -> list[Diagnostic]:
    problems = []
    for name in settings.protocol_omit:
        if name.value in _INDISPENSABLE:
            message = f"`{name.value}` cannot be omitted: a test run is judged by it"
            problems.append(error("settings", name.span, message))
        elif name.value not in STANDARD_FIELDS:
            hint = suggestion(name.value, STANDARD_FIELDS, "known: " + ", ".join(STANDARD_FIELDS))
            message = f"there is no protocol field `{name.value}`"
            problems.append(error("settings", name.span, message, hint))
    for own in settings.protocol_fields:
        if own.name in STANDARD_FIELDS:
            message = f"`{own.name}` is a standard protocol field already"
            problems.append(error("settings", Span("tcdsl.toml"), message, "choose another name"))
    return problems


def _unknown_templates(files: Files) -> list[Diagnostic]:
    """A template that is never used would leave its author wondering why nothing changes."""
    if not isinstance(files, Folder) or files.root / "templates" == TEMPLATES.resolve():
        return []
    known = [f"templates/{name}" for name in (*REPLACEABLE, "labels/de.toml", "labels/en.toml")]
    found = (path.relative_to(files.root).as_posix() for path in files.root.glob("templates/**/*"))
    return [
        error("settings", Span(name), "this template cannot be replaced", suggestion(name, known))
        for name in sorted(found)
        if name.endswith((".j2", ".typ", ".toml")) and name not in known
    ]
