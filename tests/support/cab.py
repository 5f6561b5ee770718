"""Fills in a cab form by touch, in Chromium at a tablet's size with the network off."""

from contextlib import contextmanager

from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS
from tcdsl.model.keys import RESULT, is_blank_key, step_of_key
from tests.support.browser import browsing

TABLET = {"viewport": {"width": 1024, "height": 768}, "has_touch": True, "offline": True}


@contextmanager
def tablet(**options):
    """`tablet(timezone_id=…)` sets the zone, and `cab.page.clock.set_fixed_time(…)` the time."""
    with browsing("file:", "blob:", **(TABLET | options)) as page:
        yield Cab(page)


class Cab:
    def __init__(self, page):
        self.page = page

    def open(self, file):
        self.page.goto(file.as_uri())
        self.page.wait_for_selector("main")

    def begin(self, file, case=0):
        """Opens the file, and starts a new run of its case with that index."""
        self.open(file)
        if self.page.locator("#runs").count():
            self.tap("runs")
        self.tap(f"begin-{case}")

    def reload(self):
        self.page.reload()
        self.page.wait_for_selector("main")

    def at(self, id):
        return self.page.locator(f'[id="{id}"]')

    def tap(self, *ids):
        for id in ids:
            self.at(id).tap()

    def answer(self, key, value):
        """Turns to the page of that answer, and taps or types it."""
        id = key if is_blank_key(key) else f"{key}_is_{value}"
        if not self.at(id).count():
            self._turn_to(key, id)
        if is_blank_key(key):
            self.at(id).fill(value)
        else:
            self.tap(id)

    def fill(self, answers):
        """In the order given. A date is typed as 2022-04-04."""
        for key, value in answers.items():
            self.answer(key, value)

    def save(self, target, button="save"):
        if button == "save":
            self.tap(f"page-{RESULT}")
        with self.page.expect_download() as download:
            self.tap(button)
        download.value.save_as(target)
        return target

    def _turn_to(self, key, id):
        step = step_of_key(key)
        if step:
            self.tap(f"page-{step}")
            if step not in (PRECONDITIONS, POSTCONDITIONS) and not self.at(id).count():
                self.tap("details")
            return
        for button in reversed(self.page.locator("nav button").all()):
            button.tap()
            if self.at(id).count():
                return
        raise LookupError(f"the form has no {id}")
