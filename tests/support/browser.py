from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.documents import need


@contextmanager
def browsing(*allowed, **options):
    """A page in Chromium. Fails on a console error, or a request for any other address."""
    chromium = need("chromium")
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--no-sandbox"])
        page = browser.new_page(**options)
        page.set_default_timeout(120_000)
        page.on("console", lambda m: m.type == "error" and faults.append(m.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith((*allowed, "data:")) or faults.append(r.url))
        yield page
        browser.close()
    assert faults == []
