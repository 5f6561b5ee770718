"""The cab form as a tester uses it."""

import io
import random
from datetime import date, datetime

import pytest
from PIL import Image
from playwright.sync_api import expect

from tcdsl.results.campaign import DEFAULT
from tcdsl.results.examination import Examination
from tcdsl.results.returned.entries import normalise
from tcdsl.results.returned.html import read_html
from tests.cab.sample import CASE, MARKUP, TEXT, jpeg, records
from tests.support.cab import TABLET, Cab, tablet
from tests.support.catalogues import SPECS, write
from tests.support.runs import run_of

pytestmark = pytest.mark.slow


@pytest.fixture
def cab():
    with tablet(timezone_id="Europe/Berlin") as cab:
        cab.page.set_default_timeout(30_000)
        yield cab


def at(cab, time):
    cab.page.clock.set_fixed_time(datetime.fromisoformat(f"2022-04-04T{time}+02:00"))


def entries_in(file):
    runs = read_html(file.read_bytes(), file.name)
    return [{key: value for key, [value] in run.entries.items()} for run in runs]


def add_photo(cab, data):
    with cab.page.expect_file_chooser() as chooser:
        cab.tap("photo")
    chooser.value.set_files({"name": "p.jpg", "mimeType": "image/jpeg", "buffer": data})


def test_a_run_from_the_first_tap_to_its_record(cab, form, cli, tmp_path):
    at(cab, "14:00:05")
    cab.begin(form)
    cab.tap("go-on", "all-ok")
    assert MARKUP in cab.page.inner_text("main")
    assert "Hold on" in cab.at("next").inner_text()
    at(cab, "14:01:10")
    cab.tap("s1_is_nok")
    assert cab.page.locator(".new .words").all_text_contents() == ["Bellnew"]
    assert cab.page.locator(".gone li").all_inner_texts() == ["Horn", "Quick", "Slow", "Maybe"]
    cab.tap("last-answer")
    cab.answer("note_s1", MARKUP)
    add_photo(cab, jpeg("red", (4000, 3000)))
    cab.page.wait_for_selector(".photos img")
    cab.reload()
    at(cab, "14:02:20")
    cab.fill({"s1": "ok", "rec_v": "41"})
    expect(cab.page.locator(".fault")).to_contain_text("bound")
    cab.fill({"rec_v": "39.5", "s2": "ok"})
    at(cab, "14:03:30")
    cab.tap("all-ok")
    at(cab, "15:00:00")
    cab.fill({"p_tester": "Test office", "result": "ok"})
    expect(cab.at("clear")).to_be_visible()
    saved = cab.save(tmp_path / "saved.html")

    # In a browser that has never seen the run.
    other = Cab(cab.page.context.browser.new_page(**TABLET))
    other.open(saved)
    other.tap("page-1", "details")
    assert other.at("note_s1").input_value() == MARKUP
    assert other.page.locator(".photos img").evaluate("image => image.naturalWidth") == 1600
    again = other.save(tmp_path / "again.html")

    assert cli("collect", saved, again)[0] == 0
    [record] = records(tmp_path)
    assert record["when-collected"] == {"status": "ok", "flags": [f"Step 1: Remark: {MARKUP}"]}
    assert record["step-times"] == {"s1": "14:01:10", "s2": "14:02:20"}
    assert (record["step-remarks"], record["records"]) == ({"s1": MARKUP}, {"v": 39.5})
    [entries] = entries_in(saved)
    when = [entries[f"p_{name}"] for name in ("date", "start", "end")]
    assert when == ["2022-04-04", "14:00:05", "14:03:30"]
    [photo] = read_html(again.read_bytes(), "")[0].additions
    assert (photo.step, Image.open(io.BytesIO(photo.photo)).size) == ("1", (1600, 1200))


def test_keys_answer_and_a_typed_time_stays(cab, form, tmp_path):
    at(cab, "09:00:00")
    cab.begin(form)
    cab.answer("p_end", "10:30:00")
    cab.tap("page-1")
    # The second key comes as a bouncing finger would.
    cab.page.evaluate(
        "for (const key of 'no') document.body.dispatchEvent("
        "new KeyboardEvent('keydown', {key, bubbles: true}))"
    )
    for key in ("ArrowLeft", "r", "o", "n", "Escape", "t"):
        cab.page.keyboard.press(key)
    assert cab.page.get_attribute("html", "data-theme") == "night"
    [entries] = entries_in(cab.save(tmp_path / "saved.html"))
    found = [entries.get(key) for key in ("s1", "s2", "note_s1", "p_end")]
    assert found == ["nok", None, "on", "10:30:00"]


def test_runs_in_two_tabs_never_mix(cab, campaign, tmp_path):
    context = cab.page.context.browser.new_context(**TABLET)
    first, second = Cab(context.new_page()), Cab(context.new_page())
    first.begin(campaign)
    second.begin(campaign)
    first.answer("s1", "nok")
    second.answer("s2", "skipped")
    first.reload()
    first.answer("result", "nok")
    second.begin(campaign, case=1)
    second.answer("s1", "ok")
    second.tap("runs")
    runs = entries_in(second.save(tmp_path / "all.html", "save-all"))
    found = [[run.get(key) for key in ("s1", "s2", "result")] for run in runs]
    assert found == [["nok", None, "nok"], [None, "skipped", None], ["ok", None, None]]
    assert {run["p_line"] for run in runs} == {"5919"}


def test_an_older_file_does_not_overwrite_later_answers(cab, form, tmp_path):
    cab.begin(form)
    cab.answer("s1", "ok")
    saved = cab.save(tmp_path / "saved.html")
    cab.answer("s2", "nok")
    cab.open(saved)
    expect(cab.at("status")).to_contain_text("another state")
    listed = [text.split(" · ", 1)[1] for text in cab.page.locator(".open").all_inner_texts()]
    assert listed == ["2/2 Steps · NOT SAVED ›", "1/2 Steps · saved · as in this file ›"]


@pytest.mark.parametrize(
    "script",
    [
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied') }})",
        "try { for (let n = 0; ; n++) localStorage[n] = 'x'.repeat(40000) } catch {}",
    ],
    ids=["forbidden", "full"],
)
def test_without_storage_it_warns_first_and_still_saves(cab, form, tmp_path, script):
    cab.page.add_init_script(script)
    cab.open(form)
    expect(cab.page.get_by_role("alert")).to_contain_text("cannot keep answers")
    cab.tap("begin-0")
    cab.answer("s1", "nok")
    assert entries_in(cab.save(tmp_path / "saved.html"))[0]["s1"] == "nok"


def test_a_page_that_the_browser_saved_is_refused(cab, form, cli, tmp_path):
    cab.begin(form)
    cab.answer("s1", "ok")
    cab.open(cab.save(tmp_path / "saved.html"))
    cab.answer("s1", "nok")
    write(tmp_path, {"page.html": cab.page.content()})
    status, _, said = cli("collect", "page.html")
    assert (status, "Save page" in said, records(tmp_path)) == (1, True, [])
    copy = cab.page.context.browser.new_page(**TABLET)
    copy.goto((tmp_path / "page.html").as_uri())
    expect(copy.locator("body")).to_contain_text("holds no answers")


def test_one_tap_confirms_no_condition_below_the_edge(cab, form, cli, tmp_path):
    many = "".join(f"  - Condition {number}\n" for number in range(20))
    write(tmp_path, {"t.tc": TEXT.replace("  - Radio is on\n", many)})
    assert cli("build", "--only", "html")[0] == 0
    cab.begin(form)
    cab.tap("go-on")
    expect(cab.at("more")).to_be_visible()
    cab.tap("all-ok")
    assert 0 < cab.page.locator("main [aria-pressed=true]").count() < 9


def test_the_policy_forbids_requests(cab, form):
    cab.open(form)
    policy = cab.page.get_attribute("[http-equiv=Content-Security-Policy]", "content")
    sources = {word for rule in policy.split("; ") for word in rule.split()[1:]}
    assert policy.startswith("default-src 'none';")
    assert {source for source in sources if "sha256-" not in source} == {"'none'", "data:"}


def test_the_list_before_saving_agrees_with_the_examination(cab, form):
    checkpoints = [
        "pre_c1",
        "pre_c2",
        "end_c1",
        "s2_c1",
        "s2_c2",
        "s1_c1",
        "s1_c2",
        "s1_c3",
        "s1_c4",
    ]
    choices = dict.fromkeys(checkpoints, ("ok", "nok")) | {
        "s1": ("ok", "nok", "skipped"),
        "s2": ("ok", "nok", "skipped"),
        "s1_b1": ("na",),
        "s1_b2": ("na",),
        "s1_o1": ("seen", "unseen"),
        "result": ("ok", "okmb", "nok"),
        "rec_v": ("40", "40,5", " 41 KMH", "km/h 3", "−2", "1,200", "1.200", "fast", " "),
        "p_remarks": ("–", "Ö"),
        "note_s2": ("?", "late"),
        "p_date": ("2022-04-04", "2022-04-05", "2022-04-06"),
        "p_tester": ("A", " "),
    }
    pick = random.Random(1).choice
    samples = [
        {key: value for key, values in choices.items() if (value := pick((*values, None)))}
        for _ in range(600)
    ]
    at(cab, "12:00:00")
    cab.open(form)
    listed = cab.page.evaluate("all => all.map(one => examine(contents.forms[0], one))", samples)
    codes = set()
    for entries, in_browser in zip(samples, listed, strict=True):
        answers = normalise({key: [value] for key, value in entries.items()}, CASE, "en", [], [])
        run = run_of(CASE, DEFAULT, **(dict.fromkeys(choices) | answers))
        flags = Examination(run, CASE, {}, date(2022, 4, 4)).flags()
        expected = [(flag.code, flag.step, flag.detail, flag.blocking) for flag in flags]
        found = [(f["code"], f["step"], f["detail"], f["blocking"]) for f in in_browser]
        assert found == expected, entries
        codes |= {flag.code for flag in flags}
    assert len(codes) == 16


def test_every_field_of_the_published_cases_can_be_reached(cab, cli, tmp_path):
    assert cli("build", SPECS, "--only", "html", "-o", "out")[0] == 0
    files = list(tmp_path.glob("out/html/*.html"))
    assert len(files) == 6
    for file in files:
        cab.begin(file)
        drawn = cab.page.evaluate(
            """view.run.form.pages.flatMap((_, index) => {
                turnTo(index, null, true);
                return [...document.querySelectorAll("[id]")].map((shown) => shown.id);
            })"""
        )
        fields = set(cab.page.evaluate("view.run.form.fields"))
        assert fields - {id.partition("_is_")[0] for id in drawn} == set()
