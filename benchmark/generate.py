"""Writes one made-up catalogue in the formats of tcdsl, TRLC, StrictDoc and pandoc.

python benchmark/generate.py FOLDER CASES
"""

import argparse
import shutil
from collections.abc import Iterator
from pathlib import Path

from made_up import Case, Catalogue, Step, made_up_catalogue

Files = Iterator[tuple[str, list[str]]]
"""The name and the lines of each."""

_TRLC_TYPES = """\
package Catalogue

type Requirement { wording String }
type Step {
  actions String [1 .. *]
  checkpoints String [1 .. *]
}
type Test_Case {
  title String
  goal String
  cites Requirement [1 .. *]
  procedure Step [1 .. *]
}"""


def write_catalogue(folder: Path, size: int) -> None:
    """Replaces the subfolders specs/, trlc/, sdoc/ and markdown/."""
    catalogue = made_up_catalogue(size)
    formats = {"specs": _tcdsl, "trlc": _trlc, "sdoc": _strictdoc, "markdown": _markdown}
    for subfolder, files_of in formats.items():
        shutil.rmtree(folder / subfolder, ignore_errors=True)
        (folder / subfolder).mkdir(parents=True)
        for name, lines in files_of(catalogue):
            (folder / subfolder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def _tcdsl(catalogue: Catalogue) -> Files:
    yield "tcdsl.toml", ['language = "de"', 'requirements = ["list.csv"]']
    yield "list.csv", ["id,text", *map(",".join, catalogue.requirements.items())]
    state = ["  Level: 2", "  Betriebsart: FS"]
    for case in catalogue.cases:
        lines = [f"Testfall {case.id}", f"  Titel: {case.title}", "  Version: 1.0", "  Baseline: 3"]
        lines += ["  Verfasser: Benchmark", f"  Testziel: {case.goal}"]
        lines += ["", "Startbedingungen", *state]
        for step in case.steps:
            first, *others = step.actions
            lines += ["", f"Schritt {step.number}", "  Fahrzeug:"]
            lines.append(f"    - {first} ({', '.join(step.cited)})")
            lines += [f"    - {action}" for action in others]
            lines.append("  Prüfpunkte DMI")
            lines += [f"    - {checkpoint}" for checkpoint in step.checkpoints]
        yield f"{case.id}.tc", [*lines, "", "Testende", *state]


def _trlc(catalogue: Catalogue) -> Files:
    yield "types.rsl", [_TRLC_TYPES]
    lines = ["package Catalogue"]
    for id, text in catalogue.requirements.items():
        lines.append(f'Requirement {id.replace(".", "_")} {{ wording = "{text}" }}')
    yield "list.trlc", lines
    for case in catalogue.cases:
        yield f"{case.id}.trlc", _trlc_case(case)


def _trlc_case(case: Case) -> list[str]:
    lines, names = ["package Catalogue"], []
    for step in case.steps:
        names.append(f"{case.id}_{step.number}")
        lines.append(f"Step {names[-1]} {{")
        for field, texts in (("actions", step.actions), ("checkpoints", step.checkpoints)):
            lines += [f"  {field} = [", *(f'    "{text}",' for text in texts), "  ]"]
        lines.append("}")
    lines += [f"Test_Case {case.id} {{", f'  title = "{case.title}"', f'  goal = "{case.goal}"']
    lines.append(f"  cites = [{', '.join(case.cited).replace('.', '_')}]")
    return [*lines, f"  procedure = [{', '.join(names)}]", "}"]


def _strictdoc(catalogue: Catalogue) -> Files:
    lines = ["[DOCUMENT]", "TITLE: Anforderungen"]
    for id, text in catalogue.requirements.items():
        lines += ["", "[REQUIREMENT]", f"UID: {id}", f"STATEMENT: {text}"]
    yield "list.sdoc", lines
    for case in catalogue.cases:
        lines = ["[DOCUMENT]", f"TITLE: {case.title}"]
        lines += ["", "[REQUIREMENT]", f"UID: {case.id}", f"STATEMENT: {case.goal}", "RELATIONS:"]
        for requirement in case.cited:
            lines += ["- TYPE: Parent", f"  VALUE: {requirement}"]
        for step in case.steps:
            lines += ["", "[REQUIREMENT]", f"UID: {case.id}.{step.number}"]
            lines += ["STATEMENT: >>>", *_two_lists(step), "<<<"]
        yield f"{case.id}.sdoc", lines


def _markdown(catalogue: Catalogue) -> Files:
    for case in catalogue.cases:
        lines = [f"# {case.title}", "", case.goal]
        for step in case.steps:
            lines += ["", f"## Schritt {step.number}", "", *_two_lists(step)]
        yield f"{case.id}.md", lines


def _two_lists(step: Step) -> list[str]:
    """Reads the same as Markdown and as reStructuredText."""
    actions = [f"- {action}" for action in step.actions]
    checkpoints = [f"- {checkpoint}" for checkpoint in step.checkpoints]
    return ["Fahrzeug:", "", *actions, "", "Prüfpunkte DMI:", "", *checkpoints]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", type=int)
    arguments = parser.parse_args()
    write_catalogue(arguments.folder, arguments.cases)
