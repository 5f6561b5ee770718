"""The rules of the Excel reader, on sheets that are made in memory.

A row is written with `|` between its cells: step, part, text, key, role, answer, unit.
"""

import hashlib
import io

import pytest
from PIL import Image

from tcdsl.catalogue.excel_cells import Cell
from tcdsl.catalogue.excel_sheets import Overlay, OverlayKind, ShownSheet
from tcdsl.catalogue.house_style import builtin_labels
from tcdsl.model.diagnostic import InputError
from tcdsl.model.stamp import Stamp
from tcdsl.results.returned import excel
from tcdsl.results.returned.excel_additions import Comparison
from tcdsl.results.returned.excel_wording import (
    BlankRow,
    SheetWording,
    cut_into_cells,
    join_cells,
    unpack_sheet_wording,
)
from tcdsl.results.returned.filled import FOREIGN, read_stamp
from tcdsl.results.returned.formats import read_forms
from tcdsl.results.returned.wording import pack_wording
from tests.support.additions import row_of

EN = builtin_labels("en")
ROWS = {
    0: "T_v1.0",
    2: '|Steps|=COUNTIFS(A:A,"ok")',
    4: "Step|Part|Text|id|role|Answer|Unit",
    5: f"|{EN['title']}|Halt",
    6: "|Author|Office",
    7: f"|{EN['history']}|",
    8: "|1.0|First",
    10: "1|Driver|brakes|s1|step",
    11: "1|DMI|Delay|rec_t|value||s",
    12: "2|Driver|stops|s2|step",
    14: "|Remarks||p_remarks|text",
}
PASSED_OVER = (0, 4, 5, 6, 7, 8)


def cell(text):
    """`~text` is struck out."""
    if text[0] == "~":
        return Cell(struck=text[1:], whole=text[1:])
    return Cell(formula=text) if text[0] == "=" else Cell(value=text, whole=text)


def sheet(rows, name="T", framed=None, **more):
    cells = {
        n: {c: cell(t) for c, t in enumerate(row.split("|")) if t} for n, row in rows.items() if row
    }
    return ShownSheet(name, cells, set(cells) if framed is None else framed, **more)


def wording(**more):
    rows = []
    for number, row in ROWS.items():
        texts = row.split("|")
        rows.append(
            BlankRow(
                number,
                texts + [""] * (7 - len(texts)),
                texts[0] if number > 4 else "",
                number in PASSED_OVER,
            )
        )
    return SheetWording(rows, **more)


def compared(changes, is_own=True, blank=None, **more):
    comparison = Comparison(
        sheet(ROWS | changes, **more), blank or wording(), range(7), is_own=is_own
    )
    return [" ".join(filter(None, row_of(addition))) for addition in comparison.additions()]


SAME = object()
SORTED = {10: ROWS[12], 12: ROWS[10]}


# fmt: off
@pytest.mark.parametrize(
    ("changes", "own", "other"),
    [
        ({10: "1|Driver|brakes|s1|step|ok", 11: "1|DMI|Delay|||4|s"}, ["text 4 1 F12"], SAME),
        (SORTED | {2: "|Steps|=COUNTIFS($B:$B,\"ok\")"}, [], SAME),
        ({2: "|Steps|=COUNTIFS(A:A,\"nok\")"}, ['removed =COUNTIFS(A:A,"ok") C3 =COUNTIFS(A:A,"ok")'], SAME),
        ({10: "1|Driver|coasts|s1|step"}, ["text coasts 1 C11 brakes"], SAME),
        ({10: "", 20: "7|RBC|coasts|s1"}, ["text 7 1 A21 1", "text RBC 1 B21 Driver", "text coasts 1 C21 brakes"], SAME),
        ({10: "7|RBC|brakes"}, ["text 7 1 A11 1", "text RBC 1 B11 Driver"], SAME),
        ({12: "2|RBC|waits"}, ["text RBC 2 B13 Driver", "text waits 2 C13 stops"], SAME),
        ({10: "1|Driver||s1|step"}, ["removed brakes 1 C11 brakes"], []),
        ({10: "1|Driver|~brakes|s1|step", 11: "1|DMI|~Lag|rec_t|value||s"}, ["struck brakes 1 C11", "struck Lag 1 C12"], SAME),
        ({10: "1|Driver|brakes|s1|other||m|late"}, ["text other 1 E11 step", "text m 1 G11", "text late 1 H11"], SAME),
        ({11: ""}, ["removed 1 | DMI | Delay | s 1 A12 1 | DMI | Delay | s"], []),
        ({13: "||late|||very"}, ["text late | very 2 C14"], SAME),
        ({13: "|||s7|step"}, ["text s7 7 D14"], SAME),
        ({13: "|||||||late"}, ["text late 2 H14"], SAME),
        ({4: "Step|Part|Words|id|role|Reply|Unit"}, ["text Words C5 Text", "text Reply F5 Answer"], SAME),
        # What another form of the same steps may have had
        ({0: "T_v0.9|||||ENTWURF"}, ["text T_v0.9 A1 T_v1.0", "text ENTWURF F1"], []),
        ({0: "T_v1.0|||||WITHDRAWN"}, ["text WITHDRAWN F1"], []),
        ({0: "T_v1.0|late||||LATE"}, ["text late B1", "text LATE F1"], SAME),
        ({6: "|Author|Another|||late"}, ["text Another C7 Office", "text late F7"], ["text late F7"]),
        ({15: "|Flow|words|||late"}, ["text Flow | words | late B16"], ["text late F16"]),
        ({15: "3|Flow"}, ["text 3 | Flow A16"], SAME),
        ({5: f"|{EN['title']}|Halt!"}, ["text Halt! C6 Halt"], SAME),
        (SORTED | {5: f"|{EN['title']}|Halt!", 13: "|Flow"}, ["text Halt! C6 Halt", "text Flow 1 B14"], []),
    ],
)
def test_what_differs_from_its_own_blank_and_from_another(changes, own, other):
    assert (compared(changes), compared(changes, is_own=False)) == (own, own if other is SAME else other)
# fmt: on


def test_a_row_with_no_frame_is_no_header():
    assert compared({15: "|Flow"}, is_own=False, framed=set(ROWS)) == ["text Flow B16"]


def png(width, height):
    Image.new("1", (width, height)).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


FIGURE = png(200, 100)


def picture(image, row=10, column=2):
    return Overlay(OverlayKind.PICTURE, "p", row, column, image)


@pytest.mark.parametrize(
    ("overlays", "changes", "own", "other"),
    [
        ([picture(png(100, 50), 12), picture(FIGURE)], {}, ["picture p 2 C13"], SAME),
        ([picture(png(203, 100)), picture(png(197, 100), 12)], {}, ["picture p 2 C13"], SAME),
        ([picture(png(205, 100)), picture(b"svg", 12)], {}, ["picture p 1 C11", "picture p 2 C13"], SAME),
        ([picture(b"svg", 7)], {}, ["picture p C8"], []),
        ([picture(b"svg")], SORTED, ["picture p 2 C11"], []),
        ([picture(b"svg", 7, 3), picture(b"", 7), picture(b"svg", 6), picture(b"svg", 14), picture(b"svg", 9)], {}, [f"picture p {at}" for at in ("D8", "C8", "C7", "C15", "C10")], SAME),
        ([Overlay(OverlayKind.COMMENT, "late", 13, 5)], {}, ["comment late 2 F14"], SAME),
    ],
)  # fmt: skip
def test_what_lies_on_top(overlays, changes, own, other):
    blank = wording(pictures=[(hashlib.sha256(FIGURE).hexdigest(), 2.0)])
    found = [compared(changes, is_own, blank, overlays=overlays) for is_own in (True, False)]
    assert found == [own, own if other is SAME else other]


MARGINS = {"oddHeader left": "T", "oddFooter center": "Office"}


@pytest.mark.parametrize(
    ("margins", "own", "other"),
    [
        ({}, [], []),
        (MARGINS | {"firstHeader left": "T", "evenFooter center": "Office"}, [], []),
        (
            MARGINS | {"evenHeader left": "late", "oddHeader right": "very"},
            ["text late", "text very"],
            SAME,
        ),
        (
            MARGINS | {"oddHeader left": "U", "oddFooter left": "draft"},
            ["text draft", "text U T"],
            [],
        ),
        (MARGINS | {"oddHeader left": "T late"}, ["text T late T"], SAME),
        ({"oddHeader left": "T"}, ["removed Office Office"], []),
    ],
)
def test_the_margins(margins, own, other):
    blank = wording(margins=["&LT", "Office"])
    found = [compared({}, is_own, blank, margins=margins) for is_own in (True, False)]
    assert found == [own, own if other is SAME else other]


def test_what_a_sheet_carries_comes_back():
    text = "A" * 32_000 + "B" * 32_000 + "C"
    cells = cut_into_cells("handout", text)
    assert [each[:17] for each in cells] == [
        "tcdsl_handout:0:A",
        "tcdsl_handout:1:B",
        "tcdsl_handout:2:C",
    ]
    assert join_cells("handout", ["x", "tcdsl_wording:3:D", *reversed(cells)]) == text
    whole = wording(margins=["&LT"], pictures=[("5a", 2.0)])
    assert unpack_sheet_wording(whole.pack()) == whole
    with pytest.raises(ValueError, match=r"^it is damaged$"):
        unpack_sheet_wording(pack_wording({}))


STAMP = Stamp("T", "1.0", "f1", "en")
STAMPED = ROWS | {1: f"|||tcdsl_stamp|{STAMP.encode()}"}
WHOLE = STAMPED | {3: f"|||tcdsl_handout:0:packed|tcdsl_wording:0:{wording().pack()}"}
ANSWERED = {10: "1|Driver|brakes|s1|step|ok"}


@pytest.fixture
def read(monkeypatch):
    """`todays` is the blank that is at hand."""

    def read(*sheets, todays=None):
        books = {b"run": list(sheets), b"blank": [todays and sheet(todays)]}
        monkeypatch.setattr(excel, "read_shown_sheets", lambda data, file: books[data])
        return read_forms(
            b"run", "f.xlsx", ".XLSX", lambda form: todays and form.stamp == STAMP and b"blank"
        )

    return read


def shown(form):
    given = {key: entries for key, entries in form.entries.items() if entries != [None]}
    return (
        given,
        [" ".join(filter(None, row_of(addition))) for addition in form.additions],
        form.doubts,
    )


NOT_COMPARED = "the wording of sheet `T` could not be compared with its blank form: look whether it was changed"


def test_which_wording_a_checklist_is_compared_with(read):
    changes = {10: "1|Driver|coasts|s1|step|ok", 6: "|Author|Another"}
    reworded = "text coasts 1 C11 brakes"
    (form,) = read(sheet(WHOLE | changes))
    assert (form.stamp, form.handout, shown(form)) == (
        STAMP,
        "packed",
        ({"s1": ["ok"]}, ["text Another C7 Office", reworded], []),
    )
    assert shown(*read(sheet(STAMPED | changes), todays=WHOLE)) == ({"s1": ["ok"]}, [reworded], [])
    assert shown(*read(sheet(STAMPED | changes))) == ({"s1": ["ok"]}, [], [NOT_COMPARED])


def test_with_no_wording_only_the_structure_tells(read):
    changes = {
        0: "T|||||late",
        1: STAMPED[1],
        4: ROWS[4],
        9: "0|Note|||||m",
        13: "3|Driver|brakes|s1|step|nok",
        15: "||loose",
        16: "|Track|7|||dry",
    }
    (form,) = read(sheet(ROWS | changes, framed={*range(4, 15), 16}))
    assert shown(form)[:2] == (
        {"s1": [None, "nok"]},
        ["text m 0 G10", "text 3 | Driver | brakes | nok 1 A14", "text loose C16", "text dry F17"],
    )


def test_columns_that_were_inserted_or_moved(read):
    def moved(rows, order):
        found = sheet(rows | ANSWERED)
        found.rows = {
            n: {order[c]: each for c, each in cells.items()} for n, cells in found.rows.items()
        }
        return found

    assert shown(*read(moved(WHOLE, [0, 1, 2, 3, 6, 4, 5]))) == ({"s1": ["ok"]}, [], [])
    assert shown(*read(moved(STAMPED, range(2, 9)))) == ({"s1": ["ok"]}, [], [NOT_COMPARED])
    with pytest.raises(InputError) as raised:
        read(moved(STAMPED, [0, 1, 2, 3, 6, 4, 5]))
    assert said(raised) == (
        "the columns of sheet `T` were moved, and cannot be told apart",
        "put them back in their order, under their own heads",
    )


def said(raised):
    (diagnostic,) = raised.value.diagnostics
    assert diagnostic.file.startswith("f.")
    return diagnostic.message, diagnostic.hint


@pytest.mark.parametrize("touch", [ANSWERED, {14: "|Remarks||p_remarks|text|late"}, {13: "late"}])
def test_what_is_on_other_sheets_goes_to_the_touched_forms(read, touch):
    notes = sheet({0: "late"}, "Notes", margins={"oddHeader left": "very"})
    untouched, touched = read(
        sheet(WHOLE), notes, sheet(WHOLE | touch), sheet({1: "|more"}, "More")
    )
    assert shown(untouched) == ({}, [], [])
    assert shown(touched)[1][-3:] == ["text late Notes!A1", "text very Notes", "text more More!B2"]


def test_other_sheets_beside_untouched_forms(read):
    first, second = read(sheet(WHOLE), sheet(WHOLE), sheet({0: "late", 1: "very"}, "Notes"))
    assert (first.doubts, second.doubts) == (
        ["no checklist is answered, but something was added at Notes!A1"],
        [],
    )


@pytest.mark.parametrize(
    "formula", ['=COUNTIFS(T!$E:$E,"step")', '=COUNTIFS(T!$E$1:$E$1048576,"step")']
)
def test_the_overview_of_release_1(read, formula):
    rows = {
        0: "Overview|late",
        1: "very",
        2: "a|b|c|d|e|f|g|h|i|j",
        3: f"a|b|c|d|e|{formula}|=1|=2|=3|ok|more",
    }
    (form,) = read(sheet(rows, "All"), sheet(WHOLE | ANSWERED))
    assert shown(form)[1] == [
        "text late All!B1",
        "text very All!A2",
        "text ok All!J4",
        "text more All!K4",
    ]


def test_a_sheet_that_has_lost_its_stamp(read):
    lost = sheet(WHOLE | ANSWERED | {1: "", 11: ""}, "U")
    (form,) = read(lost, sheet(WHOLE | ANSWERED))
    gone = "1 | DMI | Delay | rec_t | value | s"
    assert shown(form)[1] == ["text ok U!F11", f"removed {gone} U!A12 {gone}"]
    with pytest.raises(InputError) as raised:
        read(lost)
    assert said(raised) == (
        FOREIGN,
        "if it was one, its first row or hidden columns have been deleted",
    )


@pytest.mark.parametrize(
    ("ending", "hint"), [(".ODS", "open it and save it as .xlsx"), (".txt", None)]
)
def test_a_format_that_cannot_be_collected(ending, hint):
    with pytest.raises(InputError) as raised:
        read_forms(b"", f"f{ending}", ending, None)
    assert said(raised) == ("only .docx, .xlsx, .pdf, .html, .xml files can be collected", hint)


@pytest.mark.parametrize(
    ("stored", "reason", "hint"),
    [
        ("{", "its hidden identification is damaged", "copy the answers into a new form"),
        ("[]", "its hidden identification is damaged", None),
        ({"format": 2}, "it was written by a newer tcdsl", None),
    ],
)
def test_a_stamp_that_cannot_be_read(stored, reason, hint):
    with pytest.raises(InputError) as raised:
        read_stamp(stored, "f.xlsx")
    assert said(raised) == (f"the form cannot be matched to a case: {reason}", hint)
