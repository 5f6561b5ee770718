"""The `[statement]` table of a campaign: what the applicant knows for the ESC statement."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from tcdsl.catalogue.toml_file import Table
from tcdsl.model.spelling import suggestion
from tcdsl.trace.coverage import same_type


@dataclass(frozen=True, slots=True)
class Statement:
    """What is not stated is empty, and becomes a blank in the draft."""

    number: str = ""
    applicant: str = ""
    applicant_address: str = ""
    subsystem: str = ""
    identification: str = ""
    published_types: dict[str, str] = field(default_factory=dict)
    """The Agency's identifier of each ESC type, by `same_type` of the catalogue's."""
    notified_body: str = ""
    notified_body_number: str = ""
    notified_body_address: str = ""
    reports: tuple[str, ...] = ()
    conditions: str = ""
    ic_statements: tuple[str, ...] = ()
    former_statement: bool | None = None
    former_statement_number: str = ""
    day: date | None = None
    signatory: str = ""


def read_statement(table: Table, types: Collection[str]) -> Statement:
    """`types` are those of the catalogue. What is wrong is added to the table's complaints."""
    published = table.table("esc-types")
    for name in published.values:
        if same_type(name) not in map(same_type, types):
            published.complain(name, f"no case has the ESC type `{name}`", suggestion(name, types))
    former = table.get("former-statement", bool, False)
    former_number = table.text("former-statement-number")
    is_former_stated = "former-statement" in table.values or bool(former_number)
    day = table.get("date", date, date.min)
    return Statement(
        number=table.text("number"),
        applicant=table.text("applicant"),
        applicant_address=table.text("applicant-address"),
        subsystem=table.text("subsystem"),
        identification=table.text("identification"),
        published_types={same_type(name): id for name, id in published.all_of(str, "").items()},
        notified_body=table.text("notified-body"),
        notified_body_number=table.text("notified-body-number"),
        notified_body_address=table.text("notified-body-address"),
        reports=table.texts("reports"),
        conditions=table.text("conditions"),
        ic_statements=table.texts("ic-statements"),
        former_statement=(former or bool(former_number)) if is_former_stated else None,
        former_statement_number=former_number,
        day=None if day == date.min else day,
        signatory=table.text("signatory"),
    )
