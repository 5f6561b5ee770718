"""`trace/`: the links between requirements and steps, in both directions."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle, Labels
from tcdsl.catalogue.list_entries import ListReading, Reason
from tcdsl.model.link import Link, LinkKind
from tcdsl.trace.coverage import GAP, GRADES, Coverage, Covered, Tally
from tcdsl.writers.document import Cell, Document, Heading, Listing, Paragraph, Part, toned
from tcdsl.writers.form.rows import place_name

GRADE_TONES = {
    GAP: "bad",
    "mentioned": "bad",
    "listed": "open",
    "partly": "remark",
    "tested": "good",
}


def write_links_csv(links: Iterable[Link]) -> bytes:
    writer = csv.writer(text := io.StringIO())
    writer.writerow(("requirement", "position", "testcase", "version", "step", "kind"))
    writer.writerows(
        dict.fromkeys((x.requirement, x.position, x.case, x.version, x.step, x.kind) for x in links)
    )
    return text.getvalue().encode()


def matrix_document(
    coverage: Coverage,
    style: HouseStyle,
    language: str,
    day: date,
    lists: Sequence[ListReading] = (),
    *,
    for_filtering: bool,
) -> Document:
    """In print a row has all the links of a case; for filtering, each link has its own."""
    labels = style.labels[language]
    parts = (
        Heading(labels["coverage"]),
        Paragraph(labels["coverage-method"], keep=True),
        tally_listing(coverage.tallies, labels),
        Heading(labels["by-requirement"]),
        (_requirement_columns if for_filtering else _requirement_rows)(coverage, labels),
        Heading(labels["by-case"]),
        (_link_rows if for_filtering else _case_rows)(coverage, labels),
        *_list_parts(lists, labels),
    )
    return Document(labels["matrix"], language, day, style.title or labels["catalogue"], parts)


def _list_parts(lists: Sequence[ListReading], labels: Labels) -> list[Part]:
    """For each list, how many requirements were read; then all that was left out, and why."""
    if not lists:
        return []

    def why(reason: Reason) -> str:
        return labels[f"left-out-{reason}"]

    totals, details = [], []
    for reading in lists:
        counts = Counter(left_out.reason for left_out in reading.left_out)
        reasons = "\n".join(f"{why(reason)}: {count}" for reason, count in counts.items())
        totals.append((reading.file, str(len(reading.requirements)), reasons or "–"))
        for place, reason, text in reading.left_out:
            details.append((reading.file, place.sheet, str(place.line), why(reason), text))
    head = tuple(labels[key] for key in ("list-file", "list-read", "left-out"))
    parts: list[Part] = [
        Heading(labels["lists"]),
        Listing(head, (5, 3, 8), tuple(totals), labels["lists"]),
    ]
    if details:
        keys = ("list-file", "list-sheet", "list-row", "left-out-why", "list-content")
        head = tuple(labels[key] for key in keys)
        parts.append(Heading(labels["left-out"]))
        parts.append(Listing(head, (4, 3, 1.5, 4, 10), tuple(details), labels["left-out"]))
    return parts


def tally_listing(tallies: Iterable[Tally], labels: Labels) -> Listing:
    grades = GRADES[::-1]
    keys = ("source-specification", "esc-type", "in-list", *grades, "coverage")
    rows = tuple(
        (
            tally.specification or "–",
            tally.esc_type or labels["all-types"],
            str(tally.total or labels["unknown"]),
            *(
                str(tally.counts[g]) if tally.total or g != GAP else labels["unknown"]
                for g in grades
            ),
            labels["unknown"] if tally.percent is None else f"{tally.percent} %",
        )
        for tally in tallies
    )
    return Listing(tuple(labels[key] for key in keys), (3, 4, *[2.5] * 7), rows, labels["coverage"])


def grade_cell(covered: Covered, labels: Labels) -> Cell:
    return toned(labels[covered.grade], GRADE_TONES[covered.grade])


def requirement_text(covered: Covered, labels: Labels) -> str:
    return covered.text if covered.in_list else f"({labels['not-in-list']})"


def places(links: Iterable[Link], labels: Labels) -> str:
    """One line a case: its ID and the steps."""
    steps: dict[str, dict[str, None]] = {}
    for link in links:
        steps.setdefault(link.case, {})[link.step] = None
    return "\n".join(
        f"{case}: {', '.join(place_name(step, labels) for step in own)}" if any(own) else case
        for case, own in steps.items()
    )


def _by_kind(links: Iterable[Link]) -> dict[LinkKind, list[Link]]:
    found: dict[LinkKind, list[Link]] = {kind: [] for kind in LinkKind}
    for link in links:
        found[link.kind].append(link)
    return found


def _requirement_rows(coverage: Coverage, labels: Labels) -> Listing:
    def cited(covered: Covered) -> str:
        lines = (
            f"{line} ({labels[kind]})"
            for kind, links in _by_kind(covered.links).items()
            for line in places(links, labels).splitlines()
        )
        return "\n".join(lines)

    rows = tuple(
        (c.id, requirement_text(c, labels), grade_cell(c, labels), cited(c))
        for c in coverage.requirements
    )
    keys = ("requirement", "requirement-text", "coverage", "links")
    return Listing(tuple(labels[key] for key in keys), (3.3, 9.5, 3, 11), rows)


def _requirement_columns(coverage: Coverage, labels: Labels) -> Listing:
    rows: tuple[tuple[str | Cell, ...], ...] = tuple(
        (
            c.id,
            c.specification,
            requirement_text(c, labels),
            grade_cell(c, labels),
            *(places(links, labels) for links in _by_kind(c.links).values()),
        )
        for c in coverage.requirements
    )
    keys = ("requirement", "source-specification", "requirement-text", "coverage", *LinkKind)
    head = tuple(labels[key] for key in keys)
    return Listing(head, (2.2, 1.9, 5, 2, 4, 3, 3, 3), rows, labels["requirements"])


def _link_rows(coverage: Coverage, labels: Labels) -> Listing:
    rows = dict.fromkeys(
        (
            x.case,
            x.version,
            ", ".join(coverage.esc_types[x.case]),
            place_name(x.step, labels),
            x.requirement,
            x.position,
            labels[x.kind],
        )
        for x in coverage.links
    )
    keys = ("testcase", "version", "esc-type", "step", "requirement", "position", "part")
    return Listing(
        tuple(labels[k] for k in keys), (6, 1.3, 3, 2, 3, 1.4, 2.4), tuple(rows), labels["links"]
    )


def _case_rows(coverage: Coverage, labels: Labels) -> Listing:
    cited: dict[str, dict[tuple[str, LinkKind], dict[str, None]]] = {
        id: {} for id in coverage.esc_types
    }
    for link in coverage.links:
        cited[link.case].setdefault((link.step, link.kind), {})[link.requirement] = None

    def lines(case: str, kind: LinkKind) -> str:
        own = ((step, ids) for (step, of), ids in cited[case].items() if of is kind)
        return "\n".join(
            (f"{place_name(step, labels)}: " if step else "") + ", ".join(ids) for step, ids in own
        )

    rows = tuple((case, *(lines(case, kind) for kind in LinkKind)) for case in cited)
    return Listing(tuple(labels[key] for key in ("testcase", *LinkKind)), (5, 6, 3.5, 5, 4), rows)
