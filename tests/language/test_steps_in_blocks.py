import pytest

from tcdsl.language.parser import kinds_after, parse
from tcdsl.language.rewriting import reformat
from tcdsl.model.case import Step
from tcdsl.model.content import Record
from tcdsl.model.fingerprint import fingerprint
from tcdsl.model.keys import step_of_key
from tcdsl.model.walk import is_checkpoint, walk_case
from tests.support.catalogues import HEAD, case_of, problems

BLOCK = """\
block Ack
  step 1
    - Reach {place}
    check DMI
      - A request appears
  step 2
    - Confirm the request of step 1
    check DMI
      - It is gone
"""


def using(number, place="A"):
    return f"step {number}\n  use Ack\n    place = {place}\n"


def with_block(steps, block=BLOCK):
    return {"t.tc": HEAD + steps, "blocks.tc": block}


def actions(case):
    return [(step.number, step.description[0].text.value) for step in case.steps]


def found(files):
    return [(d.code, d.file, d.line, d.message) for d in problems(files)]


def test_each_use_gives_the_steps_with_its_own_numbers_and_values():
    files = with_block(using(1) + using("2a", "B"))
    assert problems(files) == []
    case = case_of(files)
    assert actions(case) == [
        ("1.1", "Reach A"),
        ("1.2", "Confirm the request of step 1.1"),
        ("2a.1", "Reach B"),
        ("2a.2", "Confirm the request of step 2a.1"),
    ]
    keys = [element.key for element, place in walk_case(case) if is_checkpoint(element, place)]
    assert keys == ["s1p1_c1", "s1p2_c1", "s2ap1_c1", "s2ap2_c1"]
    assert [step_of_key(key) for key in keys] == ["1.1", "1.2", "2a.1", "2a.2"]


def test_the_fingerprint_is_that_of_the_steps_written_out():
    written = (
        "step 1.1\n  - Reach A\n  check DMI\n    - A request appears\n"
        "step 1.2\n  - Confirm the request of step 1.1\n  check DMI\n    - It is gone\n"
    )
    assert fingerprint(case_of(with_block(using(1)))) == fingerprint(case_of(HEAD + written))


def test_a_mention_means_the_steps_of_the_place_where_it_is_written():
    outer = (
        "block Twice\n  step 1\n    - Before steps 2.1 to 2.2, {more} and step 3\n"
        "  step 2\n    use Ack\n      place = the end of step 1\n"
    )
    steps = "step 1\n  - See step 2, step 2.2 and step 2.2.1\n"
    steps += "step 2\n  use Twice\n    more = as in step 1\nstep 3\n  - Stop\n"
    files = with_block(steps, BLOCK + outer)
    assert problems(files) == []
    assert actions(case_of(files))[1:4] == [
        ("2.1", "Before steps 2.2.1 to 2.2.2, as in step 1 and step 3"),
        ("2.2.1", "Reach the end of step 2.1"),
        ("2.2.2", "Confirm the request of step 2.2.1"),
    ]


def test_findings_after_a_mention_keep_their_place():
    block = "block Ack\n  step 1\n    - After step 1 go go to {place}\n      or to step 1.4\n"
    doubled, unknown = problems(with_block(using(1), block))
    assert (doubled.code, doubled.span[1:]) == ("doubled-word", (3, 20, 5))
    assert (unknown.message, unknown.span[1:]) == ("there is no step 1.1.4", (4, 18, 3))


def test_remarks_and_records_come_along():
    block = "block B\n  note: First\n  step 1\n    record t: Time\n  caution: After step 1\n"
    case = case_of(with_block("step 1\n  use B\nstep 2\n  use B\n", block))
    rows = [row.number if isinstance(row, Step) else row.text.value for row in case.procedure]
    assert rows == ["First", "1.1", "After step 1.1", "First", "2.1", "After step 2.1"]
    assert [e.name for e, _ in walk_case(case) if isinstance(e, Record)] == ["1.1.t", "2.1.t"]


def test_a_block_can_pass_the_steps_of_another_on():
    block = BLOCK + "block AtBorder\n  use Ack\n    place = the border\n"
    case = case_of(with_block("step 1\n  use AtBorder\n", block))
    assert actions(case)[0] == ("1.1", "Reach the border")


@pytest.mark.parametrize(
    ("steps", "line"),
    [
        (using(1) + "  - More\n", 6),
        ("step 1\n  check DMI\n    use Ack\n      place = A\n", 7),
        ("preconditions\n  use Ack\n    place = A\nstep 1\n  - Go\n", 6),
    ],
)
def test_the_use_must_be_all_of_a_step(steps, line):
    message = "the block `Ack` holds steps, so its `use` must be all of a step"
    assert found(with_block(steps)) == [("misplaced", "t.tc", line, message)]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            "  - Go\n  step 1\n    - Stop\n",
            "`step` cannot stand beside the other lines of this block",
        ),
        ("  step 1\n    - Stop\n  - Go\n", "an item cannot stand between the steps of a block"),
        ("  check DMI\n    - Shown\n  - Go\n", "an item cannot stand after the checkpoints"),
    ],
)
def test_a_block_holds_steps_or_content(lines, message):
    assert [d.message for d in parse("block B\n" + lines, "t.tc").diagnostics] == [message]


@pytest.mark.parametrize(
    ("steps", "line"),
    [
        (using(1) + "step 1.2\n  - Go\n", 8),
        ("step 1\n  - Go\n" + using(1), 7),
        (using(1) + using(1), 8),
    ],
)
def test_a_number_is_given_once(steps, line):
    assert [f[:3] for f in found(with_block(steps))] == [("duplicate-step", "t.tc", line)]


def test_a_gap_in_a_block_is_reported_there():
    files = with_block(using(1) + using(2), BLOCK.replace("  step 2", "  step 3"))
    assert found(files) == [("missing-step", "blocks.tc", 6, "step 2 is missing")]


def test_the_hint_for_a_gap_keeps_the_numbers():
    (gap,) = problems(with_block(using(2)))
    assert "renumber" not in gap.hint
    assert problems(with_block(gap.hint.split("`")[1] + "\n" + using(2))) == []


def test_endless_and_overlong_steps_are_refused():
    endless = with_block("step 1\n  use B\n", "block B\n  step 1\n    use B\n")
    assert [f[0] for f in found(endless)] == ["cycle"]
    overlong = with_block(using("100000.100000.100000"))
    assert "limit" in [f[0] for f in found(overlong)]


def test_renumbering_follows_parts_and_leaves_the_block_alone():
    text = BLOCK + "\n" + using(4) + "\nstep 7\n  - After step 4 and step 4.2\n"
    expected = BLOCK + "\n" + using(1) + "\nstep 2\n  - After step 1 and step 1.2\n"
    assert reformat(parse(text, "t.tc"), renumber=True) == (expected, [])


def test_renumbering_does_not_turn_a_mention_into_one_of_the_block():
    text = BLOCK.replace("of step 1", "of step 7") + "step 7\n  - Go\n"
    new, (doubt,) = reformat(parse(text, "t.tc"), renumber=True)
    assert "of step 7" in new
    assert (doubt.code, doubt.line) == ("unknown-step", 7)


def test_the_editor_offers_steps_in_a_block():
    assert "step" in kinds_after(["block B"], "  ")
    assert kinds_after(["block B", "  step 1", "    - Go"], "  ") == {"step", "note", "caution"}
