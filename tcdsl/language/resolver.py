"""From a syntax tree and the definitions around it to a flat case."""

import re
from dataclasses import dataclass, field

from tcdsl.language import keywords, values
from tcdsl.language.content import ContentResolver, Context, Section
from tcdsl.language.evidence import with_evidence
from tcdsl.language.header import Header, HeaderResolver, ImageSource, read_status
from tcdsl.language.procedure import ProcedureResolver
from tcdsl.language.references import ReferenceFinder
from tcdsl.language.scope import Scope
from tcdsl.language.syntax import DEFINITIONS, EVIDENCE, Node, SourceFile
from tcdsl.language.texts import Frame, TextResolver
from tcdsl.model.case import POSTCONDITIONS, PRECONDITIONS, Case, Flow
from tcdsl.model.content import Content
from tcdsl.model.diagnostic import Diagnostic, InputError, Label, Span, error, has_error
from tcdsl.model.spelling import natural_key
from tcdsl.model.text import Text

# An ID becomes a file name on Windows.
ID = re.compile(r"(?!(?:con|prn|aux|nul|com[0-9]|lpt[0-9])(?:\.|$))\w[\w.+-]{0,99}", re.I)
_ONCE = ("testcase", "history", "preconditions", "postconditions", "protocol")


@dataclass(frozen=True, slots=True)
class Conventions:
    """What a catalogue settles for all its cases."""

    language: str | None = None
    baseline: int | None = None
    fields: tuple[str, ...] = ()
    finder: ReferenceFinder = field(default_factory=ReferenceFinder)


@dataclass(frozen=True, slots=True)
class Resolved:
    case: Case | None
    diagnostics: list[Diagnostic]
    scope: Scope
    bindings: dict[Span, set[Span]]
    """For each definition that the case uses, the places that name it."""


def resolve(
    document: SourceFile, around: Scope, conventions: Conventions, images: ImageSource
) -> Resolved:
    problems: list[Diagnostic] = []
    if document.testcase is None:
        stray = next((n for n in document.nodes if n.kind not in (*DEFINITIONS, EVIDENCE)), None)
        if stray and document.intact:
            message = f"`{stray.lead}` belongs to a test case, but this file has none"
            problems.append(error("misplaced", stray.span, message, "start with `testcase ID`"))
        return Resolved(None, problems, around, {})
    texts = TextResolver(around.within([document], problems), conventions.finder, problems)
    try:
        case = _CaseResolver(document, texts, conventions, images).case()
        case = with_evidence(case, texts, conventions.finder)
    except InputError as beyond_limit:
        return Resolved(None, [*problems[:20], *beyond_limit.diagnostics], texts.scope, {})
    return Resolved(case, problems, texts.scope, texts.bindings)


def first_keyword_language(document: SourceFile) -> str:
    """Evidence does not count, since it changes no form."""
    nodes = [node for node in document.nodes if node.kind != EVIDENCE]
    spelled = (keywords.language_of(node.lead, node.kind) for node in nodes)
    return next(filter(None, spelled), "en")


class _CaseResolver:
    def __init__(
        self,
        document: SourceFile,
        texts: TextResolver,
        conventions: Conventions,
        images: ImageSource,
    ) -> None:
        self.document = document
        self.conventions = conventions
        self.problems = texts.problems
        self.contents = ContentResolver(texts)
        self.headers = HeaderResolver(self.contents, conventions.fields, images)
        self.sections: dict[str, Node] = {}

    def case(self) -> Case:
        self._find_sections()
        testcase = self.sections["testcase"]
        if not ID.fullmatch(testcase.label):
            message = f"`{testcase.label}` cannot be an ID, because it must serve as a file name"
            hint = "use up to 100 letters, digits, `_`, `-` and `.`"
            self.problems.append(error("bad-value", testcase.label_span, message, hint))
        header = self.headers.header(testcase)
        read = self.headers.read
        history = self.headers.history(self.sections.get("history"))
        latest = max(history, key=lambda revision: natural_key(revision.version), default=None)
        stated = header.single.get("version")
        version = read(values.read_version, stated) or (latest.version if latest else "")
        title = header.single.get("title", Text("", testcase.span))
        if not title.value:
            self._missing("title", "title: …")
        if not stated and not ("history" in self.sections and self.sections["history"].children):
            self._missing("version", "version: 1.0")
        return Case(
            id=testcase.label,
            span=testcase.label_span,
            title=title,
            version=version,
            status=read(read_status, header.single.get("status")),
            language=read(values.read_language, header.single.get("language"))
            or self.conventions.language
            or first_keyword_language(self.document),
            baseline=self._baseline(header),
            fields=tuple(header.fields),
            figures=tuple(header.figures),
            not_for=tuple(header.not_for),
            remarks=tuple(header.remarks),
            history=history,
            preconditions=self._section(PRECONDITIONS, "pre", "c"),
            procedure=tuple(ProcedureResolver(self.contents).rows(self.document.nodes, Frame())),
            postconditions=self._section(POSTCONDITIONS, "end", "c"),
            protocol=self._section("protocol", "protocol"),
            flows=tuple(self._flow(node) for node in self.document.nodes if node.kind == "flow"),
            version_span=stated.span if stated else latest.span if latest else testcase.span,
            intact=self.document.intact and not has_error(self.problems),
        )

    def _find_sections(self) -> None:
        for node in self.document.nodes:
            first = self.sections.setdefault(node.kind, node)
            if first is not node and node.kind in _ONCE:
                hint = "a file holds one test case" if node.kind == "testcase" else "join the two"
                related = (Label(first.span, "first here"),)
                message = f"`{node.lead}` appears twice"
                self.problems.append(error("duplicate-field", node.span, message, hint, related))

    def _missing(self, name: str, example: str) -> None:
        # Beside a syntax error or a mistyped field, the field is probably just not understood.
        if self.document.intact and all(p.code != "unknown-field" for p in self.problems):
            span = self.sections["testcase"].span
            hint = f"add `{example}` under this line"
            self.problems.append(error("missing-field", span, f"the case has no {name}", hint))

    def _baseline(self, header: Header) -> int | None:
        stated = self.headers.read(values.read_baseline, header.single.get("baseline"))
        types = " ".join(f.value.text.value for f in header.fields if f.name == "esc-type")
        implied = set(re.findall(r"(?<![A-Za-z0-9])B([234])(?![A-Za-z0-9])", types))
        return stated or (int(implied.pop()) if len(implied) == 1 else self.conventions.baseline)

    def _section(self, kind: str, stem: str, answer: str = "") -> Content:
        nodes = self.sections[kind].children if kind in self.sections else ()
        return self.contents.content(nodes, Context(Section(stem, kind), Frame(), answer))

    def _flow(self, node: Node) -> Flow:
        texts = self.contents.texts
        title = texts.of_part(node.name, Frame()) if node.name else Text("", node.span)
        return Flow(title, self.contents.content(node.children, Context(Section(), Frame())))
