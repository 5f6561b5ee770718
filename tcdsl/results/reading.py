"""From a returned file to its runs. `collect` and `report` read a form in this one way."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from tcdsl.catalogue.house_style import HouseStyle, builtin_labels
from tcdsl.checks.inspection import Inspection
from tcdsl.language.keywords import LANGUAGES
from tcdsl.model.case import Case, Image
from tcdsl.model.content import Branch
from tcdsl.model.fingerprint import fingerprint, image_digest
from tcdsl.model.keys import protocol_key
from tcdsl.model.stamp import Stamp
from tcdsl.model.verdicts import Answer
from tcdsl.model.walk import walk_case
from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.equipment import stated_equipment
from tcdsl.results.evidence import Attachment, Log
from tcdsl.results.handout import Handout, handout_json, handout_of, unpack_handout
from tcdsl.results.records import answers_digest, run_id
from tcdsl.results.returned.entries import normalise
from tcdsl.results.returned.filled import Filled
from tcdsl.results.runs import Answers, Run
from tcdsl.results.vehicle import variant_of
from tcdsl.results.witness_audit import OpenRecording

WriteBlank = Callable[[Handout, HouseStyle, str, bool], bytes]
"""Writes the blank form of a handout, in the format that has the given ending, and with or
without the blanks for each step's time and remark.
"""


class CasesByName:
    """Finds the case of a run. A present ID wins over another case's former one."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._cases = {name: case for case in reversed(cases) for name in case.values("formerly")}
        self._cases |= {case.id: case for case in cases}

    def get(self, name: str) -> Case | None:
        return self._cases.get(name)


class FormReader:
    def __init__(
        self,
        inspection: Inspection,
        write_blank: WriteBlank,
        open_recording: OpenRecording | None = None,
    ) -> None:
        self.open_recording = open_recording
        """Without it, a comparison with a recording is taken from the run's record."""
        self.inspection = inspection
        self._write_blank = write_blank
        self._unpacked: dict[str, Handout] = {}
        self._blanks: dict[tuple[bytes, str, bool], bytes] = {}
        cases = inspection.catalogue.cases()
        self.cases = CasesByName(cases)
        self.images: dict[str, Image] = {}
        """The catalogue's pictures, by digest."""
        for case in cases:
            self.images |= {image_digest(f): f.image for f in case.figures if f.image}

    def handout(
        self, form: Filled, campaign: Campaign, kept: Sequence[Handout] = ()
    ) -> Handout | None:
        """What the form carries; else one that was `kept` for it; else the catalogue's, if it fits."""
        stamp = form.stamp
        with suppress(ValueError):
            if form.handout not in self._unpacked:
                self._unpacked[form.handout] = unpack_handout(form.handout).with_images(self.images)
            kept = [self._unpacked[form.handout], *kept]
        for handout in kept:
            if (handout.case.id, handout.case.version) == (stamp.case, stamp.version):
                return handout
        return self.assumed_handout(stamp, campaign)

    def assumed_handout(self, stamp: Stamp, campaign: Campaign) -> Handout | None:
        """Made from the catalogue as it is now. None if the fingerprint does not vouch for it."""
        case = self.cases.get(stamp.case)
        if case is None:
            return None
        language = stamp.language if stamp.language in LANGUAGES else case.language
        case = replace(case, id=stamp.case, version=stamp.version, language=language)
        built_for = campaign if stamp.campaign else DEFAULT
        if fingerprint(case) != stamp.fingerprint:
            return None
        if stamp.variant and stamp.variant != variant_of(case, built_for.features):
            return None
        return replace(handout_of(case, built_for, self.inspection.style), is_exact=False)

    def blank(self, handout: Handout | None, ending: str, step_notes: bool = True) -> bytes | None:
        if handout is None:
            return None
        key = (handout_json(handout), ending.lower(), step_notes)
        if key not in self._blanks:
            self._blanks[key] = self._write_blank(
                handout, self.inspection.style, ending.lower(), step_notes
            )
        return self._blanks[key]

    def run(
        self, form: Filled, handout: Handout | None, campaign: Campaign, source: Attachment
    ) -> Run:
        """The form as a run of `campaign`, with no record yet."""
        stamp = form.stamp
        answers = self._answers(form, handout)
        built_for = handout.campaign if handout and stamp.campaign else campaign
        run = Run(
            id=run_id(stamp.case, source, answers_digest(answers)),
            case=stamp.case,
            version=stamp.version,
            fingerprint=stamp.fingerprint,
            variant=stamp.variant,
            campaign=stamp.campaign or campaign.name,
            equipment=stated_equipment(str(answers.get(protocol_key("onboard"), "")), built_for),
            evidence=form.evidence,
            answers=answers,
            source=source,
            additions=tuple(form.additions),
            handout=handout,
            basis=form.basis,
        )
        logs = [Log(name, form.logs.get(name, "")) for name in run.log_names()]
        return replace(run, logs=tuple(logs))

    def _answers(self, form: Filled, handout: Handout | None) -> Answers:
        case = handout.case if handout else self.cases.get(form.stamp.case)
        style = handout.style(self.inspection.style) if handout else self.inspection.style
        entries = dict(form.entries)
        if case and form.features:
            for key in _branches_of_other_vehicles(case, form.features):
                entries[key] = [Answer.DOES_NOT_APPLY]
        labels = [*style.labels.values(), builtin_labels("de"), builtin_labels("en")]
        return normalise(entries, case, form.stamp.language, labels, style.protocol_fields)


def _branches_of_other_vehicles(case: Case, features: dict[str, bool]) -> list[str]:
    keys = []
    for element, _ in walk_case(case):
        if isinstance(element, Branch) and element.key:
            condition = element.condition
            if features.get(condition.feature, condition.present) != condition.present:
                keys.append(element.key)
    return keys
