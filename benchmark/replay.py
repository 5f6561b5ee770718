"""Time and memory of replaying a made-up recording of a million rows.

    python benchmark/replay.py WORK

It runs the tcdsl and the pytest of this Python. Linux only: the figures are those of wait4.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

CASE = """\
testcase DAY
  title: A made-up day that ends in a trip
  version: 1.0
  goal: The train runs in full supervision until it is tripped.
preconditions
  level: 2
  mode: FS
step 1
  - The train runs
  check DMI
    - The train is not braked
    - The target speed reaches 159 km/h
step 2
  - The train passes the end of its authority
  check DMI
    mode: TR
    - The radio symbol is shown
    - The emergency brake is commanded
postconditions
  mode: TR
  speed: 0 km/h
evidence The train is not braked
  brake: -
evidence The target speed reaches {v}
  target: {v}
  not packet: 41
evidence The radio symbol is shown
  symbol: ST03
evidence The emergency brake is commanded
  brake: emergency
  within: 5 s
"""
SETTINGS = '[recordings]\ntime-zone = "Europe/Berlin"\n'
HEADER = "date;time;level;mode;speed;symbols;brake;permitted;target;message;packets;step\n"
ROWS_IN_TRIP = 100


def rows(count: int) -> Iterator[str]:
    """A row every 80 ms, the newest first. The case lasts from the oldest row to the newest."""
    midnight = datetime(2026, 3, 2)
    marks = {0: "start", 1: "1", count - ROWS_IN_TRIP: "2", count - 1: "end"}
    for index in reversed(range(count)):
        day, time = (
            (midnight + timedelta(milliseconds=80 * index)).isoformat(" ", "milliseconds").split()
        )
        if index >= count - ROWS_IN_TRIP:
            cells = "TR;0;MO04 ST01 ST03;emergency;-;-;;"
        else:
            radio = "3;15 21 27" if index % 100 == 0 else ";"
            cells = f"FS;{index % 1600 / 10};MO11 ST03;-;160;{index % 160};{radio}"
        yield f"{day};{time};2;{cells};{marks.get(index, '')}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--rows", type=int, default=1_000_000)
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    (work / "specs").mkdir(parents=True, exist_ok=True)
    (work / "specs/day.tc").write_text(CASE, encoding="utf-8")
    (work / "specs/tcdsl.toml").write_text(SETTINGS, encoding="utf-8")
    with (work / "day.csv").open("w", encoding="utf-8") as file:
        file.write(HEADER)
        file.writelines(rows(arguments.rows))
    python = (sys.executable, "-m")
    build = (*python, "tcdsl", "build", "specs", "-o", "build", "--only", "scenarios")
    subprocess.run(build, cwd=work, check=True)
    replay = (*python, "pytest", "-q", "build/scenarios", "--tcdsl-recordings=day.csv")
    process = subprocess.Popen((*replay, "--tcdsl-strict"), cwd=work)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("the replay did not pass")
    seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    size = (work / "day.csv").stat().st_size / 1024**2
    print(f"{arguments.rows} rows, {size:.0f} MB: {seconds:.1f} s of CPU time, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
