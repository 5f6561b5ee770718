import pytest

from tcdsl.model.time_limits import states_time_limit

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
