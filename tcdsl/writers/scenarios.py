"""A pytest module for each case, whose steps skip until someone binds them."""

import re

from tcdsl.model.case import Case
from tcdsl.model.keys import step_key
from tcdsl.writers.templating import render


def write_scenario(case: Case) -> dict[str, bytes]:
    steps = [(step_key(step.number)[1:], step.number) for step in case.steps]
    module = render("scenarios/module.py.j2", name=case.name, steps=steps)
    stem = re.sub(r"\W", "_", case.name)
    return {f"test_{stem}.py": module.encode()}
