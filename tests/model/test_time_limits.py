import pytest

from tcdsl.model.time_limits import states_time_limit, unchecked_time_limits
from tests.support.catalogues import case_of, with_head

LIMITS = """within 5 s|innerhalb von 5 Sekunden|nach spätestens 2 min|for at least 10 s|in 0,5s
binnen kurzem|before T_ACK ends|max. 500 ms|wartet eine Minute|waits two minutes|a 5-second press
within a second|one second later|die 5-Sekunden-Marke|nach 2 min. 40 km/h|1 h|3 Sek.|2 Min. lang
zehnminütiger Halt|vor Ablauf der Quittierfrist|within the permitted time|before the time-out
innerhalb der erlaubten Zeit|ten seconds|eine halbe Stunde|im Zeitfenster|Dauer:5 s|5\u00a0s"""
OTHERS = """within 300 m|binnen 300 m|binnen 2 Kilometern|innerhalb D_ACK|max. 40 km/h|at 5 m/s
level 2 min. 40 km/h|min. 40 km/h|40 Stundenkilometer|40 Kilometer pro Stunde|40 miles per hour
a second train|the second balise|passes 2 signals|Signal 5 S|sends T_TRAIN|NID_LT_X|um 14:30 h
spätestens am Signal|Binnenbalise|gleichzeitig|innerhalb des Bereichs|Level 2 SR"""


def texts(table):
    return table.replace("\n", "|").split("|")


@pytest.mark.parametrize("text", texts(LIMITS))
def test_a_time_limit(text):
    assert states_time_limit(text)


@pytest.mark.parametrize("text", texts(OTHERS))
def test_distances_and_speeds_are_no_time_limits(text):
    assert not states_time_limit(text)


def test_the_limits_that_no_checkpoint_keeps_open():
    case = case_of(
        with_head("""
          scope: takes 1 s
        step 1
          - acts within 2 s
          RBC (for information):
            - answers within 3 s
          check DMI
            - shows within 4 s
            Within 5 s:
              mode: FS
            Within 6 s:
              - sounds
            optional
              Within 7 s:
                mode: OS
        step 2
          After 8 s:
            - waits for 9 s
          check DMI
            - stays
            note: Hold it for 10 s.
        protocol
          Within 11 s:
            record t [s]: Delay
        """)
    )
    assert unchecked_time_limits(case) == [
        ("1", "acts within 2 s"),
        ("1", "Within 5 s"),
        ("2", "After 8 s"),
        ("2", "waits for 9 s"),
    ]
