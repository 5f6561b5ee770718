"""In which rows of a recording each section is found, by example.

Each second has a row. A section is told by the rows in which it may lie, then its own rows, then
those that are certain; `2:5` is rows 2 to 4. `<` means that it may be older than the recording,
and `>` that it may go on after it.
"""

import pytest

from tcdsl.bench.replay import replay_with_rows
from tests.bench.test_tapped import recording_from, scenario_from


def told(step):
    assert step.earliest in (None, step.possible.start)
    parts = (step.possible, step.own, step.certain)
    rows = " ".join(f"{each.start}:{each.stop}" if each else "-" for each in parts)
    return ("<" if step.earliest is None else "") + rows + (">" if step.cut_short else "")


A_THEN_B = "pre: mode FS | 1: shows symbol A | 2: shows symbol B"
START = "<0:10 0:1 0:1>"

# fmt: off
EXAMPLES = [
    # marks
    ("1: go | 2: go | end: look", "1 #1; 4 #2; 8 #end", "1:4 1:4 1:4 | 4:8 4:8 4:8 | 8:10 8:10 8:10"),
    ("1: go | 2: go | 3: go | end: look", "1 #1; 4 #3", "1:4 1:2 1:2 | 1:4 - - | 4:10 4:10 4:10> | <9:10 9:10 9:10>"),
    ("1: go | 2: go", "4 #2", "<0:4 - - | 4:10 4:10 4:10>"),
    ("1: go | 2: go", "0 #start; 1 #1; 2 #1; 3 #Step; 4 #2", "1:4 1:4 1:4 | 4:10 4:10 4:10>"),
    ("pre: look | 1: go", "1 #start; 4 #1", "1:4 1:4 1:4 | 4:10 4:10 4:10>"),
    ("1: go | 2.1: go | 2.2: go", "1 #1; 4 #2; 6 #2.2", "1:4 1:4 1:4 | 4:6 4:6 4:6 | 6:10 6:10 6:10>"),
    ("3.1: go | 3.10: go", "1 #3.1; 4 #3.10", "1:4 1:4 1:4 | 4:10 4:10 4:10>"),
    # a change of state shows that a step has begun
    ("pre: mode FS | 1: mode SR | 2: mode OS", "0 mode=SB; 1 mode=FS; 3 mode=SR; 6 mode=OS", "<1:3 1:2 1:2 | 1:6 3:6 3:4 | 3:10 6:10 6:10>"),
    # so does a checkpoint that is newly met, if the next step is seen to follow
    (A_THEN_B, "0 symbol=-; 3 symbol=A; 6 symbol=B", f"{START} | 0:10 3:6 -> | 0:10 6:10 ->"),
    (A_THEN_B, "0 symbol=-; 1 symbol=A; 2 symbol=B", f"{START} | 0:10 1:2 -> | 0:10 2:10 ->"),
    (A_THEN_B, "0 symbol=-; 3 symbol=A+B", f"{START} | 0:10 - -> | 0:10 - ->"),
    (A_THEN_B + " | 3: go", "0 symbol=-; 3 symbol=A; 6 symbol=B", f"{START} | 0:10 - -> | 0:10 - -> | 0:10 - ->"),
    ("pre: mode FS | 1: go | 2: shows symbol B", "0 symbol=-; 6 symbol=B", f"{START} | 0:10 - -> | 0:10 - ->"),
    ("pre: mode FS | 1: shows message 3 | 2: mode SR", "0 message=3; 2 message=3; 6 mode=SR", "<0:6 0:1 0:1 | 0:6 2:6 - | 0:10 6:10 6:10>"),
    ("pre: mode FS | 1: shows message 3 | 2: mode SR", "6 mode=SR message=3", "<0:6 0:1 0:1 | 0:6 - - | 0:10 6:10 6:10>"),
    ("pre: mode FS | 1: shows message 3 | 2: shows message 3", "2 message=3; 4 message=3", f"{START} | 0:10 - -> | 0:10 - ->"),
    ("pre: mode FS | 1: shows message 3, shows packet 5 | end: shows message 4", "2 packet=5; 4 message=3; 6 message=4", f"{START} | 0:10 2:10 -> | <9:10 9:10 9:10>"),
    ("pre: shows message 3 | 1: shows packet 5", "2 message=3; 4 packet=5", "<0:10 - -> | <0:10 - ->"),
    ("1: shows message 3 | 2: shows packet 5", "0 message=3; 4 packet=5", "<0:10 - -> | <0:10 4:10 ->"),
    # the action that a step begins with is a mark
    ("1: do action a | 2: do action b", "0 action=a; 1 action=b", "0:1 0:1 0:1 | 1:10 1:10 1:10>"),
    ("1: do action a | 2: do action a", "0 action=a; 5 action=a", "0:5 0:5 0:5 | 5:10 5:10 5:10>"),
    ("1: go | 2: do action a", "2 #1 action=a; 3 action=a", "2:3 2:3 2:3 | 3:10 3:10 3:10>"),
    ("1: do action a", "1 action=a; 3 #1", "3:10 3:10 3:10>"),
    ("1: do action a | 2: go", "3 #2 action=a", "<0:3 - - | 3:10 3:10 3:10>"),
    ("1: go, do action a", "3 action=a", "<0:10 - ->"),
    ("1: do action a / message 3", "3 action=a", "<0:10 - ->"),
    ("1: do message 3 & no action b", "3 message=3 action=a", "<0:10 - ->"),
    ("1: go unless F, maybe go, look, do action a", "3 action=a", "3:10 3:10 3:10>"),
    # one action for two steps marks neither, unless a mark lies between them
    ("1: do action a | 2: do action a", "3 action=a", "<0:10 - -> | <0:10 - ->"),
    ("1: do action a | 2: go | 3: do action a", "3 action=a; 5 #2", "3:5 3:5 3:5 | 5:10 5:6 5:6> | 5:10 - ->"),
]
# fmt: on


@pytest.mark.parametrize(("case", "changes", "rows"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_rows_of_each_section(case, changes, rows):
    recording = recording_from(changes, range(10))
    _, steps = replay_with_rows(scenario_from(case), recording, {"F": True})
    assert " | ".join(map(told, steps)) == rows
