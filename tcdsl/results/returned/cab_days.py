"""The times of a cab form that need their date.

A time of day means the first such time after the run's start. That is wrong for a run that is
broken off and goes on a day later, whose answers would be held against the wrong day's recording.
"""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, time, timedelta

from tcdsl.model.keys import protocol_key

_DATE, _START, _END = map(protocol_key, ("date", "start", "end"))


def dated_times(entries: Mapping[str, str], moments: Mapping[str, str]) -> dict[str, str]:
    """Returns, as `2026-03-03 10:04:30`, each time that lies a day or more after the start.

    `moments` has the date and time of each tap. A time that was typed over is the tester's word,
    and so is a typed date: the device's own may be wrong.
    """
    tapped = {}
    for key, text in moments.items():
        moment = datetime.strptime(text, "%Y-%m-%d %H:%M:%S")
        if entries.get(key) == moment.time().isoformat():
            tapped[key] = moment
    start = tapped.pop(_START, None)
    if start is None or entries.get(_DATE) != start.date().isoformat():
        start = min(tapped.values(), default=datetime.min)
    # The start is read to the minute.
    start = start.replace(second=0)
    late = {key: moment for key, moment in tapped.items() if moment - start >= timedelta(days=1)}
    if late and _END not in late:
        # Without a date, a typed end would lead to the first day again.
        last = max(late.values())
        late[_END] = last
        with suppress(ValueError):
            late[_END] = datetime.combine(last.date(), time.fromisoformat(entries.get(_END, "")))
    return {key: str(moment) for key, moment in late.items()}
