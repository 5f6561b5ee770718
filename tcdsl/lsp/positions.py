"""Between our columns, which count the cleaned line's characters, and the editor's."""

from lsprotocol import types
from pygls.workspace import PositionCodec

from tcdsl.language.decoding import clean
from tcdsl.lsp.workspace import Workspace
from tcdsl.model.diagnostic import Span


class Positions:
    """For one request: it keeps the lines that it has read."""

    def __init__(self, workspace: Workspace, codec: PositionCodec, uris: dict[str, str]) -> None:
        self._workspace, self._codec, self._uris = workspace, codec, uris
        self._lines: dict[str, list[str]] = {}

    def uri(self, file: str) -> str:
        """An open file keeps the editor's spelling, such as `c%3A` for `C:`."""
        path = self._workspace.root / file
        return self._uris.get(str(path)) or path.as_uri()

    def _line(self, file: str, number: int) -> str:
        if file not in self._lines:
            self._lines[file] = self._workspace.written_lines(file)
        return "".join(self._lines[file][number - 1 : number])

    def range(self, span: Span) -> types.Range:
        """A span with no length stands for the rest of its line."""
        line = self._line(span.file, span.line)
        start = _written_index(line, span.column - 1)
        end = _written_index(line, span.column - 1 + span.length) if span.length else len(line)
        ends = (
            types.Position(span.line - 1, self._codec.client_num_units(line[:i]))
            for i in (start, end)
        )
        return types.Range(*ends)

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.file), self.range(span))

    def cursor(self, file: str, position: types.Position) -> Span:
        line = self._line(file, position.line + 1)
        index = min(position.character, len(line))
        while self._codec.client_num_units(line[:index]) > position.character:
            index -= 1
        return Span(file, position.line + 1, len(clean(line[:index])) + 1)


def _written_index(line: str, cleaned: int) -> int:
    """Cleaning only ever shortens a line, so the written index is at least the cleaned one."""
    index = min(cleaned, len(line))
    if len(clean(line)) != len(line):
        while index < len(line) and len(clean(line[: index + 1])) <= cleaned:
            index += 1
    return index
