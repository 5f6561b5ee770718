"""`grammar.lark` alone says what may stand where."""

from importlib.resources import files

import pytest
from lark import Lark

from tcdsl.catalogue.location import Location
from tcdsl.language import grammar, keywords
from tcdsl.language.parser import kinds_after, parse
from tcdsl.language.syntax import FILE, Node, Part, descend
from tcdsl.language.tree_builder import TreeBuilder
from tcdsl.lsp.completion import complete
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span
from tests.support.catalogues import HEAD, write

CONTENT = {"level", "mode", "speed", "note", "caution", "record", "if", "optional", "use"}


def forget_answers():
    grammar.kinds_inside.cache_clear()
    grammar.kinds_under.cache_clear()
    grammar._kinds_by_parent.cache_clear()


@pytest.fixture
def change_grammar(monkeypatch):
    def change(old, new):
        text = files("tcdsl.language").joinpath("grammar.lark").read_text(encoding="utf-8")
        assert text.count(old) == 1
        changed = Lark(text.replace(old, new), parser="lalr", lexer="basic")
        monkeypatch.setattr(grammar, "_lark", lambda: changed)
        forget_answers()

    yield change
    forget_answers()


def kinds(text):
    return [node.kind for node in descend(parse(text, "t.tc").nodes)]


def hints(text):
    return [problem.hint for problem in parse(text, "t.tc").diagnostics]


def offered(folder, body):
    """The keywords that the editor offers at the end of the text."""
    text = HEAD + body
    write(folder, {"t.tc": text})
    lines = text.split("\n")
    cursor = Span("t.tc", len(lines), len(lines[-1]) + 1)
    return {proposal.label for proposal in complete(Workspace(Location(folder)), cursor)[1]}


def test_parser_messages_and_completion_follow_a_changed_rule(change_grammar, tmp_path):
    in_flow, at_margin = "flow\n  check DMI\n", "check DMI\n"
    assert kinds(in_flow) == ["flow"]
    assert hints(at_margin) == ["checkpoints stand directly under a step or a block"]
    assert offered(tmp_path, "flow\n  ") == set()

    change_grammar("_under{_item}?", "_under{_in_flow}?\n_in_flow: _item | check")

    assert kinds(in_flow) == ["flow", "check"]
    assert hints(at_margin) == ["checkpoints stand directly under a step or a flow or a block"]
    assert offered(tmp_path, "flow\n  ") == {"check"}


def test_the_lexer_follows_a_changed_rule(change_grammar):
    under_item, under_flow = "step 1\n  - a\n    mode: FS\n", "flow\n  a = 1\n"
    assert kinds(under_item) == ["step", "item"]
    assert kinds(under_flow) == ["flow"]

    change_grammar("_detail: _item |", "_detail: state | _item |")
    assert kinds(under_item) == ["step", "item", "mode"]

    change_grammar("_under{_item}", "_under{ARGUMENT}")
    assert kinds(under_flow) == ["flow", "argument"]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("  ", {*keywords.HEADER, "note", "caution"}),
        ("step 1\n  ", {*CONTENT, "check"}),
        ("step 1\n  - a\n  ", {*CONTENT, "check"}),
        ("step 1\n  check DMI\n    ", CONTENT),
        ("step 1\n  check DMI\n    - a\n  ", {"check", "use"}),
        ("step 1\n  - a\n    ", {"note", "caution", "record"}),
        ("step 1\n  Driver:\n    ", CONTENT),
        ("protocol\n  Driver:\n    ", {"record"}),
        ("history\n  ", set()),
        ("parameter P = 1\n  ", set()),
        ("step one\n  ", {*CONTENT, "check"}),
    ],
)
def test_completion_offers_what_may_stand_there(tmp_path, body, expected):
    assert offered(tmp_path, body) == expected


def test_every_keyword_has_a_place():
    for keyword in {*keywords.SECTIONS.values(), *keywords.FIELDS.values()}:
        assert grammar.parents_of(keyword), keyword


def test_nothing_may_stand_deeper_than_the_limit():
    lines = ["step 1", *("  " * depth + "- a" for depth in range(1, 200))]
    assert kinds_after(lines, "  " * 200) == frozenset()


def accepted_after(path, line_kinds):
    builder = TreeBuilder()
    for depth, kind in enumerate(path):
        builder.add(depth, Node(kind, Span("t.tc")))
    for kind in line_kinds:
        builder.add(len(path), Node(kind, Span("t.tc"), text=Part("text", Span("t.tc"))))
    return builder.finish_with_question(len(path))


@pytest.mark.parametrize(
    "section", [FILE, *sorted(filter(grammar.kinds_under, grammar.kinds_under(FILE)))]
)
def test_a_refused_line_does_not_change_what_may_follow(section):
    """Lark may finish rules before it refuses a token, and nothing undoes that."""
    path = () if section == FILE else (section,)
    every_kind = grammar.kinds_under(FILE) | grammar.kinds_under("step") | {"title", "prose"}
    for first in grammar.kinds_inside(path):
        expected = accepted_after(path, [first])
        assert accepted_after(path, [first, *sorted(every_kind - expected)]) == expected, first
