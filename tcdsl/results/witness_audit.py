"""Repeats the comparisons that the records hold, each on the terms that it was made with."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

from tcdsl.catalogue.settings import Scenarios
from tcdsl.model.diagnostic import InputError
from tcdsl.results.evidence import EvidenceFolder, FileRole, FileState
from tcdsl.results.runs import Run
from tcdsl.results.witness import Uncovered, Witness
from tcdsl.results.witness_records import Comparison, Terms


class Recorder(Protocol):
    def witness(self, run: Run, terms: Terms) -> Witness: ...


OpenRecording = Callable[[bytes, str, Scenarios], Recorder]
"""Reads the bytes of a named recording. Raises InputError."""


def compared_again(
    runs: Sequence[Run], folder: EvidenceFolder, open_recording: OpenRecording
) -> list[Run]:
    """A recorded contradiction stays. So does all else where the recording is not at hand."""
    comparisons = [list(run.comparisons) for run in runs]
    # One recording after the other, since one can fill much of the memory.
    places: dict[object, list[tuple[int, int]]] = {}
    for index, run in enumerate(runs):
        for position, comparison in enumerate(run.comparisons):
            terms = comparison.terms
            read_as = (*terms.settings.columns.items(), *terms.settings.recorder.items())
            places.setdefault((terms.recording, read_as), []).append((index, position))
    for sharing in places.values():
        index, position = sharing[0]
        terms = comparisons[index][position].terms
        data = _bytes_of(terms, folder)
        if data is None:
            continue
        try:
            recorder = open_recording(data, terms.recording.name, terms.settings)
        except InputError:
            recorder = None
        for index, position in sharing:
            stored = comparisons[index][position]
            comparisons[index][position] = _repeated(stored, runs[index], recorder)
    return [run.compared(own) for run, own in zip(runs, comparisons, strict=True)]


def _bytes_of(terms: Terms, folder: EvidenceFolder) -> bytes | None:
    """A recording that is missing or altered is a fault of its runs already."""
    if folder.check(terms.recording, FileRole.ATTACHMENT).state is not FileState.PRESENT:
        return None
    return folder.read_recording(terms.recording.file)


def _repeated(stored: Comparison, run: Run, recorder: Recorder | None) -> Comparison:
    witness = Witness(stored.witness.recording, stored.terms.clock_offset, Uncovered.UNREADABLE)
    if recorder:
        witness = recorder.witness(run, stored.terms)
    if stored.witness.contradictions:
        witness = witness.after(stored.witness)
    return replace(stored, witness=witness)
