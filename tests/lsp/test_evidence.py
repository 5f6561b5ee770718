import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Keyword, Name, Number

from tcdsl.catalogue.location import Location
from tcdsl.lsp.completion import complete
from tcdsl.lsp.lookup import explain, references
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span
from tests.support.catalogues import HEAD, STEP, write

CASE = f"{HEAD}  baseline: 3\n{STEP}"


def at_mark(folder, body):
    """The workspace, and a cursor where `|` stands."""
    before, _, after = (CASE + body).partition("|")
    lines = before.split("\n")
    workspace = Workspace(Location(write(folder, {"t.tc": before + after})))
    return workspace, Span("t.tc", len(lines), len(lines[-1]) + 1)


@pytest.mark.parametrize(
    ("body", "offered", "not_offered"),
    [
        ("ev|", "evidence", "symbol"),
        ("evidence shows\n  |", "within", "check"),
        ("Nachweis shows\n  nicht Br|", "Bremse", "oder"),
        ("Nachweis shows\n  Bedienung: |", "OS-quittieren", "ack-os"),
        ("evidence shows\n  symbol: ST04 or S|", "ST03", "ST07"),
        ("evidence shows\n  message: |", "158", "131"),
        ("evidence shows\n  brake: |", "service", "shown"),
        ("evidence sh{v}\n  target: {|", "v", "shown"),
        ("step 2\n  |", "check", "symbol"),
    ],
)
def test_completion(tmp_path, body, offered, not_offered):
    labels = [proposal.label for proposal in complete(*at_mark(tmp_path, body))[1]]
    assert offered in labels
    assert not_offered not in labels


@pytest.mark.parametrize(
    ("line", "meaning"),
    [
        ("symbol: TC|12", "TC12: radio hole"),
        ("Bedienung: OS-q|uittieren", "OS-quittieren: the driver acknowledges mode OS"),
        ("packet: 4|1", "41: Level Transition Order (to the train)"),
        ("Dau|er: 5 s", "Dauer: how long it must hold without a break"),
        ("no|t brake: service", "not: this must not happen"),
    ],
)
def test_explanation(tmp_path, line, meaning):
    assert explain(*at_mark(tmp_path, f"evidence shows\n  {line}\n")) == meaning


def test_a_placeholder_is_not_renamed_with_a_parameter_of_its_name(tmp_path):
    body = (
        "parameter |t = 5 s\nevidence sh{t}\n  text: {t}\nevidence acts\n  mode: FS\n  for: {t}\n"
    )
    assert [span.line for span in references(*at_mark(tmp_path, body), False)] == [15]


def test_colours():
    text = "Nachweis Ein Satz:\n  nicht Symbol: ST03\n  oder\n"
    tokens = [(kind, word.strip()) for kind, word in get_lexer_by_name("tc").get_tokens(text)]
    assert [token for token in tokens if token[0] in (Keyword, Name.Attribute, Number)] == [
        (Keyword, "Nachweis"),
        (Keyword, "nicht"),
        (Name.Attribute, "Symbol:"),
        (Number, "ST03"),
        (Keyword, "oder"),
    ]
