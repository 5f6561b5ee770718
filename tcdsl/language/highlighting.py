"""Colours for `.tc` text: a Pygments lexer, and the same rules as a TextMate grammar."""

import re
from typing import ClassVar

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Generic, Keyword, Name, Number, Operator, Text, Whitespace

from tcdsl.language import keywords
from tcdsl.language.lines import NAME, STEP_NUMBER

_SCOPES = {
    Comment: "comment.line.number-sign",
    Keyword: "keyword.control",
    Name.Attribute: "support.type.property-name",
    Name.Function: "entity.name.function",
    Name.Variable: "variable.other",
    Generic.Subheading: "markup.heading",
    Number: "constant.numeric",
    Operator: "keyword.operator",
}


def _words(*english: str) -> str:
    spelled = "|".join(sorted(keywords.spellings(set(english)), key=len, reverse=True))
    return re.sub("[äöü]", lambda m: f"(?:{m[0]}|{'aou'['äöü'.index(m[0])]}e)", spelled)


_BARE = ("history", "preconditions", "postconditions", "protocol", "optional")
_FREE = sorted(
    set(keywords.SECTIONS.values())
    - {*_BARE, "step", "if", "use", "block", "testcase", "feature", "parameter", "record"}
)
_IF = rf"(?:{_words('if')})(?:[ \t]+(?:{_words('not')}))?"
_EVIDENCE_KEYS = _words(*keywords.EVIDENCE_KEYS.values())
_END = r"(?=[ \t]*:?[ \t]*$)"
# Each pattern has one group for each of its tokens, and reads alike in Python and in Oniguruma.
_RULES = (
    (r"^([ \t]*)(#.*)", (Whitespace, Comment)),
    (rf"^((?i:{_words('evidence')}))(?=[ \t:])", (Keyword,)),
    (rf"^([ \t]+)((?i:{_words('or')})){_END}", (Whitespace, Keyword)),
    (
        # Only with a value: `Text:` alone is a heading wherever it may stand.
        rf"^([ \t]+)((?i:(?:{_words('not')})[ \t]+)?)((?i:{_EVIDENCE_KEYS})[ \t]*:)(?=[ \t]*\S)",
        (Whitespace, Keyword, Name.Attribute),
    ),
    (r"\b((?:LE|MO|ST|TC|DR|LX|LS|SM|ATO)[0-9]{2})\b", (Number,)),
    (rf"^([ \t]*)((?i:{_words(*keywords.FIELDS.values())})[ \t]*:)", (Whitespace, Name.Attribute)),
    (rf"^([ \t]*)((?i:{_words(*_BARE)})){_END}", (Whitespace, Keyword)),
    (
        rf"^([ \t]*)((?i:{_words('step')}))([ \t]*{STEP_NUMBER}){_END}",
        (Whitespace, Keyword, Number),
    ),
    (
        rf"^([ \t]*)((?i:{_IF}|{_words('use', 'block', 'testcase')}))([ \t]+[^\s:]+){_END}",
        (Whitespace, Keyword, Name.Function),
    ),
    (
        rf"^([ \t]*)((?i:{_words('feature', 'parameter', 'record')}))([ \t]+{NAME})",
        (Whitespace, Keyword, Name.Variable),
    ),
    (rf"^([ \t]*)((?i:{_words(*_FREE)}))(?=[ \t:]|$)", (Whitespace, Keyword)),
    (r"^([ \t]*)([-–•*](?=\s)|(?:[0-9]+|[a-z])\))", (Whitespace, Operator)),
    (r"^([ \t]*)([^\s|].*:)(?=[ \t]*$)", (Whitespace, Generic.Subheading)),
    (r"(\{\{)", (Text,)),
    (rf"(\{{{NAME}\}})", (Name.Variable,)),
    (r"\b([A-Z]{2}[A-Z0-9]*\.[0-9]{3}\.[0-9]+)", (Number,)),
    (r"(\|)", (Operator,)),
)


class TestCaseLexer(RegexLexer):
    __test__ = False
    name = "tcdsl"
    aliases: ClassVar = ["tc", "tcdsl"]
    filenames: ClassVar = ["*.tc"]
    tokens: ClassVar = {
        "root": [*((pattern, bygroups(*kinds)) for pattern, kinds in _RULES), (r"\w+|\s|.", Text)]
    }


def textmate_grammar() -> dict[str, object]:
    patterns = [
        {
            "match": pattern,
            "captures": {
                str(n): {"name": f"{_SCOPES[k]}.tc"} for n, k in enumerate(kinds, 1) if k in _SCOPES
            },
        }
        for pattern, kinds in _RULES
    ]
    return {"name": "tcdsl", "scopeName": "source.tc", "patterns": patterns}
