"""The first page, which is signed."""

from tcdsl.catalogue.git_state import TreeState
from tcdsl.model.verdicts import RequirementStatus, Status
from tcdsl.results.evidence import FileState
from tcdsl.trace.coverage import Tally
from tcdsl.version import __version__
from tcdsl.writers.document import Bar, Chart, Listing, Paragraph, Part, Signatures, toned
from tcdsl.writers.form.rows import show_date, split_label
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.dossier.facts import Facts, Row

_BEST_FIRST = tuple(reversed(RequirementStatus))
_LABEL_AND_VALUE = (1.3, 5)


def summary_page(facts: Facts) -> list[Part]:
    return [
        Paragraph(facts.labels["disclaimer"]),
        _campaign(facts),
        _chart(facts),
        _coverage(facts),
        _provenance(facts),
        Signatures(split_label(facts.labels["dossier-signers"])),
    ]


def _campaign(facts: Facts) -> Listing:
    labels = facts.labels
    applicable = [standing for standing in facts.standings.values() if not standing.exemption]
    passed = [standing for standing in applicable if standing.status.is_pass]
    files = [file for judged in facts.runs for file in judged.run.files]
    lacking = {file for file in files if file.state is not FileState.PRESENT}
    rows: list[Row] = [*words.campaign_facts(facts.campaign, labels)]
    share = f"{len(passed)} {labels['of']} {len(applicable)}"
    rows.append((toned(labels["cases-passed"], "label"), share))
    rows.append((toned(labels["evidence-lacking"], "label"), str(len(lacking))))
    if facts.progress.faults:
        rows.append((toned(labels["faults"], "label"), toned(_faults(facts), "bad")))
    if facts.dossier.deleted:
        rows.append((toned(labels["deleted-records"], "label"), "; ".join(facts.dossier.deleted)))
    return Listing((), _LABEL_AND_VALUE, tuple(rows), labels["summary"])


def _faults(facts: Facts) -> str:
    lines = []
    for fault in facts.progress.faults:
        text = words.flag_text(fault.flag, facts.labels)
        lines.append(f"{fault.case}: {text}" if fault.case else text)
    return "\n".join(dict.fromkeys(lines))


def _chart(facts: Facts) -> Chart:
    statuses = [standing.status for standing in facts.standings.values()]
    bars = []
    for status in Status:
        label = words.status_text(status, facts.labels)
        bars.append(Bar(label, statuses.count(status), words.STATUS_TONES[status]))
    return Chart(tuple(bars))


def _coverage(facts: Facts) -> Listing:
    rows = [_coverage_row(facts, tally) for tally in facts.coverage.tallies if not tally.esc_type]
    columns = ("source-specification", "in-list", *_BEST_FIRST, "share-passed")
    return facts.listing("coverage", dict.fromkeys(columns, 1), rows)


def _coverage_row(facts: Facts, tally: Tally) -> Row:
    """With a list, only the requirements in it count. Without one, the total is unknown."""
    counts = dict.fromkeys(_BEST_FIRST, 0)
    for covered in facts.coverage.requirements:
        if covered.specification == tally.specification and (covered.in_list or not tally.total):
            counts[facts.requirement_statuses[covered.id]] += 1
    shown = {status: str(count) for status, count in counts.items()}
    if not tally.total:
        unknown = facts.labels["unknown"]
        shown[RequirementStatus.UNTESTED] = unknown
        return (tally.specification, unknown, *shown.values(), unknown)
    # Rounded down, so that 100 means every one.
    percent = 100 * counts[RequirementStatus.PASSED] // tally.total
    return (tally.specification, str(tally.total), *shown.values(), f"{percent} %")


def _provenance(facts: Facts) -> Listing:
    labels = facts.labels
    git = facts.dossier.git
    if git.tree is TreeState.NO_GIT:
        commit, work_tree = labels["no-git"], labels["unknown"]
    else:
        commit = git.commit or labels["unknown" if git.tree is TreeState.UNKNOWN else "no-commit"]
        work_tree = f"{labels[git.tree]}: {git.detail}" if git.detail else labels[git.tree]
    tool = f"tcdsl {__version__}, {show_date(facts.dossier.day, facts.language)}"
    rows = (
        (toned(labels["commit"], "label"), commit),
        (toned(labels["work-tree"], "label"), work_tree),
        (toned(labels["tool"], "label"), tool),
    )
    return Listing((), _LABEL_AND_VALUE, rows, labels["provenance"])
