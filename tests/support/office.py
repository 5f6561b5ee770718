"""A campaign office in a folder: it hands out checklists, takes them back, and decides."""

import io
import re
from contextlib import chdir, redirect_stderr, redirect_stdout
from typing import NamedTuple

import openpyxl

from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.cli.main import main
from tcdsl.commands.witness import DayRecording
from tcdsl.results.campaign import load_campaign
from tcdsl.results.handout import handout_of
from tcdsl.results.ledger import open_ledger
from tcdsl.results.reading import FormReader
from tcdsl.results.standing import progress_of
from tcdsl.writers.blank_form import write_blank_form
from tcdsl.writers.reports.dossier_words import flag_text
from tests.support.catalogues import write
from tests.support.filling import fill_xlsx

CASE = """testcase T
  title: Halt
  version: 1.0
  goal: The train halts.
step 1
  - approaches
  check DMI
    mode: FS
step 2
  - brakes (REQ.001.1)
  check DMI
    - The symbol appears
    - A sound is heard
    record t [s] max. 5: Delay
"""
FILES = {
    "tcdsl.toml": 'language = "en"\nrequirements = ["l.csv"]\n',
    "l.csv": "id,text\nREQ.001.1,It halts.\n",
    "t.tc": CASE,
    "campaigns/c.toml": 'vehicle = "Loco A"\nconfiguration = "SW 4.2"\n',
}
OK = {"s1": "ok", "s2": "ok", "rec_t": 2, "result": "ok"}
OK |= {"p_date": "2026-03-02", "p_start": "10:00", "p_end": "10:30", "p_tester": "Team 1"}
NOK = OK | {"s2": "nok", "result": "nok", "p_remarks": "No symbol"}


class Said(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def id(self):
        """That of the first run that was collected."""
        return re.search(r"this is run (\w+)", self.err)[1]

    @property
    def notes(self):
        """What `collect` says under its runs."""
        return [
            line[2:]
            for line in self.err.split("\nwarning")[0].splitlines()
            if line.startswith("  ")
        ]


class Office:
    def __init__(self, folder, files=FILES):
        self.folder = write(folder, files)
        self._returned = 0

    def run(self, *arguments):
        out, err = io.StringIO(), io.StringIO()
        with chdir(self.folder), redirect_stdout(out), redirect_stderr(err):
            status = main([str(argument) for argument in arguments])
        return Said(status, out.getvalue().replace("\\", "/"), err.getvalue().replace("\\", "/"))

    def edit(self, name, old, new):
        path = self.folder / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_bytes(text.replace(old, new).encode())

    def blank(self, campaign="c", case="T"):
        """The checklist as `build` would write it now."""
        inspection = inspect(locate([self.folder]))
        (found,) = [each for each in inspection.cases if each.id == case]
        handout = handout_of(found, load_campaign(inspection, campaign), inspection.style)
        return write_blank_form(handout, inspection.style, ".xlsx")

    def fill(self, answers, blank=None, beside=None):
        """Returns the file's name. None takes an answer away; `beside` is typed next to step 2."""
        self._returned += 1
        target = self.folder / f"run{self._returned}.xlsx"
        given = {key: value for key, value in answers.items() if value is not None}
        fill_xlsx(io.BytesIO(blank or self.blank()), target, given)
        if beside:
            workbook = openpyxl.load_workbook(target)
            row = next(row for row in workbook.active if row[3].value == "s2")
            workbook.active.cell(row[0].row, 26, beside)
            workbook.save(target)
        return target.name

    def collect(self, answers, *arguments, **how):
        return self.run("collect", self.fill(answers, **how), *arguments)

    def decide(self, kind, *runs):
        return self.run("decide", kind, *runs, "--by", "Office", "--reason", "As agreed")

    def progress(self, campaign="c", thorough=True):
        inspection = inspect(locate([self.folder]))
        reader = FormReader(inspection, write_blank_form, DayRecording if thorough else None)
        ledger = open_ledger(reader, load_campaign(inspection, campaign), thorough=thorough)
        catalogue = inspection.catalogue
        settings = catalogue.settings.scenarios
        return progress_of(ledger, inspection.cases, catalogue.requirements, settings=settings)

    def row(self, campaign="c", case="T"):
        """The case's status and its faults. The site's quick look must agree with the dossier's."""
        rows = set()
        for thorough in (True, False):
            standing = self.progress(campaign, thorough).standings[case]
            faults = [flag_text(flag, builtin_labels("en")) for flag in standing.faults]
            rows.add(without_hashes(" | ".join([standing.status, *faults])))
        (row,) = rows
        return row

    def only(self, pattern):
        (path,) = self.folder.glob(pattern)
        return path


def without_hashes(text):
    return re.sub(r"(?<![0-9a-z])[0-9a-f]{8}(_[0-9a-f]{4})?(?![0-9a-z])", "#", text)
