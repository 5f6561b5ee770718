"""Renders the Jinja templates. Those that a catalogue brings run in a sandbox."""

import traceback
from functools import cache
from typing import Any, NoReturn

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from tcdsl.catalogue.house_style import HouseStyle
from tcdsl.model.diagnostic import InputError, Span, error
from tcdsl.model.limits import MB
from tcdsl.resources import TEMPLATES

_OPTIONS: dict[str, Any] = {
    "undefined": StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
    "keep_trailing_newline": True,
    "auto_reload": False,
    "loader": FileSystemLoader(TEMPLATES),
}
_MOST_OUTPUT = 20 * MB


def _unknown_kind(what: str, kind: str) -> NoReturn:
    """For the last branch of a template that draws by kind."""
    raise NotImplementedError(f"unknown kind of {what}: {kind}")


@cache
def _shipped() -> Environment:
    environment = Environment(autoescape=select_autoescape(("xml.j2", "html.j2")), **_OPTIONS)
    environment.globals["unknown_kind"] = _unknown_kind
    return environment


class _Sandbox(ImmutableSandboxedEnvironment):
    """Also refuses the operators that make a huge value from a short expression."""

    intercepted_binops = frozenset({"*", "**", "%"})

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if operator == "**" or not all(
            isinstance(x, int | float) and abs(x) < 1e9 for x in (left, right)
        ):
            raise SecurityError(f"`{operator}` is not allowed on these values")
        return super().call_binop(context, operator, left, right)


@cache
def _sandbox() -> Environment:
    sandbox = _Sandbox(autoescape=True, **_OPTIONS)
    sandbox.globals = {"namespace": sandbox.globals["namespace"], "unknown_kind": _unknown_kind}
    return sandbox


def render(template: str, style: HouseStyle | None = None, /, **values: object) -> str:
    if style is None or template not in style.templates:
        return _shipped().get_template(template).render(values)
    try:
        parts, size = [], 0
        for part in _sandbox().from_string(style.templates[template]).generate(values):
            parts.append(part)
            size += len(part)
            if size > _MOST_OUTPUT:
                raise SecurityError("its output is too large")
        return "".join(parts)
    except Exception as failure:  # The template is the user's program, and may raise anything.
        frames = traceback.extract_tb(failure.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == "<template>"]
        fail(template, str(failure), getattr(failure, "lineno", None) or (lines or [1])[-1] or 1)


def fail(template: str, reason: str, line: int = 1) -> NoReturn:
    span = Span(f"templates/{template}", line)
    raise InputError(error("template", span, f"the template fails: {reason}"))
