"""A draft of the ESC statement, with the fields of Appendix C.1 of the CCS TSI."""

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.esc_types import CheckResult, EscType, TypeResult
from tcdsl.trace.coverage import same_type
from tcdsl.version import __version__
from tcdsl.writers.document import Document, Heading, Listing, Paragraph, Part, toned
from tcdsl.writers.form.rows import show_date
from tcdsl.writers.reports.dossier.checks import conditions_listing, reservations, types_listing
from tcdsl.writers.reports.dossier.facts import Dossier, Facts, Row

BLANK = "…" * 24
_UNTICKED = "☐"


def statement_document(dossier: Dossier, style: HouseStyle, language: str) -> Document:
    facts = Facts(dossier, style, language)
    labels = facts.labels
    conditions = conditions_listing(facts)
    parts: list[Part] = [
        Paragraph(labels["statement-notice"]),
        Paragraph(labels["statement-declaration"], keep=True),
        _fields(facts),
        Heading(labels["statement-summary"], new_page=True),
        Paragraph(labels["types-method"], keep=True),
        types_listing(facts),
        *_open_points(facts),
        Heading(labels["conditions"]),
        conditions if conditions.rows else Paragraph(labels["no-conditions"]),
        Paragraph(labels["statement-enclosures"]),
    ]
    day = facts.dossier.day
    return Document(
        title=labels["statement"],
        language=facts.language,
        date=day,
        head=facts.head,
        parts=tuple(parts),
        mark=" · ".join(filter(None, (facts.mark, labels["draft"].upper()))),
        foot=(f"tcdsl {__version__}", show_date(day, facts.language)),
    )


def fields_with_blanks(facts: Facts) -> list[str]:
    """The label of each field that the campaign has yet to complete."""
    return [facts.labels[key] for key, text in _entries(facts).items() if _is_incomplete(text)]


def _is_incomplete(entry: str) -> bool:
    return BLANK in entry or _UNTICKED in entry


def _fields(facts: Facts) -> Listing:
    labels, entries = facts.labels, _entries(facts)
    entries["statement-signature"] += f"\n\n{labels['signature']}: {BLANK}"
    rows: list[Row] = []
    for number, (key, text) in enumerate(entries.items(), 1):
        rows.append((toned(str(number), "label"), toned(labels[key], "label"), text))
    head = (labels["number"], labels["statement-field"], labels["statement-entry"])
    return Listing(head, (0.4, 3, 7), tuple(rows))


def _entries(facts: Facts) -> dict[str, str]:
    """By the key of each field's label. Without the line to sign on, which is always blank."""
    labels, campaign = facts.labels, facts.campaign
    statement = campaign.statement

    def lines(**texts: str) -> str:
        named = (f"{labels[key.replace('_', '-')]}: {text or BLANK}" for key, text in texts.items())
        return "\n".join(named)

    return {
        "statement-number": statement.number or BLANK,
        "applicant": lines(business_name=statement.applicant, address=statement.applicant_address),
        "subsystem": lines(
            name=statement.subsystem or campaign.vehicle,
            configuration=campaign.configuration,
            identification=statement.identification,
        ),
        "statement-types": _types(facts),
        "notified-body": lines(
            business_name=statement.notified_body,
            registration_number=statement.notified_body_number,
            address=statement.notified_body_address,
        ),
        "statement-reports": "\n".join(statement.reports) or BLANK,
        "statement-conditions": _conditions(facts),
        "ic-statements": "\n".join(statement.ic_statements) or BLANK,
        "former-statement": _former_statement(facts),
        "statement-date": statement.day.strftime("%d/%m/%Y") if statement.day else BLANK,
        "statement-signature": lines(signatory=statement.signatory),
    }


def _types(facts: Facts) -> str:
    """Only a type with nothing open is named as one that the statement is for."""
    labels = facts.labels
    claimed, not_shown = [], []
    for esc_type in facts.esc_types:
        if not esc_type.name:
            continue
        if esc_type.result is TypeResult.NOT_SHOWN:
            not_shown.append(
                f"{labels['not-covered']}: {esc_type.name} – {labels['type-not-shown']}"
            )
        else:
            result = labels[f"type-{esc_type.result}"] + reservations(facts, esc_type)
            claimed.append(f"{_identifier(facts, esc_type)} – {result}")
    return "\n".join([*(claimed or [labels["none"]]), *not_shown])


def _identifier(facts: Facts, esc_type: EscType) -> str:
    published = facts.campaign.statement.published_types.get(same_type(esc_type.name))
    return published or f"{esc_type.name} ({facts.labels['as-published']}: {BLANK})"


def _conditions(facts: Facts) -> str:
    reference = facts.campaign.statement.conditions or BLANK
    numbers = [deviation.number for deviation in facts.deviations if deviation.condition]
    if not numbers:
        return reference
    return f"{reference}\n{facts.labels['conditions-below']}: {', '.join(numbers)}"


def _former_statement(facts: Facts) -> str:
    labels, statement = facts.labels, facts.campaign.statement
    if statement.former_statement is None:
        return f"{_UNTICKED} {labels['yes']}    {_UNTICKED} {labels['no']}"
    if not statement.former_statement:
        return labels["no"]
    return f"{labels['yes']}: {statement.former_statement_number or BLANK}"


def _open_points(facts: Facts) -> list[Part]:
    """What keeps each type from being shown, and which checks did not pass as specified."""
    labels = facts.labels
    parts: list[Part] = []
    for esc_type in facts.esc_types:
        named = {
            "open-checks": _cases(esc_type, CheckResult.OPEN),
            "open-deviations": [deviation.number for deviation in esc_type.open_deviations],
            "check-not-as-specified": _cases(esc_type, CheckResult.NOT_AS_SPECIFIED),
        }
        texts = [f"{labels[key]}: {', '.join(names)}" for key, names in named.items() if names]
        if esc_type.name and esc_type.count(CheckResult.NOT_REQUIRED) == len(esc_type.checks):
            texts.append(f"{labels['required-checks']}: 0")
        faulty = [
            c.standing for c in esc_type.checks if c.standing.faults and not c.standing.exemption
        ]
        if faulty:
            texts.append(f"{labels['faults']}: {', '.join(each.case.id for each in faulty)}")
        if texts:
            parts.append(Paragraph(f"{esc_type.name or labels['no-type']} – {'; '.join(texts)}"))
    return parts


def _cases(esc_type: EscType, result: CheckResult) -> list[str]:
    return [check.standing.case.id for check in esc_type.checks if check.result is result]
