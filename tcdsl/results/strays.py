"""Runs in folders of `results/` that no campaign owns. Any of them might be this vehicle's nok."""

from contextlib import suppress

from tcdsl.catalogue.files import Folder
from tcdsl.model.diagnostic import InputError
from tcdsl.model.keys import RESULT
from tcdsl.model.verdicts import VERDICT_OF_ANSWER
from tcdsl.results.evidence import EvidenceFolder
from tcdsl.results.records import load_records
from tcdsl.results.runs import Run


def stray_runs(folder: Folder, campaign: str) -> dict[str, list[str]]:
    """By the name of their folder, each as its case, date and verdict.

    A run whose form was also collected into a campaign is no stray. A folder whose records cannot
    be read is given by its path.
    """
    owned = {path.stem for path in folder.root.glob("campaigns/*.toml")} | {campaign}
    names = {path.parent.name for path in folder.root.glob("results/*/*.toml")}
    if names <= owned:
        return {}
    collected: set[tuple[str, str]] = set()
    for name in names & owned:
        # A fault in another vehicle's files must not stand in the way.
        with suppress(InputError):
            collected.update(map(_origin, _runs_in(folder, name)))
    strays = {}
    for name in sorted(names - owned):
        try:
            runs = [run for run in _runs_in(folder, name) if _origin(run) not in collected]
        except InputError:
            strays[name] = [f"results/{name}"]
            continue
        if runs:
            strays[name] = [_described(run) for run in runs]
    return strays


def _runs_in(folder: Folder, name: str) -> list[Run]:
    return [record.run for record in load_records(EvidenceFolder(folder, name))]


def _origin(run: Run) -> tuple[str, str]:
    return run.source.sha256, run.case


def _described(run: Run) -> str:
    verdicts = [VERDICT_OF_ANSWER.get(tick, tick) for tick in run.ticks(RESULT)]
    return " ".join(filter(None, [run.case, str(run.date or ""), *verdicts]))
