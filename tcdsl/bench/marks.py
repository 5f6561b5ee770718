"""The `step` column of a recording: in which rows each section of the case lies."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from itertools import zip_longest

from tcdsl.bench.recording import Recording, Sample
from tcdsl.bench.scenario import Scenario
from tcdsl.bench.step_names import END, START, step_name
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.spelling import fold, suggestion

_KEEP_ZEROS = "write the word before the number, as in `step 3.10` or `Schritt 3.1`"


class Marks:
    """Sections are given by their index in the scenario, and rows by theirs in the recording.

    In a case without start conditions, `start` marks section -1. In one without an end state,
    `end` marks the section after the last.
    """

    def __init__(self, scenario: Scenario, recording: Recording) -> None:
        """Raises InputError if the column names an unknown step, or steps out of order."""
        self._row_count = len(recording.samples)
        self._sections: list[int] = []
        self._first_rows: list[int] = []
        indices = _indices_by_name(scenario)
        for row, sample in enumerate(recording.samples):
            if not sample.step:
                continue
            section = _section_named(sample, indices, recording.file)
            if section is None or section == self.last_section():
                continue
            if self._sections and section < self._sections[-1]:
                message = f"step `{sample.step}` follows a later step"
                hint = _KEEP_ZEROS if _twins(sample, indices) else None
                raise InputError(error("file", Span(recording.file, sample.line), message, hint))
            self._sections.append(section)
            self._first_rows.append(row)
        self._refuse_lost_zeros(recording, indices)
        self._marked = set(self._sections)
        self.last_in_column = self.last_section()
        self.starts_at_a_mark = indices["start"] in self._marked

    def _refuse_lost_zeros(self, recording: Recording, indices: Mapping[str, int]) -> None:
        """A spreadsheet makes 3.1 of 3.10. Only a next mark up to 3.10 shows that 3.1 is meant."""
        for row, following in zip_longest(self._first_rows, self._sections[1:]):
            sample = recording.samples[row]
            for twin in _twins(sample, indices):
                if following is None or following > indices[twin]:
                    message = f"`{sample.step}` may be step {twin}, whose zero a spreadsheet drops"
                    span = Span(recording.file, sample.line)
                    raise InputError(error("file", span, message, _KEEP_ZEROS))

    def add(self, rows: Mapping[int, int]) -> None:
        """Marks further sections, each by its first row. They must keep the order of the others."""
        marks = sorted({**rows, **self.rows()}.items())
        self._sections = [section for section, _ in marks]
        self._first_rows = [row for _, row in marks]
        self._marked = set(self._sections)

    def rows(self) -> dict[int, int]:
        """Returns the first row of each marked section."""
        return dict(zip(self._sections, self._first_rows, strict=True))

    def is_marked(self, section: int) -> bool:
        return section in self._marked

    def first_row(self) -> int | None:
        """Returns the row of the first mark."""
        return self._first_rows[0] if self._first_rows else None

    def last_section(self) -> int | None:
        return self._sections[-1] if self._sections else None

    def rows_of(self, section: int) -> range:
        """Returns the rows from the section's mark, or the last one before it, to the next mark."""
        following = bisect_right(self._sections, section)
        start, stop = 0, self._row_count
        if following > 0:
            start = self._first_rows[following - 1]
        if following < len(self._sections):
            stop = self._first_rows[following]
        return range(start, stop)

    def sole_section_at(self, row: int) -> int | None:
        """Returns the section whose mark the row lies under.

        Returns None before the first mark, and where the next mark skips a section.
        """
        following = bisect_right(self._first_rows, row)
        if following == 0:
            return None
        section = self._sections[following - 1]
        if section == self.last_in_column or self.is_marked(section + 1):
            return section
        return None


def _indices_by_name(scenario: Scenario) -> dict[str, int]:
    own = {fold(section.step): index for index, section in enumerate(scenario.sections)}
    start = dict.fromkeys(START, own.get(PRECONDITIONS, -1))
    end = dict.fromkeys(END, own.get(POSTCONDITIONS, len(own)))
    # Step 3 begins with 3.1.
    wholes: dict[str, int] = {}
    for name, index in own.items():
        for dot in re.finditer(r"\.", name):
            wholes.setdefault(name[: dot.start()], index)
    return wholes | start | end | own


def _twins(sample: Sample, indices: Mapping[str, int]) -> list[str]:
    """Returns the other steps that are the same number as a mark that is a bare number."""
    number = sample.step.replace(",", ".")
    if not re.fullmatch(r"[0-9]+\.[0-9]+", number):
        return []
    return [name for name in indices if re.fullmatch(re.escape(number) + "0+", name)]


def _section_named(sample: Sample, indices: Mapping[str, int], file: str) -> int | None:
    # A German spreadsheet saves the number 3.1 as 3,1.
    name = step_name(sample.step).replace(",", ".")
    if not name:
        return None
    if name not in indices:
        # A spreadsheet or a data frame may have made 3.0 of step 3.
        name = name.removesuffix(".0")
    if name not in indices:
        message = f"the case has no step `{sample.step}`"
        hint = suggestion(name, indices, "write a step's number, `start` or `end`")
        raise InputError(error("file", Span(file, sample.line), message, hint))
    return indices[name]
