import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urldefrag

import pytest
from lxml import html

from tests.support.browser import browsing
from tests.support.catalogues import STEP, with_head


@pytest.fixture(params=["file", "sub-path"])
def address(request, built_specs):
    if request.param == "file":
        yield (built_specs / "site").as_uri() + "/"
        return
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=built_specs)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/site/"
        server.shutdown()


def search(page, words, title):
    page.click("input.md-search__input")
    page.keyboard.press("Control+a")
    page.keyboard.type(words, delay=10)
    return (
        page.locator(".md-search-result__link", has=page.locator("mark"))
        .filter(has_text=title)
        .first
    )


def test_filter_navigate_search_and_download(address, built_specs):
    with browsing(address) as page:
        page.goto(address + "index.html")

        def shown():
            return page.locator("table.filtered tbody tr:visible a").all_inner_texts()

        page.select_option("[data-filter=status]", "draft")
        assert len(shown()) == 4
        page.select_option("[data-filter=status]", "")
        page.select_option("[data-filter=type]", label="DEMO-B3-L2")
        assert len(shown()) == 2
        page.select_option("[data-filter=result]", "okmB")
        assert shown() == ["DEMO_trip"]
        page.click("text=DEMO_trip")
        page.wait_for_selector(".diagram")
        assert page.locator(".diagram text[text-anchor=end]").all_text_contents() == [
            "2",
            "FS",
            "TR",
            "PT",
            "SR",
        ]
        with page.expect_download() as download:
            page.click("a:text-is('Word')")
        assert (
            download.value.path().read_bytes()
            == (built_specs / "docx/DEMO_trip_v1.0.docx").read_bytes()
        )
        page.click("#step-2 a")
        page.wait_for_selector("text=A trip can be acknowledged at standstill only.")
        search(page, "Vorübergehende", "DEMO_langsamfahrstelle").wait_for()
        search(page, "BTSF.039.54", "L2_Levelwechsel_L2_LSTM_auto").click()
        page.wait_for_selector("#step-3")


def test_dark_on_a_tablet(built_specs):
    site = (built_specs / "site").as_uri()
    with browsing(site, viewport={"width": 768, "height": 1024}, color_scheme="dark") as page:
        for name in (
            "index",
            "matrix",
            "campaigns",
            "definitions",
            "cases/L2_Levelwechsel_L2_LSTM_auto",
        ):
            page.goto(f"{site}/{name}.html")
            page.wait_for_selector("body[data-md-color-scheme=slate]")
            assert page.evaluate("document.documentElement.scrollWidth") <= 768


def test_every_link_has_its_target(built_specs):
    pages = {path: html.parse(path) for path in (built_specs / "site").rglob("*.html")}
    assert len(pages) > 60
    for path, page in pages.items():
        for link in page.xpath("//*[@class='tc']//@href | //@src"):
            file, anchor = urldefrag(link)
            target = (path.parent / unquote(file)).resolve() if file else path
            assert target.is_file(), (path, link)
            assert not anchor or pages[target].xpath("//*[@id=$id]", id=anchor), (path, link)


def test_where_a_definition_is_used_and_a_campaign_that_is_outdated(built):
    text = with_head("parameter V_x = 5 km/h\nblock B\n  - at {V_x}\n" + STEP + "step 2\n  use B\n")
    site = (
        built({"t.tc": text, "campaigns/c.toml": 'vehicle = "v"\ncases = ["gone"]'}, "site")
        / "site"
    )
    for kind in ("blocks", "parameters"):
        (page,) = site.glob(f"{kind}/*.html")
        assert html.parse(page).xpath("//td[2]/a/@href") == ["../cases/T.html#step-2"]
    assert "there is no case `gone`" in (site / "campaigns.html").read_text(encoding="utf-8")


def test_an_authors_text_stays_text(built):
    markup = "<img src=x onerror=alert(1)> **b** </script> &amp; Zebra TCDSLCONTENTMARK"
    text = with_head(f"parameter P = {markup}\nstep 1\n  - {{P}} (DEMO.001.1)\n").replace(
        "A title", markup
    )
    settings = f'title = "{markup}"\nrequirements = ["l.csv"]'
    site = (
        built(
            {"t.tc": text, "tcdsl.toml": settings, "l.csv": f"id,text\nDEMO.001.1,{markup}"}, "site"
        )
        / "site"
    )
    with browsing(site.as_uri()) as page:
        for path in (site / "index.html", site / "matrix.html", *site.glob("[crp]*/*.html")):
            page.goto(path.as_uri())
            assert markup in page.inner_text(".tc")
            assert page.locator(".tc").count() == 1
        assert (
            "<img src=x onerror=alert(1)> **b**" in search(page, "Zebra", "DEMO.001.1").inner_text()
        )
