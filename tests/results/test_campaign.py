"""Which cases a campaign asks for, and what is refused in its file."""

import pytest

from tcdsl.catalogue.location import locate
from tcdsl.checks.inspection import inspect
from tcdsl.model.diagnostic import InputError, UsageError
from tcdsl.model.walk import all_texts
from tcdsl.results.campaign import DEFAULT, Campaign, Exemption, campaign_names, load_campaign
from tcdsl.results.vehicle import for_vehicle, variant_of
from tests.support.catalogues import HEAD, STEP, case_of, with_head, write


def case(id, header=""):
    return HEAD.replace("testcase T", f"testcase {id}") + header + STEP


FILES = {
    "tcdsl.toml": '[protocol]\nfields = [{ name = "weather", label = "Weather" }]',
    "all.tc": "feature F: fast\nfeature G: green\nfeature H: heavy\n",
    "a.tc": case("Alpha", "  esc-type: ESC-1-A, ESC-2\n"),
    "b.tc": case("Beta", "  not-for: F, G\n"),
    "c.tc": case("Gamma", "  status: withdrawn\n  not-for: H\n"),
}
FEATURES = "\n[features]\nF = false\nG = false\n"


@pytest.fixture
def load(tmp_path):
    def load(text, name="c"):
        write(tmp_path, FILES | {"campaigns/c.toml": text, "campaigns/d.toml": ""})
        inspection = inspect(locate([tmp_path]))
        return load_campaign(inspection, name), inspection.cases

    return load


def test_everything_in_the_file_is_read(load):
    text = (
        'title = "Spring"\nvehicle = "Loco"\nconfiguration = "4.2"\nesc-types = ["esc-1_a"]\n'
        f'cases = ["Beta"]\nsample = true{FEATURES}[protocol]\nline = "5919"\nweather = "fog"\n'
    )
    known = {"p_onboard": "Loco, 4.2", "p_line": "5919", "p_weather": "fog"}
    features = {"F": False, "G": False}
    assert load(text)[0] == Campaign(
        "c", "Spring", "Loco", "4.2", ("esc-1_a",), ("Beta",), features, known, True
    )
    assert load('vehicle = "Loco"' + FEATURES)[0] == Campaign(
        "c", vehicle="Loco", features=features, known={"p_onboard": "Loco"}
    )
    assert load("", None)[0] is load("", "default")[0] is DEFAULT


@pytest.mark.parametrize(
    ("text", "alpha", "beta"),
    [
        (FEATURES, None, None),
        ('esc-types = ["ESC-2"]', None, Exemption("not-selected")),
        ('cases = ["Beta"]' + FEATURES, Exemption("not-selected", "ESC-1-A, ESC-2"), None),
        ("features = { F = true, G = true }", None, Exemption("not-for", "fast, green")),
    ],
)
def test_which_cases_apply(load, text, alpha, beta):
    campaign, cases = load(f'vehicle = "v"\n{text}')
    assert [campaign.exemption(case) for case in cases] == [alpha, beta, Exemption("withdrawn")]


# fmt: off
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"vehicle = ''{FEATURES}", '1: the campaign names no vehicle\nhint: add `vehicle = "…"`'),
        ("vehicle = 'v'\ncases = ['Alpah']", "2: there is no case `Alpah`\nhint: did you mean `Alpha`?"),
        ("vehicle = 'v'\nesc-types = ['ESC-3']", "2: no case has the ESC type `ESC-3`\nhint: did you mean `ESC-2`?"),
        (f"vehicle = 'v'{FEATURES}Z = true", "5: no case uses the feature `Z`\nhint: remove it"),
        (f"vehicle = 'v'{FEATURES}h = true", "5: no case uses the feature `h`\nhint: did you mean `H`?"),
        ("vehicle = 'v'\n[features]\nF = true", '2: the campaign does not say whether the vehicle has `G`, which Beta asks\nhint: under [features], add `"G" = true` or `false`'),
        ("vehicle = 'v'\n[features]\nF = true\nG = 'yes'", "4: `G` must be true or false"),
    ],
)
def test_a_faulty_campaign(load, text, expected):
    with pytest.raises(InputError) as raised:
        load(text)
    found = [f"{d.file}:{d.line}: {d.full_message}" for d in raised.value.diagnostics]
    assert found == [f"campaigns/c.toml:{expected}"]
# fmt: on


def test_the_remarks_cannot_be_filled_in_beforehand(load):
    with pytest.raises(InputError, match="`remarks` is not a setting"):
        load(f'vehicle = "v"{FEATURES}[protocol]\nremarks = "fine"')


@pytest.mark.parametrize(("name", "hint"), [("x", "there are: c, d"), ("C", "did you mean `c`?")])
def test_a_campaign_that_is_not_there(load, name, hint):
    with pytest.raises(UsageError) as raised:
        load("", name)
    assert str(raised.value) == f"there is no campaigns/{name}.toml; {hint}"


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ([], ["default"]),
        (["campaigns/b.toml", "campaigns/a.toml"], ["a", "b"]),
        (["campaigns/a.toml", "results/default/r.toml"], ["a", "default"]),
        (["campaigns/default.toml", "results/default/r.toml"], ["default"]),
    ],
)
def test_the_names_of_the_campaigns(files, names, tmp_path):
    write(tmp_path, dict.fromkeys(["tcdsl.toml", *files], ""))
    assert campaign_names(locate([tmp_path]).folder()) == names


BRANCHING = case_of(
    with_head("""
    feature F: f
    feature G: g
    preconditions
      if F
        - before
    step 1
      Driver:
        if F
          - acts
      check DMI
        if not F
          - slow
        if G
          - green
    note: between
    postconditions
      if F
        - after
    """)
)


@pytest.mark.parametrize(
    ("features", "texts", "variant"),
    [
        ({}, "before Driver acts slow green between after", ""),
        ({"H": True}, "before Driver acts slow green between after", ""),
        ({"F": True}, "before Driver acts green between after", "c5a42872"),
        ({"F": False, "G": False}, "slow between", "43116d03"),
    ],
)
def test_the_case_as_one_vehicle_meets_it(features, texts, variant):
    shown = [text.value for text in all_texts(for_vehicle(BRANCHING, features))]
    assert (" ".join(shown[2:]), variant_of(BRANCHING, features)) == (texts, variant)
