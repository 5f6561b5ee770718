"""The pytest plugin. It loads with every pytest run, so it imports little until it is used."""

import json
import re
import uuid
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from tcdsl.bench.bindings import Bindings, load_bindings
from tcdsl.bench.scenario import Point, Prose

if TYPE_CHECKING:
    from tcdsl.bench.recording_window import Window
    from tcdsl.bench.run import Options, Run

_ANSWERS = {"yes": True, "true": True, "ja": True, "no": False, "false": False, "nein": False}
_BENCH_STUB = """@bench
class MyBench(Bench):
    def set_up(self, start: Start) -> None:
        raise NotImplementedError"""


def _folder(text: str) -> Path:
    """PowerShell hands over a `"` in place of the backslash that ends a quoted folder."""
    return Path(text.removesuffix('"'))


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("tcdsl", "ETCS test scenarios").addoption
    add(
        "--tcdsl-recordings",
        metavar="DIR|FILE",
        type=_folder,
        help="check each case against DIR/<ID>.csv or .xlsx, or all of them against FILE",
    )
    add("--tcdsl-from", metavar="TIME", help="replay from this local time: [25.02.2021] 10:15")
    add("--tcdsl-to", metavar="TIME", help="replay up to this local time")
    add(
        "--tcdsl-bindings",
        metavar="FILE",
        type=Path,
        help="default: bindings.py, beside the scenarios or here",
    )
    add(
        "--tcdsl-feature",
        metavar="NAME=yes|no",
        action="append",
        default=[],
        help="what the vehicle has",
    )
    add("--tcdsl-timeout", metavar="SECONDS", type=float, help="how long to wait for a checkpoint")
    add("--tcdsl-strict", action="store_true", help="fail the run if a point stays open")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "requirement(id): a requirement that this step tests")
    recordings, bindings = config.getoption("tcdsl_recordings"), config.getoption("tcdsl_bindings")
    if recordings and not recordings.exists():
        raise pytest.UsageError(f"there is no folder or file `{recordings}`")
    if _window(config) and not recordings:
        raise pytest.UsageError("a time window needs `--tcdsl-recordings`")
    if bindings and not bindings.is_file():
        raise pytest.UsageError(f"there is no file `{bindings}`")
    if bindings and recordings:
        raise pytest.UsageError("a run is on a bench or on recordings; give one of the two options")
    _features(config)
    config.pluginmanager.register(_Summary(config))
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_OneHandoutForEachRun())


def _window(config: pytest.Config) -> "Window | None":
    given = {name: config.getoption(f"tcdsl_{name}") for name in ("from", "to")}
    if all(written is None for written in given.values()):
        return None
    from tcdsl.bench.recording_window import Window, read_bound

    bounds = {}
    for name, written in given.items():
        try:
            bounds[name] = None if written is None else read_bound(written)
        except ValueError:
            forms = '`10:15`, `10:15:30` or `"25.02.2021 10:15"`'
            message = f"`--tcdsl-{name} {written}` is no local time; write {forms}"
            raise pytest.UsageError(message) from None
    return Window(bounds["from"], bounds["to"])


def _features(config: pytest.Config) -> dict[str, bool]:
    features = {}
    for given in config.getoption("tcdsl_feature"):
        name, _, answer = given.partition("=")
        if (answer or "yes").lower() not in _ANSWERS:
            raise pytest.UsageError(f"write `--tcdsl-feature {name}=yes` or `{name}=no`")
        features[name] = _ANSWERS[(answer or "yes").lower()]
    return features


def pytest_itemcollected(item: pytest.Item) -> None:
    """Makes `-m BTSF.039.54` and `-m BTSF_039_54` select by requirement."""
    for id in [mark.kwargs.get("id", "") for mark in item.iter_markers("requirement")]:
        for name in {id, re.sub(r"\W", "_", id)}:
            # With a digit, the name cannot be one of pytest's own, such as `skip`.
            if re.fullmatch(r"(?=.*\d)[^\W_][\w.+-]*", name):
                _register(item.config, name)
                item.add_marker(name)


@pytest.hookimpl(optionalhook=True)
def pytest_bdd_apply_tag(tag: str, function: object) -> object:
    kind, _, id = tag.partition(":")
    return pytest.mark.requirement(id=id)(function) if kind == "requirement" and id else None


def _register(config: pytest.Config, name: str) -> None:
    line = f"{name}: a requirement"
    if line not in config.getini("markers"):
        config.addinivalue_line("markers", line)


@pytest.fixture(scope="session")
def tcdsl_options(request: pytest.FixtureRequest) -> "Options":
    from tcdsl.bench.run import Options

    config = request.config
    recordings, given = config.getoption("tcdsl_recordings"), config.getoption("tcdsl_bindings")
    first = request.session.items[0].path.parent
    folders = (first.parent if first.name == "features" else first, config.invocation_params.dir)
    paths = [given] if given else [folder / "bindings.py" for folder in folders]
    path = next((path for path in paths if path.is_file() and not recordings), None)
    bindings = load_bindings(path) if path else Bindings()
    # The workers of pytest-xdist share one ID.
    session = getattr(config, "workerinput", {}).get("testrunuid") or uuid.uuid4().hex
    timeout = config.getoption("tcdsl_timeout")
    return Options(bindings, recordings, _features(config), timeout, session, _window(config))


@pytest.fixture(scope="module")
def case_run(request: pytest.FixtureRequest, tcdsl_options: "Options") -> Iterator["Run"]:
    from tcdsl.bench.run import Run

    run = Run(request.module.scenario, tcdsl_options)
    yield run
    run.close()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    arguments = getattr(item, "funcargs", {})
    run, point = arguments.get("case_run"), arguments.get("point")
    if isinstance(point, Point) and run is not None:
        item.user_properties += run.properties(point)
        if (
            not arguments["tcdsl_options"].recordings
            and not arguments["tcdsl_options"].bindings.make_bench
        ):
            item.add_report_section("call", "tcdsl stub", _BENCH_STUB)
        if isinstance(point, Prose) and run.is_unbound(point):
            item.add_report_section("call", f"tcdsl stub {point.kind}", _stub(point))


def _stub(point: Prose) -> str:
    returns = {"action": "None", "check": "bool", "reading": "float"}[point.kind]
    return f"@{point.kind}({point.text!r})\ndef _(bench: Bench) -> {returns}:\n    raise NotImplementedError"


class _OneHandoutForEachRun:
    """Under pytest-xdist, each worker that has a test of a case sends the case's handout."""

    def __init__(self) -> None:
        self._runs: set[object] = set()

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        # JUnit XML takes a test's properties from the report of its teardown.
        stored = dict(report.user_properties)
        if report.when != "teardown" or "tcdsl_handout" not in stored:
            return
        if stored["tcdsl_run"] in self._runs:
            report.user_properties.remove(("tcdsl_handout", stored["tcdsl_handout"]))
        self._runs.add(stored["tcdsl_run"])


class _Summary:
    """Works from the reports, so that it also sees the workers of pytest-xdist."""

    def __init__(self, config: pytest.Config) -> None:
        self._strict = config.getoption("tcdsl_strict")
        self._stubs: dict[str, str] = {}
        self._open: Counter[str] = Counter()
        self._warnings: dict[str, None] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call":
            for name, stored in report.user_properties:
                if name == "tcdsl_run":
                    self._warnings |= dict.fromkeys(json.loads(str(stored)).get("warnings", ()))
            for _, stub in report.get_sections("Captured tcdsl stub"):
                self._stubs.setdefault(re.sub(r"\.(?=['\"]\)\n)", "", stub.casefold()), stub)
            reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else ""
            if reason.startswith("Skipped: open: "):
                self._open[reason.removeprefix("Skipped: open: ")] += 1

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._strict and self._open and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self._stubs:
            terminalreporter.section("tcdsl: stubs to paste into bindings.py")
            imports = "from tcdsl.bench import Bench, Start, action, bench, check, reading"
            terminalreporter.line("\n\n\n".join([imports, *self._stubs.values()]))
        if self._warnings:
            terminalreporter.section("tcdsl: warnings about the recordings", yellow=True)
            for warning in self._warnings:
                terminalreporter.line(warning)
        if self._open:
            terminalreporter.section(
                f"tcdsl: {self._open.total()} open, so not checked", yellow=True
            )
            for reason, count in self._open.most_common():
                terminalreporter.line(f"{count:>5}  {reason}")
