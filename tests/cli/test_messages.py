import io

from tcdsl.cli.messages import print_diagnostics
from tcdsl.model.diagnostic import Label, Span, error, warning


def printed(*diagnostics):
    stream = io.StringIO()
    print_diagnostics(diagnostics, stream)
    return stream.getvalue().split("\n")


def test_a_repeated_finding_is_said_once_with_all_its_places():
    places = [Span("a.tc", 3), Span("a.tc", 5), Span("a.tc", 12), Span("b.tc", 2), Span("c.docx")]
    same = [warning("todo", place, "left to do", "settle it") for place in places]
    assert printed(same[0], warning("todo", Span("a.tc", 4), "another"), *same[1:]) == [
        "warning[todo]: left to do",
        "  ┌ a.tc:3:1",
        "  hint: settle it",
        "  found 5 times; also in:",
        "    a.tc:5, 12",
        "    b.tc:2",
        "    c.docx",
        "",
        "warning[todo]: another",
        "  ┌ a.tc:4:1",
        "",
        "",
    ]


def test_errors_with_different_second_places_stay_apart():
    errors = [
        error("duplicate-step", Span(file, 9), "twice", related=(Label(Span(file, 5), "first"),))
        for file in ("a.tc", "b.tc")
    ]
    assert printed(*errors).count("error[duplicate-step]: twice") == 2
