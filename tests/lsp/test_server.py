"""The server as a process, driven by pytest-lsp's client with VS Code's capabilities."""

import asyncio
import sys

import pytest
import pytest_lsp
from lsprotocol import types as t
from pygls.exceptions import JsonRpcException

import tcdsl
from tests.support.catalogues import write

pytestmark = pytest.mark.asyncio

SHARED = "Parameter V_Größe = 40 km/h\nMerkmal BL3: neu\n\nBaustein Anzeige\n  - zeigt {V_Größe}\n\nBaustein Reserve\n  - später V_Größe\n"
# A decomposed umlaut, a zero-width space and a letter of two UTF-16 units stand before the names.
CASE = (
    "Testfall A\n  Titel: T\n  Version: 1\n  Testziel: Z\n\nSchritt 1\n"
    "  - fa\u0308hrt\u200b 𝑥 mit V_Größe (DEMO.001.1) und und\n"
    "  Prüfpunkte DMI\n    Verwende Anzeige\n    Falls BL3\n      Betriebsart: FS\n"
).replace("\n", "\r\n")
OWN = "Testfall B\n  Titel: T\n  Version: 1\n  Testziel: Z\n\nParameter V_Größe = 1 km/h\n\nSchritt 1\n  - V_Größe\n"
FILES = {
    "tcdsl.toml": 'requirements = ["l.csv"]',
    "l.csv": "id,text\nDEMO.001.1,Es fährt.\n",
    "campaigns/c.toml": 'vehicle = "v"\n[features]\nBL3 = true\n',
    "d.tc": SHARED,
    "ü ü/a.tc": CASE,
    "b.tc": OWN,
}


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig([sys.executable, "-m", "tcdsl", "lsp"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    await lsp_client.initialize_session(
        t.InitializeParams(pytest_lsp.client_capabilities("visual-studio-code"))
    )
    yield
    await lsp_client.shutdown_session()


class Editor:
    def __init__(self, client, folder, name="ü ü/a.tc"):
        self.client, self.folder, self.text = client, write(folder, FILES), FILES[name]
        self.uri = (folder / name).as_uri()
        self.id = t.TextDocumentIdentifier(self.uri)
        client.text_document_did_open(
            t.DidOpenTextDocumentParams(t.TextDocumentItem(self.uri, "tcdsl", 1, self.text))
        )

    def type(self, text):
        self.text = text
        changes = [t.TextDocumentContentChangeWholeDocument(text)]
        self.client.text_document_did_change(
            t.DidChangeTextDocumentParams(t.VersionedTextDocumentIdentifier(2, self.uri), changes)
        )

    def after(self, words):
        lines = self.text[: self.text.index(words) + len(words)].split("\n")
        return t.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    async def problems(self, codes, name=None):
        uri = (self.folder / name).as_uri() if name else self.uri
        async with asyncio.timeout(120):
            while [d.code for d in self.client.diagnostics.get(uri, ())] != codes:
                await asyncio.sleep(0.01)
        return self.client.diagnostics.get(uri, ())


def applied(text, edits):
    lines = [line.encode("utf-16-le") for line in text.split("\n")]

    def offset(position):
        return sum(len(line) + 2 for line in lines[: position.line]) + 2 * position.character

    data = text.encode("utf-16-le")
    for edit in sorted(edits, key=lambda e: -offset(e.range.start)):
        data = (
            data[: offset(edit.range.start)]
            + edit.new_text.encode("utf-16-le")
            + data[offset(edit.range.end) :]
        )
    return data.decode("utf-16-le")


async def test_diagnostics_follow_the_typing_and_the_disk(client, tmp_path):
    editor = Editor(client, tmp_path)
    (doubled,) = await editor.problems(["doubled-word"])
    assert (doubled.range.start, doubled.range.end) == (
        editor.after("001.1) "),
        editor.after("und und"),
    )
    await editor.problems(["unused-block"], "d.tc")
    editor.type(CASE.replace("und und", "").replace("Anzeige", "Anzeig"))
    (unknown,) = await editor.problems(["unknown-block"])
    assert "did you mean `Anzeige`" in unknown.message
    write(tmp_path, {"neu.tc": "Baustein Anzeig\n  - x\n"})
    client.workspace_did_change_watched_files(t.DidChangeWatchedFilesParams([]))
    await editor.problems([])


async def test_an_edit_of_a_definition_reaches_closed_files(client, tmp_path):
    editor = Editor(client, tmp_path, "d.tc")
    editor.type(SHARED.replace("BL3", "BL4"))
    found = await editor.problems(["doubled-word", "unknown-feature"], "ü ü/a.tc")
    assert found[-1].range.start == t.Position(9, 10)


async def test_faults_outside_the_cases_are_shown_at_their_files(client, tmp_path):
    editor = Editor(client, tmp_path)
    await editor.problems(["doubled-word"])
    write(tmp_path, {"x.tc.txt": "", "templates/labels/de.toml": '\nnonsense = "x"'})
    client.workspace_did_change_watched_files(t.DidChangeWatchedFilesParams([]))
    await editor.problems(["hidden-ending"], "x.tc.txt")
    (label,) = await editor.problems(["settings"], "templates/labels/de.toml")
    assert label.range.start.line == 1


async def test_completion(client, tmp_path):
    editor = Editor(client, tmp_path)
    for line, offered, withheld in [
        ("Sch", "Schritt ", "Titel: "),
        ("  Prü", "Prüfpunkte ", "Schritt "),
        ("    Betriebsart: ", "SR", "Anzeige"),
        ("    Level: ", "NTC", "SR"),
        ("    Verwende A", "Anzeige", "V_Größe"),
        ("    Falls nicht ", "BL3", "Anzeige"),
        ("    - ä {V_", "V_Größe}", "DEMO.001.1"),
        ("    - ä (DEMO.0", "DEMO.001.1", "SR"),
    ]:
        editor.type(CASE + line)
        found = await client.text_document_completion_async(
            t.CompletionParams(editor.id, editor.after(CASE + line))
        )
        edits = {item.text_edit.new_text: item.text_edit for item in found.items}
        assert (offered in edits, withheld in edits) == (True, False), line
    assert applied(editor.text, [edits["DEMO.001.1"]]) == CASE + "    - ä (DEMO.001.1"


async def test_hover_definition_references_and_outline(client, tmp_path):
    editor = Editor(client, tmp_path)
    for word, shown in {
        "mit V_": "40 km/h",
        "(DEMO": "Es fährt.",
        "Anz": "- zeigt {V_Größe}",
        ": F": "Full Supervision",
    }.items():
        assert (
            shown
            in (
                await client.text_document_hover_async(t.HoverParams(editor.id, editor.after(word)))
            ).contents.value
        )
    (block,) = await client.text_document_definition_async(
        t.DefinitionParams(editor.id, editor.after("Anz"))
    )
    assert (block.uri, block.range.start) == ((tmp_path / "d.tc").as_uri(), t.Position(3, 9))
    places = await client.text_document_references_async(
        t.ReferenceParams(t.ReferenceContext(False), editor.id, editor.after("mit V_"))
    )
    assert [(p.uri[-4:], p.range.start.line) for p in places] == [
        ("d.tc", 4),
        ("d.tc", 7),
        ("a.tc", 6),
    ]
    symbols = await client.text_document_document_symbol_async(t.DocumentSymbolParams(editor.id))
    assert [(s.name, [c.name for c in s.children]) for s in symbols] == [
        ("Testfall A", []),
        ("Schritt 1", ["Prüfpunkte DMI"]),
    ]


@pytest.mark.parametrize(
    ("old", "changed"),
    [
        ("V_Größe", ["d.tc", "ü ü/a.tc"]),
        ("Anzeige", ["d.tc", "ü ü/a.tc"]),
        ("BL3", ["campaigns/c.toml", "d.tc", "ü ü/a.tc"]),
    ],
)
async def test_rename_across_files(old, changed, client, tmp_path):
    editor = Editor(client, tmp_path)
    edit = await client.text_document_rename_async(
        t.RenameParams(editor.id, editor.after(old), "N_eu")
    )
    assert {
        name: applied(text, edit.changes.get((tmp_path / name).as_uri(), []))
        for name, text in FILES.items()
    } == {
        name: text.replace(old, "N_eu") if name in changed else text for name, text in FILES.items()
    }


async def test_rename_follows_a_block_to_its_arguments_and_refuses_a_clash(client, tmp_path):
    editor = Editor(client, tmp_path)
    write(tmp_path, {"b.tc": (text := OWN + "  Verwende Anzeige\n    V_Größe = 2 km/h\n")})
    edit = await client.text_document_rename_async(
        t.RenameParams(editor.id, editor.after("V_Größe"), "N_eu")
    )
    assert applied(text, edit.changes[(tmp_path / "b.tc").as_uri()]).endswith("N_eu = 2 km/h\n")
    with pytest.raises(JsonRpcException, match="already sees a block"):
        await client.text_document_rename_async(
            t.RenameParams(editor.id, editor.after("Anzeige"), "Reserve")
        )


async def test_formatting_and_quick_fixes(client, tmp_path):
    editor = Editor(client, tmp_path, "b.tc")
    editor.type(OWN.replace("  - ", "     * ").replace("\n", "\r\n"))
    edits = await client.text_document_formatting_async(
        t.DocumentFormattingParams(editor.id, t.FormattingOptions(2, True))
    )
    assert applied(editor.text, edits) == OWN.replace("\n", "\r\n")
    for more, title in [
        ("  - ä und und\n", "Write “und”"),
        ("  - ä und und\n", "Allow doubled-word here"),
        ("  - T_Neu\n", "Declare T_Neu"),
        ("Schritt 1\n", "Number the steps again"),
    ]:
        editor.type(
            OWN
            + "  Prüfpunkte DMI\n    - x\n"
            + more.replace("  - ", "    - ")
            + "  Prüfpunkte DMI\n    - x\n"
        )
        everywhere = t.Range(t.Position(0, 0), t.Position(99, 0))
        actions = await client.text_document_code_action_async(
            t.CodeActionParams(editor.id, everywhere, t.CodeActionContext([]))
        )
        (action,) = (action for action in actions if action.title == title)
        write(tmp_path, {"b.tc": applied(editor.text, action.edit.changes[editor.uri])})
        assert [d.code for d in tcdsl.check(tmp_path / "b.tc") if d.file.endswith("b.tc")] == [], (
            title
        )
