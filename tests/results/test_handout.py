"""What a form was made from comes back whole."""

from dataclasses import replace

import pytest

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.model.fingerprint import fingerprint, image_digest
from tcdsl.results.campaign import load_campaign
from tcdsl.results.handout import (
    handout_json,
    handout_of,
    pack_handout,
    read_handout,
    unpack_handout,
)
from tcdsl.writers.form.rows import build_form
from tests.support.catalogues import ROOT, SPECS

FROZEN = ROOT / "tests/formats/1/catalogue"


def handouts(folder, name):
    inspection = inspect(locate([folder]))
    campaign = load_campaign(inspection, name)
    for case in inspection.cases:
        yield handout_of(case, campaign, inspection.style), campaign, inspection.style


@pytest.mark.parametrize(("folder", "name"), [(FROZEN, "k"), (SPECS, "beispiel")])
def test_the_same_form_can_be_drawn_from_it_alone(folder, name):
    for handout, campaign, style in handouts(folder, name):
        images = {image_digest(figure): figure.image for figure in handout.case.figures}
        back = unpack_handout(pack_handout(handout))
        assert back.figure_digests == list(images)
        assert handout_json(back) == handout_json(handout)
        back = back.with_images(images)
        assert (back, fingerprint(back.case)) == (handout, fingerprint(handout.case))
        again = build_form(back.case, back.style(HouseStyle()), back.campaign)
        assert again == build_form(handout.case, style, campaign)


def test_a_handout_that_is_not_whole_is_refused():
    handout, _, _ = next(handouts(FROZEN, "k"))
    packed = pack_handout(handout)
    assert unpack_handout(f"{packed[:50]}\r\n {packed[50:]}").case.id == "Alt_1"
    for damaged in ("", packed[:200], "x" + packed[1:], packed[:16] + "AAAA"):
        with pytest.raises(ValueError, match=r"^it is damaged$"):
            unpack_handout(damaged)
    with pytest.raises(ValueError, match=r"^it is damaged \(KeyError"):
        read_handout(b'{"format": 1}')
    with pytest.raises(ValueError, match=r"^it was written by a newer tcdsl$"):
        read_handout(b'{"format": 2}')
    assert not read_handout(handout_json(replace(handout, is_exact=False))).is_exact
