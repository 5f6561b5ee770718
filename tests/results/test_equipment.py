"""Which entries under "on-board unit" still mean the campaign's vehicle and configuration."""

from dataclasses import replace

import pytest

from tcdsl.results.campaign import DEFAULT, Campaign
from tcdsl.results.equipment import stated_equipment


def campaign(vehicle="Loco A", configuration="Software 4.2", prefilled=None):
    known = {"p_onboard": prefilled or f"{vehicle}, {configuration}"}
    return Campaign("c", vehicle=vehicle, configuration=configuration, known=known)


@pytest.mark.parametrize(
    ("entry", "counts"),
    [
        ("Loco A, Software 4.2", True),
        ("", True),
        (" – ", True),
        ("loco a  software 4.2.", True),
        ("Loco A, Software 4.2, cab 2, 193 201", True),
        ("Loco A (cab 2), Software 4.2", True),
        ("Software 4.2 on Loco A", True),
        ("Loco A-Cab2, Software 4.2", True),
        ("Loco A, Software 4.2, DMI Software 1.3", True),
        ("Loco A, Software 4.2 -> 5.0", False),
        ("Loco A, Software 4.2 (updated to 5.0)", False),
        ("Loco A, Software 4.2 SP1", False),
        ("Loco B statt Loco A, Software 4.2", False),
        ("Loco B, Software 4.2", False),
        ("Loco AB, Software 4.2", False),
        ("Loco A", False),
        ("Loco A, Software 4.2.1", False),
        ("Loco A, Software 4.2-rc1", False),
        ("Loco A, Software 14.2", False),
        ("Loco A, Software 5.0 (was 4.2)", False),
        ("Loco A, Software 4.2, since noon Software 5.0", False),
        ("Loco A, Software 4.2, software unchanged", True),
    ],
)
def test_what_the_tester_wrote(entry, counts):
    stated = stated_equipment(entry, campaign())
    assert stated.is_that_of(campaign()) is counts
    assert str(stated) == ("Loco A, Software 4.2" if counts else entry)


@pytest.mark.parametrize(
    ("entry", "now", "counts"),
    [
        ("Loco A, Software 4.2", campaign(configuration="Software 5.0"), False),
        ("Loco A, Software 4.2", campaign(configuration="Software"), False),
        ("Loco A, Software 4.2", campaign(vehicle="Loco"), False),
        ("Loco A, Software 4.2", campaign(configuration="software  4.2"), True),
        ("Loco A, Software 5.0", campaign(configuration="Software 5.0"), True),
        ("", campaign(configuration="Software 5.0"), False),
    ],
)
def test_the_campaign_has_changed_since(entry, now, counts):
    assert stated_equipment(entry, campaign()).is_that_of(now) is counts


def test_a_campaign_may_fill_in_words_of_its_own_or_none():
    own = campaign(prefilled="EVC 7")
    assert stated_equipment("EVC 7, cab 1", own).is_that_of(own)
    assert not stated_equipment("EVC 7, then EVC 8", own).is_that_of(own)
    assert not stated_equipment("EVC 7", own).is_that_of(campaign(prefilled="EVC 8"))
    assert str(stated_equipment("", own)) == "Loco A, Software 4.2 / EVC 7"
    patched = campaign(configuration="4.2 patch 1")
    assert stated_equipment("Loco A, 4.2 patch 1", patched).is_that_of(patched)
    assert not stated_equipment("Tram", replace(own, known={})).is_that_of(own)
    assert stated_equipment("Tram", DEFAULT).is_that_of(DEFAULT)
