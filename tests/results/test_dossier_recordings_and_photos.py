"""What the dossier shows of a recording and of photos. Each label stands as `<its key>`."""

from dataclasses import replace

import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.case import Figure, Image
from tcdsl.model.diagnostic import Span
from tcdsl.model.text import Text
from tcdsl.results.returned.additions import Addition, AdditionKind
from tcdsl.results.witness import Finding, Witness
from tcdsl.results.witness import Testimony as Said
from tcdsl.writers.document import Drawing, Heading, Listing, Paragraph, toned
from tcdsl.writers.form.model import Line, StepRow
from tcdsl.writers.form.rows import build_form
from tcdsl.writers.reports.dossier.photos import with_photos
from tcdsl.writers.reports.dossier.recordings import recordings_chapter
from tcdsl.writers.reports.run_picture import run_picture
from tcdsl.writers.reports.witnessed import caption, unconfirmed_listing
from tests.cab.sample import CASE
from tests.results.test_dossier_details import CAMPAIGN, LABELS, facts, run
from tests.support.witnesses import witness_of


def test_the_chapter_of_runs_that_are_confirmed_throughout():
    witness = witness_of(findings=witness_of().findings[:1])
    runs = [replace(run(f"R{n}", day=n), witness=witness) for n in (1, 2)]
    chapter = recordings_chapter(facts(runs, campaign=replace(CAMPAIGN, sample=True)))
    assert chapter[:4] == [
        Heading("<picture-chapter>"),
        Paragraph("<picture-method>", keep=True),
        Heading("<run> 1: T_v1.0, 01.04.2022 (<ok>)", level=3, anchor="recording_1"),
        Drawing(
            run_picture(witness, LABELS, "<made-up>"),
            "<run> 1 · <picture-recording>: day.csv\n<checkpoints>: 1 <picture-confirmed>, "
            "0 <picture-contradicted>, 0 <picture-not-decidable>",
        ),
    ]
    assert [type(part) for part in chapter[4:]] == [Heading, Drawing]


@pytest.mark.parametrize(("offset", "way"), [(0.5, "ahead"), (-0.5, "behind")])
def test_the_caption_tells_how_the_clocks_differ(offset, way):
    assert caption(Witness("a.csv", offset), LABELS, "en") == (
        f"<picture-recording>: a.csv · <picture-clock-{way}>: 0.5 s"
    )


def test_a_nok_that_the_recording_shows_as_met_is_listed():
    finding = Finding("s1_c1", "1", "mode: FS", Said.NOT_DECIDABLE, 0, "mode FS", True)
    told = toned("<picture-not-decidable>: <picture-met-despite-nok>", "open")
    assert unconfirmed_listing(Witness("a.csv", findings=(finding,)), LABELS) == Listing(
        ("<step>", "<checkpoints>", "<picture-testimony>", "<step-time>", "<picture-recorded>"),
        (3, 10, 4, 2, 8),
        (("1", "mode: FS", told, "00:00:00", "mode FS"),),
    )


def test_a_photo_follows_its_step_or_else_the_last():
    form = replace(build_form(CASE, HouseStyle()), labels=LABELS)
    additions = (
        Addition(AdditionKind.PHOTO, "bb", "9"),
        Addition(AdditionKind.PHOTO, "aa", "1", photo=b"JPEG"),
        Addition(AdditionKind.TEXT, "no photo", "1"),
    )
    name = Text("<addition-photo>, <step> 1", Span(""))
    kept = StepRow(
        "",
        (Line("text", "<addition-photo>, <step> 1 (<sha256> aa)"),),
        photo=Figure(name, name, Image("jpg", b"JPEG")),
    )
    lost = StepRow(
        "",
        (
            Line("text", "<addition-photo>, <step> 9 (<sha256> bb)"),
            Line("text", "<figure-not-kept>"),
        ),
    )
    first, *others = form.procedure
    assert with_photos(form, replace(run("R"), additions=additions)) == replace(
        form, procedure=(first, kept, *others, lost)
    )
