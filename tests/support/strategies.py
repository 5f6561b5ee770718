"""Hypothesis strategies for `.tc` text."""

from hypothesis import strategies as st

WORDS = st.sampled_from(
    [
        "Zug",
        "hält",
        "{v}",
        "{{",
        "(siehe",
        "DEMO.001.2)",
        "/ 3",
        "#",
        "a:",
        "\\",
        "-5",
        "Schritt 1",
        "mode: FS",
        "20)",
        "T_X",
        "ä  ö",
        "=",
        "note",
    ]
)
TEXT = st.lists(WORDS, max_size=3).map(lambda words: " ".join(["x", *words]))
TRIVIA = st.sampled_from([[], [], [], [""], ["# comment"], ["", "#more", ""]])
GAP = st.sampled_from([" ", "  ", "\t"])


def _under(draw, lines):
    indent = " " * draw(st.integers(2, 5))
    return [line and indent + line for line in lines]


@st.composite
def _detail(draw, depth):
    head = draw(st.sampled_from(["-", "•", "*", "a)", "12)", "NOTE:", "Achtung :"]))
    inner = [draw(st.sampled_from(["", " ", "\\"])) + t for t in draw(st.lists(TEXT, max_size=2))]
    inner = [line for text in inner for line in (*draw(TRIVIA), text)]
    if depth:
        inner += [x for lines in draw(st.lists(_detail(depth - 1), max_size=2)) for x in lines]
        inner += draw(st.lists(TEXT, max_size=1))
    return [*draw(TRIVIA), head + draw(GAP) + draw(TEXT), *_under(draw, inner)]


@st.composite
def _content(draw, depth):
    lines = []
    for kind in draw(st.lists(st.integers(0, 3 if depth else 2), min_size=1, max_size=3)):
        if kind == 0:
            lines += draw(_detail(1))
        elif kind == 1:
            lines.append(
                draw(
                    st.sampled_from(
                        ["LEVEL:L2 oder 1", "Betriebsart : FS", "speed: max. {v}", "verwende B:"]
                    )
                )
            )
        elif kind == 2:
            lines += [*draw(TRIVIA), f"|{draw(TEXT)}|  a\\|b", "| | c |"]
        else:
            head = draw(
                st.sampled_from(
                    ["Tf :", "\\check:", "RBC (zur Info):", "falls NICHT F", "if F:", "Optional"]
                )
            )
            lines += [head, *_under(draw, draw(_content(depth - 1)))]
    return lines


@st.composite
def cases(draw):
    """Valid cases in a careless layout."""
    lines = [
        draw(st.sampled_from(["TESTCASE T", "testfall  T:"])),
        " titel:" + draw(TEXT),
        " Version : 1.0",
        " status: Entwurf",
    ]
    for number in range(1, draw(st.integers(1, 3)) + 1):
        check = [
            draw(st.sampled_from(["pruefpunkte DMI,JRU:", "Check -"])),
            *_under(draw, draw(_content(2))),
        ]
        lines += [
            *draw(TRIVIA),
            f"{draw(st.sampled_from(['Step ', 'schritt']))}{number}",
            *_under(draw, draw(_content(1)) + check),
        ]
    lines += ["parameter v=40 km/h", "Merkmal F:f", "baustein B", "   - b", *draw(TRIVIA)]
    return "\n".join(lines)
