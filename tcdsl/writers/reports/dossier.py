"""The dossier for the authority: from each requirement to the run that tested it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.link import LinkKind, Requirement
from tcdsl.results.campaign import Campaign
from tcdsl.results.evidence import EvidenceFile, log_names
from tcdsl.results.judgement import Judged
from tcdsl.results.runs import EVIDENCE, Run
from tcdsl.results.standing import OUTCOMES, STATUSES, Standing, link_result, outcome_of
from tcdsl.results.vehicle import for_vehicle
from tcdsl.trace.coverage import Covered, coverage_of
from tcdsl.version import __version__
from tcdsl.writers.document import (
    Annex,
    Bar,
    Cell,
    Chart,
    Contents,
    Document,
    Heading,
    Listing,
    Paragraph,
    Part,
    Signatures,
    toned,
)
from tcdsl.writers.form.rows import build_form, show_date, split_label
from tcdsl.writers.reports import dossier_words as words
from tcdsl.writers.reports.matrix import places, requirement_text

Rows = list[tuple[str | Cell, ...]]


@dataclass(frozen=True, slots=True)
class Dossier:
    campaign: Campaign
    standings: list[Standing]
    orphans: list[Run]
    """Runs of cases that the catalogue no longer has."""
    requirements: Mapping[str, Requirement]
    evidence: list[EvidenceFile]
    git: tuple[str, bool] | None
    day: date


def dossier_document(dossier: Dossier, style: HouseStyle, language: str) -> Document:
    return _Writer(dossier, style, language).document()


class _Writer:
    def __init__(self, dossier: Dossier, style: HouseStyle, language: str) -> None:
        self.dossier, self.campaign = dossier, dossier.campaign
        self.style, self.language, self.labels = style, language, style.labels[language]
        self.by_case = {standing.case.id: standing for standing in dossier.standings}
        self.runs = [(s, judged) for s in dossier.standings for judged in s.runs]
        self.numbers = {id(judged): str(n) for n, (_, judged) in enumerate(self.runs, 1)}
        due = [
            for_vehicle(s.case, self.campaign.features)
            for s in dossier.standings
            if not s.exemption
        ]
        self.coverage = coverage_of(due, dossier.requirements)
        self.outcomes = {
            c.id: outcome_of(c, self.by_case, self.campaign) for c in self.coverage.requirements
        }
        self.mark = self.labels["made-up"] if self.campaign.sample else ""

    def document(self) -> Document:
        labels, annexes = self.labels, tuple(self._annexes())
        parts: list[Part] = [
            *self._summary(),
            self._provenance(),
            Signatures(split_label(labels["dossier-signers"])),
            Heading(labels["testcases"], new_page=True),
            Paragraph(labels["status-method"], keep=True),
            self._cases(),
            *self._section("runs", self._runs()),
            *self._section("deviations", self._deviations()),
            Heading(labels["requirements"]),
            Paragraph(labels["outcome-method"], keep=True),
            self._requirements(),
            *self._section("evidence-files", self._evidence()),
        ]
        parts += (Heading(labels["annexes"]), Contents()) if annexes else ()
        head = " · ".join(
            filter(None, (self.style.title, self.campaign.title or self.campaign.name))
        )
        foot = (f"tcdsl {__version__}", show_date(self.dossier.day, self.language))
        return Document(
            labels["dossier"],
            self.language,
            self.dossier.day,
            head,
            tuple(parts),
            self.mark,
            foot,
            annexes,
        )

    def _section(self, key: str, listing: Listing) -> list[Part]:
        return [
            Heading(self.labels[key]),
            listing if listing.rows else Paragraph(self.labels["none"]),
        ]

    def _listing(self, sheet: str, columns: dict[str, float], rows: Rows) -> Listing:
        head = tuple(self.labels[key] for key in columns)
        return Listing(head, tuple(columns.values()), tuple(rows), self.labels[sheet])

    def _summary(self) -> Iterator[Part]:
        labels = self.labels
        statuses = [standing.status for standing in self.dossier.standings]
        due = len(statuses) - statuses.count("not-applicable")
        passed = statuses.count("ok") + statuses.count("okmB")
        lacking = sum(file.state != "present" for file in self.dossier.evidence)
        facts = words.campaign_facts(self.campaign, labels)
        facts.append((toned(labels["cases-passed"], "label"), f"{passed} {labels['of']} {due}"))
        facts.append((toned(labels["evidence-lacking"], "label"), str(lacking)))
        yield Paragraph(labels["disclaimer"])
        yield Listing((), (1.3, 5), tuple(facts), labels["summary"])
        yield Chart(
            tuple(
                Bar(labels[s.lower()], statuses.count(s), words.STATUS_TONES[s]) for s in STATUSES
            )
        )
        rows: Rows = []
        for tally in (tally for tally in self.coverage.tallies if not tally.esc_type):
            own = [c for c in self.coverage.requirements if c.specification == tally.specification]
            outcomes = [self.outcomes[c.id] for c in own if c.in_list or not tally.total]
            share = (
                f"{100 * outcomes.count('passed') // tally.total} %"
                if tally.total
                else labels["unknown"]
            )
            counts = (
                str(outcomes.count(o)) if tally.total or o != "untested" else labels["unknown"]
                for o in OUTCOMES[::-1]
            )
            rows.append(
                (tally.specification, str(tally.total or labels["unknown"]), *counts, share)
            )
        keys = ("source-specification", "in-list", *OUTCOMES[::-1], "share-passed")
        yield self._listing("coverage", dict.fromkeys(keys, 1), rows)

    def _cases(self) -> Listing:
        labels = self.labels
        rows: Rows = []
        for standing in self.dossier.standings:
            case = standing.case
            notes = [words.exemption_text(standing.exemption, labels)] if standing.exemption else []
            notes += [labels["draft"]] if case.status == "draft" else []
            if standing.status != "nok" and any("nok" in j.verdict for j in standing.runs):
                notes.append(labels["earlier-failure"])
            by_kind = (words.status_cell(standing.status_by(kind), labels) for kind in EVIDENCE)
            name = Cell((("strong", case.id), ("", f"\n{case.title.value}")))
            rows.append(
                (
                    name,
                    case.version,
                    words.status_cell(standing.status, labels),
                    *by_kind,
                    "; ".join(notes),
                )
            )
        columns = {
            "testcase": 9,
            "version": 1.6,
            "status": 2.8,
            **dict.fromkeys(EVIDENCE, 2.4),
            "note": 5.4,
        }
        return self._listing("testcases", columns, rows)

    def _runs(self) -> Listing:
        labels = self.labels

        def row(number: str, run: Run, *rest: str | Cell) -> tuple[str | Cell, ...]:
            name = f"{run.case}_v{run.version}"
            return (
                number,
                name,
                labels[run.evidence],
                words.when(run, self.language),
                run.protocol("tester"),
                *rest,
            )

        rows: Rows = []
        for standing, judged in self.runs:
            counts = standing.counting.get(judged.run.evidence) is judged and not standing.exemption
            status = words.status_cell(judged.status, labels)
            rows.append(
                row(
                    self.numbers[id(judged)],
                    judged.run,
                    judged.verdict or "–",
                    status,
                    labels["yes" if counts else "no"],
                )
            )
        rows += (
            row("–", run, str(run.answers.get("result", "–")), labels["no-such-case"], labels["no"])
            for run in self.dossier.orphans
        )
        columns = {
            "run": 1.2,
            "testcase": 8.6,
            "evidence": 2.2,
            "field-date": 3.1,
            "field-tester": 3.7,
            "given": 2.5,
            "status": 2.5,
            "counts": 1.4,
        }
        return self._listing("runs", columns, rows)

    def _deviations(self) -> Listing:
        rows: Rows = []
        for standing, judged in self.runs:
            flags = "\n".join(words.flag_text(flag, self.labels) for flag in judged.flags)
            remarks = "\n".join(filter(None, map(judged.run.protocol, ("remarks", "trackside"))))
            if flags or remarks or judged.status != "ok":
                status = words.status_cell(judged.status, self.labels)
                rows.append((self.numbers[id(judged)], standing.case.id, status, flags, remarks))
        columns = {"run": 1.2, "testcase": 6, "status": 2.5, "findings": 8.5, "tester-remarks": 7}
        return self._listing("deviations", columns, rows)

    def _requirements(self) -> Listing:
        ordered = sorted(
            self.coverage.requirements, key=lambda c: OUTCOMES.index(self.outcomes[c.id])
        )
        rows: Rows = [
            (
                c.id,
                requirement_text(c, self.labels),
                words.status_cell(self.outcomes[c.id], self.labels),
                "\n".join(self._proof(c)),
            )
            for c in ordered
        ]
        columns = {"requirement": 2.8, "requirement-text": 7, "outcome": 2.9, "proof": 13}
        return self._listing("requirements", columns, rows)

    def _proof(self, covered: Covered) -> Iterator[str]:
        """Each step that tests the requirement, with the run that counts for it."""
        labels = self.labels
        testing = [
            link for link in covered.links if link.kind in (LinkKind.TESTED, LinkKind.PARTLY)
        ]
        if not testing and covered.links:
            yield f"{labels[covered.grade]}: {'; '.join(places(covered.links, labels).splitlines())}"
        lines: dict[str, None] = {}
        for link in testing:
            standing = self.by_case[link.case]
            where = f"{link.case}, {words.step_name(link.step, labels)}"
            where += f" ({labels['partly']})" if link.kind is LinkKind.PARTLY else ""
            if not standing.counting:
                lines[f"{where}: {labels[standing.status]}"] = None
            for judged in standing.counting.values():
                lines[
                    f"{where}: {labels[link_result(link, judged, self.campaign)]} – {self._run_name(judged)}"
                ] = None
        yield from lines

    def _run_name(self, judged: Judged) -> str:
        run = judged.run
        facts = (
            self.labels[judged.status.lower()],
            self.labels[run.evidence],
            show_date(run.date, self.language),
            run.protocol("tester"),
            *log_names(run),
        )
        return f"{self.labels['run']} {self.numbers[id(judged)]} ({', '.join(filter(None, facts))})"

    def _evidence(self) -> Listing:
        files = sorted(self.dossier.evidence, key=lambda file: file.state == "present")
        rows: Rows = [
            (
                f.case,
                f.name,
                f.sha256 or "–",
                toned(self.labels[f.state], "good" if f.state == "present" else "bad"),
            )
            for f in files
        ]
        return self._listing(
            "evidence-files", {"testcase": 5.4, "file": 7.4, "sha256": 11.6, "status": 2.3}, rows
        )

    def _provenance(self) -> Listing:
        labels, git = self.labels, self.dossier.git
        facts = {
            "commit": git[0] if git else labels["no-git"],
            "work-tree": labels["clean" if git[1] else "dirty"] if git else labels["unknown"],
            "tool": f"tcdsl {__version__}, {show_date(self.dossier.day, self.language)}",
        }
        rows = tuple((toned(labels[key], "label"), text) for key, text in facts.items())
        return Listing((), (1.3, 5), rows, labels["provenance"])

    def _annexes(self) -> Iterator[Annex]:
        """A stale run answered other questions, so it cannot be drawn into today's form."""
        for standing, judged in self.runs:
            if judged.status == "stale":
                continue
            case, run = standing.case, judged.run
            form = build_form(
                case, self.style, self.campaign, words.shown_answers(run, case.language)
            )
            form = replace(form, mark=" · ".join(filter(None, (self.mark, form.mark))))
            number = f"{self.labels['run']} {self.numbers[id(judged)]}"
            title = f"{number}: {form.name}, {self.labels[run.evidence]}, {words.when(run, self.language)}"
            status = self.labels[judged.status.lower()]
            yield Annex(
                title, f"{form.name} · {number} ({status}) · {self.labels['transcript']}", form
            )
