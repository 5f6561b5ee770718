"""The wording that a Word form carries is what `collect` reads from the untouched file."""

import pytest
from hypothesis import given, settings

import tcdsl
from tcdsl.catalogue.archives import unzip
from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.results.campaign import Campaign
from tcdsl.results.returned.additions import AdditionKind
from tcdsl.results.returned.word import read_docx
from tcdsl.results.returned.word_content import read_lines
from tcdsl.results.returned.word_parts import WordFile
from tcdsl.results.returned.word_unseen import unseen_xml
from tcdsl.writers.docx.protocol import write_docx
from tcdsl.writers.form.rows import build_form
from tests.support.catalogues import HEAD, SPECS, STEP, case_of, loaded
from tests.support.strategies import cases
from tests.support.word_templates import add_floating_logo, german_dotx, letter, logo, saved

ODD = (
    HEAD
    + f"""  figure: a.png | Plan
  figure: b.png | Another plan
feature F: fast trains
preconditions
  mode: FS
  if F
    - no\u2011break, true\u2010hyphen, soft\u00adhyphen, <w:t> & "☒ …"
  record Länge [m] min. 1: Length
  | a | b |
  | 1 |   |
caution: Across the table
step 1
  a) {"very long " * 900}
  note: first line
    second line
  check DMI
    - a\tb
    optional
      - Maybe
    if not F
      - Branches
  check JRU
{"".join(f"    - point {number}{chr(10)}" for number in range(90))}
step 2.1
  | head | more |
  | cell | more |
step 3a
  - acts
postconditions
  - stands
flow Main
  1) one
  2) two
"""
)


def assert_carries_what_is_read(data):
    word = WordFile(unzip(data, "f"), "f")
    (filled,) = read_docx(data, "f", lambda _: None)
    assert word.members["customXml/item1.xml"] == unseen_xml(filled.handout, read_lines(word))
    assert (filled.additions, filled.doubts) == ([], [])


@pytest.mark.parametrize(("campaign", "count"), [(None, 6), ("beispiel", 4)])
def test_the_examples(campaign, count, tmp_path):
    tcdsl.build(SPECS, tmp_path, only="docx", campaign=campaign)
    paths = list(tmp_path.glob("docx/*.docx"))
    assert len(paths) == count
    for path in paths:
        assert_carries_what_is_read(path.read_bytes())


def test_odd_content_and_what_a_campaign_fills_in():
    case = case_of({"t.tc": ODD, "a.png": logo().read(), "b.png": logo((9, 9, 9)).read()})
    campaign = Campaign("c", known={"p_line": "A\tB\nC\u2011D\r\n", "p_onboard": "\u00ad"})
    form = build_form(case, HouseStyle(), campaign)
    assert_carries_what_is_read(write_docx(form, HouseStyle()))


@settings(max_examples=25)
@given(cases())
def test_any_case(text):
    (case,) = loaded(text).cases()
    assert_carries_what_is_read(write_docx(build_form(case, HouseStyle()), HouseStyle()))


def with_template(built, template):
    style = '[style]\nword-template = "house.dotx"\nlogo = "logo.png"\n'
    files = {"tcdsl.toml": style, "house.dotx": template, "logo.png": logo().read()}
    return (built(files | {"t.tc": HEAD + STEP}, "docx") / "docx/T_v1.0.docx").read_bytes()


@pytest.mark.parametrize("save", [saved, german_dotx])
def test_a_company_template(save, built):
    template = letter()
    section = template.sections[0]
    section.different_first_page_header_footer = True
    first = section.first_page_header.paragraphs[0]
    first.add_run("old name").font.strike = True
    first.add_run("file number").font.hidden = True
    add_floating_logo(first, 20, 10)
    assert_carries_what_is_read(with_template(built, save(template)))


def test_a_template_that_strikes_out_our_text_is_reported_when_the_form_returns(built):
    template = letter()
    template.styles["List Bullet"].font.strike = True
    (filled,) = read_docx(with_template(built, saved(template)), "f", lambda _: None)
    assert [(found.kind, found.text) for found in filled.additions] == [
        (AdditionKind.STRUCK, "acts")
    ]
