"""Loads the requirement lists, and keeps what was understood of each."""

from tcdsl.catalogue.files import Files, inside
from tcdsl.catalogue.list_entries import CODE, ListReading, Place, Reason, in_sheet
from tcdsl.catalogue.list_tables import read_csv_list
from tcdsl.catalogue.settings import RequirementList
from tcdsl.model import limits
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span, error
from tcdsl.model.link import Requirement


def load_requirements(
    files: Files, lists: tuple[RequirementList, ...], problems: list[Diagnostic]
) -> tuple[dict[str, Requirement], list[ListReading]]:
    """The requirements by their IDs, and the reading of each list. An ID counts once."""
    found: dict[str, Requirement] = {}
    places: dict[str, Place] = {}
    readings = []
    for source in lists:
        try:
            reading = _read(files, source)
        except InputError as failure:
            problems += failure.diagnostics
            continue
        problems += reading.problems
        counted = []
        for place, requirement in reading.requirements:
            id = requirement.id
            if id not in found:
                found[id], places[id] = requirement, place
                counted.append((place, requirement))
                continue
            reading.leave_out(place, Reason.REPEATED, f"{id} {requirement.text}")
            if found[id].text.split() != requirement.text.split():
                message = in_sheet(place, f"{id} is listed twice, with different texts")
                related = (Label(found[id].span, in_sheet(places[id], "first here")),)
                problems.append(error(CODE, requirement.span, message, "keep one", related))
        reading.requirements = counted
        reading.left_out.sort(key=lambda left_out: left_out.place)
        readings.append(reading)
    return found, readings


def _read(files: Files, source: RequirementList) -> ListReading:
    """The readers of XML are imported only for a list that needs them."""
    name = inside(source.file.value, source.file.span)
    data = files.read(name, limits.DOCUMENT_BYTES, source.file.span)
    reading = ListReading(name)
    hint = (
        "a list needs a header row with a column `ID`, or name the columns: "
        f'requirements = [{{ file = "{name}", id = "…", text = "…" }}]'
    )
    if name.lower().endswith((".reqif", ".reqifz")):
        from tcdsl.catalogue.reqif import read_reqif

        attributes = ", ".join(read_reqif(data, source, reading)) or "none"
        hint = (
            f'name the attributes: requirements = [{{ file = "{name}", id = "…", text = "…" }}]; '
            f"it has: {attributes}"
        )
    elif name.lower().endswith((".xlsx", ".xlsm", ".xls")):
        from tcdsl.catalogue.list_workbook import read_xlsx_list

        read_xlsx_list(data, source, reading)
    elif name.lower().endswith((".ods", ".xlsb")):
        message = "a list cannot be read in this format"
        raise InputError(error("file", Span(name), message, "save it as .xlsx"))
    else:
        read_csv_list(data, source, reading)
    if not reading.requirements:
        failure = error(CODE, Span(name), "no requirement was found in this list", hint)
        errors = [problem for problem in reading.problems if problem.severity == "error"]
        raise InputError(*errors, failure)
    return reading
