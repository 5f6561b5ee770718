"""A pytest plugin for `make mutants`. pytest stops at the first failure, so the order decides the time."""

import importlib
import os
import pkgutil
from pathlib import Path

import pytest
from mutmut.state import state

# In mutmut's folder. Each line names a mutated function and a test that failed on it.
FAILURES = Path("failures.tsv")
QUICK_SECONDS = 0.01
LAZILY_IMPORTED = ("tcdsl.commands", "tcdsl.results", "tcdsl.writers")


def mutated_function():
    """Such as `tcdsl.results.ledger.x_open_ledger`; empty while no mutant is tested."""
    function, mark, _ = os.environ.get("MUTANT_UNDER_TEST", "").partition("__mutmut_")
    return function if mark else ""


def pytest_sessionstart():
    """Each mutant's process is forked from one that has only collected the tests."""
    if mutated_function():
        return
    importlib.import_module("tomli_w")
    for package in LAZILY_IMPORTED:
        for module in pkgutil.walk_packages(
            importlib.import_module(package).__path__, f"{package}."
        ):
            importlib.import_module(module.name)


def tests_that_failed_on(function):
    if not FAILURES.exists():
        return set()
    lines = FAILURES.read_text(encoding="utf-8").splitlines()
    return {line.partition("\t")[2] for line in lines if line.startswith(f"{function}\t")}


def is_own_file(item, function):
    """`test_returned_word.py` is that of `returned.word_parts`, `test_dossier.py` of `dossier.runs`."""
    module = function.rpartition(".")[0]
    words = set(module.replace("_", ".").split("."))
    return item.path.stem.rpartition("_")[2] in words or item.path.stem.endswith(
        module.split(".")[-1]
    )


def has_shared_fixture(item):
    """mutmut does not count its time. It is made again whenever another file's test came between."""
    definitions = item._fixtureinfo.name2fixturedefs.values()
    return any(each[-1].scope == "module" for each in definitions)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The quick tests, those that noticed a sibling, the module's own, and then the fastest first."""
    function = mutated_function()
    if not function:
        # mutmut names the tests of its clean run in any order.
        items.sort(key=lambda item: (item.path, item.location[1]))
        if os.environ.get("MUTANT_UNDER_TEST") == "" and "TCDSL_FRESH_MUTANTS" in os.environ:
            # All have just passed, in the run that learnt which code each of them reaches.
            del items[1:]
        return
    failed = tests_that_failed_on(function)

    def order(item):
        seconds = state().duration_by_test.get(item.nodeid, 0)
        shared_by = item.path.name if has_shared_fixture(item) else ""
        is_slow = bool(shared_by) or seconds > QUICK_SECONDS
        is_own = is_own_file(item, function)
        return is_slow, item.nodeid not in failed, not is_own, shared_by, seconds

    items.sort(key=order)


def pytest_runtest_logreport(report):
    if report.failed and mutated_function():
        with FAILURES.open("a", encoding="utf-8") as stream:
            stream.write(f"{mutated_function()}\t{report.nodeid}\n")
