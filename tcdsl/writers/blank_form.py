"""The blank form that a returned one is compared with, if it does not tell its own wording."""

from collections.abc import Callable
from dataclasses import replace

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.handout import Handout
from tcdsl.writers.form.model import Form, without_step_notes
from tcdsl.writers.form.rows import build_form


def write_blank_form(
    handout: Handout, style: HouseStyle, ending: str, step_notes: bool = True
) -> bytes:
    """The form as `build` writes it today, in the format that has this ending.

    Without `step_notes` its steps have no blanks for time and remark, like those of format 1.
    """
    write: Callable[[Form, HouseStyle], bytes]
    if ending == ".docx":
        from tcdsl.writers.docx.protocol import write_docx as write
    elif ending == ".xlsx":
        from tcdsl.writers.xlsx.checklist import write_xlsx as write
    elif ending == ".pdf":
        from tcdsl.writers.pdf.fillable import write_pdf_form as write
    else:
        raise NotImplementedError(f"no form that can be filled in ends in {ending}")
    style = handout.style(style)
    figures = tuple(figure for figure in handout.case.figures if figure.image)
    case = replace(handout.case, figures=figures)
    form = build_form(case, style, handout.campaign)
    return write(form if step_notes else without_step_notes(form), style)
